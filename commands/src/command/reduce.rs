//! `weyl reduce`.

use clap::Args;
use serde_json::Value;
use weyl_coordinator::{Ground, Job};
use weyl_dmodules::local_normal_form;
use weyl_engine::Poly;
use weyl_syntax::{Datum, Problem, Ring, over_its_field, write_poly};

use crate::{
    answer::Answer,
    arguments::problem::{is_local, local_ideal_of, module_of},
    compute::Compute,
    failure::Failure,
    inputs::Inputs,
};

/// The normal form of an element, its membership and its cofactors
#[derive(Clone, Debug, Args)]
#[command(after_help = "Example: weyl reduce @gauss --of 'x*Dx^3' --cofactors")]
pub struct Reduce {
    /// The problem file, @NAME, or - for standard input
    file: String,
    /// The polynomial, or the vector [a, b, ..]
    #[arg(long, value_name = "P")]
    of: String,
    /// Also write P as a left combination of the generators, plus its normal form
    #[arg(long, visible_alias = "lift")]
    cofactors: bool,
}

impl Compute for Reduce {
    fn files(&self) -> Vec<&str> {
        vec![&self.file]
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        over_its_field!(inputs.problem(&self.file)?, problem => self.solve(problem, inputs, job).await)
    }
}

impl Reduce {
    async fn solve<F: Ground>(
        &self,
        problem: Problem<F>,
        inputs: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let element = weyl_syntax::read_element(&inputs.source("--of", &self.of), &problem)?;
        let result = match (is_local(&problem), self.cofactors) {
            (true, true) => {
                return Err(Failure::BadInput(
                    "for a local order, `weyl divide` gives the unit and the quotients".into(),
                ));
            }
            (true, false) => vec![local_normal_form(job, &local_ideal_of(&problem)?, &element[0]).await?],
            (false, true) => weyl_ideals::cofactors(job, &module_of(&problem)?, &element).await?,
            (false, false) => weyl_ideals::normal_form(job, &module_of(&problem)?, &element).await?,
        };
        let member = result[..element.len()].iter().all(Poly::is_zero);
        let mut form: Vec<_> =
            result.iter().map(|poly| write_poly(poly, problem.algebra.field(), &problem.names)).collect();
        let cofactors = form.split_off(element.len());

        let mut answer = Answer::default();
        let form = if problem.shape.is_some() { Value::from(form) } else { form.remove(0).into() };
        answer
            .ring(Ring::of(&problem))
            .key("variables", problem.names)
            .key("member", member)
            .remark(format!("member: {}", if member { "yes" } else { "no" }))
            .bind("member", Datum::Flag(member));
        answer.element("normal form", "normal_form", form);
        if self.cofactors {
            answer.polys("cofactors of the generators", "cofactors", cofactors);
        }
        Ok(answer)
    }
}
