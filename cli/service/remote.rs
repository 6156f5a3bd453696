//! The commands that talk to a server.

use std::{thread, time::Duration};

use clap::Subcommand;
use serde_json::json;
use weyl_client::{Client, Error, JobId, Submission};

use crate::{
    args::Process, failure::Failure, inputs::Inputs, output, progress::ProgressLine, signals::Signals,
};

#[derive(Clone, Debug, Subcommand)]
pub enum Remote {
    /// List a server's jobs
    #[command(after_help = "Example: weyl jobs --server weyl.socket")]
    Jobs,
    /// Follow a server's job, and print its result
    #[command(after_help = "Example: weyl watch 12 --server weyl.socket")]
    Watch {
        /// The number of the job
        id: JobId,
    },
    /// Cancel a server's job
    #[command(after_help = "Example: weyl cancel 12 --server weyl.socket")]
    Cancel {
        /// The number of the job
        id: JobId,
    },
    /// Stop a server; its jobs go on when it is started again
    #[command(after_help = "Example: weyl stop --server weyl.socket")]
    Stop,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Failed { status, message } => Self::with_status(status, message),
            other => Self::Other(other.to_string()),
        }
    }
}

fn client(process: &Process) -> Result<Client, Failure> {
    process
        .server
        .as_ref()
        .map(Client::new)
        .ok_or_else(|| Failure::BadInput("this command needs --server PATH".into()))
}

impl Remote {
    pub fn run(&self, process: &Process) -> Result<(), Failure> {
        let client = client(process)?;
        match self {
            Self::Watch { id } => return follow(&client, *id, process.json),
            Self::Jobs => return list(&client, process.json),
            Self::Cancel { id } => client.cancel(*id)?,
            Self::Stop => client.stop()?,
        }
        output::print(|out| if process.json { writeln!(out, "{{}}") } else { Ok(()) })
    }
}

fn list(client: &Client, as_json: bool) -> Result<(), Failure> {
    let jobs = client.list()?;
    output::print(|out| {
        if as_json {
            return writeln!(out, "{}", json!({ "jobs": jobs }));
        }
        jobs.iter().try_for_each(|job| {
            let line = format!(
                "{:>6}  {:<9}  {}  {}",
                job.id,
                format!("{:?}", job.state).to_lowercase(),
                job.command,
                job.progress
            );
            writeln!(out, "{}", line.trim_end())
        })
    })
}

fn follow(client: &Client, id: JobId, as_json: bool) -> Result<(), Failure> {
    let mut line = ProgressLine::new();
    let outcome = client
        .watch(id, |status| line.show(|| format!("job {id}: {:?} {}", status.state, status.progress)))?;
    drop(line);
    if let (Some(answer), Some(text)) = (&outcome.answer, &outcome.text) {
        output::print(
            |out| if as_json { writeln!(out, "{answer}") } else { out.write_all(text.as_bytes()) },
        )?;
    }
    Ok(outcome.into_answer().map(drop)?)
}

/// This process's arguments, less `--output`: the answer is written here.
fn words_for_server() -> Vec<String> {
    let (mut given, mut words) =
        (std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()), Vec::new());
    while let Some(word) = given.next() {
        match word.split_once('=').map_or((&*word, false), |(option, _)| (option, true)) {
            ("--", false) => words.extend([word].into_iter().chain(given.by_ref())),
            ("--output", true) => {}
            ("--output", false) => drop(given.next()),
            _ => words.push(word),
        }
    }
    words
}

/// Runs this process's command line on the server. An interrupt cancels the job, as it would here.
pub fn compute(inputs: Inputs, process: &Process, signals: &Signals) -> Result<(), Failure> {
    let client = client(process)?;
    let mut submission = Submission::new(words_for_server());
    submission.files = inputs.into_texts();
    let id = client.submit(submission)?;
    if process.detach {
        return output::print(|out| {
            if process.json { writeln!(out, "{}", json!({ "id": id })) } else { writeln!(out, "{id}") }
        });
    }
    signals.catch_stops()?;
    let (signals, canceller) = (signals.clone(), client.clone());
    thread::spawn(move || {
        while !signals.must_stop() {
            thread::sleep(Duration::from_millis(20));
        }
        canceller.cancel(id)
    });
    follow(&client, id, process.json)
}
