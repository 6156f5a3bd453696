//! An entry of the pair queue.

use serde::{Deserialize, Serialize};

use crate::Monomial;

/// What an entry of the queue asks to reduce.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Origin {
    /// A generator of the ideal.
    Generator(u32),
    /// The S-polynomial of two basis elements, the newer first.
    Pair(u32, u32),
}

/// An entry of the queue.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pair {
    /// What to reduce.
    pub origin: Origin,
    /// The degree by which the strategy sorts.
    pub degree: i64,
    /// The least common multiple of the two leads, or the generator's lead.
    pub lcm: Monomial,
    pub(crate) mask: u64,
}
