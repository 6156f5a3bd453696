//! Reduced Gröbner bases.

use weyl_coordinator::{Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Field, Poly};

struct Reduced<'a, S: Field>(&'a Ideal<S>);

impl<S: Field> Pipeline for Reduced<'_, S> {
    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        scope.basis(&self.0.over(scope.field())?).await?.reduced().await
    }
}

/// The reduced Gröbner basis, smallest lead first.
pub async fn reduced_basis<F: Ground>(job: &Job, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
    ideal.algebra.field().solve(job, &Reduced(ideal)).await
}
