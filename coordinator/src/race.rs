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
    let run = async |contender: &'a Contender<P>| {
        let mut scope = Scope::new(job, field);
        scope.line.handicap.set((contenders.len() > 1).then_some(contender.handicap));
        contender.pipeline.run(&mut scope).await.map(|result| (&contender.pipeline, result))
    };
    let mut running: FuturesUnordered<_> = contenders.iter().map(run).collect();
    let mut last = Err(Error::Broken("a race has no contender".into()));
    while let Some(result) = running.next().await {
        match result {
            Err(Error::Engine(_)) => last = result,
            _ => return result,
        }
    }
    last
}
