//! G-algebras: variables, relations and a monomial order that fits them.

mod definition;
mod checks;
mod action;
mod multiply;







pub(crate) use action::{Action, Derivation};
pub use multiply::Multiplier;
pub use checks::AlgebraError;
pub use definition::{Algebra, MAX_VARIABLES, Relation};
