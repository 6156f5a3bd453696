//! Removes the records of ended jobs, by their age or their size.

use std::{
    fs,
    path::Path,
    thread,
    time::{Duration, Instant},
};

use super::board::Board;

/// A result stays at least this long, so that the client that waits for it has it.
const GRACE: Duration = Duration::from_secs(2);
const LEAST_PAUSE: Duration = Duration::from_secs(1);
/// Looking takes at most one part in this many of the time.
const DUTY: u32 = 100;

/// What a server keeps of the jobs that have ended. By default, all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Retention {
    /// How long.
    pub age: Option<Duration>,
    /// How many bytes, of the latest.
    pub size: Option<u64>,
}

fn size(path: &Path) -> u64 {
    let length = |path: &Path| fs::symlink_metadata(path).map_or(0, |file| file.len());
    fs::read_dir(path)
        .map_or_else(|_| length(path), |files| files.flatten().map(|file| length(&file.path())).sum())
}

impl Retention {
    /// Prunes now and then, for as long as the server runs.
    pub(super) fn enforce(self, board: &Board) {
        while (self.age.is_some() || self.size.is_some()) && !board.is_stopping() {
            let start = Instant::now();
            self.prune(board);
            thread::sleep(LEAST_PAUSE.max(start.elapsed() * DUTY));
        }
    }

    fn prune(self, board: &Board) {
        let mut ended = Vec::new();
        for (id, paths) in board.store.files().unwrap_or_default() {
            let result = paths.iter().find(|path| path.extension().is_some_and(|kind| kind == "result"));
            if let Some(written) = result.and_then(|result| fs::metadata(result).ok()?.modified().ok()) {
                ended.push((
                    written.elapsed().unwrap_or_default(),
                    id,
                    paths.iter().map(|path| size(path)).sum::<u64>(),
                ));
            }
        }
        ended.sort_unstable();
        let (mut total, mut removed) = (0, Vec::new());
        for (age, id, bytes) in ended {
            total += bytes;
            let is_due =
                self.age.is_some_and(|most| age > most) || self.size.is_some_and(|most| total > most);
            if is_due && age > GRACE && board.forget(id) {
                board.store.remove(id);
                removed.push(id);
            }
        }
        if !removed.is_empty() {
            removed.sort_unstable();
            board.store.remove_pointers(&removed);
        }
    }
}
