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
            let of_kind =
                |kind: &str| paths.iter().find(|path| path.extension().is_some_and(|own| own == kind));
            let bytes = |kind| of_kind(kind).map_or(0, |path| size(path));
            // A result without a job may be anybody's file.
            if let Some(written) =
                of_kind("result").and_then(|result| fs::metadata(result).ok()?.modified().ok())
                && (of_kind("job").is_some() || board.store.result(id).is_ok())
            {
                ended.push((
                    written.elapsed().unwrap_or_default(),
                    id,
                    bytes("job") + bytes("result"),
                    bytes("checkpoint"),
                ));
            }
        }
        ended.sort_unstable();
        // The latest are kept first, and every result before any checkpoint.
        let (mut room, mut removed) = (self.size.unwrap_or(u64::MAX), Vec::new());
        let mut fits = |bytes: u64| room.checked_sub(bytes).map(|left| room = left).is_some();
        ended.retain(|&(age, id, records, _)| {
            let is_due = self.age.is_some_and(|most| age > most) || !fits(records);
            if is_due && age > GRACE && board.forget(id) {
                board.store.remove(id);
                removed.push(id);
            }
            !is_due
        });
        ended
            .into_iter()
            .filter(|(.., checkpoint)| !fits(*checkpoint))
            .for_each(|(_, id, ..)| board.store.remove_checkpoint(id));
        if !removed.is_empty() {
            removed.sort_unstable();
            board.store.remove_pointers(&removed);
        }
    }
}
