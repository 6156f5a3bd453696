//! The annihilator of f₁^s₁ ⋯ fᵣ^sᵣ in D[s₁, …, sᵣ].

mod logarithmic;
mod power;

use serde::Serialize;
use weyl_coordinator::{Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Field, Monomial, Order, Poly, Rationals};

use crate::{Layout, Univariate, groebner, polys, weyl::same_places};

pub use logarithmic::annihilator_up_to_order;
pub use power::power_annihilator;

/// How to find the annihilator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub enum AnnihilatorMethod {
    /// Eliminate t from an ideal of the algebra with [s, t] = t.
    #[default]
    BrianconMaisonobe,
    /// Eliminate u and v from the homogenized Malgrange ideal.
    OakuTakayama,
}

/// D[s₁, …, sᵣ] for the polynomials' variables.
pub(crate) fn layout_for<F: Field>(f: &[Poly<F>]) -> Layout {
    Layout { pairs: f.first().map_or(0, |f| f.monomials().variables()), extra: f.len() }
}

/// Commutative polynomials in x as elements of an algebra whose first variables are the x.
pub(crate) fn embed<F: Field>(algebra: &Algebra<F>, f: &[Poly<F>]) -> Vec<Poly<F>> {
    f.iter().map(|f| polys::relabel(algebra, f, &same_places(f.monomials().variables()))).collect()
}

/// ∂ᵢ + Σⱼ (∂fⱼ/∂xᵢ)·shiftⱼ for each of the first `n` variables: the chain rule on f^s.
pub(crate) fn chain_rule<F: Field>(
    algebra: &Algebra<F>,
    layout: Layout,
    n: usize,
    f: &[Poly<F>],
    shifts: &[Poly<F>],
) -> Result<Vec<Poly<F>>> {
    let operator = |i: usize| {
        let terms =
            f.iter().zip(shifts).map(|(f, shift)| algebra.mul(&polys::derivative(algebra, f, i), shift));
        let terms = terms.collect::<weyl_engine::Result<Vec<_>>>()?;
        Ok(algebra.sum(terms.iter().chain([&algebra.variable(layout.d(i))])))
    };
    (0..n).map(operator).collect()
}

/// ⟨sⱼ + tⱼ·fⱼ, ∂ᵢ + Σ ∂fⱼ/∂xᵢ·tⱼ⟩ in the algebra of x, ∂, t and s, with [sⱼ, tⱼ] = tⱼ.
///
/// With t before s, multiplying by s takes the kernel's fast path.
/// The last `parameters` variables of f are central, and come last.
pub(crate) fn briancon_maisonobe_ideal<F: Field>(
    field: F,
    f: &[Poly<F>],
    parameters: usize,
    order: Order,
) -> Result<Ideal<F>> {
    let (r, layout) =
        (f.len(), Layout { pairs: layout_for(f).pairs - parameters, extra: 2 * f.len() + parameters });
    let mut brackets = layout.brackets(field, order);
    layout.extras().take(r).for_each(|t| brackets.set(t + r, t, brackets.ring.variable(t)));
    let algebra = brackets.build()?;
    let places: Vec<_> = (0..layout.pairs).chain(layout.extras().skip(2 * r)).map(Some).collect();
    let f: Vec<_> = f.iter().map(|f| polys::relabel(&algebra, f, &places)).collect();
    let extras: Vec<_> = layout.extras().map(|v| algebra.variable(v)).collect();
    let mut generators = chain_rule(&algebra, layout, layout.pairs, &f, &extras[..r])?;
    for j in 0..r {
        generators.push(algebra.sum([&extras[r + j], &algebra.mul(&extras[j], &f[j])?]));
    }
    Ok(Ideal::new(algebra, generators))
}

/// The reduced basis of the annihilator for `order`, which is on x, ∂ and s.
///
/// Pairs are scheduled by `degrees`, of those variables and then of each t, if they are given.
pub(crate) async fn briancon_maisonobe<F: Ground>(
    scope: &mut Scope<F>,
    f: &[Poly<F>],
    order: &Order,
    degrees: Option<&[i64]>,
) -> Result<Ideal<F>> {
    let (field, target, r) = (scope.field(), layout_for(f), f.len());
    let layout = Layout { extra: 2 * r, ..target };
    let (t, s): (Vec<_>, Vec<_>) = layout.extras().take(r).map(|t| (t, t + r)).unzip();
    let places: Vec<_> = (0..2 * target.pairs).chain(s.iter().copied()).collect();
    let eliminating = order.embedded(layout.variables(), &places).refining(&layout.indicator(t.clone()));
    let mut ideal = briancon_maisonobe_ideal(field, f, 0, eliminating)?;
    places
        .iter()
        .chain(&t)
        .zip(degrees.into_iter().flatten())
        .for_each(|(v, degree)| ideal.weights[*v] = *degree);
    let elements = groebner::eliminated(scope, &ideal, &t).await?;

    let result = target.ordered(field, order.clone())?;
    let back = polys::places_in(&places, layout.variables());
    let elements = elements.iter().map(|element| polys::relabel(&result, element, &back)).collect();
    Ok(Ideal::new(result, elements))
}

