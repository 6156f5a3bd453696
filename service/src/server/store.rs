//! The server's files: those of each job, which begin with its number, and the pointers to jobs.

use std::{
    collections::BTreeMap,
    fs::{self, DirBuilder, File, Permissions, TryLockError},
    io::{self, ErrorKind, Read, Seek, SeekFrom, Take, Write},
    os::unix::fs::{DirBuilderExt, FileExt, OpenOptionsExt, PermissionsExt},
    path::{Path, PathBuf},
};

use parking_lot::Mutex;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use weyl_client::{JobId, Submission};
use weyl_commands::Failure;
use weyl_coordinator::{Access, write_atomically};

use super::records::{self, Flaw};
use crate::outcome::Ending;

const JOB: &str = "job";
const RESULT: &str = "result";
const CHECKPOINT: &str = "checkpoint";
/// Holds the number of times that the job has been started and has saved nothing new.
const STARTS: &str = "starts";
/// In the order of removal. While the result is there, a job is not taken for unfinished.
const KINDS: [&str; 6] = [JOB, CHECKPOINT, STARTS, "job.partial", "result.partial", RESULT];
/// Pointers are named by one of these and a hash, and hold a job's number.
const TOKEN: &str = "token-";
const SAVED: &str = "saved-";
const LAST: &str = "last-number";
const LARGE_RECORD: u64 = 1 << 20;

pub struct Store {
    root: PathBuf,
    lock: File,
    /// The highest number that was ever given, and the file that has it too.
    last: Mutex<(JobId, File)>,
    /// Held by whoever has a large record in memory.
    reading: Mutex<()>,
}

/// Why a result cannot be given.
pub enum NoResult {
    /// It can be computed again.
    Garbled(Failure),
    Failed(Failure),
}

fn private(path: &Path) -> io::Result<File> {
    File::options()
        .read(true)
        .write(true)
        .create(true)
        .truncate(false)
        .mode(Access::Private as u32)
        .open(path)
}

fn number_in(path: &Path) -> Option<u64> {
    fs::read_to_string(path).ok()?.trim().parse().ok()
}

/// Of one width, so that a file which has held one needs no more room.
fn numeral(number: u64) -> String {
    format!("{number:>20}\n")
}

/// For what is only a help: it is not synced, and its loss is no failure.
fn jot(path: &Path, number: u64) {
    drop(private(path).and_then(|mut file| file.write_all(numeral(number).as_bytes())));
}

fn cannot_store(id: JobId, kind: &str, error: &io::Error) -> Failure {
    Failure::Other(format!("cannot store the {kind} record of job {id}: {error}"))
}

fn remove(path: &Path) {
    drop(fs::remove_file(path).or_else(|_| fs::remove_dir_all(path)));
}

