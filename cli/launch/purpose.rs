//! What this process was started to do, as far as its role among several depends on that.

use std::{num::NonZero, time::Duration};

/// What it has to do with other copies.
pub enum Need {
    Workers,
    /// It computes nothing, but one answer is enough.
    OneCopy,
    /// `--help` and `--version` work anywhere.
    Nothing,
}

#[cfg_attr(not(feature = "mpi"), allow(dead_code, reason = "most of it is for other ranks"))]
pub struct Started {
    pub need: Need,
    /// All in which two ranks that both have it must agree, each with its name.
    pub problem: Vec<(&'static str, String)>,
    pub files: Vec<String>,
    pub threads: Option<NonZero<usize>>,
    pub memory_limit: Option<u64>,
    pub heartbeat: Duration,
}
