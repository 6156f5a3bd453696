//! Leykin's algorithm 47: workers reduce pairs ahead of the queue, and only its head is committed.
//!
//! Every term is reduced by its oldest divisor, a choice that later elements cannot change. Reducing
//! by an old copy of the basis and then by the new one thus gives what the new one gives alone, and
//! the sequence of basis elements is the same for any number of workers and any order of replies.

use std::{pin::pin, sync::Arc, time::Duration};

use futures::{
    StreamExt,
    future::{AbortHandle, Either, abortable, select},
    stream::FuturesUnordered,
};
use rustc_hash::{FxHashMap, FxHashSet};
use weyl_engine::{
    Depth, Grading, Origin, PairQueue, Poly, Preference, Sheet, Source, Standing, Step, Trace,
};
use weyl_protocol::{Outcome, Task, Wire};

use crate::{
    Error, Result,
    pool::Slot,
    session::{Session, mismatch},
};

/// Noting the state copies the queue, so it is done only this often.
const NOTE_EVERY: Duration = Duration::from_millis(100);

/// What has been done for a pair. A pair that nobody has touched has no status.
enum Status<F: Wire> {
    /// A worker has it.
    Out(AbortHandle),
    /// Reduced to this depth by the first `elements` of the basis.
    Back { remainder: Arc<Poly<F>>, depth: Depth, elements: usize },
}

/// Leykin's REDUCE.
struct Request<F: Wire> {
    origin: Origin,
    source: Source<F>,
    depth: Depth,
}

struct Reply<F: Wire> {
    origin: Origin,
    depth: Depth,
    /// The size of the basis when the request was sent.
    elements: usize,
    outcome: Result<Outcome<F>>,
}

enum Event<F: Wire> {
    /// A worker is free for this request.
    Slot(Slot, Request<F>),
    /// There is none for a pair that the criteria have removed meanwhile.
    Reply(Option<Reply<F>>),
}

struct Master<'a, F: Wire> {
    session: &'a Session<F>,
    generators: &'a [Poly<F>],
    queue: PairQueue,
    status: FxHashMap<Origin, Status<F>>,
    rounds: Vec<Vec<Step>>,
    reductions: u64,
    /// When the state was last noted in the memo.
    noted: Duration,
}

/// Completes the queue's generators to a basis in `session`.
pub(crate) async fn finish<F: Wire>(
    session: &Session<F>,
    generators: &[Poly<F>],
    queue: PairQueue,
) -> Result<Trace> {
    let (mut queue, rounds, reductions) = session.restore().unwrap_or((queue, Vec::new(), 0));
    queue.sort();
    let mut master = Master {
        session,
        generators,
        queue,
        status: FxHashMap::default(),
        rounds,
        reductions,
        noted: Duration::ZERO,
    };
    let mut out = FuturesUnordered::new();
    let mut next_slot = pin!(session.acquire());
    while !master.queue.pairs().is_empty() {
        let event = match master.next_request() {
            None => Event::Reply(out.next().await.flatten()),
            Some(request) if out.is_empty() => Event::Slot(next_slot.as_mut().await?, request),
            Some(request) => match select(out.next(), next_slot.as_mut()).await {
                Either::Left((reply, _)) => Event::Reply(Option::flatten(reply)),
                Either::Right((slot, _)) => Event::Slot(slot?, request),
            },
        };
        match event {
            Event::Slot(slot, Request { origin, source, depth }) => {
                let (reply, handle) =
                    abortable(session.start(slot, Task::Remainders(vec![source], depth), u64::MAX));
                let elements = master.queue.leads().len();
                master.status.insert(origin, Status::Out(handle));
                out.push(async move { Some(Reply { origin, depth, elements, outcome: reply.await.ok()? }) });
                next_slot.set(session.acquire());
            }
            // A spare thread's budget cut it short.
            Event::Reply(Some(Reply { origin, outcome: Err(error), .. })) if error == Error::OVER_BUDGET => {
                drop(master.status.remove(&origin))
            }
            Event::Reply(Some(reply)) => {
                master.receive(reply)?;
                // A slot that was granted meanwhile must not be held while there is nothing to send.
                next_slot.set(session.acquire());
            }
            Event::Reply(None) => {}
        }
    }
    let Master { queue, rounds, .. } = master;
    Ok(Trace {
        grading: Grading::new(&session.algebra, generators),
        preference: Preference::Oldest,
        rounds,
        leads: queue.leads().clone(),
        minimal: queue.minimal(),
    })
}