impl Store {
    pub fn open(root: PathBuf) -> Result<Self, Failure> {
        let shown = root.display().to_string();
        let refuse =
            |why: String| Failure::BadInput(format!("cannot use the state directory {shown}: {why}"));
        let lock = DirBuilder::new()
            .recursive(true)
            .mode(0o700)
            .create(&root)
            .and_then(|()| private(&root.join("lock")));
        let lock = lock.map_err(|error| refuse(error.to_string()))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(refuse("another server is using it".into()));
        }
        let (noted, last) = (number_in(&root.join(LAST)), private(&root.join(LAST)));
        let store = Self {
            root,
            lock,
            reading: Mutex::default(),
            last: Mutex::new((0, last.map_err(|error| refuse(error.to_string()))?)),
        };
        let files = store.files().map_err(|error| refuse(error.to_string()))?;
        for path in files.values().flatten().filter(|path| !path.is_symlink()) {
            // An earlier release left that to the folder.
            drop(fs::set_permissions(
                path,
                Permissions::from_mode(if path.is_dir() { 0o700 } else { 0o600 }),
            ));
        }
        // On a full disk the results can still be given.
        drop(store.note_number(files.keys().copied().chain(noted).max().unwrap_or(0)));
        Ok(store)
    }

    /// Lets the next server have the directory.
    pub fn release(&self) {
        // The end of the process releases it in any case.
        let _ = self.lock.unlock();
    }

    fn path(&self, id: JobId, kind: &str) -> PathBuf {
        self.root.join(format!("{id}.{kind}"))
    }

    pub fn last_number(&self) -> JobId {
        self.last.lock().0
    }

    fn note_number(&self, id: JobId) -> io::Result<()> {
        let (last, file) = &mut *self.last.lock();
        *last = id.max(*last);
        file.write_all_at(numeral(*last).as_bytes(), 0).and_then(|()| file.sync_data())
    }

    /// The files of each job. The directory may hold anybody's others.
    pub fn files(&self) -> io::Result<BTreeMap<JobId, Vec<PathBuf>>> {
        let mut files = BTreeMap::<_, Vec<_>>::new();
        for entry in fs::read_dir(&self.root)? {
            let name = entry?.file_name();
            let parts =
                name.to_str().and_then(|name| name.split_once('.')).filter(|(_, kind)| KINDS.contains(kind));
            if let Some(id) = parts.and_then(|(id, _)| id.parse().ok()) {
                files.entry(id).or_default().push(self.root.join(name));
            }
        }
        Ok(files)
    }

    /// Every job that has its record, by rising number, and whether it has ended.
    pub fn scan(&self) -> io::Result<Vec<(JobId, bool)>> {
        let has = |id, paths: &[PathBuf], kind| paths.contains(&self.path(id, kind));
        let jobs = self.files()?.into_iter().filter(|(id, paths)| has(*id, paths, JOB));
        Ok(jobs.map(|(id, paths)| (id, has(id, &paths, RESULT))).collect())
    }

    fn write(
        &self,
        id: JobId,
        kind: &str,
        content: &impl Serialize,
        job: Option<String>,
    ) -> Result<(), Failure> {
        let write = |out: &mut dyn Write| records::write(out, content, job);
        write_atomically(&self.path(id, kind), Access::Private, None, write)
            .map_err(|error| cannot_store(id, kind, &error))
    }

    fn read<T: DeserializeOwned>(&self, id: JobId, kind: &str) -> Result<(records::Read<T>, File), NoResult> {
        let unreadable =
            |why: String| Failure::Other(format!("cannot read the {kind} record of job {id}: {why}"));
        let (mut bytes, mut _turn) = (Vec::new(), None);
        let file = File::open(self.path(id, kind)).and_then(|mut file| {
            _turn = (file.metadata()?.len() > LARGE_RECORD).then(|| self.reading.lock());
            file.read_to_end(&mut bytes).map(|_| file)
        });
        let file = file.map_err(|error| match error.kind() {
            ErrorKind::NotFound if kind == RESULT && self.path(id, JOB).exists() => {
                NoResult::Garbled(unreadable(error.to_string()))
            }
            ErrorKind::NotFound if (1..=self.last_number()).contains(&id) => {
                NoResult::Failed(Failure::BadInput(format!("there is no job {id} any more")))
            }
            ErrorKind::NotFound => NoResult::Failed(Failure::BadInput(format!("there is no job {id}"))),
            _ => NoResult::Failed(unreadable(error.to_string())),
        })?;
        records::read(&bytes).map(|read| (read, file)).map_err(|flaw| match flaw {
            Flaw::Garbled(why) => NoResult::Garbled(unreadable(why)),
            Flaw::Newer(version) => {
                NoResult::Failed(unreadable(format!("format version {version} needs a newer weyl")))
            }
        })
    }

    fn pointer(&self, kind: &str, name: &str) -> PathBuf {
        self.root.join(format!("{kind}{}", records::hash(name.as_bytes())))
    }

    pub fn accept(&self, id: JobId, submission: &Submission, token: Option<&str>) -> Result<(), Failure> {
        token.iter().for_each(|token| jot(&self.pointer(TOKEN, token), id));
        self.note_number(id).map_err(|error| cannot_store(id, JOB, &error))?;
        self.write(id, JOB, submission, None)
    }

    /// The last job with this token, if it is an equal one.
    pub fn twin(&self, submission: &Submission, token: &str) -> Option<JobId> {
        let id = number_in(&self.pointer(TOKEN, token))?;
        (self.submission(id).ok()? == *submission).then_some(id)
    }

    pub fn submission(&self, id: JobId) -> Result<Submission, Failure> {
        let read = self.read(id, JOB).map(|(read, _)| read.content);
        read.map_err(|(NoResult::Garbled(failure) | NoResult::Failed(failure))| failure)
    }

    /// The hash of a job's record, if that is sound.
    fn job_hash(&self, id: JobId) -> Option<String> {
        let bytes = fs::read(self.path(id, JOB)).ok()?;
        records::read::<Submission>(&bytes).ok().map(|_| records::hash(&bytes))
    }

    /// The directory of a job's checkpoints. It takes over those that an ended job with the same key has left.
    pub fn checkpoint(&self, id: JobId, key: &str) -> PathBuf {
        let (own, pointer) = (self.path(id, CHECKPOINT), self.pointer(SAVED, key));
        if let Some(earlier) =
            number_in(&pointer).filter(|earlier| !own.exists() && self.path(*earlier, RESULT).exists())
        {
            drop(fs::rename(self.path(earlier, CHECKPOINT), &own));
            remove(&pointer);
        }
        own
    }

    /// Leaves a job's checkpoints to the next with this key, unless a twin has left larger ones. Returns whether
    /// there are any.
    pub fn bequeath(&self, id: JobId, key: &str) -> bool {
        let pointer = self.pointer(SAVED, key);
        let size = |id: &JobId| Some(fs::metadata(self.path(*id, CHECKPOINT).join(CHECKPOINT)).ok()?.len());
        let twin = number_in(&pointer).filter(|twin| *twin != id && self.path(*twin, RESULT).exists());
        let mut heirs: Vec<_> = twin.into_iter().chain([id]).filter(|id| size(id).is_some()).collect();
        heirs.sort_by_key(size);
        let best = heirs.pop().inspect(|best| jot(&pointer, *best));
        heirs.into_iter().for_each(|id| self.remove_checkpoint(id));
        best.is_some()
    }

    pub fn starts(&self, id: JobId) -> u64 {
        number_in(&self.path(id, STARTS)).unwrap_or(0)
    }

    pub fn note_starts(&self, id: JobId, starts: u64) {
        if starts == 0 { remove(&self.path(id, STARTS)) } else { jot(&self.path(id, STARTS), starts) }
    }

    pub fn finish(&self, id: JobId, outcome: &Ending) -> Result<(), Failure> {
        let written = self.write(id, RESULT, outcome, Some(self.job_hash(id).unwrap_or_default()));
        self.note_starts(id, 0);
        // A limit or a fault leaves work for a later job.
        if written.is_ok() && !matches!(outcome.status, 1 | 3) {
            self.remove_checkpoint(id);
        }
        written
    }

    /// The exit status of a job that has ended, and its outcome as JSON, which is left in the file.
    pub fn result(&self, id: JobId) -> Result<(i32, Take<File>), NoResult> {
        #[derive(Deserialize)]
        struct StatusOnly {
            status: i32,
        }
        let (records::Read { content: StatusOnly { status }, place, job }, mut file) =
            self.read(id, RESULT)?;
        if job.zip(self.job_hash(id)).is_some_and(|(noted, job)| noted != job) {
            return Err(NoResult::Garbled(Failure::Other(format!(
                "the result record of job {id} is that of another job"
            ))));
        }
        file.seek(SeekFrom::Start(place.start))
            .map_err(|error| NoResult::Failed(Failure::Other(error.to_string())))?;
        Ok((status, file.take(place.end - place.start)))
    }

    pub fn remove_checkpoint(&self, id: JobId) {
        remove(&self.path(id, CHECKPOINT));
    }

    /// Removes all that there is of a job.
    pub fn remove(&self, id: JobId) {
        KINDS.iter().for_each(|kind| remove(&self.path(id, kind)));
    }

    /// Removes the pointers to those of these jobs, which are in order.
    pub fn remove_pointers(&self, removed: &[JobId]) {
        for path in fs::read_dir(&self.root).into_iter().flatten().flatten().map(|entry| entry.path()) {
            let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
            if [TOKEN, SAVED].iter().any(|kind| name.strip_prefix(kind).is_some_and(|hash| hash.len() == 32))
                && number_in(&path).is_some_and(|id| removed.binary_search(&id).is_ok())
            {
                remove(&path);
            }
        }
    }
}
