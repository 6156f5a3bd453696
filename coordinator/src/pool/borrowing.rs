//! A pool that asks another for each slot.

use std::{cell::Cell, rc::Rc, sync::mpsc::Receiver};

use weyl_protocol::{Link, Request};

use super::{
    Pool,
    calls::{Call, Called, Caller, Notice, Noticed, Terms},
    claims::{Asked, Borrowing},
    slot::Slot,
};
use crate::Result;

impl Pool {
    /// A pool on these terms. `link` leads to its own worker, or nowhere.
    pub fn borrowing(link: Box<dyn Link>, terms: Terms, caller: Caller, notices: Receiver<Notice>) -> Self {
        let next_id = Cell::new(terms.first_id);
        let borrowing = Borrowing { terms, crowd: Cell::default(), caller, notices, asked: Rc::default() };
        Self { borrowing: Some(borrowing), next_id, ..Self::new(link) }
    }

    pub(super) fn is_relayed(&self) -> bool {
        self.borrowing.as_ref().is_some_and(|borrowing| borrowing.terms.is_relayed)
    }

    /// Tells the lender, if there is one.
    pub(super) fn call(&self, called: Called) {
        if let Some(borrowing) = &self.borrowing {
            (borrowing.caller)(Call(called));
        }
    }

    /// Acts on what the lender has sent. Returns whether there was anything.
    pub(super) fn take_notices(&self) -> Result<bool> {
        let Some(borrowing) = &self.borrowing else { return Ok(false) };
        let mut any = false;
        for Notice(noticed, crowd) in borrowing.notices.try_iter() {
            any = true;
            if borrowing.crowd.replace(crowd).borrowers_with_runs != crowd.borrowers_with_runs
                && !self.is_relayed()
            {
                self.send(0, Request::Sharers(crowd.borrowers_with_runs + 1));
            }
            match noticed {
                Noticed::Reply(worker, reply) => self.deliver(worker, reply)?,
                Noticed::Granted { ticket, team, slots } => {
                    let asked = borrowing.asked.borrow_mut().remove(&ticket);
                    // A claim that was taken back meanwhile has given back its slots too.
                    let Some(Asked { claim, ticket, grant }) = asked else { continue };
                    ticket.upgrade().iter().for_each(|ticket| ticket.unused.set(slots.len()));
                    let slot = |(worker, threads)| {
                        let mut slot = Slot::new(&self.taken, claim.clone(), worker, 0);
                        (slot.threads, slot.team, slot.ticket) = (threads, team, ticket.upgrade());
                        slot
                    };
                    drop(grant.send(slots.into_iter().map(slot).collect()));
                }
            }
        }
        Ok(any)
    }
}
