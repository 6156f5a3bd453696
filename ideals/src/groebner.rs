//! Reduced Gröbner bases, and elimination.

use serde::Serialize;
use weyl_coordinator::{Algorithm, Contender, Error, Ground, Ideal, Job, Pipeline, Result, Scope, race};
use weyl_engine::{Field, Order, Poly, PrimeField};

use crate::{lazard::lazard, polys};

#[derive(Serialize)]
#[serde(bound = "")]
struct Reduced<'a, S: Field>(&'a Ideal<S>);

impl<S: Field> Pipeline for Reduced<'_, S> {
    const NAME: &'static str = "reduced basis";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        reduced(scope, &scope.import(self.0)?).await
    }
}

/// A way to the basis of a commutative ideal for an order that is not graded.
#[derive(Serialize)]
#[serde(bound = "")]
struct Ungraded<'a, S: Field> {
    ideal: &'a Ideal<S>,
    /// Homogenize a basis for `dp` first. That bounds the degrees, which can otherwise run wild.
    through_degree: bool,
}

impl<S: Field> Pipeline for Ungraded<'_, S> {
    const NAME: &'static str = "reduced basis for an ungraded order";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let ideal = scope.import(self.ideal)?;
        let n = self.ideal.algebra.variables();
        if !self.through_degree {
            return reduced(scope, &ideal).await;
        }
        let graded = reduced(scope, &reordered(&ideal, Order::degrevlex(n))?).await?;
        let minimal = lazard(scope, &ideal.algebra, &graded, &[], &vec![1; n]).await?;
        scope.known_basis(&ideal.algebra, &minimal).reduced().await
    }
}

/// The reduced Gröbner basis, smallest lead first.
pub async fn reduced_basis<F: Ground>(job: &Job, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
    let (algebra, field, options) = (&ideal.algebra, ideal.algebra.field(), job.options());
    let user_chose_the_way = options.algorithm != Algorithm::F4 || options.strategy.is_some();
    if user_chose_the_way
        || algebra.order().is_graded()
        || !algebra.relations().is_empty()
        || algebra.component().is_some()
        || algebra.variables() == weyl_engine::MAX_VARIABLES
    {
        return field.solve(job, &Reduced(ideal)).await;
    }
    let ways = [false, true]
        .map(|through_degree| Contender { pipeline: Ungraded { ideal, through_degree }, handicap: 1 });
    // Over GF(p) the race gives the basis itself, and over QQ only the way to it.
    let own = PrimeField::new(field.characteristic().into());
    match (race(job, own.unwrap_or_else(|| job.fresh_prime()), &ways).await, own) {
        (Ok((_, basis)), Some(own)) => {
            Ok(basis.iter().filter_map(|element| element.over(own, field)).collect())
        }
        (Ok((winner, _)), None) => field.solve(job, winner).await,
        (Err(error), _) if error == Error::UNLUCKY => field.solve(job, &ways[1].pipeline).await,
        (Err(error), _) => Err(error),
    }
}

/// The reduced basis, within a pipeline.
pub async fn reduced<F: Ground>(scope: &mut Scope<F>, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
    scope.basis(ideal).await?.reduced().await
}

/// The elements of the reduced basis that have none of `variables`, which the order must eliminate.
pub async fn eliminated<F: Ground>(
    scope: &mut Scope<F>,
    ideal: &Ideal<F>,
    variables: &[usize],
) -> Result<Vec<Poly<F>>> {
    scope.basis(ideal).await?.reduced_where(&|lead| polys::avoids(lead, variables)).await
}

/// The same ideal for another order.
pub fn reordered<F: Field>(ideal: &Ideal<F>, order: Order) -> Result<Ideal<F>> {
    let algebra = ideal.algebra.with_order(order).map_err(|error| Error::Refused(error.to_string()))?;
    let generators = ideal.generators.iter().map(|g| algebra.adopt(g)).collect();
    Ok(Ideal::new(algebra, generators))
}
