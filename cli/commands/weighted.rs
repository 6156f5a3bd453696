//! `weyl initial` and `weyl indicial`.

use clap::Args;
use weyl_coordinator::{Ground, Job};
use weyl_syntax::Problem;

use super::{
    points,
    polynomials::numbers,
    problem::{graded, ideal_of, rational, refuse_reversed_pairs},
};
use crate::{
    answer::{Answer, roots},
    failure::Failure,
    inputs::Inputs,
};

#[derive(Clone, Debug, Args)]
pub struct Weighted {
    /// The problem file, @NAME, or - for standard input
    pub file: String,
    /// The weight w: one rational number for each x, in the declared order
    #[arg(long, value_name = "W")]
    weight: String,
}

#[derive(Clone, Debug, Args)]
pub struct Indicial {
    #[command(flatten)]
    pub common: Weighted,
    /// The local one at a rational point, such as x=0,y=1/2
    #[arg(long, value_name = "POINT")]
    pub at: Option<String>,
}

impl Weighted {
    pub async fn local_indicial(&self, at: &str, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        const PURPOSE: &str = "a local b-function";
        let (problem, w) =
            (graded(rational(inputs, &self.file, PURPOSE)?), numbers("--weight", &self.weight)?);
        let weyl = weyl_dmodules::Weyl::recognize(&problem.algebra, PURPOSE)?;
        let x = &weyl.declared[..weyl.layout.pairs];
        let read = |side| weyl_syntax::read_poly(side, &problem.names, &problem.algebra);
        let equations = points::equations(
            &problem.algebra,
            &points::sides(at).iter().map(read).collect::<Result<Vec<_>, _>>()?,
        )?;
        let across: Vec<_> = x.iter().zip(&w).filter(|(_, w)| **w != 0).map(|(x, _)| *x).collect();
        let point = points::coordinates(&equations, &problem.names, x, &across)?;
        let b = weyl_dmodules::local_indicial_polynomial(job, &ideal_of(&problem)?, &w, &point).await?;
        let mut answer = Answer::default();
        roots::report(&mut answer, "local b-function for the weight", &b);
        Ok(answer)
    }

    pub async fn initial<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        refuse_reversed_pairs(&problem)?;
        let generators =
            weyl_dmodules::initial_ideal(job, &ideal_of(&problem)?, &numbers("--weight", &self.weight)?)
                .await?;
        Ok(Answer::of_basis("initial ideal", Problem { generators, ..graded(problem) }))
    }

    pub async fn indicial<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        refuse_reversed_pairs(&problem)?;
        let b = weyl_dmodules::indicial_polynomial(
            job,
            &ideal_of(&problem)?,
            &numbers("--weight", &self.weight)?,
        )
        .await?;
        let mut answer = Answer::default();
        roots::report(&mut answer, "b-function for the weight", &b);
        Ok(answer)
    }
}
