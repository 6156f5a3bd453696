//! Elimination.

use serde::Serialize;
use weyl_coordinator::{Error, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Field, Poly, Relation};

use crate::{groebner, polys::avoids, two_sided::close_on_the_right, ungraded};

/// The search for an elimination order gives up after this many corrections.
const CORRECTIONS: usize = 100_000;

/// The algebra ordered so that `variables` are eliminated, and the others keep their order.
///
/// The order compares a weight first that is positive on `variables` alone and that no relation raises.
/// It is found as a perceptron would: each violated inequality is added to it.
pub(crate) fn elimination_order<F: Field>(algebra: &Algebra<F>, variables: &[usize]) -> Option<Algebra<F>> {
    let mut inequalities = Vec::new();
    for relation in algebra.relations() {
        let product = algebra.monomial(&[(relation.first, 1), (relation.second, 1)]);
        let slack = |m: &[u16]| {
            variables.iter().map(|v| i64::from(product[*v]) - i64::from(m[*v])).collect::<Vec<_>>()
        };
        inequalities.extend(relation.tail.monomials().iter().map(slack));
    }
    let mut weights = vec![1i64; variables.len()];
    for _ in 0..CORRECTIONS {
        let violated =
            inequalities.iter().find(|row| row.iter().zip(&weights).map(|(a, w)| a * w).sum::<i64>() < 0);
        let Some(row) = violated else {
            let mut full = vec![0; algebra.variables()];
            variables.iter().zip(&weights).for_each(|(v, w)| full[*v] = *w as i32);
            return algebra.with_order(algebra.order().refining(&full)).ok();
        };
        weights.iter_mut().zip(row).for_each(|(w, a)| *w = (*w + a).clamp(1, i32::MAX.into()));
    }
    None
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Elimination<'a, S: Field> {
    /// In the elimination order.
    ideal: Ideal<S>,
    variables: &'a [usize],
    two_sided: bool,
}

impl<'a, S: Field> Elimination<'a, S> {
    fn new(ideal: &Ideal<S>, variables: &'a [usize], two_sided: bool) -> Result<Self> {
        let algebra = elimination_order(&ideal.algebra, variables).ok_or_else(|| {
            Error::Refused("found no order that eliminates these variables and fits the relations".into())
        })?;
        let generators = ideal.generators.iter().map(|g| algebra.adopt(g)).collect();
        Ok(Self {
            ideal: Ideal { algebra, generators, weights: ideal.weights.clone() },
            variables,
            two_sided,
        })
    }
}

impl<S: Field> Pipeline for Elimination<'_, S> {
    const NAME: &'static str = "elimination";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let ideal = scope.import(&self.ideal)?;
        if !self.two_sided {
            return groebner::eliminated(scope, &ideal, self.variables).await;
        }
        let basis = close_on_the_right(scope, ideal).await?;
        Ok(basis.into_iter().filter(|element| avoids(element.leading_monomial(), self.variables)).collect())
    }
}

#[derive(Serialize)]
#[serde(bound = "")]
struct ThroughDegree<'a, S: Field>(&'a Elimination<'a, S>);

impl<S: Field> Pipeline for ThroughDegree<'_, S> {
    const NAME: &'static str = "elimination through a graded basis";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let mut basis =
            ungraded::through_degree(scope, &scope.import(&self.0.ideal)?, self.0.two_sided).await?;
        basis.retain(|element| avoids(element.leading_monomial(), self.0.variables));
        Ok(basis)
    }
}

/// The reduced basis of the left or the two-sided ideal, intersected with the subalgebra that lacks
/// `variables`. `names` are for the refusal if there is no such subalgebra.
pub async fn eliminate<F: Ground>(
    job: &Job,
    ideal: &Ideal<F>,
    variables: &[usize],
    two_sided: bool,
    names: &[String],
) -> Result<Vec<Poly<F>>> {
    for Relation { first, second, tail, .. } in ideal.algebra.relations() {
        if !variables.contains(first) && !variables.contains(second) && !avoids(&tail.degrees(), variables) {
            let why =
                format!("the relation of {} and {} needs an eliminated one", names[*first], names[*second]);
            return Err(Error::Refused(format!("the remaining variables span no subalgebra: {why}")));
        }
    }
    let (direct, field) = (Elimination::new(ideal, variables, two_sided)?, ideal.algebra.field());
    match ungraded::has_two_ways(job, &direct.ideal.algebra) {
        true => ungraded::race(job, field, &direct, &ThroughDegree(&direct)).await,
        false => field.solve(job, &direct).await,
    }
}

/// [`eliminate`] in a polynomial ring, directly: for the many small ideals within an algorithm.
pub async fn project<F: Ground>(job: &Job, ideal: &Ideal<F>, variables: &[usize]) -> Result<Vec<Poly<F>>> {
    debug_assert!(ideal.algebra.relations().is_empty());
    ideal.algebra.field().solve(job, &Elimination::new(ideal, variables, false)?).await
}
