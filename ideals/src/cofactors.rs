//! A vector as a combination of the generators, plus its normal form.

use weyl_coordinator::{Ground, Job, Result, solve_quickest};
use weyl_engine::{Order, Poly};

use crate::{Applied, Operation, Submodule, groebner, normal_form, operate, ungraded};

/// The work units within which the cofactors are those of the order itself: about a tenth of a second.
const HEAD_START: u64 = 100_000_000;

/// The entries of the normal form r of a vector v, followed by cofactors c with v = Σ cᵢ·gᵢ + r.
///
/// They are reduced by the syzygies. A basis of those can be far larger for an order that compares no degree
/// first than for `dp`, which then stands in.
pub async fn cofactors<F: Ground>(
    job: &Job,
    module: &Submodule<F>,
    entries: &[Poly<F>],
) -> Result<Vec<Poly<F>>> {
    let ring = module.ring();
    if !ungraded::is_worth_racing(job, ring) {
        return operate(job, module, Operation::Cofactors(entries)).await;
    }
    let mut result = normal_form(job, module, entries).await?;
    let member: Vec<_> = entries.iter().zip(&result).map(|(v, r)| ring.sub(v, r)).collect();
    let graded = groebner::reordered(&module.entries, Order::degrevlex(ring.variables()))?;
    let graded_member: Vec<_> = member.iter().map(|entry| graded.algebra.adopt(entry)).collect();
    let graded = Submodule { entries: graded, rank: module.rank, order: module.order };
    let direct = Applied(module, Operation::Cofactors(&member));
    let through_degree = Applied(&graded, Operation::Cofactors(&graded_member));
    let found =
        solve_quickest(job, ring.field(), &[(&direct, 1), (&through_degree, 1)], &[(0, HEAD_START)]).await?;
    result.extend(found[module.rank..].iter().map(|cofactor| ring.adopt(cofactor)));
    Ok(result)
}
