//! Families: Gröbner bases with parameters, and the stratification by b-functions, after chapter 2 of
//! Leykin's thesis.

mod constructible;
mod factors;
mod generic;
mod space;
mod strata;
mod system;

pub use constructible::{Difference, Piece};
pub(crate) use space::{Space, is_empty};
pub use strata::{Family, Stratification, Stratum, stratify};
pub use system::{Segment, annihilator_system, comprehensive_system, generic_basis};
