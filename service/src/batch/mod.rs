//! Jobs from a text, one JSON line for each.

use crate::host::Host;
use std::sync::Arc;

mod journal;
mod lines;
mod venue;

use std::{
    cell::{Cell, RefCell},
    path::Path,
    task::{Poll, Waker},
    time::Instant,
};

use futures::{StreamExt, stream::FuturesUnordered};
use serde_json::{Value, json};
use weyl_commands::{Failure, Grammar, Settings};

use crate::{files::read_inputs, saver::Place};

pub use journal::Journal;
pub use venue::Venue;

/// How a batch is run.
pub struct Batch<'a> {
    /// Where its jobs run.
    pub venue: Venue<'a>,
    /// What earlier runs have done, and where this one notes what it does.
    pub journal: RefCell<Journal>,
    /// Hears the warnings of its jobs.
    pub host: Arc<dyn Host>,
    /// How its lines are read.
    pub grammar: Grammar,
    /// The settings that a line leaves open.
    pub defaults: &'a Settings,
    /// The directory for the checkpoints of its long jobs.
    pub checkpoints: Option<&'a Path>,
    /// Takes the line of each job as it ends. A failure ends the batch.
    pub emit: &'a dyn Fn(&str) -> Result<(), Failure>,
}

/// How the jobs of a batch have ended.
pub struct Tally {
    /// All of them.
    pub jobs: usize,
    /// Those that the journal had.
    pub skipped: usize,
    /// The status of each that failed.
    failures: Vec<i32>,
}

impl Tally {
    /// The failure of the whole, if any job has failed.
    pub fn ending(&self) -> Result<(), Failure> {
        let summary = format!("{} of {} jobs failed", self.failures.len(), self.jobs);
        self.failures.iter().min().map_or(Ok(()), |status| Err(Failure::with_status(*status, summary)))
    }
}

impl Batch<'_> {
    /// Does every job. `progress` is told many times a second how many have ended, and of how many.
    pub fn run(&self, text: &str, progress: &mut dyn FnMut(usize, usize)) -> Result<Tally, Failure> {
        let jobs: Vec<_> = (1..)
            .zip(text.lines().map(str::trim))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
            .collect();
        let run = Run {
            batch: self,
            commands: self.grammar.commands(),
            ended: Cell::new(0),
            skipped: Cell::new(0),
            failures: RefCell::default(),
        };
        let (mut waiting, mut running) = (jobs.iter(), FuturesUnordered::new());
        let waker = Cell::new(None::<Waker>);
        let all = std::future::poll_fn(|context| {
            waker.set(Some(context.waker().clone()));
            loop {
                // Each job is polled, and so counted by the scheduler, before the next is considered.
                match running.poll_next_unpin(context) {
                    Poll::Ready(Some(Err(failure))) => return Poll::Ready(Err(failure)),
                    Poll::Ready(Some(Ok(()))) => {}
                    _ if self.venue.has_room()
                        && let Some((number, line)) = waiting.next() =>
                    {
                        running.push(run.job(*number, line))
                    }
                    Poll::Ready(None) => return Poll::Ready(Ok(())),
                    Poll::Pending => return Poll::Pending,
                }
            }
        });
        self.venue.run(all, || {
            // A job that has grown large makes room without any event.
            waker.take().into_iter().for_each(Waker::wake);
            progress(run.ended.get(), jobs.len());
        })?;
        Ok(Tally { jobs: jobs.len(), skipped: run.skipped.get(), failures: run.failures.take() })
    }
}

struct Run<'a> {
    batch: &'a Batch<'a>,
    commands: Vec<String>,
    ended: Cell<usize>,
    skipped: Cell<usize>,
    failures: RefCell<Vec<i32>>,
}

impl Run<'_> {
    /// Does one job and prints its line. Only a failure to print ends the batch.
    async fn job(&self, number: u64, line: &str) -> Result<(), Failure> {
        let mut record = json!({"line": number, "job": line, "status": 0});
        if let Err(failure) = self.answer(number, line, &mut record).await {
            self.failures.borrow_mut().push(failure.status());
            (record["status"], record["error"]) = (failure.status().into(), failure.message().into());
        }
        for warning in record
            .pointer("/answer/warnings")
            .and_then(Value::as_array)
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
        {
            self.batch.host.notice(&format!("warning: line {number}: {warning}"));
        }
        self.ended.update(|ended| ended + 1);
        let printed = format!("{record}\n");
        if record["status"] == 0 && record.get("skipped").is_none() {
            self.batch.journal.borrow_mut().record(&printed);
        }
        (self.batch.emit)(&printed)
    }

    async fn answer(&self, number: u64, line: &str, record: &mut Value) -> Result<(), Failure> {
        let words = lines::words(line, &self.commands)?;
        let read = |files: &[&str]| match files.contains(&"-") {
            true => Err(Failure::BadInput("a job in a batch cannot read standard input".into())),
            false => read_inputs(files),
        };
        let mut question = self.batch.grammar.question(&words, &read)?;
        if !question.settings.format.is_own() {
            return Err(Failure::BadInput("a batch prints JSON, and its jobs take no --format".into()));
        }
        question.settings.default_to(self.batch.defaults);
        let key = blake3::Hasher::new()
            .update(&question.identity)
            .update(&[question.settings.certify.into()])
            .finalize();
        let key = key.to_hex()[..32].to_owned();
        record["key"] = key.clone().into();
        if let Some(earlier) = self.batch.journal.borrow().answer(&key) {
            self.skipped.update(|skipped| skipped + 1);
            (record["skipped"], record["answer"]) = (true.into(), earlier);
            return Ok(());
        }
        let (start, place) = (
            Instant::now(),
            self.batch.checkpoints.map(|root| Place::Scratch(root.join(format!("{key}-{number}")))),
        );
        let (answer, ending) = self.batch.venue.execute(number, question, words, place).await;
        record["seconds"] = ((start.elapsed().as_secs_f64() * 1e3).round() / 1e3).into();
        if let Some(answer) = answer {
            record["answer"] = answer;
        }
        ending
    }
}
