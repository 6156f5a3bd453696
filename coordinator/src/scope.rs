//! Algorithms that are written once and run over any field.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    pin::pin,
    rc::Rc,
    sync::Arc,
};

use futures::future::{Either, select};
use serde::{Deserialize, Serialize};
use weyl_engine::{
    Algebra, Field, Grading, LocalGoal, LocalTask, Monomials, PairQueue, Poly, Preference, PrimeField,
    Rationals, Run, Sheet, Strategy, Trace,
};
use weyl_protocol::{Task, Wire};

use crate::{
    Algorithm, Basis, Chance, Ideal, Job, Memo, Result, account::Account, buchberger, checkpoint::Key, exact,
    f4, modular, session::Session,
};

/// With this many workers, rounds seldom fill them all, and the other strategy runs on the spare ones.
const WORKERS_FOR_TWO_STRATEGIES: usize = 8;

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

/// What a scope does about traces.
#[derive(Clone, Serialize, Deserialize)]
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
    /// Whether any basis used random linear algebra.
    mixed: Cell<bool>,
    /// The memo's entries for the bases so far.
    pub(crate) noted: Rc<RefCell<Vec<Key>>>,
}

impl<F: Ground> Scope<F> {
    /// A scope in which every basis is computed afresh, and over QQ exactly.
    pub fn new(job: &Job, field: F) -> Self {
        Self::with_traces(job, field, Traces::Ignore)
    }

    pub(crate) fn with_traces(job: &Job, field: F, traces: Traces) -> Self {
        Self {
            job: job.clone(),
            field,
            line: Rc::default(),
            traces,
            mixed: Cell::new(false),
            noted: Rc::default(),
        }
    }

    /// Makes the scope fail with [`Error::OVER_BUDGET`](crate::Error::OVER_BUDGET) after this much work.
    pub fn with_budget(self, work: u64) -> Self {
        self.line.cap.set(Some(work));
        self
    }

    /// Runs a pipeline. In the job's memo, its result then replaces its bases.
    pub async fn run<P: Pipeline>(&mut self, pipeline: &P) -> Result<Vec<Poly<F>>> {
        let learning = matches!(self.traces, Traces::Learn(_));
        let question =
            ("result", P::NAME, pipeline, self.field.characteristic(), learning, self.job.options().certify);
        let Some((memo, key)) = self.job.memo().cloned().and_then(|memo| Some((memo, Memo::key(&question)?)))
        else {
            return pipeline.run(self).await;
        };
        if let Some((result, traces, mixed)) = memo.get(&key) {
            self.traces = traces;
            self.note_mixing(mixed);
            return Ok(result);
        }
        let result = pipeline.run(self).await?;
        self.forget();
        memo.put(key, (result.clone(), self.traces.clone(), self.mixed.get()));
        Ok(result)
    }

    /// Drops the scope's bases from the memo.
    pub(crate) fn forget(&self) {
        self.job
            .memo()
            .into_iter()
            .for_each(|memo| self.noted.take().iter().for_each(|key| memo.remove(key)));
    }

    fn note_mixing(&self, mixed: bool) {
        if mixed {
            self.mixed.set(true);
            self.job.rest_on(Chance::LinearAlgebra);
        }
    }

    /// The job.
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// The field.
    pub fn field(&self) -> F {
        self.field
    }

    /// The image of polynomials over this scope's field. A prime that loses a term is unlucky.
    pub fn import_polys<S: Field>(&self, from: S, polys: &[Poly<S>]) -> Result<Vec<Poly<F>>> {
        let image = |poly: &Poly<S>| {
            poly.over(from, self.field).filter(|image| image.terms().len() == poly.terms().len())
        };
        polys.iter().map(image).collect::<Option<_>>().ok_or(crate::Error::UNLUCKY)
    }

    /// The image of an ideal over this scope's field.
    pub fn import<S: Field>(&self, ideal: &Ideal<S>) -> Result<Ideal<F>> {
        let (algebra, from) = (&ideal.algebra, ideal.algebra.field());
        for relation in algebra.relations() {
            self.import_polys(from, std::slice::from_ref(&relation.tail))?;
        }
        let algebra = algebra.over(self.field).ok_or(crate::Error::UNLUCKY)?;
        Ok(Ideal {
            algebra,
            generators: self.import_polys(from, &ideal.generators)?,
            weights: ideal.weights.clone(),
        })
    }

    /// A Gröbner basis of the ideal.
    pub async fn basis(&mut self, ideal: &Ideal<F>) -> Result<Basis<F>> {
        F::basis(self, ideal).await
    }

