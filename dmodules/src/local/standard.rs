//! Standard bases and division for local and mixed orders.

use serde::Serialize;
use weyl_commutative::translated;
use weyl_coordinator::{Error, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{
    Algebra, Field, LocalGoal, Order, Poly, Q, Rationals, divides, quotient, suits_approximation,
};
use weyl_ideals::{
    groebner,
    local::{Way, has_division},
    polys,
};

use crate::{
    annihilator::{AnnihilatorMethod, annihilator},
    layout::Layout,
    weyl::Weyl,
};

/// The work units after which a division tries a shorter way: some milliseconds.
const SHORT_DIVISION: u64 = 300_000;

/// Refuses an algebra and an order for which there is no local theory here.
fn admit<F: Field>(algebra: &Algebra<F>) -> Result<()> {
    if !algebra.relations().is_empty() {
        Weyl::recognize(algebra, "an order with variables below 1, or a division with quotients,")?;
    }
    Ok(())
}

/// As [`admit`], and also refuses an order in which a division need not end.
fn admit_division<F: Field>(algebra: &Algebra<F>) -> Result<()> {
    admit(algebra)?;
    if !has_division(algebra) {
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

#[derive(Serialize)]
#[serde(bound = "")]
struct Standard<'a, S: Field>(&'a Ideal<S>);

impl<S: Field> Pipeline for Standard<'_, S> {
    const NAME: &'static str = "standard basis";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        Way::Lazard.basis(scope, &scope.import(self.0)?).await
    }
}

#[derive(Serialize)]
#[serde(bound = "")]
struct ByMora<'a, S: Field>(&'a Ideal<S>);

impl<S: Field> Pipeline for ByMora<'_, S> {
    const NAME: &'static str = "standard basis by Mora's division";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        Way::Mora.basis(scope, &scope.import(self.0)?).await
    }
}

/// A minimal standard basis, in the given way or else the quicker. Its leads are unique, but its tails are not.
pub async fn standard_basis<F: Ground>(
    job: &Job,
    ideal: &Ideal<F>,
    way: Option<Way>,
) -> Result<Vec<Poly<F>>> {
    admit(&ideal.algebra)?;
    match way {
        Some(Way::Lazard) => ideal.algebra.field().solve(job, &Standard(ideal)).await,
        Some(Way::Mora) => {
            admit_division(&ideal.algebra)?;
            divide(job, ideal, LocalGoal::Complete).await
        }
        None => weyl_ideals::local::race(job, &ideal.algebra, &Standard(ideal), &ByMora(ideal)).await,
    }
}

/// One exact task, with the generators as its divisors.
async fn divide<F: Ground>(job: &Job, ideal: &Ideal<F>, goal: LocalGoal<F>) -> Result<Vec<Poly<F>>> {
    Scope::new(job, ideal.algebra.field()).divide(&ideal.algebra, &ideal.generators, goal).await
}

