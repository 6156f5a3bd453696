//! What the scheduler and a job's process say to each other.

use std::{
    collections::BTreeMap,
    io::{self, Read, Write},
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use weyl_coordinator::{Call, Error, Notice, Terms};
use weyl_protocol::codec;

use crate::{progress::Progress, saver::Saving};

/// One job.
#[derive(Clone, Serialize, Deserialize)]
pub struct Order {
    /// The words after `weyl`, with all its settings.
    pub args: Vec<String>,
    pub files: BTreeMap<String, String>,
    pub saving: Option<Saving>,
    /// A server's job has its text form too, and private files.
    pub is_served: bool,
}

#[derive(Serialize, Deserialize)]
pub enum ToJob {
    /// The first message. All jobs of the process have this memory limit.
    Setup(Terms, Option<u64>),
    Order(Order),
    Notice(Notice),
    Save,
    Stop(Error),
}

#[derive(Serialize, Deserialize)]
pub enum FromJob {
    Call(Call),
    /// Also a sign of life.
    Progress(Progress),
    /// The answer to [`ToJob::Save`].
    Saved,
    /// For the user.
    Say(String),
    /// The outcome as JSON, and whether the process is fit for another job.
    Ended(String, bool),
}

pub fn write(mut to: impl Write, message: &impl Serialize) -> io::Result<()> {
    let body = codec::encode_bare(message).map_err(io::Error::other)?;
    let length = (body.len() as u64).to_le_bytes();
    // Most are short, and one write wakes the reader once.
    match body.len() < 1 << 16 {
        true => to.write_all(&[&length[..], &body].concat()),
        false => to.write_all(&length).and_then(|()| to.write_all(&body)),
    }
}

pub fn read<T: DeserializeOwned>(from: &mut impl Read) -> io::Result<T> {
    let (mut length, mut body) = ([0; size_of::<u64>()], Vec::new());
    from.read_exact(&mut length)?;
    from.take(u64::from_le_bytes(length)).read_to_end(&mut body)?;
    codec::decode_bare(&body).map_err(io::Error::other)
}
