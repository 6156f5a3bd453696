//! Reduced Gröbner bases, and elimination.

use weyl_coordinator::{Error, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Field, Order, Poly};

use crate::polys;

struct Reduced<'a, S: Field>(&'a Ideal<S>);

impl<S: Field> Pipeline for Reduced<'_, S> {
    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        reduced(scope, &scope.import(self.0)?).await
    }
}

/// The reduced Gröbner basis, smallest lead first.
pub async fn reduced_basis<F: Ground>(job: &Job, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
    ideal.algebra.field().solve(job, &Reduced(ideal)).await
}

pub(crate) async fn reduced<F: Ground>(scope: &mut Scope<F>, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
    scope.basis(ideal).await?.reduced().await
}

/// The elements of the reduced basis that have none of `variables`, which the order must eliminate.
pub(crate) async fn eliminated<F: Ground>(
    scope: &mut Scope<F>,
    ideal: &Ideal<F>,
    variables: &[usize],
) -> Result<Vec<Poly<F>>> {
    scope.basis(ideal).await?.reduced_where(|lead| polys::avoids(lead, variables)).await
}

/// The same algebra, ordered by `dp`.
pub(crate) fn with_degrevlex<F: Field>(algebra: &Algebra<F>) -> Result<Algebra<F>> {
    let reordered = algebra.with_order(Order::degrevlex(algebra.variables()));
    reordered.map_err(|_| Error::Refused("the order dp does not fit the relations".into()))
}
