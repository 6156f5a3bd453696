//! The commands that compute. Each reads its input, calls the mathematics and words the answer.

mod annihilator;
mod bfunction;
mod bideal;
mod example;
mod gb;
mod images;
mod invariants;
mod local;
mod minpoly;
mod modules;
mod parametric;
mod points;
mod polynomials;
mod problem;
mod sets;
mod stafford;
mod stratify;
mod weighted;

use clap::Subcommand;
use weyl_coordinator::Job;
use weyl_syntax::AnyProblem;

use crate::{answer::Answer, failure::Failure, inputs::Inputs};

pub use polynomials::numbers;
pub use problem::ideal_of;

#[derive(Clone, Debug, Subcommand)]
pub enum Command {
    /// The reduced Gröbner basis of a left ideal or submodule
    #[command(after_help = "Example: weyl gb @bm:cusp")]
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
    #[command(after_help = "Example: weyl initial @gauss --weight 1")]
    Initial(weighted::Weighted),
    /// The b-function of an ideal for a weight
    #[command(after_help = "Example: weyl indicial @gauss --weight 1")]
    Indicial(weighted::Indicial),
    /// The normal form of an element, its membership and its cofactors
    #[command(after_help = "Example: weyl reduce @gauss --of 'x*Dx^3' --cofactors")]
    Reduce(modules::Reduce),
    /// The relations among the generators, or the kernel of a module map
    #[command(visible_alias = "kernel", after_help = "Example: weyl syzygies @partials")]
    Syzygies(modules::Syzygies),
    /// The intersection of ideals or submodules
    #[command(after_help = "Example: weyl intersect @gauss @airy")]
    Intersect(modules::Intersect),
    /// The intersection of an ideal with the polynomials in one element, or in several that commute
    #[command(after_help = "Example: weyl minpoly @sl2 --of '4*e*f + h^2 - 2*h'")]
    Minpoly(minpoly::Minpoly),
    /// The Gel'fand-Kirillov dimension, holonomicity and holonomic rank of the quotient
    #[command(after_help = "Example: weyl dimension @gauss")]
    Dimension(problem::File),
    /// The characteristic ideal
    #[command(after_help = "Example: weyl characteristic @gauss")]
    Characteristic(problem::File),
    /// The singular locus
    #[command(after_help = "Example: weyl singular-locus @gauss")]
    SingularLocus(problem::File),
    /// The restriction to a coordinate subspace
    #[command(after_help = "Example: weyl restrict @exponential --along t")]
    Restrict(images::Restrict),
    /// The integral over some variables
    #[command(after_help = "Example: weyl integrate @exponential --over t")]
    Integrate(images::Integrate),
    /// A cyclic generator of a holonomic module, with its annihilator
    #[command(after_help = "Example: weyl cyclic @three-copies")]
    Cyclic(problem::File),
    /// Two generators for a left ideal of a Weyl algebra
    #[command(after_help = "Example: weyl stafford @partials")]
    Stafford(problem::File),
    /// Every b-function of a family, with the parameters at which it occurs
    #[command(after_help = "Example: weyl stratify 'x^3 + a*x + b + y^2' --parameters a,b")]
    Stratify(stratify::Stratify),
    /// Mora's division with its unit and quotients, or division over power series
    #[command(after_help = "Example: weyl divide @local --of 'Dx^2' --degree 4")]
    Divide(local::Divide),
    /// The local cohomology of an ideal with an isolated zero at the origin, and its standard basis
    #[command(after_help = "Example: weyl cohomology @jacobian")]
    Cohomology(problem::File),
    /// Print a ready-made problem
    #[command(after_help = "Example: weyl example gkz:1,1,1:0,1,2")]
    Example(example::Show),
}

/// Calls a method that is generic in the field with the problem in the command's file.
macro_rules! over_its_field {
    ($command:ident . $method:ident, $inputs:ident, $job:ident) => {
        match $inputs.problem(&$command.file)? {
            AnyProblem::Modular(problem) => $command.$method(problem, $inputs, $job).await,
            AnyProblem::Rational(problem) => $command.$method(problem, $inputs, $job).await,
        }
    };
}

