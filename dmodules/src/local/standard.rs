//! Standard bases and division for local and mixed orders.

use serde::Serialize;
use weyl_coordinator::{Error, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Field, LocalGoal, Order, Poly, Q, Rationals, suits_approximation};

use super::translated;
use crate::{
    AnnihilatorMethod, Layout, Weyl, annihilator, annihilator::layout_for, groebner, lazard::lazard,
};

/// Refuses an algebra and an order for which there is no local theory here.
fn admit<F: Field>(algebra: &Algebra<F>, divides: bool) -> Result<()> {
    if algebra.relations().is_empty() {
        return Ok(());
    }
    Weyl::recognize(algebra, "an order with variables below 1, or a division with quotients,")?;
    if divides && !algebra.order().puts_global_first() {
        return Err(Error::Refused(
            "division in a Weyl algebra needs an order that compares the variables above 1 first".into(),
        ));
    }
    Ok(())
}

/// Nakayama's order on D[s]: the order in ∂ and s, then the lowest degree in x.
pub(super) fn local_order(layout: Layout) -> Order {
    let minus_x: Vec<_> = layout.indicator(0..layout.pairs).iter().map(|w| -w).collect();
    Order::weighted(layout.variables(), &[layout.indicator(layout.pairs..layout.variables()), minus_x])
}

/// A minimal standard basis, by Lazard's homogenization.
pub(super) async fn by_lazard<F: Ground>(scope: &mut Scope<F>, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
    let n = ideal.algebra.variables();
    let mut basis = lazard(scope, &ideal.algebra, &ideal.generators, &[], &vec![1; n]).await?;
    if basis.iter().any(|g| g.leading_monomial().iter().all(|e| *e == 0))
        && (ideal.algebra.relations().is_empty() || ideal.algebra.order().puts_global_first())
    {
        basis = vec![ideal.algebra.constant(scope.field().one())];
    }
    basis.sort_by(|a, b| ideal.algebra.order().compare(a.leading_monomial(), b.leading_monomial()));
    Ok(basis)
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Standard<'a, S: Field>(&'a Ideal<S>);

impl<S: Field> Pipeline for Standard<'_, S> {
    const NAME: &'static str = "standard basis";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        by_lazard(scope, &scope.import(self.0)?).await
    }
}

/// A minimal standard basis: on the parallel engine, or with `by_mora` in one task and exactly.
/// Its leads are unique, but its tails are not.
pub async fn standard_basis<F: Ground>(job: &Job, ideal: &Ideal<F>, by_mora: bool) -> Result<Vec<Poly<F>>> {
    admit(&ideal.algebra, by_mora)?;
    let field = ideal.algebra.field();
    if by_mora {
        Scope::new(job, field).divide(&ideal.algebra, &ideal.generators, LocalGoal::Complete).await
    } else {
        field.solve(job, &Standard(ideal)).await
    }
}

/// r, u and each q with u·poly = Σ qᵢ·gᵢ + r, for the generators g. The unit u has the lead 1, and no
/// generator's lead divides that of r.
pub async fn mora_division<F: Ground>(job: &Job, ideal: &Ideal<F>, poly: &Poly<F>) -> Result<Vec<Poly<F>>> {
    admit(&ideal.algebra, true)?;
    Scope::new(job, ideal.algebra.field())
        .divide(&ideal.algebra, &ideal.generators, LocalGoal::Divide(poly.clone()))
        .await
}

/// r and each q with poly = Σ qᵢ·gᵢ + r over power series, each right up to the total degree.
pub async fn approximate_division<F: Ground>(
    job: &Job,
    ideal: &Ideal<F>,
    poly: &Poly<F>,
    degree: u32,
) -> Result<Vec<Poly<F>>> {
    admit(&ideal.algebra, true)?;
    if !suits_approximation(&ideal.algebra, &ideal.generators) {
        let need = "the degree in the variables above 1 first, and then the lowest degree in the others";
        return Err(Error::Refused(format!("approximate division needs an order that compares {need}")));
    }
    Scope::new(job, ideal.algebra.field())
        .divide(&ideal.algebra, &ideal.generators, LocalGoal::Approximate(vec![poly.clone()], degree))
        .await
}

/// The remainder of Mora's division by a standard basis, which is zero exactly for members of the local ideal.
pub async fn local_normal_form<F: Ground>(job: &Job, ideal: &Ideal<F>, poly: &Poly<F>) -> Result<Poly<F>> {
    admit(&ideal.algebra, true)?;
    let basis = standard_basis(job, ideal, false).await?;
    Ok(Scope::new(job, ideal.algebra.field())
        .divide(&ideal.algebra, &basis, LocalGoal::Remainder(poly.clone()))
        .await?
        .remove(0))
}

/// Generators of Ann f^s over the local ring at a point: a standard basis there, in the given coordinates.
///
/// Localization is flat, so the global annihilator generates the local one.
pub async fn local_annihilator(
    job: &Job,
    f: &[Poly<Rationals>],
    point: &[Q],
) -> Result<Vec<Poly<Rationals>>> {
    let (layout, ring) = (layout_for(f), Algebra::commutative(Rationals, Order::degrevlex(point.len())));
    let global = annihilator(job, &translated(&ring, f, point, 1)?, AnnihilatorMethod::default()).await?;
    let global = Ideal::new(layout.algebra(Rationals)?, global);
    let local = standard_basis(job, &groebner::reordered(&global, local_order(layout))?, false).await?;
    translated(&global.algebra, &local, point, -1)
}
