//! Nakayama's approximate division: Castro's division with power series coefficients, cut off at a degree.
//!
//! Give a term the level (degree in the local variables) - c·(degree in the others). For large c no
//! reduction step lowers a level, so terms above a level can be dropped without touching those below it.

use std::{cmp::Ordering, collections::BTreeMap};

use super::cofactor::cofactor;
use crate::{Algebra, Control, Field, Monomial, Multiplier, Order, Poly, Result, divides, weighted_degree};

/// The weights that give the level, if there are any for these divisors.
fn levels<F: Field>(algebra: &Algebra<F>, divisors: &[Poly<F>]) -> Option<Vec<i64>> {
    let local = algebra.order().local_variables();
    let weights = |of_local: i64, of_global: i64| -> Vec<i64> {
        (0..algebra.variables()).map(|v| if local.contains(&v) { of_local } else { of_global }).collect()
    };
    let (local_degree, global_degree) = (weights(1, 0), weights(0, 1));
    let nonzero = || divisors.iter().filter(|g| !g.is_zero());
    let c = nonzero().map(|g| weighted_degree(&local_degree, g.leading_monomial())).fold(1, i64::max);
    let levels = weights(1, -c);
    let suits = |g: &Poly<F>| {
        let lead = g.leading_monomial();
        g.monomials().iter().all(|m| {
            weighted_degree(&levels, m) >= weighted_degree(&levels, lead)
                && weighted_degree(&global_degree, m) <= weighted_degree(&global_degree, lead)
        })
    };
    nonzero().all(suits).then_some(levels)
}

/// Whether each divisor's lead has the highest degree in the global variables, and among such terms the
/// lowest in the local ones. Approximate division needs that.
pub fn suits_approximation<F: Field>(algebra: &Algebra<F>, divisors: &[Poly<F>]) -> bool {
    levels(algebra, divisors).is_some()
}

/// A monomial as a key that sorts by the algebra's order.
struct Sorted<'a>(&'a Order, Monomial);

impl Ord for Sorted<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.compare(&self.1, &other.1)
    }
}

impl PartialOrd for Sorted<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Sorted<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.1 == other.1
    }
}

impl Eq for Sorted<'_> {}

/// Gives nothing unless the divisors suit approximation.
pub(super) fn divide<F: Field>(
    algebra: &Algebra<F>,
    polys: &[Poly<F>],
    divisors: &[Poly<F>],
    degree: u32,
    control: &Control,
) -> Result<Vec<Poly<F>>> {
    let Some(levels) = levels(algebra, divisors) else { return Ok(Vec::new()) };
    let field = algebra.field();
    let mut multiplier = Multiplier::new(algebra);
    let mut results = Vec::new();
    // A quotient's term of the full degree comes from a term that is higher by its divisor's lead.
    let leads = divisors.iter().filter_map(Poly::lead).map(|(lead, _)| weighted_degree(&levels, lead));
    let top = i64::from(degree) + leads.max().unwrap_or(0).max(0);
    for poly in polys {
        let mut rest = BTreeMap::<Sorted, F::Elem>::new();
        let mut parts = vec![Vec::new(); 1 + divisors.len()];
        // Each step adds a multiple of a divisor, whose lead is skipped: it cancels the term just taken.
        let mut added = poly.clone();
        let mut skip = 0;
        loop {
            for (monomial, c) in added.terms().skip(skip).filter(|(m, _)| weighted_degree(&levels, m) <= top)
            {
                let sum = rest.entry(Sorted(algebra.order(), monomial.into())).or_default();
                *sum = field.add(sum, c);
            }
            let Some((Sorted(_, monomial), c)) = rest.pop_last() else { break };
            (added, skip) = (Poly::zero(algebra.variables()), 1);
            match divisors.iter().position(|g| g.lead().is_some_and(|(lead, _)| divides(lead, &monomial))) {
                _ if field.is_zero(&c) => {}
                None => parts[0].push((monomial, c)),
                Some(index) => {
                    let factor = cofactor(algebra, &monomial, &c, &divisors[index]);
                    let negated = factor.scaled(field, &field.integer(-1));
                    added = multiplier.mul(&negated, &divisors[index], control)?;
                    parts[1 + index].extend(factor.terms().map(|(m, c)| (m.into(), c.clone())));
                }
            }
        }
        let is_exact = |(monomial, _): &(Monomial, F::Elem)| {
            monomial.iter().map(|e| u32::from(*e)).sum::<u32>() <= degree
        };
        results.extend(parts.into_iter().map(|terms| algebra.poly(terms.into_iter().filter(is_exact))));
    }
    Ok(results)
}