    /// Takes non-zero polynomials that are known to be a minimal Gröbner basis as one, with no work.
    pub fn known_basis(&self, algebra: &Algebra<F>, elements: &[Poly<F>]) -> Basis<F> {
        let session = Session::new(&self.job, &self.line, algebra, Preference::Shortest, None);
        session.extend(elements.iter().map(|element| Arc::new(Sheet::single(self.field, element))));
        let mut leads = Monomials::new(algebra.variables());
        elements.iter().for_each(|element| leads.push(&element.monomials()[0]));
        let mut minimal: Vec<_> = (0..elements.len() as u32).collect();
        minimal.sort_by(|a, b| algebra.order().compare(&leads[*a as usize], &leads[*b as usize]));
        let grading = Grading::new(algebra, elements);
        Basis {
            session,
            trace: Arc::new(Trace {
                preference: Preference::Shortest,
                rounds: Vec::new(),
                leads,
                minimal,
                grading,
            }),
        }
    }

    /// A division for a local or mixed order, as one task.
    pub async fn divide(
        &self,
        algebra: &Algebra<F>,
        divisors: &[Poly<F>],
        goal: LocalGoal<F>,
    ) -> Result<Vec<Poly<F>>> {
        let task = LocalTask { divisors: divisors.to_vec(), goal };
        Session::new(&self.job, &self.line, algebra, Preference::Oldest, None)
            .polys(|| Task::Local(task.clone()))
            .await
    }

    /// A session for the ideal. `plan` tells it, in the memo, from other ways to a basis of the same one.
    pub(crate) fn session(
        &self,
        line: &Rc<Account>,
        ideal: &Ideal<F>,
        preference: Preference,
        plan: impl Serialize,
    ) -> Session<F> {
        let key = self.job.memo().and_then(|_| Memo::key(&(plan, self.field.characteristic(), ideal)));
        self.noted.borrow_mut().extend(key);
        Session::new(&self.job, line, &ideal.algebra, preference, key)
    }

    pub(crate) async fn replay(&self, ideal: &Ideal<F>, trace: Arc<Trace>) -> Result<Basis<F>> {
        let session = self.session(&self.line, ideal, trace.preference, ("replay", &trace));
        let trace = f4::finish(&session, || Run::replay(&ideal.generators, trace)).await?.into_trace();
        Ok(Basis { session, trace })
    }

    async fn search(&self, ideal: &Ideal<F>) -> Result<Basis<F>> {
        let (options, Ideal { algebra, generators, weights }) = (self.job.options(), ideal);
        let strategy = options.strategy.unwrap_or_else(|| ideal.natural_strategy());
        if options.algorithm == Algorithm::Buchberger {
            let session = self.session(&self.line, ideal, Preference::Oldest, ("buchberger", strategy));
            let queue = PairQueue::new(algebra, generators, strategy, weights.clone());
            let trace = Arc::new(buchberger::finish(&session, generators, queue).await?);
            return Ok(Basis { session, trace });
        }
        let spare_workers = self.job.pool().workers() >= WORKERS_FOR_TWO_STRATEGIES && self.line.is_free();
        if options.strategy.is_some() || !spare_workers {
            return self.f4(ideal, strategy, &self.line).await;
        }
        let other = if strategy == Strategy::Sugar { Strategy::Normal } else { Strategy::Sugar };
        let lines = [Account::racing(1), Account::racing(8)];
        let (favourite, outsider) =
            (pin!(self.f4(ideal, strategy, &lines[0])), pin!(self.f4(ideal, other, &lines[1])));
        match select(favourite, outsider).await {
            Either::Left((basis, _)) | Either::Right((basis @ Ok(_), _)) => basis,
            Either::Right((Err(_), favourite)) => favourite.await,
        }
    }

    async fn f4(&self, ideal: &Ideal<F>, strategy: Strategy, line: &Rc<Account>) -> Result<Basis<F>> {
        let may_mix = matches!(self.traces, Traces::Ignore) && !self.job.options().certify;
        let session = self.session(line, ideal, Preference::Shortest, ("f4", strategy, may_mix));
        let mix_seed = may_mix.then(|| self.job.random(self.field.characteristic().into()));
        let start =
            || Run::search(&ideal.algebra, &ideal.generators, strategy, ideal.weights.clone(), mix_seed);
        let run = f4::finish(&session, start).await?;
        self.note_mixing(run.mixed());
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
