//! Stands for `ranks.rs` in a build without MPI.

use std::ops::ControlFlow;

use weyl_commands::Failure;
use weyl_protocol::{Link, LinkError};

use super::{
    marks::{Launched, refuse_copies},
    purpose::Started,
};
use crate::signals::Signals;

pub enum Ranks {}

pub fn join(launched: &Launched, _: &Started, _: &Signals) -> Result<ControlFlow<i32, Ranks>, Failure> {
    Err(refuse_copies(launched, "this build has no MPI: rebuild with `--features mpi`"))
}

impl Ranks {
    pub fn workers(&self) -> usize {
        match *self {}
    }

    pub fn agree_on(&self, _: &str, _: &[u8]) -> Result<(), Failure> {
        match *self {}
    }

    pub fn link(&self, _: Option<usize>, _: Option<u64>) -> Result<Box<dyn Link + Send>, Failure> {
        match *self {}
    }

    pub fn dismiss(&self) -> Result<(), LinkError> {
        match *self {}
    }

    pub fn finish(self, _: i32) {}
}
