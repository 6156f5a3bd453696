//! `weyl dimension`.

use clap::Args;
use serde_json::Value;
use weyl_coordinator::{Ground, Job};
use weyl_syntax::{Datum, Problem, over_its_field};

use crate::{
    answer::Answer,
    arguments::problem::{graded, module_of, refuse_reversed_pairs},
    compute::Compute,
    failure::Failure,
    inputs::Inputs,
};

/// The Gel'fand-Kirillov dimension, holonomicity and holonomic rank of the quotient
#[derive(Clone, Debug, Args)]
#[command(after_help = "Example: weyl dimension @gauss")]
pub struct Dimension {
    /// The problem file, @NAME, or - for standard input
    file: String,
}

impl Compute for Dimension {
    fn files(&self) -> Vec<&str> {
        vec![&self.file]
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        over_its_field!(inputs.problem(&self.file)?, problem => solve(problem, job).await)
    }
}

async fn solve<F: Ground>(problem: Problem<F>, job: &Job) -> Result<Answer, Failure> {
    refuse_reversed_pairs(&problem)?;
    let weyl_dmodules::Dimension { dimension, holonomic, rank } =
        weyl_dmodules::quotient_dimension(job, &module_of(&graded(problem))?).await?;
    let (dimension, mut answer) = (dimension.map_or(-1, |dimension| dimension as i64), Answer::default());
    answer.line(format!("dimension: {dimension}")).bind("dimension", Datum::Number(dimension.into()));
    if let Some(holonomic) = holonomic {
        answer.line(format!("holonomic: {}", if holonomic { "yes" } else { "no" }));
        answer.bind("holonomic", Datum::Flag(holonomic));
    }
    if holonomic.is_some() || rank.is_some() {
        answer.line(format!("rank: {}", rank.as_ref().map_or("infinite".into(), ToString::to_string)));
        answer.bind("rank", Datum::number_or(rank.clone(), "infinite"));
    }
    let rank = rank.map(|rank| rank.to_u64().map_or_else(|| Value::from(rank.to_string()), Value::from));
    answer.key("dimension", dimension).key("holonomic", holonomic).key("rank", rank);
    Ok(answer)
}
