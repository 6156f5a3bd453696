//! The F4 schedule: a degree's pairs at a time.
//!
//! While rounds are cheap, or while there are runs enough to fill the pool, a run is lent to one
//! worker for a slice of whole rounds. Otherwise each round's blocks are spread over the pool.

use std::cell::RefCell;

use futures::{TryStreamExt, stream::FuturesUnordered};
use weyl_engine::{Block, Control, Run, Sheet, Span};
use weyl_protocol::{Outcome, Task, Wire};

use crate::{
    Result,
    pool::Pool,
    session::{Session, mismatch},
};

/// The work units for which a run is lent: long against a round trip, short against a person's patience.
const SLICE: u64 = 100_000_000;
const RECORDED_SLICES: u64 = 16;
/// A block is split between workers only into parts of this many rows or more, since each part
/// builds the reducers again.
const LEAST_PART: usize = 16;

/// Counts a run for as long as it is under way.
struct Counted<'a>(&'a Pool);

impl<'a> Counted<'a> {
    fn new(pool: &'a Pool) -> Self {
        pool.runs.update(|runs| runs + 1);
        Self(pool)
    }
}

impl Drop for Counted<'_> {
    fn drop(&mut self) {
        self.0.runs.update(|runs| runs - 1);
    }
}

/// Takes a run to its end, from where the memo has it or else from its start.
pub(crate) async fn finish<F: Wire>(session: &Session<F>, start: impl FnOnce() -> Run<F>) -> Result<Run<F>> {
    let mut run = session.restore().unwrap_or_else(start);
    let pool = session.job.pool();
    let _counted = Counted::new(pool);
    let mut proven_large = false;
    session.report(run.standing());
    while !run.is_done() {
        if proven_large && !session.job.is_small() && pool.runs.get() < pool.slots() {
            let spans = spread(session, run.next_round()).await?;
            session.extend(run.commit(spans)?);
        } else {
            run = lend(session, run).await?;
            proven_large = true;
        }
        session.remember(|| run.clone());
        let standing = run.standing();
        tracing::debug!(standing.degree, standing.pairs, standing.elements, "f4");
        session.report(standing);
    }
    Ok(run)
}

async fn lend<F: Wire>(session: &Session<F>, run: Run<F>) -> Result<Run<F>> {
    let allowance = session.allowance()?;
    let slot = session.acquire().await?;
    let worker = slot.worker;
    // A recording sees the run only between slices, so they then start short and grow with the work.
    let is_recorded = session.job.pool().recording.borrow().is_some();
    let slice = if is_recorded { SLICE.min(session.work() / RECORDED_SLICES) } else { SLICE };
    let task = Task::Advance(Box::new(run), slice.min(allowance / 4));
    let Outcome::Advanced(run, sheets) = session.start(slot, task, allowance).await? else {
        return Err(mismatch());
    };
    session.extend_from(worker, sheets);
    Ok(*run)
}

/// The span of each block, from as many slots as the round can use.
async fn spread<F: Wire>(session: &Session<F>, blocks: Vec<Block<F>>) -> Result<Vec<Span<F>>> {
    let (pool, workers) = (session.job.pool(), session.useful_workers());
    let rows: usize = blocks.iter().map(|block| block.sources.len()).sum();
    let part_rows = rows.div_ceil(workers).max(LEAST_PART);
    // Each part with its block and its place among all parts; the largest are taken first, from the end.
    let mut parts = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        let count = (block.sources.len() + part_rows / 2) / part_rows;
        for sources in block.sources.chunks(block.sources.len().div_ceil(count.max(1))) {
            parts.push(((index, parts.len()), Block { sources: sources.to_vec(), mix_seed: block.mix_seed }));
        }
    }
    parts.sort_by_key(|(_, part)| part.sources.len());

    let helpers = parts.len().min(pool.slots() * workers / pool.workers());
    let (parts, done) = (RefCell::new(parts), RefCell::new(Vec::new()));
    let help = async || {
        while !parts.borrow().is_empty() {
            session.allowance()?;
            let slot = session.acquire().await?;
            // Large bundles first save round trips, and small ones last keep the slots even.
            let left = parts.borrow().len();
            let (places, bundle): (Vec<_>, Vec<_>) =
                parts.borrow_mut().drain(left - left.div_ceil(8 * helpers)..).unzip();
            if !bundle.is_empty() {
                let Outcome::Spans(spans) = session.start(slot, Task::Spans(bundle), u64::MAX).await? else {
                    return Err(mismatch());
                };
                done.borrow_mut().extend(places.into_iter().zip(spans));
            }
        }
        Ok(())
    };
    (0..helpers).map(|_| help()).collect::<FuturesUnordered<_>>().try_collect::<()>().await?;

    let mut done = done.into_inner();
    done.sort_by_key(|(place, _)| *place);
    let mut by_block: Vec<Vec<Span<F>>> = blocks.iter().map(|_| Vec::new()).collect();
    done.into_iter().for_each(|((index, _), span)| by_block[index].push(span));
    by_block.into_iter().map(|parts| join(session, parts)).collect()
}

/// The span of a block from the spans of its parts.
fn join<F: Wire>(session: &Session<F>, mut parts: Vec<Span<F>>) -> Result<Span<F>> {
    if parts.len() == 1 {
        return Ok(parts.remove(0));
    }
    let (sheets, useful): (Vec<_>, Vec<_>) = parts.into_iter().map(|part| (part.sheet, part.useful)).unzip();
    let useful = useful.into_iter().collect::<Option<Vec<_>>>().map(|parts| parts.concat());
    Ok(Span { sheet: Sheet::merge(&session.algebra, &sheets, &Control::unlimited())?, useful })
}
