//! The bytes of a job's and of a result's record. docs/service.md gives the format.

use std::{
    io::{self, Write},
    ops::Range,
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::value::RawValue;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Record<'a> {
    version: u32,
    #[serde(borrow)]
    content: &'a RawValue,
    /// In a result: the hash of its job's record, and of that and the content. Older results have neither.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    job: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sum: Option<String>,
}

/// Why a record cannot be used.
pub enum Flaw {
    Garbled(String),
    Newer(u32),
}

pub fn hash(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_hex()[..32].into()
}

fn sum(job: &str, content: &RawValue) -> String {
    blake3::Hasher::new().update(job.as_bytes()).update(content.get().as_bytes()).finalize().to_hex()[..32]
        .into()
}

/// Writes a record. That of a result has the hash of its `job`.
pub fn write(out: &mut dyn Write, content: &impl Serialize, job: Option<String>) -> io::Result<()> {
    let content = &*serde_json::value::to_raw_value(content)?;
    let sum = job.as_ref().map(|job| sum(job, content));
    Ok(serde_json::to_writer(out, &Record { version: VERSION, content, job, sum })?)
}

/// A sound record.
pub struct Read<T> {
    pub content: T,
    /// Where that is in the bytes.
    pub place: Range<u64>,
    /// The hash of the job that it belongs to.
    pub job: Option<String>,
}

pub fn read<T: DeserializeOwned>(bytes: &[u8]) -> Result<Read<T>, Flaw> {
    let garbled = |error: serde_json::Error| Flaw::Garbled(error.to_string());
    let Record { version, content, job, sum: noted } = serde_json::from_slice(bytes).map_err(garbled)?;
    if version != VERSION {
        return Err(Flaw::Newer(version));
    } else if noted != job.as_ref().map(|job| sum(job, content)) {
        return Err(Flaw::Garbled("its checksum is wrong".into()));
    }
    let (content, start) = (content.get(), (content.get().as_ptr().addr() - bytes.as_ptr().addr()) as u64);
    Ok(Read {
        content: serde_json::from_str(content).map_err(garbled)?,
        place: start..start + content.len() as u64,
        job,
    })
}