impl Command {
    /// The file whose basis is all that the command asks for.
    pub fn plain_basis_of(&self) -> Option<&str> {
        match self {
            Self::Gb(gb) if gb.is_plain() => Some(&gb.file),
            _ => None,
        }
    }

    /// The files and the ready-made problems that the command reads.
    pub fn files(&self) -> Vec<&str> {
        match self {
            Self::Gb(gb::Gb { file, .. })
            | Self::Initial(weighted::Weighted { file, .. })
            | Self::Indicial(weighted::Indicial { common: weighted::Weighted { file, .. }, .. })
            | Self::Divide(local::Divide { file, .. })
            | Self::Reduce(modules::Reduce { file, .. })
            | Self::Minpoly(minpoly::Minpoly { file, .. })
            | Self::Restrict(images::Restrict { common: images::Common { file, .. }, .. })
            | Self::Integrate(images::Integrate { common: images::Common { file, .. }, .. }) => vec![file],
            Self::Cohomology(one)
            | Self::Dimension(one)
            | Self::Characteristic(one)
            | Self::SingularLocus(one)
            | Self::Cyclic(one)
            | Self::Stafford(one) => vec![&one.file],
            Self::Stratify(command) => command.files(),
            Self::Example(_) => Vec::new(),
            Self::Syzygies(modules::Syzygies { file, modulo }) => {
                [file].into_iter().chain(modulo).map(String::as_str).collect()
            }
            Self::Intersect(modules::Intersect { file, others }) => {
                [file].into_iter().chain(others).map(String::as_str).collect()
            }
            Self::Bfunction(bfunction::BFunction { input, .. })
            | Self::Bideal(input)
            | Self::Annihilator(annihilator::Annihilator { input, .. }) => input.files(),
        }
    }

    pub async fn answer(&self, inputs: Inputs, job: &Job) -> Result<Answer, Failure> {
        let inputs = &inputs.with_examples(&self.files(), job).await?;
        let mut answer = match self {
            Self::Gb(command) => over_its_field!(command.answer, inputs, job),
            Self::Bfunction(command) => command.answer(inputs, job).await,
            Self::Bideal(input) => bideal::answer(input, inputs, job).await,
            Self::Annihilator(command) => command.answer(inputs, job).await,
            Self::Initial(command) => over_its_field!(command.initial, inputs, job),
            Self::Indicial(weighted::Indicial { common, at: None }) => {
                over_its_field!(common.indicial, inputs, job)
            }
            Self::Indicial(weighted::Indicial { common, at: Some(at) }) => {
                common.local_indicial(at, inputs, job).await
            }
            Self::Divide(command) => over_its_field!(command.answer, inputs, job),
            Self::Cohomology(command) => over_its_field!(command.cohomology, inputs, job),
            Self::Reduce(command) => over_its_field!(command.answer, inputs, job),
            Self::Syzygies(command) => over_its_field!(command.answer, inputs, job),
            Self::Intersect(command) => over_its_field!(command.answer, inputs, job),
            Self::Minpoly(command) => over_its_field!(command.answer, inputs, job),
            Self::Dimension(command) => over_its_field!(command.dimension, inputs, job),
            Self::Characteristic(command) => over_its_field!(command.characteristic, inputs, job),
            Self::SingularLocus(command) => over_its_field!(command.singular_locus, inputs, job),
            Self::Restrict(command) => command.answer(inputs, job).await,
            Self::Integrate(command) => command.answer(inputs, job).await,
            Self::Stratify(command) => command.answer(inputs, job).await,
            Self::Example(command) => command.answer(job).await,
            Self::Cyclic(command) => command.cyclic(inputs, job).await,
            Self::Stafford(command) => command.stafford(inputs, job).await,
        }?;
        answer.certainty(job);
        Ok(answer)
    }
}
