//! `weyl cohomology`.

use clap::Args;
use weyl_coordinator::{Ground, Job};
use weyl_syntax::{Datum, Problem, over_its_field};

use crate::{
    answer::{Answer, rings::written_in},
    arguments::problem::local_ideal_of,
    compute::Compute,
    failure::Failure,
    inputs::Inputs,
};

/// The local cohomology of an ideal with an isolated zero at the origin, and its standard basis
#[derive(Clone, Debug, Args)]
#[command(after_help = "Example: weyl cohomology @jacobian")]
pub struct Cohomology {
    /// The problem file, @NAME, or - for standard input
    file: String,
}

impl Compute for Cohomology {
    fn files(&self) -> Vec<&str> {
        vec![&self.file]
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        over_its_field!(inputs.problem(&self.file)?, problem => solve(problem, job).await)
    }
}

async fn solve<F: Ground>(problem: Problem<F>, job: &Job) -> Result<Answer, Failure> {
    let [classes, generators] = weyl_commutative::local_cohomology(job, &local_ideal_of(&problem)?).await?;
    let (classes, mut answer) = (written_in(&problem, &classes), Answer::default());
    answer.remark(format!("{} local cohomology classes, where x^a stands for [1/x^(a+1)]:", classes.len()));
    answer.lines(classes.iter().map(|class| format!("#   {class}")));
    answer.bind("classes", Datum::polys(&classes)).key("classes", classes);
    answer.basis("reduced standard basis", Problem { generators, ..problem });
    Ok(answer)
}
