//! `weyl divide` and `weyl cohomology`, and `weyl bfunction` at points.

use clap::Args;
use rug::Rational;
use serde_json::json;
use weyl_coordinator::{Ground, Job};
use weyl_dmodules::{LocalB, LocalMethod, RootLocus};
use weyl_engine::{Field, Poly, Rationals};
use weyl_syntax::{Problem, Source, write_poly};

use super::{
    bfunction::report_multiplicity,
    problem::{File, local_ideal_of},
};
use crate::{
    answer::{Answer, Case, Datum, Piece, Ring, roots},
    failure::Failure,
    inputs::Inputs,
    notation::Format,
};

fn written<F: Field>(problem: &Problem<F>, polys: &[Poly<F>]) -> Vec<String> {
    polys.iter().map(|poly| write_poly(poly, problem.algebra.field(), &problem.names)).collect()
}

#[derive(Clone, Debug, Args)]
pub struct Divide {
    /// The problem whose generators are the divisors: a file, @NAME, or - for standard input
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
            Some(degree) => written(
                &problem,
                &weyl_dmodules::approximate_division(job, &ideal, &poly, degree.into()).await?,
            ),
            None => written(&problem, &weyl_dmodules::mora_division(job, &ideal, &poly).await?),
        };
        let remainder = parts.remove(0);
        answer.ring(Ring::of(&problem)).key("variables", problem.names);
        match self.degree {
            Some(degree) => answer
                .remark(format!("P = Σ quotient·generator + remainder, each cut off above degree {degree}"))
                .key("degree", degree),
            None => answer.remark("unit·P = Σ quotient·generator + remainder").element(
                "unit",
                "unit",
                parts.remove(0).into(),
            ),
        };
        answer.polys("quotients", "quotients", parts).element("remainder", "remainder", remainder.into());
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
        let [classes, generators] =
            weyl_commutative::local_cohomology(job, &local_ideal_of(&problem)?).await?;
        let (classes, mut answer) = (written(&problem, &classes), Answer::default());
        answer
            .remark(format!("{} local cohomology classes, where x^a stands for [1/x^(a+1)]:", classes.len()));
        answer.lines(classes.iter().map(|class| format!("#   {class}")));
        answer.bind("classes", Datum::polys(&classes)).key("classes", classes);
        answer.basis("reduced standard basis", Problem { generators, ..problem });
        Ok(answer)
    }
}

fn equations(problem: &Problem<Rationals>, polys: &[Poly<Rationals>]) -> Vec<String> {
    written(problem, &polys.iter().map(weyl_commutative::primitive).collect::<Vec<_>>())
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
    let sets = weyl_dmodules::local_b_function(job, &problem.generators[0], points, method, root).await?;
    let is_uniform = sets.len() == 1;
    if sets.len() > 1 {
        answer.remark("the answer is not the same at all these points");
    }
    let (mut list, mut cases) = (Vec::new(), Vec::new());
    for LocalB { points, b } in &sets {
        let (zero, mut own) = (equations(problem, points), Answer::default());
        let place = format!("at V({})", zero.join(", "));
        let value = match root {
            Some(root) => {
                let multiplicity = b.degree().unwrap_or(0);
                report_multiplicity(&mut own, &format!("the b-function {place}"), root, multiplicity);
                Datum::Number(multiplicity.into())
            }
            None => Datum::InS(roots::report(&mut own, &format!("b-function {place}"), b).product),
        };
        let mut entry = own.keys().clone();
        entry.insert("zero".into(), zero.clone().into());
        list.push(entry);
        cases.push(Case { value, pieces: vec![Piece::closed(zero)] });
        if is_uniform {
            answer.append(own);
        } else {
            answer.lines(own.to_string(Format::Text).lines().map(String::from));
        }
    }
    if !is_uniform {
        answer.ring(Ring::with_indeterminate(Rationals, &problem.names));
        answer.bind(if root.is_some() { "multiplicities" } else { "points" }, Datum::Cases(cases));
    }
    answer.key("uniform", is_uniform).key("points", list);
    Ok(())
}

/// The global b-function, and where each of its roots is a local one.
pub async fn loci(job: &Job, problem: &Problem<Rationals>, answer: &mut Answer) -> Result<(), Failure> {
    let (b, found) = weyl_dmodules::root_loci(job, &problem.generators[0]).await?;
    roots::report(answer, "b-function", &b);
    let (mut list, mut cases) = (Vec::new(), Vec::new());
    for RootLocus { root, loci } in &found {
        for (multiplicity, zero) in (1..).zip(loci.iter().map(|locus| equations(problem, locus))) {
            answer
                .remark(format!("{root} has multiplicity at least {multiplicity} on V({})", zero.join(", ")));
            list.push(json!({"root": root.to_string(), "multiplicity": multiplicity, "zero": zero}));
            let value = Datum::List(vec![Datum::Number(root.clone()), Datum::Number(multiplicity.into())]);
            cases.push(Case { value, pieces: vec![Piece::closed(zero)] });
        }
    }
    answer.ring(Ring::with_indeterminate(Rationals, &problem.names));
    answer.bind("loci", Datum::Cases(cases)).key("loci", list);
    Ok(())
}