impl<F: Wire> Master<'_, F> {
    /// The first pair on which a worker can make progress.
    fn next_request(&mut self) -> Option<Request<F>> {
        let leads = self.queue.leads();
        for (position, pair) in self.queue.pairs().iter().rev().enumerate() {
            // The basis cannot change while the head is out, so its tail is reduced too.
            let depth = if position == 0 { Depth::Full } else { Depth::Lead };
            let source = match (self.status.get_mut(&pair.origin), pair.origin) {
                (Some(Status::Out(_)), _) => continue,
                (Some(Status::Back { remainder, elements, .. }), _) => {
                    let Some((lead, _)) = remainder.lead() else { continue };
                    if position > 0
                        && !(*elements..leads.len()).any(|newer| self.queue.reduces(&leads[newer], lead))
                    {
                        *elements = leads.len();
                        continue;
                    }
                    Source::Poly(remainder.clone())
                }
                (None, Origin::Pair(a, b)) => Source::Pair(a, b),
                (None, Origin::Generator(index)) => {
                    Source::Poly(Arc::new(self.generators[index as usize].clone()))
                }
            };
            return Some(Request { origin: pair.origin, source, depth });
        }
        None
    }

    fn receive(&mut self, Reply { origin, depth, elements, outcome }: Reply<F>) -> Result<()> {
        self.session.allowance()?;
        let Outcome::Polys(mut polys) = outcome? else { return Err(mismatch()) };
        let remainder = Arc::new(polys.pop().ok_or_else(mismatch)?);
        self.status.insert(origin, Status::Back { remainder, depth, elements });
        self.commit_head();
        let now = self.session.job.pool().now();
        if now > self.noted + NOTE_EVERY || self.queue.pairs().is_empty() {
            self.noted = now;
            self.session.remember(|| (self.queue.clone(), self.rounds.clone(), self.reductions));
        }
        Ok(())
    }

    /// Takes finished pairs off the head of the queue.
    fn commit_head(&mut self) {
        while let Some(head) = self.queue.pairs().last() {
            let (origin, degree, known) = (head.origin, head.degree, self.queue.leads().len());
            let remainder = match self.status.get(&origin) {
                Some(Status::Back { remainder, .. }) if remainder.is_zero() => remainder.clone(),
                Some(Status::Back { remainder, depth: Depth::Full, elements }) if *elements == known => {
                    remainder.clone()
                }
                _ => break,
            };
            self.queue.pop();
            self.status.remove(&origin);
            self.reductions += 1;
            if !remainder.is_zero() {
                self.session.extend([Arc::new(Sheet::single(self.session.algebra.field(), &remainder))]);
                self.rounds.push(vec![Step { origins: vec![origin], rank: 1 }]);
                self.queue.insert(&remainder, degree);
                self.queue.sort();
                self.forget_dropped_pairs();
            }
            let (pairs, elements) = (self.queue.pairs().len(), self.queue.leads().len());
            self.session.report(Standing { degree, pairs, elements, reductions: self.reductions });
        }
    }

    /// Cancels the work on pairs that the criteria have removed.
    fn forget_dropped_pairs(&mut self) {
        if self.status.is_empty() {
            return;
        }
        let queued: FxHashSet<_> = self.queue.pairs().iter().map(|pair| pair.origin).collect();
        for (_, status) in self.status.extract_if(|origin, _| !queued.contains(origin)) {
            if let Status::Out(handle) = status {
                handle.abort();
            }
        }
    }
}
