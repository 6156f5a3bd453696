//! The mathematics of weyl. Every algorithm submits its bases to the coordinator and reduces no pair
//! itself, so it runs on threads and on a cluster unchanged.
//!
//! Most are a [`Pipeline`](weyl_coordinator::Pipeline): written once for any field, and run modulo
//! primes or, for a proof, over QQ.

mod annihilator;
mod bfunction;
mod bideal;
mod dimension;
mod groebner;
mod initial;
mod intersection;
mod linear_factors;
mod polys;
mod univariate;
mod weyl;

pub use annihilator::{AnnihilatorMethod, annihilator};
pub use bfunction::{BFunctionMethod, b_function, root_multiplicity, smallest_integer_root};
pub use bideal::bernstein_sato_ideal;
pub use dimension::codimension;
pub use groebner::reduced_basis;
pub use initial::{indicial_polynomial, initial_ideal};
pub use linear_factors::{Factored, linear_factors};
pub use univariate::{Roots, Univariate};
pub use weyl::{Layout, Weyl};
