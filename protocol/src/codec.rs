//! Frames: four bytes of magic, a version, and bincode. No other module names bincode.

use bincode::{config, enc::write::SizeWriter};
use serde::{Serialize, de::DeserializeOwned};

const MAGIC: [u8; 4] = *b"weyl";
/// Raise this whenever a message changes.
const VERSION: u16 = 3;
const HEADER: usize = MAGIC.len() + size_of::<u16>();

/// The largest frame.
pub(crate) const MAX_FRAME_BYTES: usize = 16 << 30;

/// Why a value and its frame could not be turned into each other.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CodecError {
    /// The bytes do not start as a frame does.
    #[error("the message is not from weyl")]
    Foreign,
    /// The frame is of another version.
    #[error("the message has protocol version {0}, and this build has {VERSION}")]
    Version(u16),
    /// The frame is larger than 16 GiB.
    #[error("a message is larger than the limit of {} GiB", MAX_FRAME_BYTES >> 30)]
    TooLarge,
    /// The content does not fit the type.
    #[error("a message is damaged: {0}")]
    Damaged(String),
}

const fn format() -> impl config::Config {
    config::standard().with_limit::<MAX_FRAME_BYTES>()
}

/// The frame of a value.
pub fn encode(value: &impl Serialize) -> Result<Vec<u8>, CodecError> {
    append([&MAGIC[..], &VERSION.to_le_bytes()].concat(), value)
}

/// The bytes of a value, for formats that have a header of their own.
pub fn encode_bare(value: &impl Serialize) -> Result<Vec<u8>, CodecError> {
    append(Vec::new(), value)
}

fn append(mut frame: Vec<u8>, value: &impl Serialize) -> Result<Vec<u8>, CodecError> {
    bincode::serde::encode_into_std_write(value, &mut frame, format())
        .map_err(|e| CodecError::Damaged(e.to_string()))?;
    if frame.len() > MAX_FRAME_BYTES { Err(CodecError::TooLarge) } else { Ok(frame) }
}

/// The length that a value's frame would have.
pub fn frame_length(value: &impl Serialize) -> usize {
    let mut counter = SizeWriter::default();
    // Counting cannot fail for a value that can be encoded, and the figure is only reported.
    let _ = bincode::serde::encode_into_writer(value, &mut counter, format());
    HEADER + counter.bytes_written
}

/// The value in a frame. Memory grows only with the bytes read, whatever lengths they claim.
pub fn decode<T: DeserializeOwned>(frame: &[u8]) -> Result<T, CodecError> {
    let Some((&[w, e, y, l, low, high], body)) = frame.split_first_chunk::<HEADER>() else {
        return Err(CodecError::Foreign);
    };
    match ([w, e, y, l], u16::from_le_bytes([low, high])) {
        (MAGIC, VERSION) if frame.len() <= MAX_FRAME_BYTES => {}
        (MAGIC, VERSION) => return Err(CodecError::TooLarge),
        (MAGIC, other) => return Err(CodecError::Version(other)),
        _ => return Err(CodecError::Foreign),
    }
    decode_bare(body)
}

/// The inverse of [`encode_bare`].
pub fn decode_bare<T: DeserializeOwned>(body: &[u8]) -> Result<T, CodecError> {
    match bincode::serde::borrow_decode_from_slice(body, format()) {
        Ok((value, read)) if read == body.len() => Ok(value),
        Ok(_) => Err(CodecError::Damaged("bytes follow its end".into())),
        Err(error) => Err(CodecError::Damaged(error.to_string())),
    }
}
