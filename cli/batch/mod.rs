//! `weyl batch`: jobs from a file, one JSON line for each.

mod journal;
mod venue;

use std::{
    cell::{Cell, RefCell},
    io::{self, Write},
    path::PathBuf,
    task::{Poll, Waker},
    time::Instant,
};

use clap::{Args, Subcommand};
use futures::{StreamExt, stream::FuturesUnordered};
use serde_json::{Value, json};

use crate::{
    args::{Action, Process, Settings},
    failure::Failure,
    inputs::{self, Inputs},
    launch::Launcher,
    notation::Format,
    output,
    progress::{ProgressLine, notice},
    question::Question,
    saver::Place,
};
use journal::Journal;
use venue::Venue;

#[derive(Clone, Debug, Args)]
pub struct Batch {
    /// One job a line: a command, a JSON list of its words, or a polynomial for its b-function
    pub file: String,
    /// Where finished jobs are recorded, so that a second run skips them [default: FILE.results]
    #[arg(long, value_name = "PATH")]
    results: Option<PathBuf>,
}

/// A misspelt command would be a valid product of one-letter variables, so whatever looks like one counts.
fn is_command(line: &str) -> bool {
    let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let is_word = first.len() >= 5 && first.chars().all(|c| c.is_ascii_alphabetic());
    Action::has_subcommand(first) || is_word && rest.trim_start().starts_with(char::is_alphanumeric)
}

/// The words after `weyl` that a line stands for.
fn words(line: &str) -> Result<Vec<String>, Failure> {
    if line.starts_with('[') && line.contains('"') {
        serde_json::from_str(line)
            .map_err(|error| Failure::BadInput(format!("this is no JSON list of words: {error}")))
    } else if line.starts_with("weyl ") || is_command(line) {
        shlex::split(line.strip_prefix("weyl ").unwrap_or(line))
            .ok_or_else(|| Failure::BadInput("a quotation mark is never closed".into()))
    } else {
        let polynomial = line.split('#').next().unwrap_or(line).trim().trim_end_matches([',', ';']);
        Ok(["bfunction", "--", polynomial].map(String::from).into())
    }
}

impl Batch {
    pub fn run(
        &self,
        launcher: &mut Launcher,
        defaults: &Settings,
        process: &Process,
    ) -> Result<(), Failure> {
        if process.detach {
            return Err(Failure::BadInput("a batch waits for its jobs, and cannot use --detach".into()));
        }
        let text = inputs::read_text(&self.file)?;
        let jobs: Vec<_> = (1..)
            .zip(text.lines().map(str::trim))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
            .collect();
        let path = self
            .results
            .clone()
            .or_else(|| (self.file != "-").then(|| format!("{}.results", self.file).into()));
        if path.iter().zip(&process.output).any(|(results, output)| output::is_same_file(results, output)) {
            return Err(Failure::BadInput(
                "--output needs another file than the one for the batch's results".into(),
            ));
        }
        let journal = Journal::open(path).map_err(|error| {
            Failure::BadInput(format!("cannot open the results file: {error}; name another with --results"))
        })?;
        let run = Run {
            venue: Venue::open(launcher, process, defaults.memory_limit)?,
            journal: RefCell::new(journal),
            defaults,
            checkpoints: process.checkpoint.as_ref(),
            ended: Cell::new(0),
            skipped: Cell::new(0),
            failures: RefCell::default(),
            held: output::is_redirected().then(RefCell::default),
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
                    _ if run.venue.has_room()
                        && let Some((number, line)) = waiting.next() =>
                    {
                        running.push(run.job(*number, line))
                    }
                    Poll::Ready(None) => return Poll::Ready(Ok(())),
                    Poll::Pending => return Poll::Pending,
                }
            }
        });
        let mut progress = ProgressLine::new();
        run.venue.run(async { all.await.and_then(|()| run.summarize(jobs.len())) }, || {
            // A job that has grown large makes room without any event.
            waker.take().into_iter().for_each(Waker::wake);
            progress.show(|| format!("{} of {} jobs", run.ended.get(), jobs.len()));
        })
    }
}

struct Run<'a> {
    venue: Venue<'a>,
    journal: RefCell<Journal>,
    defaults: &'a Settings,
    checkpoints: Option<&'a PathBuf>,
    ended: Cell<usize>,
    skipped: Cell<usize>,
    /// The status of each job that failed.
    failures: RefCell<Vec<i32>>,
    /// With `--output`, the lines so far. The file is written when all are there.
    held: Option<RefCell<String>>,
}

impl Run<'_> {
    fn summarize(&self, jobs: usize) -> Result<(), Failure> {
        self.held
            .iter()
            .try_for_each(|lines| output::print(|out| out.write_all(lines.borrow().as_bytes())))?;
        if self.skipped.get() > 0 {
            notice(format!("skipped {} of {jobs} jobs: they were done already", self.skipped.get()));
        }
        let failures = self.failures.take();
        let summary = format!("{} of {jobs} jobs failed", failures.len());
        failures.into_iter().min().map_or(Ok(()), |status| Err(Failure::with_status(status, summary)))
    }

    /// Does one job and prints its line. Only a failure to print ends the batch.
    async fn job(&self, number: u64, line: &str) -> Result<(), Failure> {
        let mut record = json!({"line": number, "job": line, "status": 0});
        if let Err(failure) = self.answer(number, line, &mut record).await {
            self.failures.borrow_mut().push(failure.status());
            (record["status"], record["error"]) = (failure.status().into(), failure.message().into());
        }
        self.ended.update(|ended| ended + 1);
        let printed = format!("{record}\n");
        if record["status"] == 0 && record.get("skipped").is_none() {
            self.journal.borrow_mut().record(&printed);
        }
        if let Some(lines) = &self.held {
            lines.borrow_mut().push_str(&printed);
            return Ok(());
        }
        io::stdout()
            .write_all(printed.as_bytes())
            .map_err(|error| Failure::Other(format!("cannot write a result: {error}")))
    }

    async fn answer(&self, number: u64, line: &str, record: &mut Value) -> Result<(), Failure> {
        let words = words(line)?;
        let mut question = Question::parse(&words, |command| match command.files() {
            files if files.contains(&"-") => {
                Err(Failure::BadInput("a job in a batch cannot read standard input".into()))
            }
            files => Inputs::read(&files),
        })?;
        if !matches!(question.settings.format, Format::Text | Format::Json) {
            return Err(Failure::BadInput("a batch prints JSON, and its jobs take no --format".into()));
        }
        question.settings.default_to(self.defaults);
        let key = blake3::Hasher::new()
            .update(&question.identity)
            .update(&[question.settings.certify.into()])
            .finalize();
        let key = key.to_hex()[..32].to_owned();
        record["key"] = key.clone().into();
        if let Some(earlier) = self.journal.borrow().answer(&key) {
            self.skipped.update(|skipped| skipped + 1);
            (record["skipped"], record["answer"]) = (true.into(), earlier);
            return Ok(());
        }
        let (start, place) = (
            Instant::now(),
            self.checkpoints.map(|root| Place::Scratch(root.join(format!("{key}-{number}")))),
        );
        let (answer, ending) = self.venue.execute(number, question, words, place).await;
        record["seconds"] = ((start.elapsed().as_secs_f64() * 1e3).round() / 1e3).into();
        if let Some(answer) = answer {
            record["answer"] = answer;
        }
        ending
    }
}
