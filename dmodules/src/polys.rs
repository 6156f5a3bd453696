//! Small operations on polynomials that the algorithms share.

use std::collections::VecDeque;

use rug::Integer;
use weyl_coordinator::{Error, Result};
use weyl_engine::{Algebra, Control, Exponent, Field, Monomial, Multiplier, Order, Poly, Relation};

/// The formal partial derivative.
pub fn derivative<F: Field>(algebra: &Algebra<F>, poly: &Poly<F>, variable: usize) -> Poly<F> {
    let field = algebra.field();
    algebra.poly(poly.terms().filter(|(m, _)| m[variable] > 0).map(|(m, c)| {
        let mut lower = Monomial::from_slice(m);
        lower[variable] -= 1;
        (lower, field.mul(c, &field.integer(m[variable].into())))
    }))
}

/// Moves variable i to `places[i]` of `target`, and sets it to 1 where that is `None`.
///
/// Exponents are only moved, so noncommuting variables must keep their order.
pub fn relabel<F: Field>(target: &Algebra<F>, poly: &Poly<F>, places: &[Option<usize>]) -> Poly<F> {
    target.poly(poly.terms().map(|(monomial, c)| {
        let mut moved = target.monomial(&[]);
        places
            .iter()
            .zip(monomial)
            .filter_map(|(place, e)| Some((place.as_ref()?, e)))
            .for_each(|(at, e)| moved[*at] = *e);
        (moved, c.clone())
    }))
}

/// The image under the homomorphism that sends variable i to `images[i]`.
pub fn substitute<F: Field>(
    target: &Algebra<F>,
    polys: &[Poly<F>],
    images: &[Poly<F>],
) -> Result<Vec<Poly<F>>> {
    let (mut multiplier, control) = (Multiplier::new(target), Control::unlimited());
    let mut powers: Vec<Vec<Poly<F>>> = vec![vec![target.constant(target.field().one())]; images.len()];
    let mut image_of_term = |monomial: &[Exponent], c: &F::Elem| -> Result<Poly<F>> {
        let mut product = target.constant(c.clone());
        for (v, exponent) in
            monomial.iter().map(|e| usize::from(*e)).enumerate().rev().filter(|(_, e)| *e > 0)
        {
            for known in powers[v].len()..=exponent {
                let next = multiplier.mul(&images[v], &powers[v][known - 1], &control)?;
                powers[v].push(next);
            }
            product = multiplier.mul(&powers[v][exponent], &product, &control)?;
        }
        Ok(product)
    };
    let image = |poly: &Poly<F>| {
        Ok(target.sum(&poly.terms().map(|(m, c)| image_of_term(m, c)).collect::<Result<Vec<_>>>()?))
    };
    polys.iter().map(image).collect()
}

/// The product of the factors, from left to right.
pub fn product<'a, F: Field>(
    algebra: &Algebra<F>,
    factors: impl IntoIterator<Item = &'a Poly<F>>,
) -> Result<Poly<F>> {
    Ok(factors
        .into_iter()
        .try_fold(algebra.constant(algebra.field().one()), |product, f| algebra.mul(&product, f))?)
}

/// Whether the monomial has none of these variables.
pub fn avoids(monomial: &[Exponent], variables: &[usize]) -> bool {
    variables.iter().all(|v| monomial[*v] == 0)
}

/// Refuses zero among the polynomials.
pub fn require_nonzero<F: Field>(polys: &[Poly<F>], what: &str) -> Result<()> {
    if polys.iter().any(Poly::is_zero) {
        Err(Error::Refused(format!("the zero polynomial has no {what}")))
    } else {
        Ok(())
    }
}

/// The algebra with central variables appended, as many as `order` has more.
pub fn with_central<F: Field>(algebra: &Algebra<F>, order: Order) -> Result<Algebra<F>> {
    let (ring, places) =
        (Algebra::commutative(algebra.field(), order.clone()), crate::weyl::same_places(algebra.variables()));
    let moved = |r: &Relation<F>| Relation { tail: relabel(&ring, &r.tail, &places), ..r.clone() };
    Algebra::new(algebra.field(), order, algebra.relations().iter().map(moved).collect())
        .map_err(|error| Error::Refused(format!("the auxiliary algebra cannot be built: {error}")))
}

/// The monomials that are `inside`, by rising degree. Every divisor of one that is inside must be so too.
pub fn staircase(variables: usize, inside: impl Fn(&[Exponent]) -> bool) -> impl Iterator<Item = Monomial> {
    let mut queue = VecDeque::from([Monomial::from_elem(0, variables)]);
    std::iter::from_fn(move || {
        let monomial = std::iter::from_fn(|| queue.pop_front()).find(|monomial| inside(monomial))?;
        // Each comes from exactly one: itself over its last variable.
        for v in (monomial.iter().rposition(|e| *e > 0).unwrap_or(0)..variables)
            .filter(|v| monomial[*v] < Exponent::MAX)
        {
            let mut next = monomial.clone();
            next[v] += 1;
            queue.push_back(next);
        }
        Some(monomial)
    })
}

/// The total degree.
pub fn degree(monomial: &[Exponent]) -> u32 {
    monomial.iter().map(|e| u32::from(*e)).sum()
}

/// Refuses to list more monomials than this: the coordinator would stall, and so would every other job.
pub fn require_listable(count: &Integer, what: &str) -> Result<()> {
    const LIMIT: u32 = 1 << 20;
    if *count > LIMIT {
        Err(Error::Limit(format!("there are {count} {what}, more than {LIMIT}")))
    } else {
        Ok(())
    }
}

/// The number of monomials up to a degree.
pub fn count_up_to(variables: usize, top: u32) -> Integer {
    (Integer::from(variables) + top).binomial(variables as u32)
}

/// All monomials up to a degree, by rising degree. They are few enough for an exponent to number them.
pub fn monomials_up_to(variables: usize, top: Exponent) -> Result<Vec<Monomial>> {
    if count_up_to(variables, top.into()) > Exponent::MAX {
        return Err(Error::Limit(format!(
            "there are more than {} monomials up to degree {top}",
            Exponent::MAX
        )));
    }
    Ok(staircase(variables, |monomial| degree(monomial) <= u32::from(top)).collect())
}

/// For each of `variables` variables, its position in the list `kept`.
pub fn places_in(kept: &[usize], variables: usize) -> Vec<Option<usize>> {
    (0..variables).map(|v| kept.iter().position(|other| *other == v)).collect()
}

/// The product of each of `a` with each of `b`.
pub fn products<F: Field>(algebra: &Algebra<F>, a: &[Poly<F>], b: &[Poly<F>]) -> Result<Vec<Poly<F>>> {
    a.iter().flat_map(|a| b.iter().map(move |b| Ok(algebra.mul(a, b)?))).collect()
}
