//! A directory that several runs share.

use std::fs;

use tempfile::TempDir;

/// The length of a checkpoint that holds nothing.
const EMPTY_CHECKPOINT: u64 = 76;

pub struct Scratch(TempDir);

/// The absolute path of a file of the repository.
pub fn source(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A copy of the files in a folder of `tests/data`.
    pub fn copy_of(folder: &str) -> Self {
        let copy = Self::new();
        for entry in fs::read_dir(source(&format!("tests/data/{folder}"))).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), copy.0.path().join(entry.file_name())).unwrap();
        }
        copy
    }

    pub fn root(&self) -> &str {
        self.0.path().to_str().unwrap()
    }

    pub fn path(&self, name: &str) -> String {
        format!("{}/{name}", self.root())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Writes a file, and gives its path.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// Whether a checkpoint of this name holds any work.
    pub fn holds_work(&self, name: &str) -> bool {
        fs::metadata(self.path(name)).is_ok_and(|file| file.len() > EMPTY_CHECKPOINT)
    }

    /// Every file with its bytes, by name.
    pub fn contents(&self) -> Vec<(String, Vec<u8>)> {
        let names =
            fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut files: Vec<_> = names.map(|name| (name.clone(), self.read(&name))).collect();
        files.sort();
        files
    }
}
