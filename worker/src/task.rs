//! Does one task.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::Arc,
    time::Instant,
};

use weyl_engine::{Control, Crew, Error, Replica, Run, tuning::TEAM_REPORT_EVERY};
use weyl_protocol::{Fault, Outcome, Post, Reply, Task, TaskId, TaskResult, Team, Wire};

use crate::team::Member;

/// All that a task needs.
pub(crate) struct Assignment<F: Wire> {
    pub id: TaskId,
    pub replica: Arc<Replica<F>>,
    pub threads: usize,
    pub team: Option<Team>,
    pub is_eager: bool,
    pub control: Arc<Control>,
    pub post: Arc<dyn Post>,
}

impl<F: Wire> Assignment<F> {
    /// Does the task and replies. A panic fails that task alone.
    pub fn answer(self, task: Task<F>) {
        let (id, start) = (self.id, Instant::now());
        self.post.begin(id);
        let result = match catch_unwind(AssertUnwindSafe(|| self.perform(task))) {
            Ok(Ok(outcome)) => F::result(outcome),
            Ok(Err(error)) => TaskResult::Failed(error.into()),
            Err(panic) => {
                let owned = panic.downcast_ref::<String>().map(String::as_str);
                let text = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a task panicked");
                TaskResult::Failed(Fault::Broken(format!("internal error: {text}")))
            }
        };
        let work = self.control.work();
        tracing::trace!(id, work, "task done");
        self.post.reply(Reply::Done { id, work, busy: start.elapsed(), result });
    }

    fn perform(&self, task: Task<F>) -> Result<Outcome<F>, Error> {
        let (replica, control) = (&*self.replica, &*self.control);
        let member = self.team.as_ref().map(|team| Member { team, post: &*self.post, control });
        let crew = match &member {
            Some(member) => Crew::member(member, &member.team.threads, member.team.place),
            None => Crew::alone(self.threads),
        };
        let crew = if self.is_eager { crew.eager() } else { crew };
        replica.catch_up(&crew)?;
        Ok(match task {
            Task::Remainders(sources) => Outcome::Polys(replica.remainders(&sources, &crew, control)?),
            Task::Local(task) => Outcome::Polys(task.run(replica.algebra(), control)?),
            Task::Lift(task) => Outcome::Lifted(task.run(control)?),
            Task::Search(search, slice) => Outcome::Searched(Arc::new(
                Arc::unwrap_or_clone(search).advance(replica, slice, &crew, control)?,
            )),
            Task::Advance(run, slice) => self.advance(run, slice, &crew)?,
        })
    }

    fn advance(&self, mut run: Box<Run<F>>, slice: u64, crew: &Crew<F>) -> Result<Outcome<F>, Error> {
        let (control, is_team) = (&*self.control, crew.size() > 1);
        let (mut sheets, mut reported) = (Vec::new(), 0);
        while !run.is_done() && !crew.any(control.work() > slice || control.should_yield())? {
            if is_team && crew.place() == 0 && control.work() > reported + TEAM_REPORT_EVERY {
                reported = control.work();
                let result = F::result(Outcome::Advanced(run.clone(), std::mem::take(&mut sheets)));
                self.post.reply(Reply::Progress { id: self.id, work: reported, result });
            }
            match run.advance(&self.replica, crew, control) {
                Err(Error::OverBudget) if !is_team => break,
                round => sheets.extend(round?),
            }
            if !run.pieces.begun().is_empty() {
                break;
            }
        }
        Ok(if crew.place() == 0 { Outcome::Advanced(run, sheets) } else { Outcome::Nothing })
    }
}
