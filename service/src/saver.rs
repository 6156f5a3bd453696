//! When and where one job's checkpoints are written.

use std::{
    fs,
    path::PathBuf,
    sync::Arc,
    time::{Duration, Instant},
};

use weyl_commands::Failure;
use weyl_coordinator::{CheckpointDirectory, CheckpointError, Memo};

use crate::host::Host;

/// Who decides about a checkpoint directory.
#[derive(Clone, Debug)]
pub enum Place {
    /// The user named it. It is claimed at once, and holds the result in the end.
    Named(PathBuf),
    /// One of many in a batch or a server. It is made only if the job runs long, and removed when it is done.
    Scratch(PathBuf),
}

pub struct Saver {
    place: Place,
    identity: [u8; 32],
    directory: Option<CheckpointDirectory>,
    pub memo: Memo,
    every: Duration,
    last: Instant,
    host: Arc<dyn Host>,
}

impl Saver {
    pub fn open(
        place: Place,
        identity: [u8; 32],
        every: Duration,
        host: Arc<dyn Host>,
    ) -> Result<Self, Failure> {
        let mut saver = Self {
            place,
            identity,
            directory: None,
            memo: Memo::default(),
            every,
            last: Instant::now(),
            host,
        };
        if matches!(saver.place, Place::Named(_)) || saver.path().exists() {
            let (directory, memo) = saver.lock().map_err(|error| Failure::BadInput(error.to_string()))?;
            (saver.directory, saver.memo) = (Some(directory), memo);
            match saver.memo.len() {
                0 => _ = saver.save(),
                parts => saver.host.notice(&format!(
                    "resumed from the checkpoint in {} ({parts} saved parts)",
                    saver.path().display()
                )),
            }
        }
        Ok(saver)
    }

    fn path(&self) -> &PathBuf {
        let (Place::Named(path) | Place::Scratch(path)) = &self.place;
        path
    }

    fn lock(&self) -> Result<(CheckpointDirectory, Memo), CheckpointError> {
        CheckpointDirectory::open(self.path(), self.identity, |message| self.host.notice(&message))
    }

    /// Saves now. A failure is reported and the job goes on: its work is worth more than the checkpoint.
    fn save(&mut self) -> bool {
        let saved = match &self.directory {
            Some(directory) => directory.save(&self.memo),
            None => self.lock().and_then(|(directory, _)| self.directory.insert(directory).save(&self.memo)),
        };
        self.last = Instant::now();
        saved.map_err(|error| self.host.notice(&format!("{error}; the checkpoint before it is kept"))).is_ok()
    }

    /// Saves now, and says so: whoever asked needs to know when the process may be killed.
    pub fn save_aloud(&mut self) {
        if self.save() {
            self.host.notice(&format!("saved a checkpoint in {}", self.path().display()));
        }
    }

    pub fn save_if_due(&mut self) {
        if self.last.elapsed() >= self.every && self.memo.has_changed() {
            self.save();
        }
    }

    /// The job has ended. `may_resume` says that it stopped short of its answer for no fault of its own.
    pub fn close(mut self, may_resume: bool) {
        match &self.place {
            Place::Scratch(path) if !may_resume => {
                drop(self.directory.take().map(|_locked| fs::remove_dir_all(path)))
            }
            _ if !self.memo.has_changed() => {}
            Place::Named(_) if may_resume => self.save_aloud(),
            _ => _ = self.save(),
        }
    }
}
