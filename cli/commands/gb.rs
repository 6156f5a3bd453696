//! `weyl gb`.

use clap::Args;
use weyl_coordinator::{Ground, Job};
use weyl_syntax::Problem;

use super::ideal_of;
use crate::{answer::Answer, failure::Failure};

#[derive(Clone, Debug, Args)]
pub struct Gb {
    /// The problem file, or - for standard input
    pub file: String,
}

impl Gb {
    pub async fn answer<F: Ground>(&self, problem: Problem<F>, job: &Job) -> Result<Answer, Failure> {
        let generators = weyl_dmodules::reduced_basis(job, &ideal_of(&problem)).await?;
        let mut answer = Answer::default();
        answer.basis("reduced Gröbner basis", Problem { generators, ..problem });
        Ok(answer)
    }
}
