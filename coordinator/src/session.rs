//! The coordinator's copy of one basis, and its record of the workers' copies.

use std::{cell::RefCell, rc::Rc, sync::Arc};

use serde::{Serialize, de::DeserializeOwned};
use weyl_engine::{Algebra, Poly, Preference, Sheet, Standing};
use weyl_protocol::{Command, Outcome, Request, SessionId, Task, Wire};

use crate::{
    Error, Job, Memo, Result,
    account::Account,
    checkpoint::Key,
    pool::{Claim, Slot},
    recording::Activity,
};

/// A growing basis. A worker is sent the elements that it lacks just before its next task, so one
/// that never works on this basis never hears of it.
pub(crate) struct Session<F: Wire> {
    pub job: Job,
    pub algebra: Algebra<F>,
    id: SessionId,
    preference: Preference,
    sheets: RefCell<Vec<Arc<Sheet<F>>>>,
    claim: Claim,
    /// Where the job keeps a memo, this basis is noted there.
    entry: Option<(Memo, Key)>,
}

impl<F: Wire> Session<F> {
    pub fn new(
        job: &Job,
        line: &Rc<Account>,
        algebra: &Algebra<F>,
        preference: Preference,
        key: Option<Key>,
    ) -> Self {
        let copies = Rc::new(RefCell::new(vec![None; job.pool().workers()]));
        let claim = Claim { job: job.account().clone(), line: line.clone(), copies };
        Self {
            job: job.clone(),
            algebra: algebra.clone(),
            id: job.pool().fresh_id(),
            preference,
            sheets: RefCell::default(),
            claim,
            entry: job.memo().cloned().zip(key),
        }
    }

    /// Takes the elements from the memo, if it has this basis, and returns the state noted with them.
    pub fn restore<S: DeserializeOwned>(&self) -> Option<S> {
        let (sheets, state) = self.entry.as_ref().and_then(|(memo, key)| memo.get(key))?;
        self.sheets.replace(sheets);
        Some(state)
    }

    /// Notes the elements, and the state from which to go on.
    pub fn remember<S: Serialize + 'static>(&self, state: impl FnOnce() -> S) {
        if let Some((memo, key)) = &self.entry {
            memo.put(*key, (self.sheets.borrow().clone(), state()));
        }
    }

    pub fn extend(&self, sheets: impl IntoIterator<Item = Arc<Sheet<F>>>) {
        self.sheets.borrow_mut().extend(sheets);
    }

    /// Appends elements that `worker` made, and so already has.
    pub fn extend_from(&self, worker: usize, sheets: Vec<Arc<Sheet<F>>>) {
        self.extend(sheets);
        self.claim.copies.borrow_mut()[worker] = Some(self.sheets.borrow().len());
    }

    /// The workers that repay being sent the basis. With h of them the time is work/h + h·sending, which
    /// is least where h² = work/sending. The run so far gives the ratio.
    pub fn useful_workers(&self) -> usize {
        // Fitted to simulated runs. It also stands for the rows that each further worker builds again.
        const WORK_PER_COEFFICIENT_SENT: u64 = 32;
        const ALWAYS_USEFUL: usize = 4;
        let size: usize = self.sheets.borrow().iter().map(|sheet| sheet.size()).sum();
        let ratio = self.work() / (WORK_PER_COEFFICIENT_SENT * size as u64 + 1);
        (ratio.isqrt() as usize).max(ALWAYS_USEFUL).min(self.job.pool().workers())
    }

    pub async fn acquire(&self) -> Result<Slot> {
        self.job.pool().acquire(self.claim.clone()).await
    }

    /// Brings the slot's worker up to date and starts a task there.
    pub fn start(
        &self,
        slot: Slot,
        task: Task<F>,
        budget: u64,
    ) -> impl Future<Output = Result<Outcome<F>>> + use<F> {
        let (pool, worker, sheets) = (self.job.pool(), slot.worker, self.sheets.borrow());
        let known = self.claim.copies.borrow_mut()[worker].replace(sheets.len());
        if known.is_none() {
            pool.send(
                worker,
                F::request(
                    self.id,
                    Command::Open(self.algebra.clone(), self.preference, self.job.options().memory_limit),
                ),
            );
        }
        // In pieces, so that no message grows with the whole basis.
        for missing in sheets[known.unwrap_or(0)..].chunks(64) {
            pool.send(worker, F::request(self.id, Command::Extend(missing.to_vec())));
        }
        let (id, activity) = (pool.fresh_id(), Activity::of(&task, self.algebra.field()));
        let request = F::request(
            self.id,
            Command::Start { id, threads: slot.threads, budget: budget.min(slot.budget()), task },
        );
        let reply = pool.start(slot, id, activity, request);
        async move { F::outcome(reply.await?).map_err(|fault| Error::from_worker(worker, fault)) }
    }

    /// Says where this basis stands.
    pub fn report(&self, standing: Standing) {
        self.job.report(standing);
        let characteristic = self.algebra.field().characteristic();
        self.job.pool().record(|recording, now| recording.note(self.id, characteristic, standing, now));
    }

    /// The work units that this basis's line of work has had.
    pub fn work(&self) -> u64 {
        self.claim.line.work.get()
    }

    /// See [`Account::allowance`].
    pub fn allowance(&self) -> Result<u64> {
        self.claim.line.allowance()
    }

    /// Does a task that gives polynomials.
    pub async fn polys(&self, task: impl Fn() -> Task<F>) -> Result<Vec<Poly<F>>> {
        match self.perform(task).await? {
            Outcome::Polys(polys) => Ok(polys),
            _ => Err(mismatch()),
        }
    }

    /// Does a task on the next free slot, and again while it outruns its allowance.
    pub async fn perform(&self, task: impl Fn() -> Task<F>) -> Result<Outcome<F>> {
        loop {
            let allowance = self.allowance()?;
            match self.start(self.acquire().await?, task(), allowance).await {
                Err(error) if error == Error::OVER_BUDGET => {}
                outcome => return outcome,
            }
        }
    }
}

impl<F: Wire> Drop for Session<F> {
    fn drop(&mut self) {
        for (worker, _) in self.claim.copies.borrow().iter().enumerate().filter(|(_, copy)| copy.is_some()) {
            self.job.pool().send(worker, Request::Close(self.id));
        }
    }
}

/// The error for an outcome that does not answer its task.
pub(crate) fn mismatch() -> Error {
    Error::Broken("a worker answered another kind of task".into())
}
