//! The server's files: a record for each accepted job and one for each result.

use std::{
    fs::{self, DirBuilder, File, TryLockError},
    io,
    os::unix::fs::DirBuilderExt,
    path::PathBuf,
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use weyl_client::{JobId, Outcome, Submission};
use weyl_commands::Failure;
use weyl_coordinator::write_atomically;

const VERSION: u32 = 1;
const JOB: &str = "job";
const RESULT: &str = "result";

#[derive(Serialize, Deserialize)]
struct Record<T> {
    version: u32,
    content: T,
}

pub struct Store {
    root: PathBuf,
    lock: File,
}

impl Store {
    pub fn open(root: PathBuf) -> Result<Self, Failure> {
        let refuse = |why: String| {
            Failure::BadInput(format!("cannot use the state directory {}: {why}", root.display()))
        };
        let lock = DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&root)
            .and_then(|()| File::create(root.join("lock")));
        let lock = lock.map_err(|error| refuse(error.to_string()))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(refuse("another server is using it".into()));
        }
        Ok(Self { root, lock })
    }

    /// Lets the next server have the directory.
    pub fn release(&self) {
        // The end of the process releases it in any case.
        let _ = self.lock.unlock();
    }

    fn path(&self, id: JobId, kind: &str) -> PathBuf {
        self.root.join(format!("{id}.{kind}"))
    }

    /// The directory of a job's checkpoints.
    pub fn checkpoint(&self, id: JobId) -> PathBuf {
        self.path(id, "checkpoint")
    }

    /// Every job that was ever accepted, by rising number, and whether it has ended.
    pub fn scan(&self) -> io::Result<Vec<(JobId, bool)>> {
        let mut jobs = Vec::new();
        for entry in fs::read_dir(&self.root)? {
            let id = entry?
                .file_name()
                .to_str()
                .and_then(|name| name.strip_suffix(JOB)?.strip_suffix('.')?.parse().ok());
            jobs.extend(id.map(|id| (id, self.path(id, RESULT).exists())));
        }
        jobs.sort_unstable();
        Ok(jobs)
    }

    fn write(&self, id: JobId, kind: &str, content: &impl Serialize) -> Result<(), Failure> {
        let record = Record { version: VERSION, content };
        let written =
            write_atomically(&self.path(id, kind), None, |out| Ok(serde_json::to_writer(out, &record)?));
        written
            .map_err(|error| Failure::Other(format!("cannot store the {kind} record of job {id}: {error}")))
    }

    fn read<T: DeserializeOwned>(&self, id: JobId, kind: &str) -> Result<T, Failure> {
        let unreadable =
            |why: String| Failure::Other(format!("cannot read the {kind} record of job {id}: {why}"));
        let bytes = fs::read(self.path(id, kind)).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Failure::BadInput(format!("there is no job {id}")),
            _ => unreadable(error.to_string()),
        })?;
        match serde_json::from_slice(&bytes).map_err(|error| unreadable(error.to_string()))? {
            Record { version: VERSION, content } => Ok(content),
            Record { version, .. } => Err(unreadable(format!("format version {version} needs a newer weyl"))),
        }
    }

    pub fn accept(&self, id: JobId, submission: &Submission) -> Result<(), Failure> {
        self.write(id, JOB, submission)
    }

    pub fn submission(&self, id: JobId) -> Result<Submission, Failure> {
        self.read(id, JOB)
    }

    pub fn finish(&self, id: JobId, outcome: &Outcome) -> Result<(), Failure> {
        self.write(id, RESULT, outcome)?;
        // Usually there is none.
        let _ = fs::remove_dir_all(self.checkpoint(id));
        Ok(())
    }

    pub fn outcome(&self, id: JobId) -> Result<Outcome, Failure> {
        self.read(id, RESULT)
    }

    /// The exit status of a job that has ended, without building its answer.
    pub fn status(&self, id: JobId) -> Result<i32, Failure> {
        #[derive(Deserialize)]
        struct StatusOnly {
            status: i32,
        }
        self.read(id, RESULT).map(|StatusOnly { status }| status)
    }
}
