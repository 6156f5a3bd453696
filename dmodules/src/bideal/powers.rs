//! The Bernstein-Sato ideal from linear relations among the powers of the s.

use serde::Serialize;
use weyl_coordinator::{Error, Ground, Ideal, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Control, Dependence, Monomial, Order, Poly, Rationals, divides};
use weyl_ideals::polys;

use super::elimination::annihilator_and_product;
use crate::layout::Layout;

/// The search by powers is dense linear algebra on at most this many monomials.
const MOST_MONOMIALS: usize = 3000;
/// Two variables have that many up to this degree.
const HIGHEST_DEGREE: usize = 75;

/// The ideal, if it is its greatest common divisor g times an ideal of finite
/// codimension. Otherwise every prime is unlucky.
///
/// The b-function on a random line has at most the degree of g. Once the common factor of the leads has that
/// degree, it is the lead of g, and every further lead is a multiple of it.
#[derive(Serialize)]
pub(super) struct ByPowers<'a>(pub &'a [Poly<Rationals>]);

impl ByPowers<'_> {
    async fn degree_on_a_line<F: Ground>(&self, scope: &mut Scope<F>, mut sum: Ideal<F>) -> Result<u32> {
        let (field, algebra, s) = (scope.field(), &sum.algebra, Layout::for_powers(self.0).extras());
        let job = scope.job().fork(&field.characteristic().to_le_bytes());
        let random = |label: usize| field.integer((job.random(label as u64) >> 1) as i64);
        let first = algebra.variable(s.start);
        sum.generators.extend(s.skip(1).map(|s| {
            algebra.sum([
                &algebra.variable(s),
                &first.scaled(field, &random(2 * s)),
                &algebra.constant(random(2 * s + 1)),
            ])
        }));
        let b = scope.basis(&sum).await?.minimal_polynomial(&first, HIGHEST_DEGREE).await?;
        Ok(b.ok_or(Error::UNLUCKY)?.len() as u32 - 1)
    }
}

impl Pipeline for ByPowers<'_> {
    const NAME: &'static str = "Bernstein-Sato ideal by powers";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let (sum, s) = (annihilator_and_product(scope, self.0).await?, Layout::for_powers(self.0).extras());
        let degree = self.degree_on_a_line(scope, sum.clone()).await?;
        let (basis, algebra) = (scope.basis(&sum).await?, &sum.algebra);
        let ring = Algebra::commutative(scope.field(), Order::degrevlex(s.len()));
        let (mut dependence, mut standard) = (Dependence::new(scope.field()), Vec::<Monomial>::new());
        let mut found = Vec::<Poly<F>>::new();
        // The monomials of one degree that no lead divides, each with a polynomial of the same class.
        let mut layer = vec![(ring.monomial(&[]), algebra.constant(scope.field().one()))];
        while standard.len() + layer.len() <= MOST_MONOMIALS {
            layer.sort_by(|a, b| ring.order().compare(&a.0, &b.0));
            let (monomials, polys): (Vec<_>, Vec<_>) = layer.drain(..).unzip();
            for (monomial, form) in monomials.into_iter().zip(basis.normal_forms(&polys).await?) {
                if let Some(relation) = dependence.add(&form, &Control::unlimited())? {
                    found.push(ring.poly(standard.iter().cloned().chain([monomial]).zip(relation)));
                    continue;
                }
                for v in 0..monomial.iter().position(|e| *e > 0).map_or(s.len(), |first| first + 1) {
                    let mut next = monomial.clone();
                    next[v] += 1;
                    layer.push((next, algebra.mul(&algebra.variable(s.start + v), &form)?));
                }
                standard.push(monomial);
                scope.job().breathe().await;
            }
            let leads = || found.iter().map(Poly::leading_monomial);
            layer.retain(|(monomial, _)| !leads().any(|lead| divides(lead, monomial)));
            let common: Option<Monomial> = (0..s.len()).map(|v| leads().map(|lead| lead[v]).min()).collect();
            if common.is_some_and(|common| {
                polys::degree(&common) == degree
                    && !layer.iter().any(|(monomial, _)| divides(&common, monomial))
            }) {
                return Ok(found);
            } else if layer.is_empty() {
                break;
            }
        }
        Err(Error::UNLUCKY)
    }
}

#[cfg(test)]
mod tests {
    use weyl_engine::{Field, PrimeField};

    use super::*;
    use crate::{
        bideal::elimination::BernsteinSatoIdeal,
        testing::{read, solve},
    };

    #[test]
    fn powers_give_the_ideal_of_elimination() {
        let field = PrimeField::new(1_073_741_827).unwrap();
        for f in
            [["x^2 + y^3", "x^3 + y^2"], ["x^3 + y^5", "y"], ["z", "x^4 + y^4 + 2*z*x^2*y^2"], ["x", "x + 1"]]
        {
            assert_eq!(
                solve(field, &ByPowers(&read(&f))),
                solve(field, &BernsteinSatoIdeal(&read(&f))),
                "{f:?}"
            );
        }
    }

    /// With s = (-3/4, -5) added, the annihilator and the product still leave a proper ideal.
    #[test]
    fn powers_find_an_isolated_zero() {
        let field = PrimeField::new(1_073_741_827).unwrap();
        let basis = solve(field, &ByPowers(&read(&["x^4 + y^5 + x*y^4", "y"])));
        let vanishes = |s2: i64| {
            let point = [field.fraction(&(-3, 4).into()).unwrap(), field.integer(s2)];
            let value = |(monomial, c): (&[u16], &u32)| {
                let factors =
                    point.iter().zip(monomial).flat_map(|(s, e)| std::iter::repeat_n(s, usize::from(*e)));
                factors.fold(*c, |product, s| field.mul(&product, s))
            };
            basis.iter().all(|b| b.terms().map(value).fold(0, |sum, term| field.add(&sum, &term)) == 0)
        };
        assert_eq!((basis.len(), vanishes(-5), vanishes(-6)), (2, true, false));
    }
}
