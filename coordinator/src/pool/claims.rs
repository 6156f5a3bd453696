//! A borrowing pool's record of what it has asked for.

use std::{
    cell::{Cell, RefCell},
    rc::{Rc, Weak},
    sync::mpsc::Receiver,
};

use futures::channel::oneshot;
use rustc_hash::FxHashMap;

use super::{
    calls::{Call, Called, Caller, Crowd, Notice, Terms},
    slot::{Claim, Slot, Ticket},
};

pub(super) struct Asked {
    pub claim: Claim,
    pub ticket: Weak<Ticket>,
    pub grant: oneshot::Sender<Vec<Slot>>,
}

pub(super) struct Borrowing {
    pub terms: Terms,
    pub crowd: Cell<Crowd>,
    pub caller: Caller,
    pub notices: Receiver<Notice>,
    pub asked: Rc<RefCell<FxHashMap<u64, Asked>>>,
}

impl Borrowing {
    /// Sends a claim. Dropping the ticket takes it back.
    pub fn claim(&self, number: u64, claim: Claim, grant: oneshot::Sender<Vec<Slot>>) -> Rc<Ticket> {
        let (work, debt, copies) = (claim.job.work.get(), claim.line.debt(), claim.copies.borrow().clone());
        (self.caller)(Call(Called::Claim { ticket: number, work, debt, copies, wish: claim.wish }));
        let (caller, asked) = (self.caller.clone(), self.asked.clone());
        let give_back = Box::new(move || {
            asked.borrow_mut().remove(&number);
            caller(Call(Called::Return { ticket: number }));
        });
        let ticket = Rc::new(Ticket { number, unused: Cell::new(1), give_back });
        self.asked.borrow_mut().insert(number, Asked { claim, ticket: Rc::downgrade(&ticket), grant });
        ticket
    }
}
