//! The factors of a polynomial that greatest common divisors and rational roots reveal.
//!
//! That is all but products of nonlinear factors in the very same variables. Branching is right for any
//! factors; finer ones only make it faster and its answer shorter.

use weyl_coordinator::{Job, Result};
use weyl_engine::{Poly, PrimeField, Rationals};

use super::space::Space;
use crate::{Operation, Submodule, Univariate, linear_factors, operate, polys};

/// Longer polynomials are not searched for linear factors.
const LINEAR_SEARCH_TERMS: usize = 200;

/// The polynomial modulo a prime on a line in general position.
fn on_line(poly: &Poly<Rationals>, field: PrimeField) -> Option<Univariate<PrimeField>> {
    let coordinate = |v: u32| {
        Univariate::new(field, vec![field.pow(48_271, 7 * v * v + 3), field.pow(69_621, 5 * v * v + 11)])
    };
    let mut sum = Univariate::new(field, Vec::new());
    for (monomial, c) in poly.over(Rationals, field)?.terms() {
        let factors = (0..).zip(monomial).flat_map(|(v, e)| std::iter::repeat_n(coordinate(v), (*e).into()));
        sum =
            sum.add(&factors.fold(Univariate::new(field, vec![*c]), |product, factor| product.mul(&factor)));
    }
    Some(sum)
}

impl Space {
    /// Distinct monic polynomials whose product has the zeros of this non-zero one.
    pub async fn factors(&self, poly: &Poly<Rationals>) -> Result<Vec<Poly<Rationals>>> {
        let find = async |job: Job| {
            let (mut pending, mut factors) = (vec![poly.monic(Rationals)], Vec::new());
            while let Some(poly) = pending.pop() {
                if !poly.is_constant() && !factors.contains(&poly) {
                    match self.split(&job, &poly).await? {
                        Some(parts) => pending.extend(parts.iter().map(|part| part.monic(Rationals))),
                        None => factors.push(poly),
                    }
                }
            }
            Ok(vec![factors])
        };
        Ok(self.remembering(format!("factors {poly:?}"), find).await?.remove(0))
    }

    /// Proper factors with the same zeros, if any can be seen.
    async fn split(&self, job: &Job, poly: &Poly<Rationals>) -> Result<Option<Vec<Poly<Rationals>>>> {
        let (ring, degree) = (&self.ring, polys::degree(poly.leading_monomial()));
        if degree == 1 {
            return Ok(None);
        }
        if let Some(v) = (0..ring.variables()).find(|v| poly.monomials().iter().all(|m| m[*v] > 0)) {
            let lowered = poly.terms().map(|(m, c)| {
                (m.iter().enumerate().map(|(u, e)| e - u16::from(u == v)).collect(), c.clone())
            });
            return Ok(Some(vec![ring.variable(v), ring.poly(lowered)]));
        }
        // The common factor with a derivative holds the repeated factors, and those without that variable.
        let field = job.fresh_prime();
        let image = on_line(poly, field);
        let derivatives = (0..ring.variables()).map(|v| polys::derivative(ring, poly, v));
        for derivative in derivatives.filter(|d| !d.is_zero()) {
            let images = image.as_ref().zip(on_line(&derivative, field));
            let are_coprime = images.is_some_and(|(a, b)| a.gcd(&b).degree() == Some(0));
            if are_coprime {
                job.breathe().await;
                continue;
            }
            let whole = std::slice::from_ref(poly);
            let cofactor =
                operate(job, &Submodule::new(ring, 1, vec![derivative]), Operation::Kernel(whole)).await?;
            if cofactor != whole {
                let common =
                    operate(job, &Submodule::new(ring, 1, cofactor.clone()), Operation::Cofactors(whole))
                        .await?;
                return Ok(Some([&cofactor[..], &common[1..]].concat()));
            }
        }
        if poly.terms().len() > LINEAR_SEARCH_TERMS {
            return Ok(None);
        }
        let factored = linear_factors(ring, poly)?;
        Ok((!factored.linear.is_empty())
            .then(|| factored.linear.into_iter().map(|(factor, _)| factor).chain([factored.rest]).collect()))
    }
}
