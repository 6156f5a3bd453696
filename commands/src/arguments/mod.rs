//! The kinds of argument that several commands take.

pub mod numbers;
pub mod points;
pub mod polynomials;
pub mod problem;
