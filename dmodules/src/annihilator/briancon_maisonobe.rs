//! The method of Briançon and Maisonobe.

use weyl_coordinator::{Ground, Ideal, Result, Scope};
use weyl_engine::{Field, Order, Poly};
use weyl_ideals::{groebner, polys};

use super::chain_rule::chain_rule;
use crate::layout::Layout;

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
    let r = f.len();
    let layout = Layout { pairs: Layout::for_powers(f).pairs - parameters, extra: 2 * r + parameters };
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
    let (field, target, r) = (scope.field(), Layout::for_powers(f), f.len());
    let layout = Layout { extra: 2 * r, ..target };
    let (t, s): (Vec<_>, Vec<_>) = layout.extras().take(r).map(|t| (t, t + r)).unzip();
    let places: Vec<_> = (0..2 * target.pairs).chain(s.iter().copied()).collect();
    let eliminating = order.embedded(layout.variables(), &places).refining(&layout.indicator(t.clone()));
    let mut ideal = briancon_maisonobe_ideal(field, f, 0, eliminating)?;
    for (v, degree) in places.iter().chain(&t).zip(degrees.unwrap_or_default()) {
        ideal.weights[*v] = *degree;
    }
    let elements = groebner::eliminated(scope, &ideal, &t).await?;

    let result = target.ordered(field, order.clone())?;
    let back = polys::places_in(&places, layout.variables());
    let elements = elements.iter().map(|element| polys::relabel(&result, element, &back)).collect();
    Ok(Ideal::new(result, elements))
}
