//! `weyl gb`.

use clap::{Args, ValueEnum};
use weyl_coordinator::{Ground, Job};
use weyl_ideals::Operation;
use weyl_syntax::Problem;

use super::{
    parametric::parametric_basis,
    problem::{ideal_of, is_local, local_ideal_of, module_of, rational, variables},
};
use crate::{answer::Answer, failure::Failure, inputs::Inputs};

#[derive(Clone, Debug, Args)]
pub struct Gb {
    /// The problem file, @NAME, or - for standard input
    pub file: String,
    /// Intersect the ideal with the subalgebra that lacks these variables
    #[arg(long, value_name = "x,y,..")]
    eliminate: Option<String>,
    /// Take the two-sided ideal of the generators
    #[arg(long)]
    two_sided: bool,
    /// For a file with parameters: a basis for every value of them, not only the generic one
    #[arg(long, conflicts_with_all = ["eliminate", "two_sided"])]
    comprehensive: bool,
    /// How to find a standard basis for a local or mixed order [default: lazard]
    #[arg(long, value_enum, conflicts_with_all = ["eliminate", "two_sided", "comprehensive"])]
    method: Option<Method>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Method {
    /// Homogenize, and use all workers
    Lazard,
    /// Mora's division, on one worker
    Mora,
}

impl Gb {
    pub fn is_plain(&self) -> bool {
        self.eliminate.is_none() && !self.two_sided
    }

    pub async fn answer<F: Ground>(
        &self,
        problem: Problem<F>,
        inputs: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        if self.comprehensive && problem.parameters == 0 {
            return Err(Failure::BadInput("--comprehensive needs a file with `parameters:`".into()));
        } else if problem.parameters > 0 && self.is_plain() {
            return parametric_basis(
                rational(inputs, &self.file, "a basis with parameters")?,
                self.comprehensive,
                job,
            )
            .await;
        }
        if is_local(&problem) && self.is_plain() {
            let generators = weyl_dmodules::standard_basis(
                job,
                &local_ideal_of(&problem)?,
                self.method == Some(Method::Mora),
            )
            .await?;
            return Ok(Answer::of_basis("minimal standard basis", Problem { generators, ..problem }));
        } else if self.method.is_some() {
            return Err(Failure::BadInput(
                "--method needs an ideal and an order with a variable below 1, such as ds".into(),
            ));
        }
        let eliminated =
            self.eliminate.as_ref().map(|list| variables(&problem, "--eliminate", list)).transpose()?;
        let generators = if !self.is_plain() {
            weyl_ideals::eliminate(
                job,
                &ideal_of(&problem)?,
                &eliminated.unwrap_or_default(),
                self.two_sided,
                &problem.names,
            )
            .await?
        } else if problem.shape.is_some() {
            weyl_ideals::operate(job, &module_of(&problem)?, Operation::Basis).await?
        } else {
            weyl_ideals::reduced_basis(job, &ideal_of(&problem)?).await?
        };
        Ok(Answer::of_basis("reduced Gröbner basis", Problem { generators, ..problem }))
    }
}
