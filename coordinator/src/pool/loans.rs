//! The handles by which other threads lend a pool's slots, and the pool's record of each loan.

use std::{
    cell::RefCell,
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
        mpsc::{self, Receiver, Sender},
    },
    time::Duration,
};

use futures::channel::oneshot;
use rustc_hash::{FxHashMap, FxHashSet};
use weyl_protocol::{Bell, SessionId};

use super::{
    calls::{Call, Called, Notice, Terms},
    slot::Slot,
};
use crate::account::Account;

/// Each borrower has this many bits for its own numbers.
const ID_BITS: u32 = 36;

pub(super) type Tell = Box<dyn Fn(Notice) + Send>;

pub(super) enum Event {
    Open(Tell),
    Call(Box<Called>),
    Close,
}

/// Lends a coordinator's workers, on any thread.
#[derive(Clone)]
pub struct Lender {
    events: Sender<(u64, Event)>,
    bell: Bell,
    terms: Terms,
    loans: Arc<AtomicU64>,
}

/// What one borrower has. Dropping it takes all back.
pub struct Loan {
    lender: Lender,
    number: u64,
}

impl Lender {
    /// Opens a loan. The coordinator calls `tell` with its notices, so that must not block.
    pub fn lend(&self, tell: impl Fn(Notice) + Send + 'static) -> Loan {
        let loan = Loan { lender: self.clone(), number: self.loans.fetch_add(1, Relaxed) + 1 };
        loan.send(Event::Open(Box::new(tell)));
        loan
    }

    pub(super) fn relays(&self) -> bool {
        self.terms.is_relayed
    }
}

impl Loan {
    /// What the borrower must know first.
    pub fn terms(&self) -> Terms {
        Terms { first_id: self.number << ID_BITS, ..self.lender.terms.clone() }
    }

    /// Passes on the borrower's call.
    pub fn call(&self, Call(called): Call) {
        self.send(Event::Call(Box::new(called)));
    }

    fn send(&self, event: Event) {
        // If the coordinator has gone, the borrower is about to be ended.
        drop(self.lender.events.send((self.number, event)));
        (self.lender.bell)();
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        self.send(Event::Close);
    }
}

pub(super) struct Borrower {
    pub tell: Tell,
    pub account: Rc<Account>,
    pub claims: FxHashMap<u64, oneshot::Receiver<Vec<Slot>>>,
    /// By ticket, the slots that have no task yet, and when they were granted.
    pub granted: FxHashMap<u64, (Duration, Vec<Slot>)>,
    /// The copies of its bases, each with its worker.
    pub sessions: FxHashSet<(usize, SessionId)>,
    pub runs: usize,
    pub last_call: Duration,
}

pub(super) struct Lending {
    pub lender: Lender,
    pub events: Receiver<(u64, Event)>,
    pub borrowers: RefCell<FxHashMap<u64, Borrower>>,
}

impl Lending {
    pub fn new(terms: Terms, bell: Bell) -> Self {
        let (sender, events) = mpsc::channel();
        Self {
            lender: Lender { events: sender, bell, terms, loans: Arc::default() },
            events,
            borrowers: RefCell::default(),
        }
    }
}