/// As [`divide`], but nothing if it is not short.
async fn divide_briefly<F: Ground>(
    job: &Job,
    ideal: &Ideal<F>,
    goal: LocalGoal<F>,
) -> Result<Option<Vec<Poly<F>>>> {
    let scope = Scope::new(job, ideal.algebra.field()).with_budget(SHORT_DIVISION);
    match scope.divide(&ideal.algebra, &ideal.generators, goal).await {
        Err(error) if error == Error::OVER_BUDGET => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// r, u and each q with u·poly = Σ qᵢ·gᵢ + r, for the generators g. The unit u has the lead 1, and no
/// generator's lead divides that of r.
pub async fn mora_division<F: Ground>(job: &Job, ideal: &Ideal<F>, poly: &Poly<F>) -> Result<Vec<Poly<F>>> {
    admit_division(&ideal.algebra)?;
    let (ring, goal) = (&ideal.algebra, || LocalGoal::Divide(poly.clone()));
    if let Some(parts) = divide_briefly(job, ideal, goal()).await? {
        return Ok(parts);
    }
    // Mora's algorithm is slow to find the unit in a term times a unit. So divide by the term alone.
    let (terms, units): (Vec<_>, Vec<_>) = ideal.generators.iter().map(|g| split_unit(ring, g)).unzip();
    let mut parts = divide(job, &Ideal::new(ring.clone(), terms), goal()).await?;
    let used: Vec<_> = (2..).zip(&units).filter(|(place, _)| !parts[*place].is_zero()).collect();
    for (place, part) in parts.iter_mut().enumerate() {
        let others = used.iter().filter(|(own, _)| *own != place).map(|(_, unit)| *unit);
        *part = polys::product(job, ring, others.chain([&*part])).await?;
    }
    Ok(parts)
}

/// A term and a unit with the lead 1 whose product is g, if there are such and they commute. Otherwise g and 1.
fn split_unit<F: Field>(ring: &Algebra<F>, g: &Poly<F>) -> (Poly<F>, Poly<F>) {
    match g.lead() {
        Some((lead, c)) if ring.relations().is_empty() && g.monomials().iter().all(|m| divides(lead, m)) => {
            let unit = ring.poly(g.terms().map(|(m, c)| (quotient(m, lead), c.clone())));
            (ring.poly([(lead.into(), c.clone())]), unit.monic(ring.field()))
        }
        _ => (g.clone(), ring.constant(ring.field().one())),
    }
}

/// r and each q with poly = Σ qᵢ·gᵢ + r over power series, each right up to the total degree.
pub async fn approximate_division<F: Ground>(
    job: &Job,
    ideal: &Ideal<F>,
    poly: &Poly<F>,
    degree: u32,
) -> Result<Vec<Poly<F>>> {
    admit_division(&ideal.algebra)?;
    if !suits_approximation(&ideal.algebra, &ideal.generators) {
        let need = "the degree in the variables above 1 first, and then the lowest degree in the others";
        return Err(Error::Refused(format!("approximate division needs an order that compares {need}")));
    }
    divide(job, ideal, LocalGoal::Approximate(vec![poly.clone()], degree)).await
}

/// The remainder of Mora's division by a standard basis, which is zero exactly for members of the local ideal.
pub async fn local_normal_form<F: Ground>(job: &Job, ideal: &Ideal<F>, poly: &Poly<F>) -> Result<Poly<F>> {
    admit_division(&ideal.algebra)?;
    let basis = Ideal::new(ideal.algebra.clone(), standard_basis(job, ideal, None).await?);
    let goal = || LocalGoal::Remainder(poly.clone());
    if let Some(mut parts) = divide_briefly(job, &basis, goal()).await? {
        return Ok(parts.remove(0));
    }
    // A member's division must build a whole unit, and can be very long. But a member adds no lead.
    let larger =
        Ideal::new(ideal.algebra.clone(), [&ideal.generators[..], std::slice::from_ref(poly)].concat());
    let larger = standard_basis(job, &larger, None).await?;
    if larger.iter().map(Poly::leading_monomial).eq(basis.generators.iter().map(Poly::leading_monomial)) {
        return Ok(Poly::zero(ideal.algebra.variables()));
    }
    Ok(divide(job, &basis, goal()).await?.remove(0))
}

/// Generators of Ann f^s over the local ring at a point: a standard basis there, in the given coordinates.
///
/// Localization is flat, so the global annihilator generates the local one.
pub async fn local_annihilator(
    job: &Job,
    f: &[Poly<Rationals>],
    point: &[Q],
) -> Result<Vec<Poly<Rationals>>> {
    let layout = Layout::for_powers(f);
    let ring = Algebra::commutative(Rationals, Order::degrevlex(point.len()));
    let moved = translated(job, &ring, f, point).await?;
    let global = annihilator(job, &moved, AnnihilatorMethod::default()).await?;
    let global = Ideal::new(layout.algebra(Rationals)?, global);
    let local = standard_basis(job, &groebner::reordered(&global, local_order(layout))?, None).await?;
    let back: Vec<_> = point.iter().map(|c| Rationals.neg(c)).collect();
    translated(job, &global.algebra, &local, &back).await
}
