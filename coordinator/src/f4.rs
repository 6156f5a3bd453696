//! The F4 schedule: a degree's pairs at a time.
//!
//! A run is lent out for whole rounds, or for a piece of one that is too long between checkpoints. While they are cheap, or while there are runs enough to fill the
//! pool, one worker has it for a slice of them. Otherwise a team has it, and reports its rounds as it goes,
//! until the run ends or the workers are to be shared out anew.

use weyl_engine::{
    Pieces, Run,
    tuning::{FIRST_SLICE, SLICE, TEAM_GROWTH, TEAM_ROUND},
};
use weyl_protocol::{Outcome, Task, Wire};

use crate::{
    Error, Result,
    part::Part,
    pool::{Pool, Slot},
    session::{Session, mismatch},
};

const RECORDED_SLICES: u64 = 16;

/// Counts a run for as long as it is under way.
struct Counted<'a>(&'a Pool);

impl<'a> Counted<'a> {
    fn new(pool: &'a Pool) -> Self {
        pool.count_runs(1);
        Self(pool)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.count_runs(-1);
    }
}

/// Takes a run to its end, from where the memo has it or else from its start.
pub(crate) async fn finish<F: Wire>(session: &Session<F>, start: impl FnOnce() -> Run<F>) -> Result<Run<F>> {
    let pieces = session.pace().map_or_else(Pieces::default, Pieces::of);
    let restored: Option<Run<F>> = session.restore();
    let is_restored = restored.is_some();
    let mut run = restored.unwrap_or_else(start);
    if is_restored && session.pace().is_some() {
        run.pieces = pieces.resuming(round(session, run.rounds()).recall().unwrap_or_default());
    } else {
        run.pieces = pieces;
    }
    if !is_restored {
        // The next run must know if even the first round was too long for this one.
        session.remember(|| run.clone());
    }
    let _counted = Counted::new(session.job.pool());
    let mut is_large = false;
    session.report(run.standing());
    while !run.is_done() {
        let (allowance, work, rounds) = (session.allowance()?, session.work(), run.rounds());
        let was_begun = !run.pieces.begun().is_empty();
        run = match <[Slot; 1]>::try_from(session.muster(is_large).await?) {
            Ok([slot]) => lend(session, slot, run, allowance, is_large).await?,
            Err(slots) => lend_to_team(session, slots, run, allowance).await?,
        };
        is_large = session.work() - work >= TEAM_ROUND * (run.rounds() - rounds) as u64;
        note(session, &run);
        if !run.pieces.begun().is_empty() {
            round(session, run.rounds()).note(run.pieces.begun().clone());
        }
        if was_begun && run.rounds() > rounds {
            round(session, rounds).forget();
        }
    }
    Ok(run)
}

fn round<F: Wire>(session: &Session<F>, number: usize) -> Part<'_, F, (&'static str, usize)> {
    Part::new(session, ("round", number))
}

fn note<F: Wire>(session: &Session<F>, run: &Run<F>) {
    session.remember(|| run.clone());
    let standing = run.standing();
    tracing::debug!(standing.degree, standing.pairs, standing.elements, "f4");
    session.report(standing);
}

async fn lend<F: Wire>(
    session: &Session<F>,
    slot: Slot,
    run: Run<F>,
    allowance: u64,
    is_large: bool,
) -> Result<Run<F>> {
    let (pool, worker) = (session.job.pool(), slot.worker);
    let mut slice = if session.fair_share() > 1 && !is_large { FIRST_SLICE } else { SLICE };
    // A recording sees the run only between slices, so they then start short and grow with the work.
    if pool.is_recorded() {
        slice = slice.min(session.work() / RECORDED_SLICES);
    }
    let task = Task::Advance(Box::new(run), slice.min(allowance / 4));
    let Outcome::Advanced(run, sheets) = session.start(slot, task, allowance).await? else {
        return Err(mismatch());
    };
    session.extend(sheets);
    session.note_up_to_date(worker);
    Ok(*run)
}

async fn lend_to_team<F: Wire>(
    session: &Session<F>,
    slots: Vec<Slot>,
    run: Run<F>,
    allowance: u64,
) -> Result<Run<F>> {
    let (size, mut reported) = (slots.len(), None);
    let progress = |outcome| {
        let Outcome::Advanced(run, sheets) = outcome else { return Err(mismatch()) };
        session.extend(sheets);
        note(session, reported.insert(*run));
        let possible = session.fair_share().min(size + session.job.pool().recruits());
        Ok(TEAM_GROWTH * possible >= (TEAM_GROWTH + 1) * size)
    };
    let task = || Task::Advance(Box::new(run.clone()), allowance / 4);
    match session.perform_together(slots, task, allowance, progress).await.map(|mut all| all.swap_remove(0)) {
        Ok(Outcome::Advanced(run, _)) => Ok(*run),
        Ok(_) => Err(mismatch()),
        Err(error) if error == Error::OVER_BUDGET => Ok(reported.unwrap_or(run)),
        Err(error) => Err(error),
    }
}
