//! Algorithms that are written once and run over any field.

use std::{collections::VecDeque, rc::Rc, sync::Arc};

use weyl_engine::{PairQueue, Poly, Preference, PrimeField, Rationals, Run, Trace};
use weyl_protocol::Wire;

use crate::{
    Algorithm, Basis, Chance, Ideal, Job, Result, buchberger, exact, f4, modular, pool::Account,
    session::Session,
};

/// A computation whose result over GF(p) is the image of its result over QQ, for almost all p.
pub trait Pipeline {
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

/// What a scope does about traces.
pub(crate) enum Traces {
    /// Nothing, which leaves it free to use random linear algebra.
    Ignore,
    /// Notes one for each basis.
    Learn(Vec<Arc<Trace>>),
    /// Follows one for each basis.
    Replay(VecDeque<Arc<Trace>>),
}

/// One run of a pipeline over one field.
pub struct Scope<F> {
    job: Job,
    field: F,
    pub(crate) line: Rc<Account>,
    pub(crate) traces: Traces,
}

impl<F: Ground> Scope<F> {
    /// A scope in which every basis is computed afresh, and over QQ exactly.
    pub fn new(job: &Job, field: F) -> Self {
        Self::with_traces(job, field, Traces::Ignore)
    }

    pub(crate) fn with_traces(job: &Job, field: F, traces: Traces) -> Self {
        Self { job: job.clone(), field, line: Rc::default(), traces }
    }

    /// The job.
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// The field.
    pub fn field(&self) -> F {
        self.field
    }

    /// A Gröbner basis of the ideal.
    pub async fn basis(&mut self, ideal: &Ideal<F>) -> Result<Basis<F>> {
        F::basis(self, ideal).await
    }

    pub(crate) fn session(&self, ideal: &Ideal<F>, preference: Preference) -> Session<F> {
        Session::new(&self.job, &self.line, &ideal.algebra, preference)
    }

    pub(crate) async fn replay(&self, ideal: &Ideal<F>, trace: Arc<Trace>) -> Result<Basis<F>> {
        let session = self.session(ideal, trace.preference);
        let trace = f4::finish(&session, Run::replay(&ideal.generators, trace)).await?.into_trace();
        Ok(Basis { session, trace })
    }

    async fn search(&self, ideal: &Ideal<F>) -> Result<Basis<F>> {
        let (options, Ideal { algebra, generators, weights }) = (self.job.options(), ideal);
        let strategy = options.strategy.unwrap_or_else(|| ideal.natural_strategy());
        if options.algorithm == Algorithm::Buchberger {
            let session = self.session(ideal, Preference::Oldest);
            let queue = PairQueue::new(algebra, generators, strategy, weights.clone());
            let trace = Arc::new(buchberger::finish(&session, generators, queue).await?);
            return Ok(Basis { session, trace });
        }
        let may_mix = matches!(self.traces, Traces::Ignore) && !options.certify;
        let session = self.session(ideal, Preference::Shortest);
        let run =
            Run::search(algebra, generators, strategy, weights.clone(), may_mix.then(|| self.job.random()));
        let run = f4::finish(&session, run).await?;
        if run.mixed() {
            self.job.rest_on(Chance::LinearAlgebra);
        }
        Ok(Basis { session, trace: run.into_trace() })
    }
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
        pipeline.run(&mut Scope::new(job, self)).await
    }
}

impl Ground for Rationals {
    async fn basis(scope: &mut Scope<Self>, ideal: &Ideal<Self>) -> Result<Basis<Self>> {
        exact::basis(scope, ideal).await
    }

    async fn solve(self, job: &Job, pipeline: &impl Pipeline) -> Result<Vec<Poly<Self>>> {
        if job.options().certify {
            pipeline.run(&mut Scope::new(job, self)).await
        } else {
            modular::lift(job, pipeline).await
        }
    }
}
