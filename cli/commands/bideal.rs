//! `weyl bideal`.

use weyl_coordinator::Job;
use weyl_dmodules::{self as dmodules, Factored};
use weyl_engine::{Algebra, Order, Rationals};
use weyl_syntax::write_poly;

use super::polynomials::{Polynomials, commutative};
use crate::{
    answer::{Answer, roots},
    failure::Failure,
    inputs::Inputs,
};

pub async fn answer(input: &Polynomials, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
    let (problem, mut answer) = input.read(inputs)?;
    let generators = dmodules::bernstein_sato_ideal(job, &problem.generators).await?;
    let names: Vec<_> = (1..=problem.generators.len()).map(|i| format!("s{i}")).collect();
    let algebra = Algebra::commutative(Rationals, Order::degrevlex(names.len()));

    let mut factored = Vec::new();
    for generator in &generators {
        let Factored { linear, rest } = dmodules::linear_factors(&algebra, generator)?;
        let factors = linear.into_iter().chain((!rest.is_constant()).then_some((rest, 1)));
        factored.push(roots::product(
            factors.map(|(factor, power)| (write_poly(&factor, Rationals, &names), power)),
        ));
        job.breathe().await;
    }
    answer.basis("Bernstein-Sato ideal", commutative(Rationals, names, generators));
    answer.show_basis_as("factored", factored);
    Ok(answer)
}
