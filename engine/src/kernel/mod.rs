//! The reduction kernel. One kernel serves F4, Buchberger, normal forms and exact arithmetic.
//!
//! A task goes down through these layers:
//!
//! | Files | Job |
//! |---|---|
//! | `replica`, `snapshot` | The basis, packed for the narrowest monomials that fit |
//! | `tasks`, `wave`, `seeds` | From a task's sources to passes, and the rows with which each starts |
//! | `echelon`, `rows` | From the remainders to new basis elements |
//! | `pass`, `shared`, `partition` | The loop, and how a crew shares its columns |
//! | `finder`, `divisors`, `multiples`, `element`, `product` | The reducer of a column |
//! | `family`, `packed_sheet` | What elements have in common |
//! | `room`, `commons` | The memory for the multiples |
//! | `accumulator`, `cells`, `columns`, `queue` | The polynomials under reduction |
//! | `backlog`, `batch` | The rows that they are still owed |
//! | `row`, `layout`, `key` | Packed polynomials and monomials |

mod accumulator;
mod backlog;
mod batch;
mod cells;
mod columns;
mod commons;
mod divisors;
mod echelon;
mod element;
mod family;
mod finder;
mod key;
mod layout;
mod multiples;
mod packed_sheet;
mod partition;
mod pass;
mod product;
mod queue;
mod replica;
mod room;
mod row;
mod rows;
mod seeds;
mod shared;
mod snapshot;
mod tasks;
mod wave;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Error, Field, Poly, Sheet};

pub use commons::Commons;
pub use replica::Replica;
pub use room::{CacheMemory, Room};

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
}

/// The span of a block's remainders.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Span<F: Field> {
    /// The reduced echelon form.
    pub sheet: Sheet<F>,
    /// Marks sources that suffice for the span. `None` if it came from random combinations.
    pub useful: Option<Vec<bool>>,
    /// The work units that its workers spent meanwhile.
    pub work: u64,
}

/// Which element reduces a term that several could.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Preference {
    /// The first added. The choice then never changes as the basis grows.
    Oldest,
    /// The one with the fewest terms.
    Shortest,
}

/// Why the packed kernel stopped.
enum Halt {
    /// The layout must hold these exponents.
    Widen(Vec<u32>),
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}