/// Generators of the annihilator, from the part of the Malgrange ideal that is homogeneous in each t.
async fn oaku_takayama<F: Ground>(scope: &mut Scope<F>, f: &[Poly<F>]) -> Result<Ideal<F>> {
    let (field, target, r) = (scope.field(), layout_for(f), f.len());
    let (n, layout) = (target.pairs, Layout { pairs: target.pairs + r, extra: 2 * r });
    let uv: Vec<_> = layout.extras().collect();
    let algebra = layout
        .ordered(field, Order::degrevlex(layout.variables()).refining(&layout.indicator(uv.clone())))?;
    let (f, variable) = (embed(&algebra, f), |v: usize| algebra.variable(v));

    let mut shifts = Vec::new();
    let mut generators = Vec::new();
    for j in 0..r {
        let (u, v) = (variable(uv[j]), variable(uv[r + j]));
        shifts.push(algebra.mul(&u, &variable(layout.d(n + j)))?);
        generators.push(algebra.sub(&variable(n + j), &algebra.mul(&u, &f[j])?));
        generators.push(algebra.sub(&algebra.mul(&u, &v)?, &algebra.constant(field.one())));
    }
    generators.extend(chain_rule(&algebra, layout, n, &f, &shifts)?);
    let elements = groebner::eliminated(scope, &Ideal::new(algebra.clone(), generators), &uv).await?;

    let result = target.algebra(field)?;
    let generators = elements.iter().map(|element| in_terms_of_s(&algebra, layout, element, &result, target));
    Ok(Ideal::new(result.clone(), generators.collect::<Result<_>>()?))
}

/// Shifts an element to weight 0 in each t, and writes t^a·∂t^a as (-s-1)(-s-2)⋯(-s-a).
fn in_terms_of_s<F: Field>(
    algebra: &Algebra<F>,
    layout: Layout,
    element: &Poly<F>,
    result: &Algebra<F>,
    target: Layout,
) -> Result<Poly<F>> {
    let (field, n, lead) = (algebra.field(), target.pairs, element.leading_monomial());
    let mut shift = algebra.monomial(&[]);
    for (t, dt) in (n..layout.pairs).map(|t| (t, layout.d(t))) {
        (shift[t], shift[dt]) = (lead[dt].saturating_sub(lead[t]), lead[t].saturating_sub(lead[dt]));
    }
    let balanced = algebra.mul(&algebra.poly([(shift, field.one())]), element)?;
    let mut terms = Vec::new();
    for (monomial, c) in balanced.terms() {
        let rest: Monomial = (0..n)
            .chain((0..n).map(|i| layout.d(i)))
            .map(|v| monomial[v])
            .chain(target.extras().map(|_| 0))
            .collect();
        let mut term = result.poly([(rest, c.clone())]);
        for (s, t) in target.extras().zip(n..) {
            let factor =
                |k: u16| Univariate::new(field, vec![field.integer(-i64::from(k)), field.integer(-1)]);
            let falling =
                (1..=monomial[t]).fold(Univariate::one(field), |product, k| product.mul(&factor(k)));
            term = result.mul(&term, &falling.at(result, &result.variable(s))?)?;
        }
        terms.push(term);
    }
    Ok(result.sum(&terms))
}

#[derive(Serialize)]
struct Annihilator<'a> {
    f: &'a [Poly<Rationals>],
    method: AnnihilatorMethod,
}

impl Pipeline for Annihilator<'_> {
    const NAME: &'static str = "annihilator";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let f = scope.import_polys(Rationals, self.f)?;
        let ideal = match self.method {
            AnnihilatorMethod::BrianconMaisonobe => {
                // With s first the elimination is faster by far, and the change of order is cheap.
                let layout = layout_for(&f);
                let dp = Order::degrevlex(layout.variables());
                let s_first = dp.refining(&layout.indicator(layout.extras()));
                groebner::reordered(&briancon_maisonobe(scope, &f, &s_first, None).await?, dp)?
            }
            AnnihilatorMethod::OakuTakayama => oaku_takayama(scope, &f).await?,
        };
        groebner::reduced(scope, &ideal).await
    }
}

/// The reduced basis of the annihilator, for `dp` on x, ∂ and s.
pub async fn annihilator(
    job: &Job,
    f: &[Poly<Rationals>],
    method: AnnihilatorMethod,
) -> Result<Vec<Poly<Rationals>>> {
    polys::require_nonzero(f, "annihilator of its powers")?;
    Rationals.solve(job, &Annihilator { f, method }).await
}
