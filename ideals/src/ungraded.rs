//! Bases for orders that compare no degree first. A direct run can meet wild degrees, and a basis for `dp`
//! can be harder than the one that is wanted, so the two ways race.

use weyl_coordinator::{Algorithm, AnyPipeline, Ground, Ideal, Job, Result, Scope, solve_quickest};
use weyl_engine::{Algebra, Field, MAX_VARIABLES, Order, Poly};

use crate::{dimension, groebner, lazard, two_sided::close_on_the_right};

/// The change of order holds three square matrices of the quotient's dimension. Beyond this, they are gigabytes.
const LARGEST_QUOTIENT: u32 = 1 << 14;
/// Fractions swell in a direct run however quick it is modulo a prime, so a proof goes through `dp` if that
/// takes no more work units than this: about a second.
const HEAD_START_OF_A_PROOF: u64 = 1_000_000_000;

/// The reduced basis for the ideal's order, from that of the left or the two-sided ideal for `dp`.
pub(crate) async fn through_degree<F: Ground>(
    scope: &mut Scope<F>,
    ideal: &Ideal<F>,
    two_sided: bool,
) -> Result<Vec<Poly<F>>> {
    let (algebra, n) = (&ideal.algebra, ideal.algebra.variables());
    let graded = groebner::reordered(ideal, Order::degrevlex(n))?;
    let elements = match two_sided {
        true => close_on_the_right(scope, graded.clone()).await?,
        false => groebner::reduced(scope, &graded).await?,
    };
    let mut adopted: Vec<_> = elements.iter().map(|g| algebra.adopt(g)).collect();
    if adopted.iter().map(Poly::leading_monomial).eq(elements.iter().map(Poly::leading_monomial)) {
        adopted.sort_by(|a, b| algebra.order().compare(a.leading_monomial(), b.leading_monomial()));
        return Ok(adopted);
    }
    let leads = || elements.iter().map(|g| g.leading_monomial().into()).collect();
    if dimension::is_finite(n, &elements)
        && dimension::count_standard_monomials(leads(), n).is_some_and(|count| count <= LARGEST_QUOTIENT)
    {
        return scope.known_basis(&graded.algebra, &elements).change_order(algebra.order()).await;
    }
    // Homogenized, that basis bounds the degrees.
    let minimal = lazard::lazard(scope, algebra, &elements, &[], &vec![1; n]).await?;
    scope.known_basis(algebra, &minimal).reduced().await
}

/// Whether there is a way through `dp`, and the user has chosen no other.
pub(crate) fn has_two_ways<F: Field>(job: &Job, algebra: &Algebra<F>) -> bool {
    let options = job.options();
    options.algorithm == Algorithm::F4
        && options.strategy.is_none()
        && !algebra.order().is_graded()
        && algebra.component().is_none()
        && algebra.variables() < MAX_VARIABLES
        && algebra.with_order(Order::degrevlex(algebra.variables())).is_ok()
}

/// As [`has_two_ways`], where the other way may repay its share. Operators ordered by a few blocks, as
/// in the ideals behind b-functions, do not gain from it.
pub(crate) fn is_worth_racing<F: Field>(job: &Job, algebra: &Algebra<F>) -> bool {
    let is_lexicographic =
        || algebra.order().rows().iter().all(|row| row.iter().filter(|w| **w != 0).count() <= 1);
    (algebra.relations().is_empty() || is_lexicographic()) && has_two_ways(job, algebra)
}

/// The result of the quicker way.
pub(crate) async fn race<F: Ground>(
    job: &Job,
    field: F,
    direct: &dyn AnyPipeline,
    graded: &dyn AnyPipeline,
) -> Result<Vec<Poly<F>>> {
    if job.options().certify && field.characteristic() == 0 {
        solve_quickest(job, field, &[(graded, 1), (direct, 1)], &[(0, HEAD_START_OF_A_PROOF)]).await
    } else {
        solve_quickest(job, field, &[(direct, 1), (graded, 1)], &[]).await
    }
}
