//! `weyl bideal`.

use clap::Args;
use weyl_commutative::{factor, primitive};
use weyl_coordinator::Job;
use weyl_engine::{Algebra, Order, Poly, Rationals};
use weyl_ideals::polys;
use weyl_syntax::write_poly;

use crate::{
    answer::{Answer, rings::commutative, roots},
    arguments::polynomials::Polynomials,
    compute::Compute,
    failure::Failure,
    inputs::Inputs,
};

/// The Bernstein-Sato ideal of several polynomials
#[derive(Clone, Debug, Args)]
#[command(after_help = "Example: weyl bideal x y 'x + y'")]
pub struct Bideal {
    #[command(flatten)]
    input: Polynomials,
}

impl Compute for Bideal {
    fn files(&self) -> Vec<&str> {
        self.input.files()
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        let (problem, mut answer) = self.input.read(inputs)?;
        let generators = weyl_dmodules::bernstein_sato_ideal(job, &problem.generators).await?;
        let names: Vec<_> = (1..=problem.generators.len()).map(|i| format!("s{i}")).collect();
        let algebra = Algebra::commutative(Rationals, Order::degrevlex(names.len()));

        let mut factored = Vec::new();
        for generator in &generators {
            let scaled = |factor: Poly<Rationals>| {
                if polys::degree(factor.leading_monomial()) == 1 { primitive(&factor) } else { factor }
            };
            let factors =
                factor(&algebra, generator).await?.into_iter().map(|(factor, power)| (scaled(factor), power));
            factored.push(roots::product(
                factors.map(|(factor, power)| (write_poly(&factor, Rationals, &names), power)),
            ));
            job.breathe().await;
        }
        answer.basis("Bernstein-Sato ideal", commutative(Rationals, names, generators));
        answer.show_basis_as("factored", factored);
        Ok(answer)
    }
}
