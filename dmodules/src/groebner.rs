//! Reduced Gröbner bases, and elimination.

use serde::Serialize;
use weyl_coordinator::{Error, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Field, Order, Poly};

use crate::polys;

#[derive(Serialize)]
#[serde(bound = "")]
struct Reduced<'a, S: Field>(&'a Ideal<S>);

impl<S: Field> Pipeline for Reduced<'_, S> {
    const NAME: &'static str = "reduced basis";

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

/// The same ideal for another order.
pub(crate) fn reordered<F: Field>(ideal: &Ideal<F>, order: Order) -> Result<Ideal<F>> {
    let algebra = ideal.algebra.with_order(order).map_err(|error| Error::Refused(error.to_string()))?;
    let generators = ideal.generators.iter().map(|g| algebra.adopt(g)).collect();
    Ok(Ideal::new(algebra, generators))
}
