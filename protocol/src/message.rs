//! What the coordinator and a worker say to each other.

use std::{sync::Arc, time::Duration};

use serde::{Deserialize, Serialize};
use weyl_engine::{
    Algebra, Block, Depth, Field, KernelField, LocalTask, Poly, Preference, PrimeField, Rationals, Run,
    Sheet, Source, Span,
};

/// Names one basis, of which workers keep copies.
pub type SessionId = u64;
/// Names one task and its reply.
pub type TaskId = u64;

/// What a worker is told before its first request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WorkerSettings {
    /// The number of computing threads.
    pub threads: usize,
    /// The most resident memory that the worker's process may have.
    pub memory_limit: Option<u64>,
}

/// From the coordinator to a worker. A worker takes requests in the order in which they were sent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Concerns a basis over GF(p).
    Modular(SessionId, Command<PrimeField>),
    /// Concerns a basis over QQ.
    Exact(SessionId, Command<Rationals>),
    /// Ends a task early. It is still answered.
    Cancel(TaskId),
    /// Drops the copy of a basis.
    Close(SessionId),
}

/// A request about one basis.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub enum Command<F: Field> {
    /// Starts an empty copy, which with its cache and its tasks may hold this many bytes.
    Open(Algebra<F>, Preference, Option<u64>),
    /// Appends elements to the copy.
    Extend(Vec<Arc<Sheet<F>>>),
    /// Starts a task, which is answered by exactly one [`Reply::Done`].
    Start {
        /// Names the reply.
        id: TaskId,
        /// The threads that the task should try to use. With 0 it runs on the worker's spare thread,
        /// beside the tasks that keep all the others busy.
        threads: usize,
        /// The work units after which it gives up.
        budget: u64,
        /// What to do.
        task: Task<F>,
    },
}

/// Work on a basis.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub enum Task<F: Field> {
    /// Reduce blocks of a round. Gives [`Outcome::Spans`].
    Spans(Vec<Block<F>>),
    /// Reduce each source: the REDUCE of Leykin's algorithm 46. Gives [`Outcome::Polys`].
    Remainders(Vec<Source<F>>, Depth),
    /// Borrow a run, and do whole rounds until it ends or this many work units are spent. Gives
    /// [`Outcome::Advanced`], also when the budget cuts a round short.
    Advance(Box<Run<F>>, u64),
    /// Find the minimal polynomial of an element modulo the ideal, up to this degree. Gives
    /// [`Outcome::Coefficients`].
    MinimalPolynomial(Poly<F>, usize),
    /// Divide for a local order. It uses only the algebra of the basis. Gives [`Outcome::Polys`].
    Local(LocalTask<F>),
}

/// The result of a [`Task`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub enum Outcome<F: Field> {
    /// One span for each block.
    Spans(Vec<Span<F>>),
    /// One remainder for each source, or the result of a local task.
    Polys(Vec<Poly<F>>),
    /// The run, and the elements that the worker added to its own copy.
    Advanced(Box<Run<F>>, Vec<Arc<Sheet<F>>>),
    /// A polynomial in one variable, constant term first, if there is one.
    Coefficients(Option<Vec<F::Elem>>),
}

/// An [`Outcome`] over either field, or why there is none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum TaskResult {
    /// Over GF(p).
    Modular(Outcome<PrimeField>),
    /// Over QQ.
    Exact(Outcome<Rationals>),
    /// The task failed. The worker goes on.
    Failed(Fault),
}

/// Why a task or a worker failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
pub enum Fault {
    /// The engine stopped.
    #[error(transparent)]
    Engine(#[from] weyl_engine::Error),
    /// A bug, or a failure of the system.
    #[error("{0}")]
    Broken(String),
}

/// From a worker to the coordinator.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    /// A task has ended.
    Done {
        /// The task.
        id: TaskId,
        /// The work units that it spent.
        work: u64,
        /// How long it ran.
        busy: Duration,
        /// What it gave.
        result: TaskResult,
    },
    /// The worker cannot go on.
    Lost(Fault),
}

/// A field whose commands and outcomes can travel.
pub trait Wire: KernelField {
    /// Wraps a command.
    fn request(session: SessionId, command: Command<Self>) -> Request;
    /// Wraps an outcome.
    fn result(outcome: Outcome<Self>) -> TaskResult;
    /// Unwraps an outcome.
    fn outcome(result: TaskResult) -> Result<Outcome<Self>, Fault>;
}

macro_rules! wire {
    ($field:ty, $variant:ident) => {
        impl Wire for $field {
            fn request(session: SessionId, command: Command<Self>) -> Request {
                Request::$variant(session, command)
            }

            fn result(outcome: Outcome<Self>) -> TaskResult {
                TaskResult::$variant(outcome)
            }

            fn outcome(result: TaskResult) -> Result<Outcome<Self>, Fault> {
                match result {
                    TaskResult::$variant(outcome) => Ok(outcome),
                    TaskResult::Failed(fault) => Err(fault),
                    _ => Err(Fault::Broken("a reply is over the wrong field".into())),
                }
            }
        }
    };
}

wire!(PrimeField, Modular);
wire!(Rationals, Exact);
