//! The reduction kernel. One kernel serves F4, Buchberger, normal forms and exact arithmetic.
//!
//! A task goes down through these layers:
//!
//! | Files | Job |
//! |---|---|
//! | `replica`, `packed` | The basis, packed for the narrowest monomials that fit |
//! | `tasks`, `wave`, `seeds` | From a task's sources to passes, and the rows with which each starts |
//! | `echelon`, `rows` | From the remainders to new basis elements |
//! | `pass`, `shared`, `partition` | The loop, and how a crew shares its columns |
//! | `snapshot` | The basis at one moment |
//! | `finder`, `divisors`, `multiples`, `element`, `product` | The reducer of a column |
//! | `family`, `packed_sheet` | What elements have in common |
//! | `room`, `commons` | The memory for the multiples |
//! | `accumulator`, `cells`, `columns`, `queue` | The polynomials under reduction |
//! | `backlog`, `batch` | The rows that they are still owed |
//! | `row`, `layout`, `key`, `halt` | Packed polynomials and monomials, and what happens when they overflow |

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
mod halt;
mod key;
mod layout;
mod multiples;
mod packed;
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

pub use commons::Commons;
pub use replica::Replica;
pub use room::{CacheMemory, Room};
