//! Leykin's algorithm 47: workers reduce pairs ahead of the queue, and only its head is committed.
//!
//! Every term is reduced by its oldest divisor, a choice that later elements cannot change. Reducing
//! by an old copy of the basis and then by the new one thus gives what the new one gives alone, and
//! the sequence of basis elements is the same for any number of workers and any order of replies.
//! A remainder that the newer elements cannot reduce is therefore final, and needs no second request.

use std::{pin::pin, sync::Arc, time::Duration};

use futures::{
    StreamExt,
    future::{AbortHandle, Either, abortable, select},
    stream::FuturesUnordered,
};
use rustc_hash::{FxHashMap, FxHashSet};
use weyl_engine::{
    Exponent, Grading, Monomial, Origin, PairQueue, Poly, Preference, Sheet, Source, Standing, Step, Trace,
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
    /// Reduced by the first `elements` of the basis. None of the first `cleared` reduces its lead.
    Back { remainder: Arc<Poly<F>>, elements: usize, cleared: usize },
}

/// Leykin's REDUCE.
struct Request<F: Wire> {
    origin: Origin,
    source: Source<F>,
}

struct Reply<F: Wire> {
    origin: Origin,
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
    least_variable: Option<usize>,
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
    let algebra = &session.algebra;
    let variables = (0..algebra.variables()).filter(|v| Some(*v) != algebra.component());
    let power = |v: &usize| algebra.monomial(&[(*v, 1)]);
    let least_variable = variables.min_by(|a, b| algebra.order().compare(&power(a), &power(b)));
    let mut master = Master {
        session,
        generators,
        queue,
        status: FxHashMap::default(),
        rounds,
        reductions,
        least_variable,
        noted: Duration::ZERO,
    };
    let mut out = FuturesUnordered::new();
    let mut next_slot = pin!(session.queue());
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
            Event::Slot(slot, Request { origin, source }) => {
                let (reply, handle) =
                    abortable(session.start(slot, Task::Remainders(vec![source]), u64::MAX));
                let elements = master.queue.leads().len();
                master.status.insert(origin, Status::Out(handle));
                out.push(async move { Some(Reply { origin, elements, outcome: reply.await.ok()? }) });
                next_slot.set(session.queue());
            }
            // A spare thread's budget cut it short.
            Event::Reply(Some(Reply { origin, outcome: Err(error), .. })) if error == Error::OVER_BUDGET => {
                drop(master.status.remove(&origin))
            }
            Event::Reply(Some(reply)) => {
                master.receive(reply)?;
                // A slot that was granted meanwhile must not be held while there is nothing to send.
                next_slot.set(session.queue());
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
        for (position, pair) in self.queue.pairs().iter().rev().enumerate() {
            let source = match (self.status.get_mut(&pair.origin), pair.origin) {
                (Some(Status::Out(_)), _) => continue,
                // The head is committed as soon as it is final. The others wait for what comes before them,
                // unless that has already made their lead reducible.
                (Some(Status::Back { remainder, cleared, .. }), _) => {
                    let (leads, Some((lead, _))) = (self.queue.leads(), remainder.lead()) else { continue };
                    if position > 0
                        && !(*cleared..leads.len()).any(|newer| self.queue.reduces(&leads[newer], lead))
                    {
                        *cleared = leads.len();
                        continue;
                    }
                    Source::Poly(remainder.clone())
                }
                (None, Origin::Pair(a, b)) => Source::Pair(a, b),
                (None, Origin::Generator(index)) => {
                    Source::Poly(Arc::new(self.generators[index as usize].clone()))
                }
            };
            return Some(Request { origin: pair.origin, source });
        }
        None
    }

    /// Whether an element after the first `elements` reduces a term of a remainder.
    fn is_stale(&self, remainder: &Poly<F>, elements: usize) -> bool {
        let (order, monomials) = (self.session.algebra.order(), remainder.monomials());
        let count_from = |least: &[Exponent]| {
            let (mut above, mut below) = (0, monomials.len());
            while above < below {
                let middle = above.midpoint(below);
                if order.compare(&monomials[middle], least).is_ge() {
                    above = middle + 1
                } else {
                    below = middle
                }
            }
            above
        };
        // Between a lead and its least proper multiple lie most terms, and none of them is a multiple.
        let reduces_one = |lead: &[Exponent]| {
            let mut next = Monomial::from_slice(lead);
            self.least_variable.into_iter().for_each(|v| next[v] = next[v].saturating_add(1));
            let mut suspects = (0..count_from(&next)).chain(count_from(lead).checked_sub(1));
            suspects.any(|term| self.queue.reduces(lead, &monomials[term]))
        };
        let leads = self.queue.leads();
        !remainder.is_zero() && (elements..leads.len()).any(|newer| reduces_one(&leads[newer]))
    }

    fn receive(&mut self, Reply { origin, elements, outcome }: Reply<F>) -> Result<()> {
        self.session.allowance()?;
        let Outcome::Polys(mut polys) = outcome? else { return Err(mismatch()) };
        let remainder = Arc::new(polys.pop().ok_or_else(mismatch)?);
        self.status.insert(origin, Status::Back { remainder, elements, cleared: elements });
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
            let (origin, degree) = (head.origin, head.degree);
            let remainder = match self.status.get(&origin) {
                Some(Status::Back { remainder, elements, .. }) if !self.is_stale(remainder, *elements) => {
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
