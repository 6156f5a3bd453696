//! `weyl syzygies`.

use clap::Args;
use weyl_coordinator::{Ground, Job};
use weyl_ideals::{Operation, operate};
use weyl_syntax::{Problem, Shape, over_its_field};

use crate::{
    answer::Answer,
    arguments::problem::{companion, graded, module_of},
    compute::Compute,
    failure::Failure,
    inputs::Inputs,
};

/// The relations among the generators, or the kernel of a module map
#[derive(Clone, Debug, Args)]
#[command(visible_alias = "kernel", after_help = "Example: weyl syzygies @partials")]
pub struct Syzygies {
    /// The problem file, @NAME, or - for standard input
    file: String,
    /// Give the kernel of the map into the quotient by the submodule in this file
    #[arg(long, value_name = "FILE")]
    modulo: Option<String>,
}

impl Compute for Syzygies {
    fn files(&self) -> Vec<&str> {
        [&self.file].into_iter().chain(&self.modulo).map(String::as_str).collect()
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        over_its_field!(inputs.problem(&self.file)?, problem => self.solve(problem, inputs, job).await)
    }
}

impl Syzygies {
    async fn solve<F: Ground>(
        &self,
        problem: Problem<F>,
        inputs: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let problem = graded(problem);
        let modulo = self
            .modulo
            .as_ref()
            .map(|file| companion(&problem, inputs, file))
            .transpose()?
            .unwrap_or_default();
        let module = module_of(&problem)?;
        if problem.generators.is_empty() {
            return Err(Failure::BadInput("syzygies need at least one generator".into()));
        }
        let shape = Some(Shape { rank: problem.generators.len() / module.rank, order: module.order });
        let generators = operate(job, &module, Operation::Kernel(&modulo)).await?;
        Ok(Answer::of_basis(
            if self.modulo.is_some() { "kernel" } else { "syzygies" },
            Problem { generators, shape, ..problem },
        ))
    }
}
