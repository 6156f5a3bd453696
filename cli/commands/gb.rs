//! `weyl gb`.

use clap::Args;
use weyl_coordinator::{Ground, Job};
use weyl_dmodules::{self as dmodules, Operation};
use weyl_syntax::Problem;

use super::{
    problem::{ideal_of, module_of, rational, variables},
    stratify::parametric_basis,
};
use crate::{answer::Answer, failure::Failure, inputs::Inputs};

#[derive(Clone, Debug, Args)]
pub struct Gb {
    /// The problem file, or - for standard input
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
}

impl Gb {
    pub async fn answer<F: Ground>(
        &self,
        problem: Problem<F>,
        inputs: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        if self.comprehensive && problem.parameters == 0 {
            return Err(Failure::BadInput("--comprehensive needs a file with `parameters:`".into()));
        } else if problem.parameters > 0 && self.eliminate.is_none() && !self.two_sided {
            return parametric_basis(
                rational(inputs, &self.file, "a basis with parameters")?,
                self.comprehensive,
                job,
            )
            .await;
        }
        let eliminated =
            self.eliminate.as_ref().map(|list| variables(&problem, "--eliminate", list)).transpose()?;
        let generators = if eliminated.is_some() || self.two_sided {
            dmodules::eliminate(
                job,
                &ideal_of(&problem)?,
                &eliminated.unwrap_or_default(),
                self.two_sided,
                &problem.names,
            )
            .await?
        } else if problem.shape.is_some() {
            dmodules::operate(job, &module_of(&problem)?, Operation::Basis).await?
        } else {
            dmodules::reduced_basis(job, &ideal_of(&problem)?).await?
        };
        Ok(Answer::of_basis("reduced Gröbner basis", Problem { generators, ..problem }))
    }
}
