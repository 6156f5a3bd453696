//! At one point: standard bases, division and local b-functions, after the theses of Nakayama and Kruff.

mod bfunction;
mod brieskorn;
mod indicial;
mod loci;
mod nakayama;
mod standard;

pub use bfunction::{LocalB, LocalMethod, local_b_function};
pub use indicial::local_indicial_polynomial;
pub use loci::{RootLocus, root_loci};
pub use standard::{
    approximate_division, local_annihilator, local_normal_form, mora_division, standard_basis,
};
