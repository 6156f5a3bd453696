//! Files that survive a crash.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::Path,
};

/// Writes a file so that a crash at any moment leaves the old content or the new, whole and on disk.
/// With `keep_old_as`, the old content moves there.
pub fn write_atomically(
    path: &Path,
    keep_old_as: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let partial = path.with_added_extension("partial");
    let written = File::create(&partial).map(BufWriter::new).and_then(|mut out| {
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
