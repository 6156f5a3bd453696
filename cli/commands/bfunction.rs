//! `weyl bfunction`.

use clap::{Args, ValueEnum};
use rug::Rational;
use weyl_coordinator::Job;
use weyl_dmodules::{BFunctionMethod, LocalMethod};
use weyl_engine::{Poly, Rationals};
use weyl_ideals::Univariate;
use weyl_syntax::write_poly;

use super::{
    local, points,
    polynomials::{Polynomials, number, operators},
};
use crate::{
    answer::{Answer, Datum, Ring, roots},
    failure::Failure,
    inputs::Inputs,
};

#[derive(Clone, Debug, Args)]
pub struct BFunction {
    #[command(flatten)]
    pub input: Polynomials,
    /// The route; auto picks or races them
    #[arg(long, value_enum, default_value_t = Method::Auto)]
    method: Method,
    /// Give only the multiplicity of the rational number A as a root
    #[arg(long, value_name = "A")]
    root: Option<String>,
    /// Give only the smallest integer root
    #[arg(long, conflicts_with = "root")]
    smallest_integer_root: bool,
    /// Also give the operator P with P·f^(s+1) = b(s)·f^s
    #[arg(long, conflicts_with_all = ["root", "smallest_integer_root"])]
    operator: bool,
    /// The local b-function at the points with these equations: x=0,y=1/2 or 'x^3=3,y^2=-1'
    #[arg(long, value_name = "POINT", conflicts_with_all = ["operator", "smallest_integer_root"])]
    at: Option<String>,
    /// Also give, for each root, the locus where it is a local root
    #[arg(long, conflicts_with_all = ["at", "method", "root", "operator", "smallest_integer_root"])]
    loci: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Method {
    Auto,
    /// Global: the initial ideal of the Malgrange ideal
    Initial,
    /// Global: the annihilator of f^s
    Annihilator,
    /// Local: Nakayama's search among the factors of the global b-function
    Exhaustive,
    /// Local: Nakayama's approximate division
    Approximate,
    /// Local: Kruff's check of each global root
    RootCheck,
}

impl BFunction {
    pub async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        let (problem, sides, mut answer) =
            self.input.read_with(inputs, self.at.as_deref().map(points::sides).unwrap_or_default())?;
        let root = self.root.as_ref().map(|root| number("--root", root)).transpose()?;
        let misplaced =
            |needs: &str| Failure::BadInput(format!("this method is for b-functions {needs} --at"));
        if (self.at.is_some() || self.loci) && problem.generators.len() > 1 {
            return Err(Failure::BadInput("local b-functions take one polynomial".into()));
        } else if self.loci {
            return local::loci(job, &problem, &mut answer).await.map(|()| answer);
        } else if self.at.is_some() {
            let method = match self.method {
                Method::Auto => LocalMethod::Auto,
                Method::Exhaustive => LocalMethod::Exhaustive,
                Method::Approximate => LocalMethod::Approximate,
                Method::RootCheck => LocalMethod::RootCheck,
                Method::Initial | Method::Annihilator => return Err(misplaced("without")),
            };
            let equations = points::equations(&problem.algebra, &sides)?;
            return local::at_points(job, &problem, &equations, method, root.as_ref(), &mut answer)
                .await
                .map(|()| answer);
        }
        let method = match self.method {
            Method::Auto => BFunctionMethod::Auto,
            Method::Initial => BFunctionMethod::Initial,
            Method::Annihilator => BFunctionMethod::Annihilator,
            Method::Exhaustive | Method::Approximate | Method::RootCheck => return Err(misplaced("with")),
        };
        match (&root, &problem.generators[..]) {
            (Some(root), f) => {
                let multiplicity = weyl_dmodules::root_multiplicity(job, f, root, method).await?;
                report_multiplicity(&mut answer, "the b-function", root, multiplicity);
            }
            (None, [f]) if self.smallest_integer_root => {
                let root = weyl_dmodules::smallest_integer_root(job, f, method).await?;
                answer
                    .remark("smallest integer root of the b-function:")
                    .line(root.map_or("none".into(), |k| k.to_string()));
                answer.key("smallest_integer_root", root);
                answer.bind("smallest_integer_root", Datum::number_or(root, "none"));
            }
            (None, [f]) if self.operator => {
                let b = whole(job, &problem.generators, method, &mut answer).await?;
                let operator = weyl_dmodules::bernstein_operator(job, f, &b).await?;
                let ring = Ring::of(&operators(&problem.names, 1, Vec::new())?);
                let names = ring.names.clone();
                answer.ring(Ring { indeterminate: names[names.len() - 1].clone(), ..ring });
                answer.element(
                    "operator, checked on f^(s+1)",
                    "operator",
                    write_poly(&operator, Rationals, &names).into(),
                );
                answer.key("operator_variables", names);
            }
            (None, _) if self.operator => {
                return Err(Failure::BadInput("--operator takes one polynomial".into()));
            }
            (None, f) => drop(whole(job, f, method, &mut answer).await?),
        }
        Ok(answer)
    }
}

async fn whole(
    job: &Job,
    f: &[Poly<Rationals>],
    method: BFunctionMethod,
    answer: &mut Answer,
) -> Result<Univariate<Rationals>, Failure> {
    let b = weyl_dmodules::b_function(job, f, method).await?;
    let roots = roots::report(answer, "b-function", &b).roots;
    let threshold = roots.first().map(|(largest, _)| Rational::from(-largest));
    let (bound, threshold) =
        (Datum::number_or(threshold.clone(), "infinite"), threshold.map(|t| t.to_string()));
    answer.remark(format!("log canonical threshold: {}", threshold.as_deref().unwrap_or("infinite")));
    answer.bind("log_canonical_threshold", bound);
    let integer =
        roots.iter().rev().find(|(root, _)| root.is_integer()).and_then(|(root, _)| root.numer().to_i64());
    answer.remark(format!("smallest integer root: {}", integer.map_or("none".into(), |k| k.to_string())));
    answer.bind("smallest_integer_root", Datum::number_or(integer, "none"));
    answer.key("log_canonical_threshold", threshold).key("smallest_integer_root", integer);
    if f.len() > 1 {
        let codimension = weyl_commutative::codimension(job, f).await?;
        let shift = codimension.map_or(0, |codimension| codimension.saturating_sub(1));
        let shifted: Vec<_> =
            roots.into_iter().map(|(root, multiplicity)| (root + shift, multiplicity)).collect();
        answer.remark(format!("roots for the variety, shifted by {shift}: {}", roots::list(&shifted)));
        answer.key("codimension", codimension).key("shifted_roots", roots::map(&shifted));
        answer.bind("shifted_roots", Datum::Roots(shifted));
    }
    Ok(b)
}

/// Adds the multiplicity of one root of `polynomial`, which is a description.
pub fn report_multiplicity(answer: &mut Answer, polynomial: &str, root: &Rational, multiplicity: usize) {
    answer
        .remark(format!("multiplicity of {root} as a root of {polynomial}:"))
        .line(multiplicity.to_string())
        .bind("multiplicity", Datum::Number(multiplicity.into()));
    answer.key("root", root.to_string()).key("multiplicity", multiplicity);
}
