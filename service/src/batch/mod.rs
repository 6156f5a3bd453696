//! Jobs from a text, one JSON line for each.

mod journal;
mod lines;
mod venue;

use std::{path::PathBuf, sync::Arc, time::Instant};

use parking_lot::Mutex;
use serde_json::{Value, json};
use weyl_commands::{Failure, Grammar, Question, Settings};

use crate::{
    files::read_inputs,
    host::Host,
    outcome::{self, Ending},
    process::spawn,
};
pub use journal::Journal;
use venue::Berth;
pub use venue::Venue;

/// Takes the line of each job as it ends. A failure ends the batch.
type Emit = Box<dyn FnMut(&str) -> Result<(), Failure> + Send>;

/// How a batch is run.
pub struct Batch {
    /// Hears the warnings of its jobs.
    pub host: Arc<dyn Host>,
    /// How its lines are read.
    pub grammar: Grammar,
    /// The settings that a line leaves open.
    pub defaults: Settings,
    /// The directory for the checkpoints of its long jobs.
    pub checkpoints: Option<PathBuf>,
}

/// How far the jobs of a batch are.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// All of them.
    pub jobs: usize,
    /// Those that have ended.
    pub ended: usize,
    /// Those that the journal had.
    pub skipped: usize,
    failed: usize,
    least_status: Option<i32>,
}

impl Tally {
    /// The failure of the whole, if any job has failed.
    pub fn ending(&self) -> Result<(), Failure> {
        let summary = format!("{} of {} jobs failed", self.failed, self.jobs);
        self.least_status.map_or(Ok(()), |status| Err(Failure::with_status(status, summary)))
    }
}

/// What the threads of the jobs share.
struct Run {
    batch: Batch,
    commands: Vec<String>,
    /// The same for each run of this batch.
    origin: String,
    /// Writing may take long, so the event loop never waits for these two.
    journal: Mutex<Journal>,
    emit: Mutex<Emit>,
    tally: Mutex<Result<Tally, Failure>>,
}

impl Batch {
    /// Does the job of every line, which comes with its flaw if it is no text. The `journal` has what earlier runs
    /// have done. `progress` is told the tally many times a second.
    pub fn run(
        self,
        lines: Vec<(String, Option<&'static str>)>,
        venue: &Venue,
        journal: Journal,
        emit: Emit,
        progress: &mut dyn FnMut(Tally),
    ) -> Result<Tally, Failure> {
        let origin =
            journal.origin().unwrap_or_else(|| blake3::hash(format!("{lines:?}").as_bytes()).to_string());
        let mut jobs: Vec<_> = (1..).zip(lines).collect();
        jobs.retain(|(_, (line, _))| !line.trim().is_empty() && !line.trim().starts_with('#'));
        let tally = Mutex::new(Ok(Tally { jobs: jobs.len(), ..Tally::default() }));
        let commands = self.grammar.commands();
        let run = Arc::new(Run {
            batch: self,
            commands,
            origin,
            journal: journal.into(),
            emit: emit.into(),
            tally,
        });
        let mut waiting = jobs.into_iter();
        venue.run(|| {
            let tally = run.tally.lock().clone()?;
            progress(tally);
            while venue.has_room()
                && let Some((number, (line, flaw))) = waiting.next()
            {
                let (run, berth) = (run.clone(), venue.berth(number));
                spawn(move || {
                    if let Err(failure) = run.job(&berth, number, line.trim(), flaw) {
                        *run.tally.lock() = Err(failure);
                    }
                })?;
            }
            Ok(tally.ended == tally.jobs)
        })?;
        run.tally.lock().clone()
    }
}

impl Run {
    /// Does one job and prints its line. A failure ends the batch.
    fn job(&self, berth: &Berth, number: u64, line: &str, flaw: Option<&str>) -> Result<(), Failure> {
        let mut record = json!({"line": number, "job": line, "status": 0});
        let Ending { status, answer, error, .. } = match self.question(line, flaw) {
            Ok((question, words)) => self.answer(berth, number, question, words, &mut record)?,
            Err(failure) => outcome::failed(failure),
        };
        record["status"] = status.into();
        if let Some(answer) = answer.and_then(|answer| serde_json::from_str(answer.get()).ok()) {
            record["answer"] = answer;
        }
        if let Some(error) = error {
            record["error"] = error.into();
        }
        let warnings = record.pointer("/answer/warnings").and_then(Value::as_array);
        for warning in warnings.into_iter().flatten().filter_map(Value::as_str) {
            self.batch.host.notice(&format!("warning: line {number}: {warning}"));
        }
        let (printed, is_skipped) = (format!("{record}\n"), record.get("skipped").is_some());
        if status == 0 && !is_skipped {
            self.journal.lock().record(&printed);
        }
        self.emit.lock()(&printed)?;
        if let Ok(tally) = &mut *self.tally.lock() {
            (tally.ended, tally.skipped) = (tally.ended + 1, tally.skipped + usize::from(is_skipped));
            if status != 0 {
                (tally.failed, tally.least_status) =
                    (tally.failed + 1, Some(status.min(tally.least_status.unwrap_or(status))));
            }
        }
        Ok(())
    }

    fn question(&self, line: &str, flaw: Option<&str>) -> Result<(Question, Vec<String>), Failure> {
        flaw.map_or(Ok(()), |flaw| Err(Failure::BadInput(flaw.into())))?;
        let words = lines::words(line, &self.commands)?;
        let read = |files: &[&str]| match files.contains(&"-") {
            true => Err(Failure::BadInput("a job in a batch cannot read standard input".into())),
            false => read_inputs(files),
        };
        let mut question = self.batch.grammar.question(&words, &read)?;
        if !question.settings.format.is_own() {
            return Err(Failure::BadInput("a batch prints JSON, and its jobs take no --format".into()));
        }
        question.settings.default_to(&self.batch.defaults);
        Ok((question, words))
    }

    fn answer(
        &self,
        berth: &Berth,
        number: u64,
        question: Question,
        words: Vec<String>,
        record: &mut Value,
    ) -> Result<Ending, Failure> {
        let (key, start) = (question.key(), Instant::now());
        record["key"] = key.clone().into();
        if let Some(earlier) = self.journal.lock().answer(&key) {
            (record["skipped"], record["answer"]) = (true.into(), earlier);
            return Ok(Ending::default());
        }
        let checkpoint =
            self.batch.checkpoints.as_ref().map(|root| root.join(format!("{key}-{number}")).into());
        let outcome = berth.execute(question, words, checkpoint, &self.origin)?;
        record["seconds"] = ((start.elapsed().as_secs_f64() * 1e3).round() / 1e3).into();
        Ok(outcome)
    }
}
