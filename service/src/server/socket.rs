//! The server's socket file.

use std::{
    fs::{self, File},
    io::ErrorKind,
    os::unix::{
        fs::{FileTypeExt, MetadataExt},
        net::UnixListener,
    },
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

use rustix::{fs::Mode, process::umask};
use weyl_client::{Client, Error};
use weyl_commands::Failure;

const PROBE_PATIENCE: Duration = Duration::from_millis(200);

/// Dropping it removes the file, unless another has taken its place.
pub struct Socket {
    path: PathBuf,
    identity: Option<(u64, u64)>,
}

fn identity(path: &Path) -> Option<(u64, u64)> {
    fs::symlink_metadata(path).ok().map(|file| (file.dev(), file.ino()))
}

/// Keeps other servers from making or removing a socket in this folder meanwhile. Some file systems have no
/// locks, and another program may hold this one, so it is not insisted on.
fn lock_folder(path: &Path) -> Option<File> {
    let folder = File::open(std::path::absolute(path).ok()?.parent()?).ok()?;
    for _ in 0..200 {
        match folder.try_lock() {
            Err(fs::TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(10)),
            _ => break,
        }
    }
    Some(folder)
}

impl Socket {
    /// Listens on a socket that only its owner can open. One left by a dead server is replaced.
    pub fn bind(path: &Path) -> Result<(Self, UnixListener), Failure> {
        let refuse = |why: String| Failure::BadInput(format!("cannot listen on {}: {why}", path.display()));
        let _lock = lock_folder(path);
        match fs::symlink_metadata(path) {
            Ok(file) if !file.file_type().is_socket() => {
                return Err(refuse("a file of that name exists".into()));
            }
            Ok(_) => match Client::new(path).with_patience(PROBE_PATIENCE).list() {
                Err(Error::Connection(_, error)) if error.kind() == ErrorKind::ConnectionRefused => {
                    fs::remove_file(path).map_err(|error| refuse(error.to_string()))?
                }
                // It may be the socket of another user's server.
                Err(Error::Connection(_, error)) if error.kind() != ErrorKind::TimedOut => {
                    return Err(refuse(error.to_string()));
                }
                _ => return Err(refuse("a server is already running there".into())),
            },
            Err(_) => {}
        }
        // Changing the mode after binding would leave a moment in which anyone could connect.
        let usual = umask(Mode::from_raw_mode(0o177));
        let listener = UnixListener::bind(path);
        umask(usual);
        let listener = listener.map_err(|error| refuse(error.to_string()))?;
        Ok((Self { path: path.into(), identity: identity(path) }, listener))
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        let _lock = lock_folder(&self.path);
        if identity(&self.path) == self.identity {
            // The next server copes with one that is left.
            let _ = fs::remove_file(&self.path);
        }
    }
}
