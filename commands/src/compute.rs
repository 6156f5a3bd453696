//! What a command is.

use weyl_coordinator::Job;

use crate::{answer::Answer, failure::Failure, inputs::Inputs};

/// The arguments of a command. Their comments are its `--help`.
pub trait Compute {
    /// The files and the ready-made problems that it reads.
    fn files(&self) -> Vec<&str>;

    /// Reads them, calls the mathematics, and words the result.
    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure>;
}
