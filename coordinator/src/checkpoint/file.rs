//! The bytes of a checkpoint. docs/checkpoints.md gives the format.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    sync::Arc,
};

use super::{Entries, Entry, Key, Memo};

const MAGIC: [u8; 8] = *b"weylckpt";
const VERSION: u32 = 1;

/// Why bytes are not a checkpoint that this build can use.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    Damaged,
    Version(u32),
}

/// Gives the checksum.
pub(super) fn write(out: &mut dyn Write, problem: &Key, memo: &Memo) -> io::Result<Key> {
    let mut hasher = blake3::Hasher::new();
    let mut put = |bytes: &[u8]| {
        hasher.update(bytes);
        out.write_all(bytes)
    };
    put(&[&MAGIC[..], &VERSION.to_le_bytes(), problem].concat())?;
    let entries = memo.0.entries.lock().clone();
    for (key, entry) in entries {
        let fresh;
        let bytes = match &*entry {
            Entry::Encoded(bytes) => bytes,
            Entry::Live(encode) => {
                fresh = encode().map_err(io::Error::other)?;
                &fresh
            }
        };
        put(&[&key[..], &(bytes.len() as u64).to_le_bytes()].concat())?;
        put(bytes)?;
    }
    let checksum = hasher.finalize().into();
    out.write_all(&checksum as &Key).map(|()| checksum)
}

/// The problem that a file is about, and its memo.
pub(super) fn read(bytes: &[u8]) -> Result<(Key, Memo), Flaw> {
    let (content, checksum) = bytes.split_last_chunk::<32>().ok_or(Flaw::Damaged)?;
    let rest =
        content.strip_prefix(&MAGIC).filter(|_| blake3::hash(content) == *checksum).ok_or(Flaw::Damaged)?;
    let (version, rest) = rest.split_first_chunk().ok_or(Flaw::Damaged)?;
    if u32::from_le_bytes(*version) != VERSION {
        return Err(Flaw::Version(u32::from_le_bytes(*version)));
    }
    let (problem, rest) = rest.split_first_chunk().ok_or(Flaw::Damaged)?;
    let entries = entries(rest).ok_or(Flaw::Damaged)?;
    let entries = Entries {
        read_from: (!entries.is_empty()).then_some(*checksum),
        entries: entries.into(),
        changed: false.into(),
    };
    Ok((*problem, Memo(Arc::new(entries))))
}

fn entries(mut bytes: &[u8]) -> Option<BTreeMap<Key, Arc<Entry>>> {
    let mut entries = BTreeMap::new();
    while !bytes.is_empty() {
        let (key, rest) = bytes.split_first_chunk()?;
        let (length, rest) = rest.split_first_chunk()?;
        let entry;
        (entry, bytes) = rest.split_at_checked(u64::from_le_bytes(*length).try_into().ok()?)?;
        entries.insert(*key, Arc::new(Entry::Encoded(entry.to_vec())));
    }
    Some(entries)
}
