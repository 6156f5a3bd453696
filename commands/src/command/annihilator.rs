//! `weyl annihilator`.

use clap::{Args, ValueEnum};
use rug::Rational;
use weyl_coordinator::Job;
use weyl_dmodules::AnnihilatorMethod;
use weyl_engine::Rationals;
use weyl_syntax::write_poly;

use crate::{
    answer::{Answer, rings::operators},
    arguments::{numbers::number, points, polynomials::Polynomials},
    compute::Compute,
    failure::Failure,
    inputs::Inputs,
};

/// The annihilator of f^s
#[derive(Clone, Debug, Args)]
#[command(after_help = "Example: weyl annihilator 'x^2 + y^3'")]
pub struct Annihilator {
    #[command(flatten)]
    input: Polynomials,
    /// The elimination that finds it
    #[arg(long, value_enum, default_value_t = Method::BrianconMaisonobe)]
    method: Method,
    /// Only what the operators of at most this order generate; 1 gives the logarithmic annihilator
    #[arg(long, value_name = "K", conflicts_with_all = ["method", "power"])]
    order: Option<u16>,
    /// The annihilator of F^A, for a rational number A
    #[arg(long, value_name = "A", conflicts_with = "method")]
    power: Option<String>,
    /// With --power: the annihilator of G·F^A
    #[arg(long, value_name = "G", requires = "power")]
    times: Option<String>,
    /// Generators over the local ring at a rational point, such as x=0,y=1/2
    #[arg(long, value_name = "POINT", conflicts_with_all = ["method", "order", "power"])]
    at: Option<String>,
}

impl Compute for Annihilator {
    fn files(&self) -> Vec<&str> {
        self.input.files()
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        if let Some(power) = &self.power {
            return self.of_power(number("--power", power)?, inputs, job).await;
        }
        let (problem, sides, mut answer) =
            self.input.read_with(inputs, points::sides(self.at.as_deref(), inputs)?)?;
        if self.at.is_some() {
            let (equations, x) =
                (points::equations(&problem.algebra, &sides)?, (0..problem.names.len()).collect::<Vec<_>>());
            let point = points::coordinates(&equations, &problem.names, &x, &[])?;
            let generators = weyl_dmodules::local_annihilator(job, &problem.generators, &point).await?;
            answer.generators(
                "local annihilator of f^s",
                "basis",
                operators(&problem.names, problem.generators.len(), generators)?,
            );
            return Ok(answer);
        }
        let method = match self.method {
            Method::BrianconMaisonobe => AnnihilatorMethod::BrianconMaisonobe,
            Method::OakuTakayama => AnnihilatorMethod::OakuTakayama,
        };
        let (title, basis) = match self.order {
            Some(order) => (
                format!("annihilator of f^s up to order {order}"),
                weyl_dmodules::annihilator_up_to_order(job, &problem.generators, order).await?,
            ),
            None => (
                "annihilator of f^s".into(),
                weyl_dmodules::annihilator(job, &problem.generators, method).await?,
            ),
        };
        answer.basis(&title, operators(&problem.names, problem.generators.len(), basis)?);
        Ok(answer)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Method {
    BrianconMaisonobe,
    OakuTakayama,
}

impl Annihilator {
    async fn of_power(&self, power: Rational, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        let g = inputs.source("--times", self.times.as_deref().unwrap_or("1"));
        let (problem, g, mut answer) = self.input.read_with(inputs, vec![g])?;
        let ([f], [g]) = (&problem.generators[..], &g[..]) else {
            return Err(Failure::BadInput("--power takes one polynomial".into()));
        };
        answer.remark(format!("g = {}", write_poly(g, Rationals, &problem.names)));
        let basis = weyl_dmodules::power_annihilator(job, f, &power, g).await?;
        answer.basis(&format!("annihilator of g*f^({power})"), operators(&problem.names, 0, basis)?);
        Ok(answer)
    }
}
