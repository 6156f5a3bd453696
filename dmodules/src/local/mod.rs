//! At one point: standard bases, division, local cohomology and local b-functions, after the theses of
//! Nakayama and Kruff.

mod bfunction;
mod brieskorn;
mod cohomology;
mod germ;
mod indicial;
mod loci;
mod nakayama;
mod standard;

pub use bfunction::{LocalB, LocalMethod, local_b_function};
pub use cohomology::local_cohomology;
pub use indicial::local_indicial_polynomial;
pub use loci::{RootLocus, root_loci};
pub use standard::{
    approximate_division, local_annihilator, local_normal_form, mora_division, standard_basis,
};

use weyl_coordinator::{Job, Result};
use weyl_engine::{Algebra, Field, Order, Poly, Q, Rationals};

/// `ds`.
fn lowest_degree_first(variables: usize) -> Order {
    Order::weighted(variables, &[vec![-1; variables]])
}

/// The polynomials in coordinates that have their origin at the point. It may lack the last coordinates.
async fn translated(
    job: &Job,
    algebra: &Algebra<Rationals>,
    polys: &[Poly<Rationals>],
    point: &[Q],
) -> Result<Vec<Poly<Rationals>>> {
    let offset = |v: usize| algebra.constant(point.get(v).cloned().unwrap_or_default());
    let images: Vec<_> =
        (0..algebra.variables()).map(|v| algebra.sum([&algebra.variable(v), &offset(v)])).collect();
    crate::polys::substitute(job, algebra, polys, &images).await
}

/// The coordinates of the one rational point that a reduced basis in `variables` describes, if it does.
fn rational_point(basis: &[Poly<Rationals>], variables: usize) -> Option<Vec<Q>> {
    let coordinate = |v: usize| {
        let is_of_v =
            |g: &&Poly<Rationals>| g.degrees().iter().enumerate().all(|(u, e)| *e == u16::from(u == v));
        basis.iter().find(is_of_v).map(|g| g.coefficients().get(1).map_or(Q::default(), |c| Rationals.neg(c)))
    };
    (0..variables).map(coordinate).collect()
}
