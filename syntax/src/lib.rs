//! Reads and writes the polynomials and problem files of weyl.
//!
//! Text with more than one plausible reading is refused, never guessed at.

mod arguments;
mod error;
mod limits;
mod polynomial;
mod problem;
mod text;
mod write;

pub use arguments::read_arguments;
pub use error::InputError;
pub use limits::MAX_FILE_BYTES;
pub use polynomial::read_poly;
pub use problem::{AnyProblem, Problem, Shape, read_element, read_problem};
pub use text::Source;
pub use write::{write_poly, write_problem};
