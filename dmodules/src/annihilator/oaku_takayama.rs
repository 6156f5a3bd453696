//! The method of Oaku and Takayama.

use weyl_coordinator::{Ground, Ideal, Result, Scope};
use weyl_engine::{Algebra, Field, Monomial, Order, Poly};
use weyl_ideals::{Univariate, groebner, polys};

use super::chain_rule::chain_rule;
use crate::layout::Layout;

/// Generators of the annihilator, from the part of the Malgrange ideal that is homogeneous in each t.
pub(super) async fn oaku_takayama<F: Ground>(scope: &mut Scope<F>, f: &[Poly<F>]) -> Result<Ideal<F>> {
    let (field, target, r) = (scope.field(), Layout::for_powers(f), f.len());
    let (n, layout) = (target.pairs, Layout { pairs: target.pairs + r, extra: 2 * r });
    let uv: Vec<_> = layout.extras().collect();
    let algebra = layout
        .ordered(field, Order::degrevlex(layout.variables()).refining(&layout.indicator(uv.clone())))?;
    let (f, variable) = (polys::embed(&algebra, f), |v: usize| algebra.variable(v));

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
