//! The factor of a polynomial that matters at the origin. The rest is a unit there, and has no effect
//! on the local b-function, however hard it makes the global one.

use serde::Serialize;
use weyl_coordinator::{Ground, Ideal, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Control, Dependence, LocalGoal, Order, Poly, Rationals};

use super::lowest_degree_first;
use crate::polys::{self, degree};

/// The monic product of the irreducible factors that vanish at the origin.
#[derive(Serialize)]
pub(super) struct Germ<'a>(pub &'a Poly<Rationals>);

impl Pipeline for Germ<'_> {
    const NAME: &'static str = "factor through the origin";

    /// It is the polynomial of least degree that f divides as a power series. So it is the first relation
    /// among the monomials' approximate remainders that passes an exact check, and nothing is factored.
    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let field = scope.field();
        let f = polys::import(scope, Rationals, self.0)?;
        let n = f.monomials().variables();
        let [global, local] =
            [Order::degrevlex(n), lowest_degree_first(n)].map(|order| Algebra::commutative(field, order));
        let order_of = |poly: &Poly<F>| poly.monomials().iter().map(degree).min();
        let (mut top, mut precision) = (order_of(&f).unwrap_or(0), 0);
        while top < degree(f.leading_monomial()) {
            precision = precision.max(2 * top + 2);
            let mut monomials = polys::monomials_up_to(n, top.try_into().unwrap_or(u16::MAX))?;
            monomials.sort_by(|a, b| global.order().compare(a, b));
            let (mut dependence, mut candidate) = (Dependence::new(field), None);
            for monomial in &monomials {
                let goal =
                    LocalGoal::Approximate(vec![local.poly([(monomial.clone(), field.one())])], precision);
                let remainder = scope.divide(&local, &[local.adopt(&f)], goal).await?.remove(0);
                if let Some(relation) = dependence.add(&remainder, &Control::unlimited())? {
                    candidate = Some(global.poly(monomials.iter().cloned().zip(relation)));
                    break;
                }
            }
            let Some(candidate) = candidate else {
                top += 1;
                continue;
            };
            let multiples = scope.basis(&Ideal::new(global.clone(), vec![candidate.clone()])).await?;
            if order_of(&candidate) == order_of(&f)
                && multiples.normal_forms(std::slice::from_ref(&f)).await?[0].is_zero()
            {
                return Ok(vec![candidate]);
            }
            precision += precision / 2;
        }
        Ok(vec![f.monic(field)])
    }
}
