//! The mathematics of weyl. Every algorithm submits its bases to the coordinator and reduces no pair
//! itself, so it runs on threads and on a cluster unchanged.
//!
//! Most are a [`Pipeline`](weyl_coordinator::Pipeline): written once for any field, and run modulo
//! primes or, for a proof, over QQ.

mod annihilator;
mod bfunction;
mod bideal;
mod characteristic;
mod dimension;
mod elimination;
mod groebner;
mod initial;
mod intersection;
mod layout;
mod lazard;
mod linear_factors;
mod local;
mod modules;
mod parametric;
mod polys;
mod restriction;
mod stafford;

mod univariate;
mod weyl;

pub use annihilator::{AnnihilatorMethod, annihilator, annihilator_up_to_order, power_annihilator};
pub use bfunction::{
    BFunctionMethod, b_function, bernstein_operator, root_multiplicity, smallest_integer_root,
};
pub use bideal::bernstein_sato_ideal;
pub use characteristic::{Dimension, characteristic_ideal, quotient_dimension, singular_locus};
pub use dimension::codimension;
pub use elimination::eliminate;
pub use groebner::reduced_basis;
pub use initial::{indicial_polynomial, initial_ideal};
pub use intersection::{principal_intersection, subalgebra_intersection};
pub use layout::Layout;
pub use linear_factors::{Factored, linear_factors, primitive};
pub use local::{
    LocalB, LocalMethod, RootLocus, approximate_division, local_annihilator, local_b_function,
    local_cohomology, local_indicial_polynomial, local_normal_form, mora_division, root_loci, standard_basis,
};
pub use modules::{Operation, Submodule, operate};
pub use parametric::{
    Difference, Family, Piece, Segment, Stratification, Stratum, annihilator_system, comprehensive_system,
    generic_basis, stratify,
};
pub use restriction::{Functor, Image, direct_or_inverse_image};
pub use stafford::{cyclic_generator, two_generators};

pub use univariate::{Roots, Univariate};
pub use weyl::Weyl;
