//! `weyl example`.

use clap::Args;
use weyl_coordinator::Job;
use weyl_engine::Rationals;
use weyl_syntax::{AnyProblem, Source, write_poly};

use crate::{
    answer::{Answer, Ring},
    catalog::{self, Example},
    failure::Failure,
};

#[derive(Clone, Debug, Args)]
pub struct Show {
    /// One of the names that `weyl examples` lists, with %P after it for the field GF(P)
    name: String,
}

impl Show {
    pub async fn answer(&self, job: &Job) -> Result<Answer, Failure> {
        let mut answer = Answer::default();
        match catalog::build(&self.name, job).await? {
            Example::Polynomial(text) => {
                let problem = weyl_syntax::read_arguments(&[Source::new(&self.name, &text)], None)?;
                let f = write_poly(&problem.generators[0], Rationals, &problem.names);
                answer.ring(Ring::of(&problem)).element(&self.name, "input", f.into());
                answer.key("variables", problem.names)
            }
            Example::Problem(text) => {
                let title = catalog::title(&text);
                // A sample keeps its comments and its products, which make it a file to start from.
                answer.verbatim = catalog::is_sample(&self.name).then(|| text.clone());
                match weyl_syntax::read_problem(&Source::new(&self.name, &text))? {
                    AnyProblem::Modular(problem) => answer.generators(title, "generators", problem),
                    AnyProblem::Rational(problem) => answer.generators(title, "generators", problem),
                }
            }
        };
        Ok(answer)
    }
}
