//! `weyl divide` and `weyl cohomology`, and `weyl bfunction` at points.

use clap::Args;
use rug::Rational;
use serde_json::{Value, json};
use weyl_coordinator::{Ground, Job};
use weyl_dmodules::{self as dmodules, LocalB, LocalMethod, RootLocus};
use weyl_engine::{Field, Poly, Rationals};
use weyl_syntax::{Problem, Source, write_poly};

use super::{
    bfunction::report_multiplicity,
    problem::{File, local_ideal_of},
};
use crate::{answer::Answer, failure::Failure, inputs::Inputs, roots};

fn written<F: Field>(problem: &Problem<F>, polys: &[Poly<F>]) -> Vec<String> {
    polys.iter().map(|poly| write_poly(poly, problem.algebra.field(), &problem.names)).collect()
}

#[derive(Clone, Debug, Args)]
pub struct Divide {
    /// The problem file, whose generators are the divisors; or - for standard input
    pub file: String,
    /// The dividend
    #[arg(long, value_name = "P")]
    of: String,
    /// Divide over power series instead, and give the terms up to this total degree
    #[arg(long, value_name = "N")]
    degree: Option<u16>,
}

impl Divide {
    pub async fn answer<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let poly = weyl_syntax::read_poly(&Source::new("--of", &self.of), &problem.names, &problem.algebra)?;
        let (ideal, mut answer) = (local_ideal_of(&problem)?, Answer::default());
        let mut parts = match self.degree {
            Some(degree) => {
                written(&problem, &dmodules::approximate_division(job, &ideal, &poly, degree.into()).await?)
            }
            None => written(&problem, &dmodules::mora_division(job, &ideal, &poly).await?),
        };
        let remainder = parts.remove(0);
        answer.key("variables", problem.names);
        match self.degree {
            Some(degree) => answer
                .line(format!("# P = Σ quotient·generator + remainder, each cut off above degree {degree}"))
                .key("degree", degree),
            None => answer.line("# unit·P = Σ quotient·generator + remainder").element(
                "unit",
                "unit",
                parts.remove(0).into(),
            ),
        };
        answer.element("quotients", "quotients", parts.into()).element(
            "remainder",
            "remainder",
            remainder.into(),
        );
        Ok(answer)
    }
}

impl File {
    pub async fn cohomology<F: Ground>(
        &self,
        problem: Problem<F>,
        _: &Inputs,
        job: &Job,
    ) -> Result<Answer, Failure> {
        let [classes, generators] = dmodules::local_cohomology(job, &local_ideal_of(&problem)?).await?;
        let (classes, mut answer) = (written(&problem, &classes), Answer::default());
        answer
            .line(format!("# {} local cohomology classes, where x^a stands for [1/x^(a+1)]:", classes.len()));
        answer.lines(classes.iter().map(|class| format!("#   {class}"))).key("classes", classes);
        answer.basis("reduced standard basis", Problem { generators, ..problem });
        Ok(answer)
    }
}

fn equations(problem: &Problem<Rationals>, polys: &[Poly<Rationals>]) -> Vec<String> {
    written(problem, &polys.iter().map(dmodules::primitive).collect::<Vec<_>>())
}

/// The local b-function of the problem's first polynomial, or one root's multiplicity, at each point.
pub async fn at_points(
    job: &Job,
    problem: &Problem<Rationals>,
    points: &[Poly<Rationals>],
    method: LocalMethod,
    root: Option<&Rational>,
    answer: &mut Answer,
) -> Result<(), Failure> {
    let sets = dmodules::local_b_function(job, &problem.generators[0], points, method, root).await?;
    if sets.len() > 1 {
        answer.line("# the answer is not the same at all these points");
    }
    let mut list = Vec::new();
    for LocalB { points, b } in &sets {
        let (zero, mut own) = (equations(problem, points), Answer::default());
        let place = format!("at V({})", zero.join(", "));
        match root {
            Some(root) => report_multiplicity(
                &mut own,
                &format!("the b-function {place}"),
                root,
                b.degree().unwrap_or(0),
            ),
            None => drop(roots::report(&mut own, &format!("b-function {place}"), b)),
        }
        answer.lines(own.text().lines().map(String::from));
        own.key("zero", zero);
        list.push(own.into_json());
    }
    if let [Value::Object(only)] = &list[..] {
        for (key, value) in only.iter().filter(|(key, _)| *key != "zero") {
            answer.key(key, value.clone());
        }
    }
    answer.key("uniform", list.len() == 1).key("points", list);
    Ok(())
}

/// The global b-function, and where each of its roots is a local one.
pub async fn loci(job: &Job, problem: &Problem<Rationals>, answer: &mut Answer) -> Result<(), Failure> {
    let (b, found) = dmodules::root_loci(job, &problem.generators[0]).await?;
    roots::report(answer, "b-function", &b);
    let mut list = Vec::new();
    for RootLocus { root, loci } in &found {
        for (multiplicity, zero) in (1..).zip(loci.iter().map(|locus| equations(problem, locus))) {
            answer
                .line(format!("# {root} has multiplicity at least {multiplicity} on V({})", zero.join(", ")));
            list.push(json!({"root": root.to_string(), "multiplicity": multiplicity, "zero": zero}));
        }
    }
    answer.key("loci", list);
    Ok(())
}
