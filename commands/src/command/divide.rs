//! `weyl divide`.

use clap::Args;
use weyl_coordinator::{Ground, Job};
use weyl_syntax::{Problem, Ring, over_its_field};

use crate::{
    answer::{Answer, rings::written_in},
    arguments::problem::local_ideal_of,
    compute::Compute,
    failure::Failure,
    inputs::Inputs,
};

/// Mora's division with its unit and quotients, or division over power series
#[derive(Clone, Debug, Args)]
#[command(after_help = "Example: weyl divide @local --of 'Dx^2' --degree 4")]
pub struct Divide {
    /// The problem whose generators are the divisors: a file, @NAME, or - for standard input
    file: String,
    /// The dividend
    #[arg(long, value_name = "P")]
    of: String,
    /// Divide over power series instead, and give the terms up to this total degree
    #[arg(long, value_name = "N")]
    degree: Option<u16>,
}

impl Compute for Divide {
    fn files(&self) -> Vec<&str> {
        vec![&self.file]
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        over_its_field!(inputs.problem(&self.file)?, problem => self.solve(problem, inputs, job).await)
    }
}

impl Divide {
    async fn solve<F: Ground>(
        &self,
        problem: Problem<F>,
        inputs: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let poly =
            weyl_syntax::read_poly(&inputs.source("--of", &self.of), &problem.names, &problem.algebra)?;
        let (ideal, mut answer) = (local_ideal_of(&problem)?, Answer::default());
        let mut parts = match self.degree {
            Some(degree) => written_in(
                &problem,
                &weyl_dmodules::approximate_division(job, &ideal, &poly, degree.into()).await?,
            ),
            None => written_in(&problem, &weyl_dmodules::mora_division(job, &ideal, &poly).await?),
        };
        let remainder = parts.remove(0);
        answer.ring(Ring::of(&problem)).key("variables", problem.names);
        match self.degree {
            Some(degree) => answer
                .remark(format!("P = Σ quotient·generator + remainder, each cut off above degree {degree}"))
                .key("degree", degree),
            None => answer.remark("unit·P = Σ quotient·generator + remainder").element(
                "unit",
                "unit",
                parts.remove(0).into(),
            ),
        };
        answer.polys("quotients", "quotients", parts).element("remainder", "remainder", remainder.into());
        Ok(answer)
    }
}
