//! The irreducible factors of a polynomial over QQ.

use std::thread;

use futures::channel::oneshot;
use rug::Integer;
use weyl_coordinator::{Error, Job, Result};
use weyl_engine::{Algebra, Exponent, Field, Poly, Q, Rationals};
use weyl_ideals::polys;

/// FLINT cannot be interrupted. Beyond this many terms, times the words of their coefficients and the
/// square of the degree, it gets a thread of its own, so that limits and other jobs need not wait for it.
const QUICK: u64 = 50_000;

/// An irreducible factor, and its multiplicity.
pub type Power = (Poly<Rationals>, usize);

/// The multiple with coprime integer coefficients and a positive lead.
pub fn primitive(poly: &Poly<Rationals>) -> Poly<Rationals> {
    let monic = poly.monic(Rationals);
    monic.scaled(Rationals, &Q(common_denominator(monic.coefficients()).into()))
}

pub(crate) fn common_denominator(coefficients: &[Q]) -> Integer {
    coefficients.iter().fold(Integer::from(1), |common, Q(c)| common.lcm(c.denom()))
}

/// The monic irreducible factors of a non-zero polynomial, the simplest first.
pub async fn factor(ring: &Algebra<Rationals>, poly: &Poly<Rationals>) -> Result<Vec<Power>> {
    let degree = poly.monomials().iter().map(polys::degree).max().unwrap_or(0);
    if degree <= 1 {
        return Ok(Vec::from_iter((degree == 1).then(|| (ring.adopt(poly).monic(Rationals), 1))));
    }
    let words: u64 = poly.coefficients().iter().map(|c| Rationals.words(c)).sum();
    let term = |(monomial, Q(c)): (&[Exponent], &Q)| {
        (monomial.iter().map(|e| u64::from(*e)).collect(), c.numer().clone())
    };
    let terms: Vec<_> = primitive(poly).terms().map(term).collect();
    let found = if words.saturating_mul(u64::from(degree).pow(2)) <= QUICK {
        weyl_flint::factor(&terms)
    } else {
        let (sender, found) = oneshot::channel();
        let started = thread::Builder::new().spawn(move || sender.send(weyl_flint::factor(&terms)).is_ok());
        started.map_err(|error| Error::Broken(format!("cannot start a thread: {error}")))?;
        found.await.ok().flatten()
    };
    let power = |factor: weyl_flint::Factor| {
        // No exponent of a factor is above those of the polynomial.
        let terms =
            factor.terms.into_iter().map(|(m, c)| (m.iter().map(|e| *e as Exponent).collect(), Q(c.into())));
        (ring.poly(terms).monic(Rationals), factor.multiplicity)
    };
    let found = found.ok_or_else(|| Error::Broken("FLINT could not factor a polynomial".into()))?;
    let mut factors: Vec<_> = found.into_iter().map(power).collect();
    factors.sort_by_cached_key(|(factor, _)| complexity(factor));
    Ok(factors)
}

/// Orders factors whatever order FLINT finds them in. Parallel hyperplanes come by their rising constants.
fn complexity(poly: &Poly<Rationals>) -> impl Ord + use<> {
    let first_variable = poly.degrees().iter().position(|e| *e > 0);
    let mut terms: Vec<_> = poly.terms().rev().map(|(m, Q(c))| (m.to_vec(), c.clone())).collect();
    let has_constant = polys::degree(&terms[0].0) == 0;
    terms.rotate_left(has_constant.into());
    (polys::degree(poly.leading_monomial()), terms.len(), first_variable, !has_constant, terms)
}

/// The monic product of the factors that vanish at the origin. The rest is a unit there.
pub async fn germ(job: &Job, ring: &Algebra<Rationals>, f: &Poly<Rationals>) -> Result<Poly<Rationals>> {
    let factors = factor(ring, f).await?;
    let vanishing =
        factors.iter().filter(|(factor, _)| factor.monomials().iter().all(|m| polys::degree(m) > 0));
    polys::product(job, ring, vanishing.flat_map(|(factor, count)| std::iter::repeat_n(factor, *count))).await
}
