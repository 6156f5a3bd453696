//! What a job has achieved, kept so that it can be saved and resumed.
//!
//! A checkpoint is a memo. Each entry is a basis under way or a finished sub-computation, named by the
//! hash of everything that determines it. A resumed job runs from its beginning and finds the entries
//! as it asks for them, so algorithms need no code for resuming, and any pool of workers will do.
//!
//! The types inside entries are part of the file format: to change one is to make a new version.

mod atomic;
mod directory;
mod file;

use std::{
    collections::BTreeMap,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use parking_lot::Mutex;
use serde::{Serialize, de::DeserializeOwned};
use weyl_protocol::codec::{self, CodecError};

pub use atomic::{Access, write_atomically};
pub use directory::{CheckpointDirectory, CheckpointError};

/// Names an entry.
pub(crate) type Key = [u8; 32];

enum Entry {
    /// Read from a file.
    Encoded(Vec<u8>),
    /// Encoded only if it is saved. Basis elements are shared with the computation, not copied.
    Live(Box<dyn Fn() -> Result<Vec<u8>, CodecError> + Send + Sync>),
}

/// The achievements of one job. Another thread can save them, whatever the job is doing.
#[derive(Clone, Default)]
pub struct Memo(Arc<Entries>);

#[derive(Default)]
struct Entries {
    entries: Mutex<BTreeMap<Key, Arc<Entry>>>,
    changed: AtomicBool,
    /// The checksum of the file, if that held anything.
    read_from: Option<Key>,
}

impl Memo {
    /// The number of bases and results that it holds.
    pub fn len(&self) -> usize {
        self.0.entries.lock().len()
    }

    /// Whether it holds nothing.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether it has gained anything since it was last saved.
    pub fn has_changed(&self) -> bool {
        self.0.changed.load(Relaxed)
    }

    /// Whether it came from a file that held anything.
    pub(crate) fn is_resumed(&self) -> bool {
        self.0.read_from.is_some()
    }

    pub(crate) fn key(question: &impl Serialize) -> Option<Key> {
        codec::encode_bare(question).ok().map(|bytes| blake3::hash(&bytes).into())
    }

    /// An entry from the file. One that does not decode is computed again.
    pub(crate) fn get<T: DeserializeOwned>(&self, key: &Key) -> Option<T> {
        let entry = self.0.entries.lock().get(key)?.clone();
        match &*entry {
            Entry::Encoded(bytes) => codec::decode_bare(bytes).ok(),
            Entry::Live(_) => None,
        }
    }

    pub(crate) fn put(&self, key: Key, value: impl Serialize + Send + Sync + 'static) {
        self.0
            .entries
            .lock()
            .insert(key, Arc::new(Entry::Live(Box::new(move || codec::encode_bare(&value)))));
        self.0.changed.store(true, Relaxed);
    }

    pub(crate) fn remove(&self, key: &Key) {
        self.0.entries.lock().remove(key);
    }
}
