//! `weyl dimension`, `weyl characteristic` and `weyl singular-locus`.

use serde_json::Value;
use weyl_coordinator::{Ground, Job};
use weyl_dmodules::Dimension;
use weyl_syntax::Problem;

use super::{
    polynomials::commutative,
    problem::{File, graded, ideal_of, module_of, refuse_reversed_pairs},
};
use crate::{
    answer::{Answer, Datum},
    failure::Failure,
    inputs::Inputs,
};

impl File {
    pub async fn dimension<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        refuse_reversed_pairs(&problem)?;
        let Dimension { dimension, holonomic, rank } =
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

    pub async fn characteristic<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        refuse_reversed_pairs(&problem)?;
        let symbols = weyl_dmodules::characteristic_ideal(job, &ideal_of(&problem)?).await?;
        Ok(Answer::of_basis(
            "characteristic ideal",
            commutative(problem.algebra.field(), problem.names, symbols),
        ))
    }

    pub async fn singular_locus<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        refuse_reversed_pairs(&problem)?;
        let (variables, locus) = weyl_dmodules::singular_locus(job, &ideal_of(&problem)?).await?;
        let names = variables.into_iter().map(|v| problem.names[v].clone()).collect();
        Ok(Answer::of_basis("singular locus", commutative(problem.algebra.field(), names, locus)))
    }
}
