//! What the binary does with its command line, one action in each file.

pub mod batch;
pub mod manual;
pub mod remote;
pub mod serve;
pub mod single;
pub mod speedup;
pub mod step;
