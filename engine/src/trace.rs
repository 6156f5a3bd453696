//! What a computation at one prime teaches those at others.

use serde::{Deserialize, Serialize};

use crate::{Grading, Monomials, Origin, Preference};

/// The reductions that gave a new element at one prime, to be repeated at others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    /// The choice of reducers that the trace rests on.
    pub preference: Preference,
    /// The blocks of each round.
    pub rounds: Vec<Vec<Step>>,
    /// The leading monomial of every element.
    pub leads: Monomials,
    /// The elements of the minimal basis, smallest lead first.
    pub minimal: Vec<u32>,
    /// The grading that the ideal respects.
    pub grading: Grading,
}

/// The useful part of one block.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    /// What to reduce.
    pub origins: Vec<Origin>,
    /// The number of elements that it gives.
    pub rank: u32,
}
