//! `weyl reduce`, `weyl syzygies` and `weyl intersect`.

use clap::Args;
use serde_json::Value;
use weyl_coordinator::{Ground, Job};
use weyl_dmodules::local_normal_form;
use weyl_engine::Poly;
use weyl_ideals::{Operation, operate};
use weyl_syntax::{Problem, Shape, Source, write_poly};

use super::problem::{companion, graded, is_local, local_ideal_of, module_of};
use crate::{
    answer::{Answer, Datum, Ring},
    failure::Failure,
    inputs::Inputs,
};

#[derive(Clone, Debug, Args)]
pub struct Reduce {
    /// The problem file, @NAME, or - for standard input
    pub file: String,
    /// The polynomial, or the vector [a, b, ..]
    #[arg(long, value_name = "P")]
    of: String,
    /// Also write P as a left combination of the generators, plus its normal form
    #[arg(long, visible_alias = "lift")]
    cofactors: bool,
}

impl Reduce {
    pub async fn answer<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let element = weyl_syntax::read_element(&Source::new("--of", &self.of), &problem)?;
        let result = match (is_local(&problem), self.cofactors) {
            (true, true) => {
                return Err(Failure::BadInput(
                    "for a local order, `weyl divide` gives the unit and the quotients".into(),
                ));
            }
            (true, false) => vec![local_normal_form(job, &local_ideal_of(&problem)?, &element[0]).await?],
            (false, true) => operate(job, &module_of(&problem)?, Operation::Cofactors(&element)).await?,
            (false, false) => operate(job, &module_of(&problem)?, Operation::NormalForm(&element)).await?,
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

#[derive(Clone, Debug, Args)]
pub struct Syzygies {
    /// The problem file, @NAME, or - for standard input
    pub file: String,
    /// Give the kernel of the map into the quotient by the submodule in this file
    #[arg(long, value_name = "FILE")]
    pub modulo: Option<String>,
}

impl Syzygies {
    pub async fn answer<F: Ground>(
        &self,
        problem: Problem<F>,
        inputs: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let problem = graded(problem);
        let modulo = self
            .modulo
            .as_ref()
            .map(|file| companion(&problem, inputs, file))
            .transpose()?
            .unwrap_or_default();
        let module = module_of(&problem)?;
        if problem.generators.is_empty() {
            return Err(Failure::BadInput("syzygies need at least one generator".into()));
        }
        let shape = Some(Shape { rank: problem.generators.len() / module.rank, order: module.order });
        let generators = operate(job, &module, Operation::Kernel(&modulo)).await?;
        Ok(Answer::of_basis(
            if self.modulo.is_some() { "kernel" } else { "syzygies" },
            Problem { generators, shape, ..problem },
        ))
    }
}

#[derive(Clone, Debug, Args)]
pub struct Intersect {
    /// The problem file, @NAME, or - for standard input
    pub file: String,
    /// Further files with the same algebra
    #[arg(required = true, value_name = "OTHER")]
    pub others: Vec<String>,
}

impl Intersect {
    pub async fn answer<F: Ground>(
        &self,
        problem: Problem<F>,
        inputs: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let mut problem = graded(problem);
        for other in
            self.others.iter().map(|file| companion(&problem, inputs, file)).collect::<Result<Vec<_>, _>>()?
        {
            problem.generators = operate(job, &module_of(&problem)?, Operation::Intersection(&other)).await?;
        }
        Ok(Answer::of_basis("intersection", problem))
    }
}
