//! The results file, by which a second run skips what is done.

use std::{
    collections::HashMap,
    fs::{File, OpenOptions},
    io::{self, BufRead, BufReader, Write},
    os::unix::fs::{FileExt, MetadataExt},
    path::PathBuf,
    sync::Arc,
};

use serde_json::Value;

use crate::host::Host;

/// The finished jobs of a batch.
pub struct Journal {
    file: Option<File>,
    /// What earlier runs found, by key.
    answers: HashMap<String, Value>,
    host: Arc<dyn Host>,
}

impl Journal {
    /// Reads the file, or creates it. Without one, nothing is kept.
    pub fn open(path: Option<PathBuf>, host: Arc<dyn Host>) -> io::Result<Self> {
        let Some(path) = path else { return Ok(Self { file: None, answers: HashMap::new(), host }) };
        let mut file = OpenOptions::new().create(true).read(true).append(true).open(path)?;
        // A line that a crash cut short is no JSON, so its job is done again.
        let records = BufReader::new(&file)
            .split(b'\n')
            .map_while(Result::ok)
            .filter_map(|line| serde_json::from_slice(&line).ok());
        // The output of a batch may serve as its journal, and has lines for failures too.
        let answers = records
            .filter(|record: &Value| record["status"] == 0 && record["answer"].is_object())
            .filter_map(|mut record| Some((record["key"].as_str()?.to_owned(), record["answer"].take())))
            .collect();
        let mut last = [b'\n'];
        file.read_at(&mut last, file.metadata()?.len().saturating_sub(1))?;
        if last != [b'\n'] {
            file.write_all(b"\n")?;
        }
        Ok(Self { file: Some(file), answers, host })
    }

    /// Tells this file from any other, and from a later one of the same name.
    pub(super) fn origin(&self) -> Option<String> {
        let file = self.file.as_ref()?.metadata().ok()?;
        Some(format!("{} {:?}", file.ino(), file.created().ok()))
    }

    pub(super) fn answer(&self, key: &str) -> Option<Value> {
        self.answers.get(key).cloned()
    }

    pub(super) fn record(&mut self, line: &str) {
        if let Some(Err(error)) =
            self.file.as_mut().map(|file| file.write_all(line.as_bytes()).and_then(|()| file.sync_data()))
        {
            self.host.notice(&format!("cannot record finished jobs any more: {error}"));
            self.file = None;
        }
    }
}
