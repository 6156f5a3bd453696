//! How each field finds a basis, and runs a pipeline.

use weyl_engine::{Poly, PrimeField, Rationals};

use crate::{AnyPipeline, Basis, Error, Ground, Ideal, Job, Pending, Scope, exact, modular, scope::Traces};

impl Ground for PrimeField {
    fn basis<'a>(scope: &'a mut Scope<Self>, ideal: &'a Ideal<Self>) -> Pending<'a, Basis<Self>> {
        Box::pin(async move {
            if let Traces::Replay(traces) = &mut scope.traces {
                let trace = traces.pop_front().ok_or(Error::UNLUCKY)?;
                return scope.replay(ideal, trace).await;
            }
            let basis = scope.search(ideal).await?;
            if let Traces::Learn(traces) = &mut scope.traces {
                traces.push(basis.trace.clone());
            }
            Ok(basis)
        })
    }

    fn enter<'a>(scope: &'a mut Scope<Self>, pipeline: &'a dyn AnyPipeline) -> Pending<'a, Vec<Poly<Self>>> {
        pipeline.modular(scope)
    }

    fn solve<'a>(self, job: &'a Job, pipeline: &'a dyn AnyPipeline) -> Pending<'a, Vec<Poly<Self>>> {
        Box::pin(async move { Scope::new(job, self).run(pipeline).await })
    }
}

impl Ground for Rationals {
    fn basis<'a>(scope: &'a mut Scope<Self>, ideal: &'a Ideal<Self>) -> Pending<'a, Basis<Self>> {
        Box::pin(exact::basis(scope, ideal))
    }

    fn enter<'a>(scope: &'a mut Scope<Self>, pipeline: &'a dyn AnyPipeline) -> Pending<'a, Vec<Poly<Self>>> {
        pipeline.exact(scope)
    }

    fn solve<'a>(self, job: &'a Job, pipeline: &'a dyn AnyPipeline) -> Pending<'a, Vec<Poly<Self>>> {
        if job.options().certify {
            Box::pin(async move { Scope::new(job, self).run(pipeline).await })
        } else {
            Box::pin(modular::lift(job, pipeline, None))
        }
    }
}
