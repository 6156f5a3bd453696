//! One copy of what several simulated workers hold.
//!
//! Each worker still builds its own rows and sheets, so that their cost is measured. It then drops them for
//! those of the worker that came first.

use std::{
    any::Any,
    cell::Cell,
    hash::{DefaultHasher, Hash, Hasher},
    sync::{Arc, Weak},
};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

thread_local! {
    static SAVED: Cell<u64> = const { Cell::new(0) };
}

/// The rows and sheets of the workers of one process.
#[derive(Default)]
pub struct Commons(Mutex<FxHashMap<[u64; 2], Weak<dyn Any + Send + Sync>>>);

impl Commons {
    /// The bytes that this thread did not have to keep, since it last asked.
    pub fn take_saved_bytes() -> u64 {
        SAVED.take()
    }

    pub(super) fn keep<T: Any + Send + Sync>(&self, name: impl Hash, bytes: usize, value: Arc<T>) -> Arc<T> {
        let mut hasher = DefaultHasher::new();
        name.hash(&mut hasher);
        let name = [0, 1].map(|half| {
            hasher.write_u8(half);
            hasher.finish()
        });
        let mut kept = self.0.lock();
        if let Some(Ok(earlier)) = kept.get(&name).and_then(Weak::upgrade).map(Arc::downcast) {
            SAVED.set(SAVED.get() + bytes as u64);
            return earlier;
        }
        if kept.len() == kept.capacity() {
            kept.retain(|_, value| value.strong_count() > 0);
            let alive = kept.len();
            kept.reserve(alive);
        }
        kept.insert(name, Arc::<T>::downgrade(&value));
        value
    }
}
