//! The mathematics of weyl. Every algorithm submits its bases to the coordinator and reduces no pair
//! itself, so it runs on threads and on a cluster unchanged.

mod groebner;

pub use groebner::reduced_basis;
