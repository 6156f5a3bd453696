//! Algorithms that are written once, and how each field runs them.

use serde::Serialize;
use weyl_engine::{Poly, PrimeField, Rationals};
use weyl_protocol::Wire;

use crate::{Basis, Ideal, Job, Result, Scope, exact, modular, scope::Traces};

/// A computation whose result over GF(p) is the image of its result over QQ, for almost all p.
///
/// Its name and its serialized form identify its result in checkpoints.
pub trait Pipeline: Serialize {
    /// Unique among pipelines. Change it when the same input would give another result.
    const NAME: &'static str;

    /// Computes over the scope's field. The result must be canonical, as a reduced basis is.
    fn run<F: Ground>(&self, scope: &mut Scope<F>) -> impl Future<Output = Result<Vec<Poly<F>>>>;
}

/// A field over which jobs run.
pub trait Ground: Wire {
    /// See [`Scope::basis`].
    fn basis(scope: &mut Scope<Self>, ideal: &Ideal<Self>) -> impl Future<Output = Result<Basis<Self>>>;

    /// Runs a pipeline over this field, in the fastest way that the job's options allow.
    fn solve(self, job: &Job, pipeline: &impl Pipeline) -> impl Future<Output = Result<Vec<Poly<Self>>>>;
}

impl Ground for PrimeField {
    async fn basis(scope: &mut Scope<Self>, ideal: &Ideal<Self>) -> Result<Basis<Self>> {
        if let Traces::Replay(traces) = &mut scope.traces {
            let trace = traces.pop_front().ok_or(crate::Error::UNLUCKY)?;
            return scope.replay(ideal, trace).await;
        }
        let basis = scope.search(ideal).await?;
        if let Traces::Learn(traces) = &mut scope.traces {
            traces.push(basis.trace.clone());
        }
        Ok(basis)
    }

    async fn solve(self, job: &Job, pipeline: &impl Pipeline) -> Result<Vec<Poly<Self>>> {
        Scope::new(job, self).run(pipeline).await
    }
}

impl Ground for Rationals {
    async fn basis(scope: &mut Scope<Self>, ideal: &Ideal<Self>) -> Result<Basis<Self>> {
        exact::basis(scope, ideal).await
    }

    async fn solve(self, job: &Job, pipeline: &impl Pipeline) -> Result<Vec<Poly<Self>>> {
        if job.options().certify {
            Scope::new(job, self).run(pipeline).await
        } else {
            modular::lift(job, pipeline).await
        }
    }
}
