//! Bernstein-Sato polynomials, of one polynomial or of an ideal.
//!
//! Each route gives an ideal and an element s whose minimal polynomial modulo it is the b-function.
//! Routes race modulo one prime, and the winner is run once more: at another prime, or over QQ.

mod contenders;
mod operator;
mod routes;

use std::fmt::Debug;

use rug::Rational;
use serde::Serialize;
use weyl_commutative::{Roots, small_rational_roots};
use weyl_coordinator::{Chance, Contender, Error, Ground, Job, Pipeline, Result, Scope, race, until_lucky};
use weyl_engine::{Poly, Q, Rationals};
use weyl_ideals::{Univariate, intersection::minimal_polynomial, polys};

use routes::{Presentation, Route};

pub use contenders::BFunctionMethod;
pub(crate) use contenders::quasi_homogeneous_weights;
pub use operator::bernstein_operator;

/// Which factor of the b-function is wanted.
#[derive(Clone, Copy, Debug, Serialize)]
enum Part<'a> {
    Whole,
    /// The full power of s - root.
    Root(&'a Q),
    /// s + k for the largest k in 2..=limit that gives a factor, or else 1.
    IntegerRoot {
        limit: usize,
    },
}

#[derive(Clone, Debug, Serialize)]
struct BFunction<'a> {
    f: &'a [Poly<Rationals>],
    route: Route,
    part: Part<'a>,
}

/// The greatest common divisor of `divisor` and the minimal polynomial, without the latter: adding
/// divisor(s) to the ideal keeps its basis small.
async fn common_factor<F: Ground>(
    scope: &mut Scope<F>,
    given: &Presentation<F>,
    divisor: &Univariate<F>,
) -> Result<Univariate<F>> {
    let mut ideal = given.ideal.clone();
    ideal.generators.push(divisor.at(&ideal.algebra, &given.s)?);
    minimal_polynomial(&scope.basis(&ideal).await?, &given.s).await
}

impl Pipeline for BFunction<'_> {
    const NAME: &'static str = "b-function";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let field = scope.field();
        let given = self.route.present(scope, &scope.import_polys(Rationals, self.f)?).await?;
        let mut found = Univariate::one(field);
        match self.part {
            Part::Whole => {
                let basis = scope.basis(&given.ideal).await?;
                found = minimal_polynomial(&basis, &given.s).await?.mul(&given.known);
            }
            Part::Root(Q(root)) => {
                let factor = Univariate::with_root(field, &field.fraction(root).ok_or(Error::UNLUCKY)?);
                while common_factor(scope, &given, &found.mul(&factor)).await? != found {
                    found = found.mul(&factor);
                }
                if given.known == factor {
                    found = found.mul(&factor);
                }
            }
            Part::IntegerRoot { limit } => {
                for k in (2..=limit as i64).rev() {
                    let factor = Univariate::with_root(field, &field.integer(-k));
                    found = common_factor(scope, &given, &factor).await?;
                    if found.degree() == Some(1) {
                        break;
                    }
                }
            }
        }
        Ok(found.into_result())
    }
}

async fn solve(
    job: &Job,
    f: &[Poly<Rationals>],
    method: BFunctionMethod,
    part: Part<'_>,
) -> Result<Univariate<Rationals>> {
    // Zero adds nothing to an ideal.
    let nonzero: Vec<_> = f.iter().filter(|f| !f.is_zero()).cloned().collect();
    if nonzero.is_empty() {
        polys::require_nonzero(f, "b-function")?;
    }
    if nonzero.iter().any(Poly::is_constant) {
        return Ok(Univariate::one(Rationals));
    }
    let enter = |(route, handicap)| Contender { pipeline: BFunction { f: &nonzero, route, part }, handicap };
    let contenders: Vec<_> = contenders::choose(&nonzero, method).into_iter().map(enter).collect();
    settle(job, &contenders).await
}

/// A polynomial with small rational roots, from the first of the contenders to find it.
pub(crate) async fn settle(
    job: &Job,
    contenders: &[Contender<impl Pipeline + Debug>],
) -> Result<Univariate<Rationals>> {
    until_lucky(async || attempt(job, contenders).await).await
}

async fn attempt(
    job: &Job,
    contenders: &[Contender<impl Pipeline + Debug>],
) -> Result<Univariate<Rationals>> {
    let prime = job.fresh_prime();
    let (winner, image) = race(job, prime, contenders).await?;
    tracing::debug!(?winner, "won the race");
    // The roots are small rationals, so one prime shows them and a second confirms them.
    if !job.options().certify
        && let Some(b) = small_rational_roots(&Univariate::from_result(prime, &image))
    {
        job.rest_on(Chance::Primes);
        let check = job.fresh_prime();
        if b.over(check) == Some(Univariate::from_result(check, &check.solve(job, winner).await?)) {
            return Ok(b);
        }
    }
    Ok(Univariate::from_result(Rationals, &Rationals.solve(job, winner).await?))
}

/// The Bernstein-Sato polynomial; for several polynomials, that of Budur, Mustață and Saito.
pub async fn b_function(
    job: &Job,
    f: &[Poly<Rationals>],
    method: BFunctionMethod,
) -> Result<Univariate<Rationals>> {
    solve(job, f, method, Part::Whole).await
}

/// The multiplicity of `root` in the b-function; 0 if it is no root.
pub async fn root_multiplicity(
    job: &Job,
    f: &[Poly<Rationals>],
    root: &Rational,
    method: BFunctionMethod,
) -> Result<usize> {
    Ok(solve(job, f, method, Part::Root(&Q(root.clone()))).await?.degree().unwrap_or(0))
}

/// The smallest integer root of the b-function of one polynomial; a constant has none.
pub async fn smallest_integer_root(
    job: &Job,
    f: &Poly<Rationals>,
    method: BFunctionMethod,
) -> Result<Option<i64>> {
    polys::require_nonzero(std::slice::from_ref(f), "b-function")?;
    // By Saito's bound the roots other than -1 lie above -n.
    let limit = f.degrees().iter().filter(|degree| **degree > 0).count().saturating_sub(1);
    if limit < 2 {
        return Ok((!f.is_constant()).then_some(-1));
    }
    let factor = solve(job, std::slice::from_ref(f), method, Part::IntegerRoot { limit }).await?;
    Ok(Roots::of(&factor).roots.first().map_or(Some(-1), |(root, _)| root.numer().to_i64()))
}
