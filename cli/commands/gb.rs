//! `weyl gb`.

use clap::Args;
use weyl_coordinator::{Ground, Ideal, Job};
use weyl_syntax::{AnyProblem, Problem};

use crate::{answer::Answer, failure::Failure, inputs::Inputs};

#[derive(Clone, Debug, Args)]
pub struct Gb {
    /// The problem file, or - for standard input
    pub file: String,
}

impl Gb {
    pub async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        match inputs.problem(&self.file)? {
            AnyProblem::Modular(problem) => self.over(problem, job).await,
            AnyProblem::Rational(problem) => self.over(problem, job).await,
        }
    }

    async fn over<F: Ground>(&self, problem: Problem<F>, job: &Job) -> Result<Answer, Failure> {
        let ideal = Ideal::new(problem.algebra.clone(), problem.generators);
        let generators = weyl_dmodules::reduced_basis(job, &ideal).await?;
        let mut answer = Answer::default();
        answer.basis("reduced Gröbner basis", Problem { generators, ..problem });
        Ok(answer)
    }
}
