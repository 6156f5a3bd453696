//! `weyl initial` and `weyl indicial`.

use clap::Args;
use weyl_coordinator::{Ground, Job};
use weyl_dmodules as dmodules;
use weyl_syntax::Problem;

use super::{
    polynomials::numbers,
    problem::{graded, ideal_of},
};
use crate::{answer::Answer, failure::Failure, inputs::Inputs, roots};

#[derive(Clone, Debug, Args)]
pub struct Weighted {
    /// The problem file, or - for standard input
    pub file: String,
    /// The weight w: one rational number for each x, in the declared order
    #[arg(long, value_name = "W")]
    weight: String,
}

impl Weighted {
    pub async fn initial<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let generators =
            dmodules::initial_ideal(job, &ideal_of(&problem)?, &numbers("--weight", &self.weight)?).await?;
        Ok(Answer::of_basis("initial ideal", Problem { generators, ..graded(problem) }))
    }

    pub async fn indicial<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let b = dmodules::indicial_polynomial(job, &ideal_of(&problem)?, &numbers("--weight", &self.weight)?)
            .await?;
        let mut answer = Answer::default();
        roots::report(&mut answer, "b-function for the weight", &b);
        Ok(answer)
    }
}
