//! `weyl initial`.

use clap::Args;
use weyl_coordinator::{Ground, Job};
use weyl_syntax::{Problem, over_its_field};

use crate::{
    answer::Answer,
    arguments::{
        numbers::numbers,
        problem::{graded, ideal_of, refuse_reversed_pairs},
    },
    compute::Compute,
    failure::Failure,
    inputs::Inputs,
};

/// The initial ideal for the weight (-w, w)
#[derive(Clone, Debug, Args)]
#[command(after_help = "Example: weyl initial @gauss --weight 1")]
pub struct Initial {
    /// The problem file, @NAME, or - for standard input
    file: String,
    /// The weight w: one rational number for each x, in the declared order
    #[arg(long, value_name = "W")]
    weight: String,
}

impl Compute for Initial {
    fn files(&self) -> Vec<&str> {
        vec![&self.file]
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        over_its_field!(inputs.problem(&self.file)?, problem => self.solve(problem, job).await)
    }
}

impl Initial {
    async fn solve<F: Ground>(&self, problem: Problem<F>, job: &Job) -> Result<Answer, Failure> {
        refuse_reversed_pairs(&problem)?;
        let generators =
            weyl_dmodules::initial_ideal(job, &ideal_of(&problem)?, &numbers("--weight", &self.weight)?)
                .await?;
        Ok(Answer::of_basis("initial ideal", Problem { generators, ..graded(problem) }))
    }
}
