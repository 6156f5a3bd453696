//! Files that survive a crash.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    os::unix::fs::OpenOptionsExt,
    path::Path,
};

/// Who may use a new file.
#[derive(Clone, Copy, Debug)]
pub enum Access {
    /// Whoever the umask lets.
    Usual = 0o666,
    /// Its owner alone.
    Private = 0o600,
}

/// Writes a file so that a crash at any moment leaves the old content or the new, whole and on disk.
/// With `keep_old_as`, the old content moves there.
pub fn write_atomically(
    path: &Path,
    access: Access,
    keep_old_as: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let partial = path.with_added_extension("partial");
    let file = File::options().write(true).create(true).truncate(true).mode(access as u32).open(&partial);
    let written = file.map(BufWriter::new).and_then(|mut out| {
        write(&mut out)?;
        out.into_inner()?.sync_all()
    });
    if written.is_err() {
        // It only takes up room, which may be what ran out.
        let _ = fs::remove_file(&partial);
        return written;
    }
    if let Some(old) = keep_old_as.filter(|_| path.exists()) {
        fs::rename(path, old)?;
    }
    fs::rename(&partial, path)?;
    File::open(path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new(".")))?
        .sync_all()
}
