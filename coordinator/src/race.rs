//! Several ways to the same result, side by side. The first to arrive cancels the rest.

use futures::{StreamExt, stream::FuturesUnordered};
use weyl_engine::{Poly, PrimeField};

use crate::{Error, Job, Pipeline, Result, Scope};

/// One way to a result.
#[derive(Clone, Debug)]
pub struct Contender<P> {
    /// The computation.
    pub pipeline: P,
    /// While workers are scarce, a contender gets work in inverse proportion to this.
    pub handicap: u64,
}

/// Runs the contenders modulo one prime, and returns the first to finish with its result.
///
/// A contender that fails drops out. The race fails only when all have.
pub async fn race<'a, P: Pipeline>(
    job: &Job,
    field: PrimeField,
    contenders: &'a [Contender<P>],
) -> Result<(&'a P, Vec<Poly<PrimeField>>)> {
    let mut scopes: Vec<_> = contenders.iter().map(|_| Scope::new(job, field)).collect();
    let run = async |(contender, scope): (&'a Contender<P>, &mut Scope<PrimeField>)| {
        scope.line.handicap.set((contenders.len() > 1).then_some(contender.handicap));
        scope.run(&contender.pipeline).await.map(|result| (&contender.pipeline, result))
    };
    let mut running: FuturesUnordered<_> = contenders.iter().zip(&mut scopes).map(run).collect();
    let mut outcome = Err(Error::Broken("a race has no contender".into()));
    while let Some(result) = running.next().await {
        outcome = result;
        if !matches!(outcome, Err(Error::Engine(_))) {
            break;
        }
    }
    drop(running);
    if outcome.is_ok() {
        scopes.iter().for_each(Scope::forget);
    }
    outcome
}
