//! `weyl intersect`.

use clap::Args;
use weyl_coordinator::{Ground, Job};
use weyl_ideals::{Operation, operate};
use weyl_syntax::{Problem, over_its_field};

use crate::{
    answer::Answer,
    arguments::problem::{companion, graded, module_of},
    compute::Compute,
    failure::Failure,
    inputs::Inputs,
};

/// The intersection of ideals or submodules
#[derive(Clone, Debug, Args)]
#[command(after_help = "Example: weyl intersect @gauss @airy")]
pub struct Intersect {
    /// The problem file, @NAME, or - for standard input
    file: String,
    /// Further files with the same algebra
    #[arg(required = true, value_name = "OTHER")]
    others: Vec<String>,
}

impl Compute for Intersect {
    fn files(&self) -> Vec<&str> {
        [&self.file].into_iter().chain(&self.others).map(String::as_str).collect()
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        over_its_field!(inputs.problem(&self.file)?, problem => self.solve(problem, inputs, job).await)
    }
}

impl Intersect {
    async fn solve<F: Ground>(
        &self,
        problem: Problem<F>,
        inputs: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let mut problem = graded(problem);
        for other in
            self.others.iter().map(|file| companion(&problem, inputs, file)).collect::<Result<Vec<_>, _>>()?
        {
            problem.generators = operate(job, &module_of(&problem)?, Operation::Intersection(&other)).await?;
        }
        Ok(Answer::of_basis("intersection", problem))
    }
}
