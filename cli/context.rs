//! What every action is given, and the scheduler that those which compute start from it.

use std::{
    fs::File,
    io::{self, Write},
    sync::Arc,
};

use weyl_commands::{Failure, Grammar, Settings};
use weyl_coordinator::Coordinator;
use weyl_service::{Host, Scheduler};
use weyl_watch::Subject;

use crate::{launch::Launcher, output, process::Process, terminal::notice};

pub struct Context<'a> {
    pub launcher: &'a mut Launcher,
    pub settings: &'a Settings,
    pub process: &'a Process,
    pub grammar: Grammar,
}

/// A scheduler, and the files of `--stats` and `--report` that tell of its run.
pub struct Session {
    pub scheduler: Scheduler,
    stats: Option<File>,
    report: Option<File>,
}

impl Context<'_> {
    pub fn host(&self) -> Arc<dyn Host> {
        Arc::new(self.launcher.signals.clone())
    }

    /// Starts the workers. Their processes stay below the memory limit, at the cost of their largest job.
    pub fn start(&mut self) -> Result<Session, Failure> {
        let stats = self.process.stats.as_deref().map(output::create).transpose()?;
        let report = self.process.report.as_deref().map(output::create).transpose()?;
        self.launcher.signals.catch_stops()?;
        let coordinator = Coordinator::new(self.launcher.link(self.process, self.settings.memory_limit)?);
        if report.is_some() {
            coordinator.record();
        }
        Ok(Session {
            scheduler: Scheduler::new(coordinator, self.host(), self.process.checkpoint_every),
            stats,
            report,
        })
    }
}

impl Session {
    /// Writes the files. `subject` gives what the report should say of a result.
    pub fn finish<T>(&mut self, result: &Result<T, Failure>, subject: impl FnOnce(&T) -> Subject) {
        let coordinator = self.scheduler.coordinator();
        let (recording, stats) = (coordinator.take_recording(), coordinator.stats());
        if let Some(Err(error)) = self.stats.take().map(|file| serde_json::to_writer_pretty(file, &stats)) {
            notice(format!("cannot write the statistics: {error}"));
        }
        if let Some((mut file, recording)) = self.report.take().zip(recording) {
            let words: Vec<_> = given_words().collect();
            let command = shlex::try_join(["weyl"].into_iter().chain(words.iter().map(String::as_str)));
            let subject = result.as_ref().map_or_else(Subject::failed, subject);
            let page = weyl_watch::page(command.unwrap_or_default(), &stats, &recording, &subject);
            if let Err(error) = page.map_err(io::Error::from).and_then(|page| file.write_all(page.as_bytes()))
            {
                notice(format!("cannot write the report: {error}"));
            }
        }
    }
}

/// The words after `weyl`.
pub fn given_words() -> impl Iterator<Item = String> {
    std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned())
}
