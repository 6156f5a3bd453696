//! The commands that compute. Each reads its input, calls the mathematics and words the answer.

mod annihilator;
mod bfunction;
mod bideal;
mod gb;
mod polynomials;
mod weighted;

use clap::Subcommand;
use weyl_coordinator::{Ideal, Job};
use weyl_engine::Field;
use weyl_syntax::{AnyProblem, Problem};

use crate::{answer::Answer, failure::Failure, inputs::Inputs};

#[derive(Clone, Debug, Subcommand)]
pub enum Command {
    /// The reduced Gröbner basis of a left ideal
    #[command(after_help = "Example: weyl gb examples/cusp.weyl")]
    Gb(gb::Gb),
    /// The Bernstein-Sato polynomial of a polynomial, or of the ideal of several
    #[command(after_help = "Example: weyl bfunction 'x^4 + y^5 + x*y^4'")]
    Bfunction(bfunction::BFunction),
    /// The Bernstein-Sato ideal of several polynomials
    #[command(after_help = "Example: weyl bideal x y 'x + y'")]
    Bideal(polynomials::Polynomials),
    /// The annihilator of f^s
    #[command(after_help = "Example: weyl annihilator 'x^2 + y^3'")]
    Annihilator(annihilator::Annihilator),
    /// The initial ideal for the weight (-w, w)
    #[command(after_help = "Example: weyl initial examples/gauss.weyl --weight 1")]
    Initial(weighted::Weighted),
    /// The b-function of an ideal for a weight
    #[command(after_help = "Example: weyl indicial examples/gauss.weyl --weight 1")]
    Indicial(weighted::Weighted),
}

/// Calls a method that is generic in the field with the problem in the command's file.
macro_rules! over_its_field {
    ($command:ident . $method:ident, $inputs:ident, $job:ident) => {
        match $inputs.problem(&$command.file)? {
            AnyProblem::Modular(problem) => $command.$method(problem, $job).await,
            AnyProblem::Rational(problem) => $command.$method(problem, $job).await,
        }
    };
}

fn ideal_of<F: Field>(problem: &Problem<F>) -> Ideal<F> {
    Ideal::new(problem.algebra.clone(), problem.generators.clone())
}

impl Command {
    /// The files that the command reads.
    pub fn files(&self) -> Vec<&str> {
        match self {
            Self::Gb(gb::Gb { file, .. })
            | Self::Initial(weighted::Weighted { file, .. })
            | Self::Indicial(weighted::Weighted { file, .. }) => vec![file],
            Self::Bfunction(bfunction::BFunction { input, .. })
            | Self::Bideal(input)
            | Self::Annihilator(annihilator::Annihilator { input, .. }) => input.files(),
        }
    }

    /// The command and its own arguments.
    pub fn words(&self) -> String {
        format!("{self:?}")
    }

    pub async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        let mut answer = match self {
            Self::Gb(command) => over_its_field!(command.answer, inputs, job),
            Self::Bfunction(command) => command.answer(inputs, job).await,
            Self::Bideal(input) => bideal::answer(input, inputs, job).await,
            Self::Annihilator(command) => command.answer(inputs, job).await,
            Self::Initial(command) => over_its_field!(command.initial, inputs, job),
            Self::Indicial(command) => over_its_field!(command.indicial, inputs, job),
        }?;
        answer.certainty(job);
        Ok(answer)
    }
}
