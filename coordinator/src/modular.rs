//! Results over QQ from many primes.

use futures::{StreamExt, future::try_join, stream::FuturesUnordered};
use weyl_engine::{Field, Lift, Poly, PrimeField, Progress, Rationals};

use crate::{Chance, Error, Job, Pipeline, Result, Scope, scope::Traces};

/// After this many failed replays in a row, the trace is blamed and not the primes.
const PATIENCE: usize = 3;
/// Coefficients to reconstruct between two looks at the other jobs.
const BREATH: usize = 2000;

/// Learns traces at one prime, replays them at others, and lifts the results. Each coefficient is
/// confirmed by a run at one more prime that does not use the traces.
pub(crate) async fn lift(job: &Job, pipeline: &impl Pipeline) -> Result<Vec<Poly<Rationals>>> {
    job.rest_on(Chance::Primes);
    until_lucky(async || attempt(job, pipeline).await).await
}

/// Repeats an attempt that draws its own primes, for as long as one of them is unlucky.
pub async fn until_lucky<T>(attempt: impl AsyncFn() -> Result<T>) -> Result<T> {
    loop {
        match attempt().await {
            Err(error) if error == Error::UNLUCKY => tracing::info!("an unlucky prime; starting again"),
            result => return result,
        }
    }
}

async fn attempt(job: &Job, pipeline: &impl Pipeline) -> Result<Vec<Poly<Rationals>>> {
    let mut learner = Scope::with_traces(job, job.fresh_prime(), Traces::Learn(Vec::new()));
    let mut checker = Scope::new(job, job.fresh_prime());
    let (first, check) = if job.pool().slots() > 1 {
        try_join(learner.run(pipeline), checker.run(pipeline)).await?
    } else {
        // One after the other needs half the memory.
        (learner.run(pipeline).await?, checker.run(pipeline).await?)
    };
    let mut lift = Lift::new((learner.field(), first), (checker.field(), &check)).ok_or(Error::UNLUCKY)?;
    // How many of these are drawn depends on the workers, which must not shift the job's later primes.
    let primes = job.fork(&learner.field().characteristic().to_be_bytes());
    let Traces::Learn(traces) = learner.traces else { unreachable!("a scope keeps its kind") };

    let replay = async |field: PrimeField| {
        (field, Scope::with_traces(job, field, Traces::Replay(traces.clone().into())).run(pipeline).await)
    };
    let (mut replays, mut failures) = (FuturesUnordered::new(), 0);
    loop {
        match lift.attempt(BREATH) {
            Progress::Done(polys) => {
                tracing::info!(primes = lift.primes(), "lifted");
                return Ok(polys);
            }
            Progress::Refuted => return Err(Error::UNLUCKY),
            Progress::Busy => job.breathe().await,
            Progress::NeedsPrimes => {
                // An attempt costs the square of the number of primes, so later ones are spaced out.
                let wanted = lift.primes() + 1 + lift.primes() / 32;
                while lift.primes() < wanted {
                    // Most lifts need few primes, and each replay that is started costs the coordinator time.
                    let at_once = job.pool().slots().min(8 + 2 * lift.primes());
                    replays.extend((replays.len()..at_once).map(|_| replay(primes.fresh_prime())));
                    match replays.next().await {
                        Some((field, Ok(image))) if lift.add(field, &image) => failures = 0,
                        Some((_, Err(error))) if error != Error::UNLUCKY => return Err(error),
                        _ if failures + 1 == PATIENCE => return Err(Error::UNLUCKY),
                        _ => failures += 1,
                    }
                }
            }
        }
    }
}
