//! `weyl annihilator`.

use clap::{Args, ValueEnum};
use weyl_coordinator::Job;
use weyl_dmodules::{self as dmodules, AnnihilatorMethod};

use super::polynomials::{Polynomials, operators};
use crate::{answer::Answer, failure::Failure, inputs::Inputs};

#[derive(Clone, Debug, Args)]
pub struct Annihilator {
    #[command(flatten)]
    pub input: Polynomials,
    /// The elimination that finds it
    #[arg(long, value_enum, default_value_t = Method::BrianconMaisonobe)]
    method: Method,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Method {
    BrianconMaisonobe,
    OakuTakayama,
}

impl Annihilator {
    pub async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        let (problem, mut answer) = self.input.read(inputs)?;
        let method = match self.method {
            Method::BrianconMaisonobe => AnnihilatorMethod::BrianconMaisonobe,
            Method::OakuTakayama => AnnihilatorMethod::OakuTakayama,
        };
        let basis = dmodules::annihilator(job, &problem.generators, method).await?;
        answer.basis("annihilator of f^s", operators(&problem.names, problem.generators.len(), basis)?);
        Ok(answer)
    }
}
