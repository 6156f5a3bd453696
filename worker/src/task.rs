//! Does one task.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    time::Instant,
};

use weyl_engine::{Control, Error, Replica};
use weyl_protocol::{Fault, Outcome, Reply, Task, TaskId, TaskResult, Wire};

/// The reply to a task. A panic fails that task alone.
pub(crate) fn answer<F: Wire>(
    id: TaskId,
    task: Task<F>,
    replica: &Replica<F>,
    threads: usize,
    control: &Control,
) -> Reply {
    let start = Instant::now();
    let result = match catch_unwind(AssertUnwindSafe(|| perform(task, replica, threads, control))) {
        Ok(Ok(outcome)) => F::result(outcome),
        Ok(Err(error)) => TaskResult::Failed(error.into()),
        Err(panic) => {
            let owned = panic.downcast_ref::<String>().map(String::as_str);
            let text = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a task panicked");
            TaskResult::Failed(Fault::Broken(format!("internal error: {text}")))
        }
    };
    tracing::trace!(id, work = control.work(), "task done");
    Reply::Done { id, work: control.work(), busy: start.elapsed(), result }
}

fn perform<F: Wire>(
    task: Task<F>,
    replica: &Replica<F>,
    threads: usize,
    control: &Control,
) -> Result<Outcome<F>, Error> {
    Ok(match task {
        Task::Spans(blocks) => Outcome::Spans(replica.spans(&blocks, threads, control)?),
        Task::Remainders(sources, depth) => {
            Outcome::Polys(replica.remainders(&sources, depth, threads, control)?)
        }
        Task::Local(task) => Outcome::Polys(task.run(replica.algebra(), control)?),
        Task::MinimalPolynomial(element, max_degree) => {
            Outcome::Coefficients(weyl_engine::minimal_polynomial(replica, &element, max_degree, control)?)
        }
        Task::Advance(mut run, slice) => {
            let mut sheets = Vec::new();
            while !run.is_done() && control.work() <= slice {
                match run.advance(replica, threads, control) {
                    Err(Error::OverBudget) => break,
                    round => sheets.extend(round?),
                }
            }
            Outcome::Advanced(run, sheets)
        }
    })
}
