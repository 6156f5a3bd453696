//! What passes between a coordinator that lends its workers and one, in another process, that borrows them.

use std::{sync::Arc, time::Duration};

use serde::{Deserialize, Serialize};
use weyl_engine::Standing;
use weyl_protocol::{Reply, Request, SessionId, TaskId, TeamId};

use super::slot::Wish;
use crate::recording::Activity;

/// What a borrower is told at the start.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Terms {
    /// The computing threads of each worker.
    pub threads: Vec<usize>,
    /// Whether requests and replies pass through the lender. Otherwise the borrower has a worker of its own,
    /// and borrows only the right to use its threads.
    pub is_relayed: bool,
    pub(super) is_recorded: bool,
    /// Its numbers begin here, so that they differ from all others'.
    pub(super) first_id: u64,
}

/// From the borrower.
#[derive(Serialize, Deserialize)]
pub struct Call(pub(super) Called);

/// Sends a call, from any thread, in order.
pub type Caller = Arc<dyn Fn(Call) + Send + Sync>;

#[derive(Serialize, Deserialize)]
pub(super) enum Called {
    /// Asks for a slot. `work` is the job's so far, and `debt` the line's.
    Claim {
        ticket: u64,
        work: u64,
        debt: u64,
        copies: Vec<Option<usize>>,
        wish: Wish,
    },
    /// Takes back the claim, or gives back those of its slots that have no task.
    Return {
        ticket: u64,
    },
    /// A task has begun in a slot. The request is there if it is relayed.
    Start {
        ticket: u64,
        worker: usize,
        id: TaskId,
        activity: Activity,
        request: Option<Request>,
    },
    /// A task of the borrower's own worker has ended.
    Ended {
        id: TaskId,
        work: u64,
        busy: Duration,
    },
    Cancel(TaskId),
    Send(usize, Request),
    /// The F4 runs that it has under way.
    Runs(usize),
    Note {
        session: SessionId,
        characteristic: u32,
        standing: Standing,
    },
}

impl Call {
    /// What to tell the lender when the borrower's own worker gives this reply. The worker must tell it, since
    /// the borrower may be in a step that does not end.
    pub fn about(reply: &Reply) -> Option<Self> {
        let &Reply::Done { id, work, busy, .. } = reply else { return None };
        Some(Self(Called::Ended { id, work, busy }))
    }
}

/// How the lender's workers are used by all others.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Crowd {
    pub runs: usize,
    pub borrowers_with_runs: usize,
    pub idle_workers: usize,
}

/// From the lender.
#[derive(Serialize, Deserialize)]
pub struct Notice(pub(super) Noticed, pub(super) Crowd);

#[derive(Serialize, Deserialize)]
pub(super) enum Noticed {
    /// The worker and the threads of each slot.
    Granted {
        ticket: u64,
        team: Option<TeamId>,
        slots: Vec<(usize, usize)>,
    },
    Reply(usize, Reply),
}
