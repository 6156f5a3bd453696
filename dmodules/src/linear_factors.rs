//! Splits the linear factors off a commutative polynomial over QQ.

use rug::{Integer, Rational, ops::Pow};
use weyl_coordinator::Result;
use weyl_engine::{Algebra, Field, Monomial, Poly, Q, Rationals};

use crate::{Univariate, polys};

/// A polynomial, up to a scalar, as a product.
#[derive(Clone, Debug, PartialEq)]
pub struct Factored {
    /// Linear factors with coprime integer coefficients, each with its multiplicity.
    pub linear: Vec<(Poly<Rationals>, usize)>,
    /// What is left, monic.
    pub rest: Poly<Rationals>,
}

/// Finds linear factors from the rational points where a line meets the zero set. Each is checked by
/// exact division, so the product is right even if a badly placed line leaves one in the rest.
pub fn linear_factors(ring: &Algebra<Rationals>, poly: &Poly<Rationals>) -> Result<Factored> {
    let mut factored = Factored { linear: Vec::new(), rest: poly.monic(Rationals) };
    let n = ring.variables();
    for (attempt, along) in (1..=2).flat_map(|attempt| (0..n).map(move |v| (attempt, v))) {
        let mut point: Vec<Rational> =
            (0..n).map(|v| Integer::from(997 * attempt + 12).pow(v as u32 + 1).into()).collect();
        let on_line = restrict(&factored.rest, along, &point);
        let before = factored.rest.clone();
        for (root, multiplicity) in on_line.roots().roots {
            point[along] = root;
            // This derivative vanishes simply on the factor, so its gradient there is the factor's.
            let simple = (1..multiplicity).fold(before.clone(), |g, _| polys::derivative(ring, &g, along));
            let gradient = (0..n).map(|v| {
                restrict(&polys::derivative(ring, &simple, v), along, &point)
                    .value(&Q(point[along].clone()))
                    .0
            });
            let factor = through(ring, &point, gradient.collect());
            let mut count = 0;
            while let Some(quotient) = divide(ring, &factored.rest, &factor, along)? {
                (factored.rest, count) = (quotient.monic(Rationals), count + 1);
            }
            factored.linear.extend((count > 0).then_some((factor, count)));
        }
    }
    factored.linear.sort_by_key(|(factor, _)| factor.terms().len());
    Ok(factored)
}

/// The polynomial on the line through `point` along one variable.
fn restrict(poly: &Poly<Rationals>, along: usize, point: &[Rational]) -> Univariate<Rationals> {
    let mut coefficients = vec![Q::default(); usize::from(poly.degrees()[along]) + 1];
    for (monomial, Q(c)) in poly.terms() {
        let others =
            (0..point.len()).filter(|v| *v != along).map(|v| point[v].clone().pow(u32::from(monomial[v])));
        coefficients[usize::from(monomial[along])].0 += others.product::<Rational>() * c;
    }
    Univariate::new(Rationals, coefficients)
}

/// The hyperplane through a point with this non-zero normal.
fn through(ring: &Algebra<Rationals>, point: &[Rational], normal: Vec<Rational>) -> Poly<Rationals> {
    let constant: Rational = normal.iter().zip(point).map(|(a, x)| -Rational::from(a * x)).sum();
    let terms = normal.into_iter().enumerate().map(|(v, a)| (ring.monomial(&[(v, 1)]), Q(a)));
    primitive(&ring.poly(terms.chain([(ring.monomial(&[]), Q(constant))])))
}

/// The multiple with coprime integer coefficients and a positive lead.
pub fn primitive(poly: &Poly<Rationals>) -> Poly<Rationals> {
    let monic = poly.monic(Rationals);
    let common = monic.coefficients().iter().fold(Integer::from(1), |common, Q(c)| common.lcm(c.denom()));
    monic.scaled(Rationals, &Q(common.into()))
}

/// poly / factor, if that is exact. The linear factor has the variable `along`.
fn divide(
    ring: &Algebra<Rationals>,
    poly: &Poly<Rationals>,
    factor: &Poly<Rationals>,
    along: usize,
) -> Result<Option<Poly<Rationals>>> {
    let Some((_, slope)) = factor.terms().find(|(m, _)| m[along] == 1) else { return Ok(None) };
    let (mut rest, mut parts, inverse) = (poly.clone(), Vec::new(), Rationals.inv(slope));
    for degree in (1..=poly.degrees()[along]).rev() {
        let part = ring.poly(rest.terms().filter(|(m, _)| m[along] == degree).map(|(m, c)| {
            let mut lower = Monomial::from_slice(m);
            lower[along] -= 1;
            (lower, Rationals.mul(c, &inverse))
        }));
        rest = ring.sub(&rest, &ring.mul(factor, &part)?);
        parts.push(part);
    }
    Ok(rest.is_zero().then(|| ring.sum(&parts)))
}
