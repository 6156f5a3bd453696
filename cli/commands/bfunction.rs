//! `weyl bfunction`.

use clap::{Args, ValueEnum};
use rug::Rational;
use weyl_coordinator::Job;
use weyl_dmodules::{self as dmodules, BFunctionMethod, Univariate};
use weyl_engine::{Poly, Rationals};
use weyl_syntax::write_poly;

use super::polynomials::{Polynomials, number, operator_names};
use crate::{answer::Answer, failure::Failure, inputs::Inputs, roots};

#[derive(Clone, Debug, Args)]
pub struct BFunction {
    #[command(flatten)]
    pub input: Polynomials,
    /// The route; auto races both, in several orders of the variables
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
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Method {
    Auto,
    Initial,
    Annihilator,
}

impl BFunction {
    pub async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        let (problem, mut answer) = self.input.read(inputs)?;
        let method = match self.method {
            Method::Auto => BFunctionMethod::Auto,
            Method::Initial => BFunctionMethod::Initial,
            Method::Annihilator => BFunctionMethod::Annihilator,
        };
        match (&self.root, &problem.generators[..]) {
            (Some(root), f) => {
                let root = number("--root", root)?;
                let multiplicity = dmodules::root_multiplicity(job, f, &root, method).await?;
                answer
                    .line(format!("# multiplicity of {root} as a root of the b-function:"))
                    .line(multiplicity.to_string());
                answer.key("root", root.to_string()).key("multiplicity", multiplicity);
            }
            (None, [f]) if self.smallest_integer_root => {
                let root = dmodules::smallest_integer_root(job, f, method).await?;
                answer
                    .line("# smallest integer root of the b-function:")
                    .line(root.map_or("none".into(), |k| k.to_string()));
                answer.key("smallest_integer_root", root);
            }
            (None, [f]) if self.operator => {
                let b = whole(job, &problem.generators, method, &mut answer).await?;
                let operator = dmodules::bernstein_operator(job, f, &b).await?;
                let names = operator_names(&problem.names, &[], 1);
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
    let b = dmodules::b_function(job, f, method).await?;
    let roots = roots::report(answer, "b-function", &b);
    let threshold = roots.first().map(|(largest, _)| Rational::from(-largest).to_string());
    answer.line(format!("# log canonical threshold: {}", threshold.as_deref().unwrap_or("infinite")));
    let integer =
        roots.iter().rev().find(|(root, _)| root.is_integer()).and_then(|(root, _)| root.numer().to_i64());
    answer.line(format!("# smallest integer root: {}", integer.map_or("none".into(), |k| k.to_string())));
    answer.key("log_canonical_threshold", threshold).key("smallest_integer_root", integer);
    if f.len() > 1 {
        let codimension = dmodules::codimension(job, f).await?;
        let shift = codimension.map_or(0, |codimension| codimension.saturating_sub(1));
        let shifted: Vec<_> =
            roots.into_iter().map(|(root, multiplicity)| (root + shift, multiplicity)).collect();
        answer.line(format!("# roots for the variety, shifted by {shift}: {}", roots::list(&shifted)));
        answer.key("codimension", codimension).key("shifted_roots", roots::map(&shifted));
    }
    Ok(b)
}
