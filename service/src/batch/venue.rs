//! Where the jobs of a batch run: on workers of its own, or on a server.

use std::{
    cell::Cell,
    path::Path,
    pin::pin,
    task::{Context, Poll, Waker},
    thread,
    time::Duration,
};

use futures::channel::oneshot;
use serde_json::Value;
use weyl_client::{Client, Outcome, Submission};
use weyl_commands::{Failure, Question};

use crate::{saver::Place, scheduler::Scheduler, server::wire::client_failure};

/// The jobs that a batch has on a server at a time. Each takes a connection.
const WINDOW: usize = 64;

/// Where the jobs of a batch run.
pub enum Venue<'a> {
    /// On workers of this process.
    Here(&'a Scheduler),
    /// On a server, which has this many of them now.
    Server(Client, Cell<usize>),
}

impl Venue<'_> {
    /// The server at this socket. If there is none, one message is better than a failure for each line.
    pub fn server(socket: &Path) -> Result<Self, Failure> {
        let client = Client::new(socket);
        client.list().map_err(client_failure)?;
        Ok(Self::Server(client, Cell::new(0)))
    }

    pub(super) fn has_room(&self) -> bool {
        match self {
            Self::Here(scheduler) => scheduler.has_room(),
            Self::Server(_, submitted) => submitted.get() < WINDOW,
        }
    }

    /// The job's answer, which may be partial, and how it ended.
    pub(super) async fn execute(
        &self,
        id: u64,
        question: Question,
        words: Vec<String>,
        place: Option<Place>,
    ) -> (Option<Value>, Result<(), Failure>) {
        let ended = match self {
            Self::Here(scheduler) => scheduler.execute(id, question, place).await.map(|answer| {
                let completeness = answer.completeness();
                (Some(answer.into_json()), completeness)
            }),
            Self::Server(client, submitted) => {
                let mut submission = Submission::new(question.settings.words().into_iter().chain(words));
                submission.files = question.inputs.into_texts();
                submitted.update(|count| count + 1);
                let outcome = ask(client.clone(), submission).await;
                submitted.update(|count| count - 1);
                outcome.map(|Outcome { status, answer, error, .. }| {
                    (answer, error.map_or(Ok(()), |error| Err(Failure::with_status(status, error))))
                })
            }
        };
        ended.unwrap_or_else(|failure| (None, Err(failure)))
    }

    /// Drives `work` to its end, and calls `tick` many times a second.
    pub(super) fn run(
        &self,
        work: impl Future<Output = Result<(), Failure>>,
        mut tick: impl FnMut(),
    ) -> Result<(), Failure> {
        if let Self::Here(scheduler) = self {
            return scheduler.run(work, || {
                tick();
                Ok(())
            });
        }
        let mut work = pin!(work);
        loop {
            if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                return result;
            }
            tick();
            thread::sleep(Duration::from_millis(5));
        }
    }
}

async fn ask(client: Client, submission: Submission) -> Result<Outcome, Failure> {
    let (sender, outcome) = oneshot::channel();
    let call = move || sender.send(client.submit(submission).and_then(|id| client.wait(id))).is_ok();
    thread::Builder::new()
        .spawn(call)
        .map_err(|error| Failure::Other(format!("cannot start a thread: {error}")))?;
    let outcome =
        outcome.await.map_err(|_| Failure::Other("internal error: a call to the server panicked".into()))?;
    outcome.map_err(client_failure)
}
