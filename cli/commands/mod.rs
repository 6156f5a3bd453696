//! The commands that compute. Each reads its input, calls the mathematics and words the answer.

mod gb;

use clap::Subcommand;
use weyl_coordinator::Job;

use crate::{answer::Answer, failure::Failure, inputs::Inputs};

#[derive(Clone, Debug, Subcommand)]
pub enum Command {
    /// The reduced Gröbner basis of a left ideal
    #[command(after_help = "Example: weyl gb examples/cusp.weyl")]
    Gb(gb::Gb),
}

impl Command {
    /// The files that the command reads.
    pub fn files(&self) -> Vec<&str> {
        match self {
            Self::Gb(gb) => vec![&gb.file],
        }
    }

    /// The command and its own arguments.
    pub fn words(&self) -> String {
        format!("{self:?}")
    }

    pub async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        let mut answer = match self {
            Self::Gb(gb) => gb.answer(inputs, job).await?,
        };
        answer.certainty(job);
        Ok(answer)
    }
}
