//! The directory that holds a job's last two checkpoints.

use std::{
    fs::{self, File, TryLockError},
    io::{self, ErrorKind},
    path::{Path, PathBuf},
    sync::atomic::Ordering::Relaxed,
};

use super::{
    Access, Key, Memo,
    file::{self, Flaw},
    write_atomically,
};

const LATEST: &str = "checkpoint";
const PREVIOUS: &str = "checkpoint.previous";

/// Why a checkpoint directory cannot be used. Nothing in it has been changed.
#[derive(Debug, thiserror::Error)]
pub enum CheckpointError {
    /// It belongs to another command or input.
    #[error("{} is a checkpoint of another problem; choose another directory", .0.display())]
    OtherProblem(PathBuf),
    /// It is from a later release.
    #[error("{} has format version {}, which needs a newer weyl", .0.display(), .1)]
    Newer(PathBuf, u32),
    /// Another process has it.
    #[error("the checkpoint directory {} is in use by another run", .0.display())]
    InUse(PathBuf),
    /// The system refused.
    #[error("cannot use the checkpoint {}: {}", .0.display(), .1)]
    Io(PathBuf, io::Error),
}

/// A job's checkpoint directory, locked for as long as this lives.
pub struct CheckpointDirectory {
    path: PathBuf,
    problem: Key,
    _lock: File,
}

impl CheckpointDirectory {
    /// Creates or opens the directory for the problem with this hash, and reads the newest sound
    /// checkpoint. Damaged files are set aside, and `notice` is told of each.
    pub fn open(
        path: &Path,
        problem: [u8; 32],
        mut notice: impl FnMut(String),
    ) -> Result<(Self, Memo), CheckpointError> {
        let at = |path: &Path| {
            let path = path.to_owned();
            move |error| CheckpointError::Io(path, error)
        };
        let lock =
            fs::create_dir_all(path).and_then(|()| File::create(path.join("lock"))).map_err(at(path))?;
        // Some cluster file systems have no locks, and that must not stop a run.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(CheckpointError::InUse(path.into()));
        }
        let (mut damaged, mut found) = (Vec::new(), Memo::default());
        for name in [LATEST, PREVIOUS].map(|name| path.join(name)) {
            match fs::read(&name).as_deref().map(file::read) {
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => return Err(at(&name)(io::Error::new(error.kind(), error.to_string()))),
                Ok(Err(Flaw::Damaged)) => damaged.push(name),
                Ok(Err(Flaw::Version(version))) => return Err(CheckpointError::Newer(name, version)),
                Ok(Ok((other, _))) if other != problem => return Err(CheckpointError::OtherProblem(name)),
                Ok(Ok((_, memo))) => {
                    found = memo;
                    break;
                }
            }
        }
        for name in damaged {
            let aside = (1..)
                .map(|n| path.join(format!("damaged-{n}")))
                .find(|aside| !aside.exists())
                .unwrap_or_default();
            fs::rename(&name, &aside).map_err(at(&name))?;
            notice(format!("{} is damaged, and was set aside as {}", name.display(), aside.display()));
        }
        Ok((Self { path: path.into(), problem, _lock: lock }, found))
    }

    /// Writes the memo, and says whether it differs from what the run began with. If that fails, the checkpoints before it are untouched.
    pub fn save(&self, memo: &Memo) -> Result<bool, CheckpointError> {
        let latest = self.path.join(LATEST);
        // First, since the job goes on while this writes.
        memo.0.changed.store(false, Relaxed);
        let mut checksum = None;
        let written = write_atomically(&latest, Access::Usual, Some(&self.path.join(PREVIOUS)), |out| {
            file::write(out, &self.problem, memo).map(|written| checksum = Some(written))
        });
        written
            .inspect_err(|_| memo.0.changed.store(true, Relaxed))
            .map(|()| checksum != memo.0.read_from)
            .map_err(|error| CheckpointError::Io(latest, error))
    }
}
