//! When and where one job's checkpoints are written.

use std::{
    ffi::OsString,
    fs,
    path::Path,
    sync::Arc,
    thread,
    time::{Duration, Instant},
};

use serde::{Deserialize, Serialize};
use weyl_commands::Failure;
use weyl_coordinator::{CheckpointDirectory, CheckpointError, Memo};

use crate::host::Host;

/// The process of a job whose scheduler was killed holds its lock for a moment longer.
const LOCK_PATIENCE: Duration = Duration::from_secs(5);

/// Who decides about a checkpoint directory.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Place {
    /// The user named it. It is claimed at once, and holds the result in the end.
    Named(OsString),
    /// One of many in a batch or a server. It is made only if the job runs long, and removed when it is done.
    Scratch(OsString),
}

/// Where and when a job is saved.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Saving {
    /// The directory.
    pub place: Place,
    /// The time until the first checkpoint.
    pub first: Duration,
    /// The time between later ones.
    pub every: Duration,
}

pub struct Saver {
    place: Place,
    identity: [u8; 32],
    directory: Option<CheckpointDirectory>,
    pub memo: Memo,
    wait: Duration,
    every: Duration,
    pub last: Instant,
    /// The checkpoints that held new work.
    pub saves: u64,
    host: Arc<dyn Host>,
}

impl Saver {
    pub fn open(
        Saving { place, first, every }: Saving,
        identity: [u8; 32],
        host: Arc<dyn Host>,
    ) -> Result<Self, Failure> {
        let (memo, last) = (Memo::default(), Instant::now());
        let mut saver =
            Self { place, identity, directory: None, memo, wait: first, every, last, saves: 0, host };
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

    fn path(&self) -> &Path {
        let (Place::Named(path) | Place::Scratch(path)) = &self.place;
        path.as_ref()
    }

    fn lock(&self) -> Result<(CheckpointDirectory, Memo), CheckpointError> {
        let start = Instant::now();
        loop {
            match CheckpointDirectory::open(self.path(), self.identity, |message| self.host.notice(&message))
            {
                Err(CheckpointError::InUse(_))
                    if matches!(self.place, Place::Scratch(_)) && start.elapsed() < LOCK_PATIENCE =>
                {
                    thread::sleep(Duration::from_millis(20))
                }
                opened => return opened,
            }
        }
    }

    /// Saves now. A failure is reported and the job goes on: its work is worth more than the checkpoint.
    fn save(&mut self) -> bool {
        let has_changed = self.memo.has_changed();
        let saved = match &self.directory {
            Some(directory) => directory.save(&self.memo),
            None => self.lock().and_then(|(directory, _)| self.directory.insert(directory).save(&self.memo)),
        };
        self.last = Instant::now();
        if has_changed && !matches!(saved, Ok(false)) {
            (self.wait, self.saves) = (self.every, self.saves + u64::from(saved.is_ok()));
        }
        saved.map_err(|error| self.host.notice(&format!("{error}; the checkpoint before it is kept"))).is_ok()
    }

    /// Saves now, and says so: whoever asked needs to know when the process may be killed.
    pub fn save_aloud(&mut self) {
        if self.save() {
            self.host.notice(&format!("saved a checkpoint in {}", self.path().display()));
        }
    }

    pub fn save_if_due(&mut self) {
        if self.last.elapsed() >= self.wait && self.memo.has_changed() {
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
