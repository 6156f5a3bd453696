//! The server's socket file.

use std::{
    fs,
    io::ErrorKind,
    os::unix::{
        fs::FileTypeExt,
        net::{UnixListener, UnixStream},
    },
    path::{Path, PathBuf},
};

use rustix::{fs::Mode, process::umask};
use weyl_commands::Failure;

/// Dropping it removes the file.
pub struct Socket(PathBuf);

impl Socket {
    /// Listens on a socket that only its owner can open. One left by a dead server is replaced.
    pub fn bind(path: &Path) -> Result<(Self, UnixListener), Failure> {
        let refuse = |why: String| Failure::BadInput(format!("cannot listen on {}: {why}", path.display()));
        match fs::symlink_metadata(path) {
            Ok(file) if !file.file_type().is_socket() => {
                return Err(refuse("a file of that name exists".into()));
            }
            Ok(_) => match UnixStream::connect(path) {
                Ok(_) => return Err(refuse("a server is already running there".into())),
                Err(error) if error.kind() == ErrorKind::ConnectionRefused => {
                    fs::remove_file(path).map_err(|error| refuse(error.to_string()))?
                }
                // It may be the socket of another user's server.
                Err(error) => return Err(refuse(error.to_string())),
            },
            Err(_) => {}
        }
        // Changing the mode after binding would leave a moment in which anyone could connect.
        let usual = umask(Mode::from_raw_mode(0o177));
        let listener = UnixListener::bind(path);
        umask(usual);
        listener.map(|listener| (Self(path.into()), listener)).map_err(|error| refuse(error.to_string()))
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        // The next server copes with one that is left.
        let _ = fs::remove_file(&self.0);
    }
}
