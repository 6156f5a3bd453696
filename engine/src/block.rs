//! What the kernel is asked to reduce, and what it answers.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Field, Poly, Sheet, lanes::LINE, tuning::MIX_ABOVE};

/// A polynomial to reduce. Basis elements are numbered in the order in which they were added.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub enum Source<F: Field> {
    /// The S-polynomial of two basis elements.
    Pair(u32, u32),
    /// A basis element, of which only the tail is reduced. Not for blocks.
    Element(u32),
    /// Any polynomial.
    Poly(Arc<Poly<F>>),
}

/// Sources that are reduced together.
#[derive(Clone, Debug, PartialEq)]
pub struct Block<F: Field> {
    /// The rows of the block.
    pub sources: Vec<Source<F>>,
    /// Allows random combinations in place of the rows, and seeds them.
    pub mix_seed: Option<u64>,
    /// A guess at the dimension of the span, for the number of combinations to start with.
    pub likely_rank: usize,
    /// A guess at its work, in proportion to those of the other blocks, if earlier rounds allow one.
    pub likely_work: Option<u64>,
    /// What an earlier piece of the round has found.
    pub begun: Option<Arc<Span<F>>>,
    /// The span is left incomplete after about this many rows or combinations.
    pub most_lanes: usize,
}

impl<F: Field> Block<F> {
    /// The seed of the random combinations, if they are allowed and repay.
    pub(crate) fn mix_seed(&self, field: F) -> Option<u64> {
        self.mix_seed.filter(|_| field.characteristic() >= 1 << 10 && self.sources.len() > MIX_ABOVE)
    }

    /// A guess at the rows or combinations that are still to be reduced.
    pub(crate) fn likely_lanes(&self, field: F) -> usize {
        let begun = self.begun.as_deref();
        match self.mix_seed(field) {
            Some(_) => self.likely_rank.saturating_sub(begun.map_or(0, |span| span.sheet.rows.len())) + LINE,
            None => self.sources.len() - begun.and_then(|span| span.useful.as_ref()).map_or(0, Vec::len),
        }
    }
}

/// The span of a block's remainders.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Span<F: Field> {
    /// The reduced echelon form.
    pub sheet: Sheet<F>,
    /// Marks, of the sources so far, those that suffice for the span. `None` if it came from random combinations.
    pub useful: Option<Vec<bool>>,
    /// The work units that its workers spent meanwhile.
    pub work: u64,
    /// Whether it is that of all sources.
    pub is_whole: bool,
}

/// Which element reduces a term that several could.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Preference {
    /// The first added. The choice then never changes as the basis grows.
    Oldest,
    /// The one with the fewest terms.
    Shortest,
}
