//! `weyl stratify`, and `weyl gb` on a problem with parameters.

use clap::Args;
use serde_json::{Value, json};
use weyl_coordinator::Job;
use weyl_dmodules::{self as dmodules, Difference, Family, Piece, Segment, Stratification};
use weyl_engine::{Poly, Rationals};
use weyl_syntax::{Problem, Source, write_poly};

use super::{
    polynomials::{indexed, operator_names},
    problem::{any_ideal_of, variables},
};
use crate::{answer::Answer, failure::Failure, roots};

#[derive(Clone, Debug, Args)]
pub struct Stratify {
    /// A polynomial over QQ in variables and parameters
    #[arg(value_name = "F", required_unless_present = "generic", requires = "parameters")]
    polynomial: Option<String>,
    /// The parameters
    #[arg(long, value_name = "a,b,..")]
    parameters: Option<String>,
    /// The variables, in order [default: the other letters that occur, sorted]
    #[arg(long, value_name = "x,y,..")]
    variables: Option<String>,
    /// Take all polynomials of degree at most D in N variables
    #[arg(long, value_name = "N,D", conflicts_with_all = ["polynomial", "parameters", "variables"])]
    generic: Option<String>,
    /// Stratify by the annihilator of F^s, not by the b-function
    #[arg(long)]
    annihilator: bool,
}

/// Words sets of parameters with these names.
struct Sets<'a>(&'a [String]);

impl Sets<'_> {
    fn polys(&self, polys: &[Poly<Rationals>]) -> Vec<String> {
        polys.iter().map(|poly| write_poly(&dmodules::primitive(poly), Rationals, self.0)).collect()
    }

    fn closed(&self, equations: &[Poly<Rationals>]) -> String {
        if equations.is_empty() { "V(0)".into() } else { format!("V({})", self.polys(equations).join(", ")) }
    }

    fn difference(&self, Difference { closed, removed }: &Difference) -> String {
        let union = |sets: &[Vec<Poly<Rationals>>], bracket: bool| {
            let text = sets.iter().map(|set| self.closed(set)).collect::<Vec<_>>().join(" ∪ ");
            if bracket && sets.len() > 1 { format!("({text})") } else { text }
        };
        if removed.is_empty() {
            union(closed, false)
        } else {
            format!("{} \\ {}", union(closed, true), union(removed, true))
        }
    }

    fn piece(&self, Piece { zero, nonzero }: &Piece) -> String {
        let removed = if nonzero.iter().any(Poly::is_constant) { Vec::new() } else { vec![nonzero.clone()] };
        self.difference(&Difference { closed: vec![zero.clone()], removed })
    }

    fn json(&self, pieces: &[Piece]) -> Value {
        pieces
            .iter()
            .map(|piece| json!({"zero": self.polys(&piece.zero), "nonzero": self.polys(&piece.nonzero)}))
            .collect()
    }

    /// Adds each segment's pieces and basis, whose variables have these names.
    fn segments(&self, answer: &mut Answer, key: &str, segments: &[Segment], names: &[String]) {
        let mut list = Vec::new();
        for Segment { basis, pieces } in segments {
            let basis: Vec<_> = basis.iter().map(|g| write_poly(g, Rationals, names)).collect();
            answer.lines(pieces.iter().map(|piece| format!("on {}", self.piece(piece))));
            answer.lines(basis.iter().map(|g| format!("  {g},")));
            list.push(json!({"basis": basis, "pieces": self.json(pieces)}));
        }
        answer.key(key, list);
    }
}

impl Stratify {
    /// The family, and the names of its variables and then its parameters.
    fn family(&self) -> Result<(Family, Vec<String>), Failure> {
        let (Some(f), Some(parameters)) = (&self.polynomial, &self.parameters) else {
            let sizes = self.generic.as_deref().and_then(|text| text.split_once(','));
            let sizes = sizes.and_then(|(n, d)| {
                Some((n.trim().parse::<u8>().ok().filter(|n| *n > 0)?, d.trim().parse().ok()?))
            });
            let (n, degree) = sizes.ok_or_else(|| {
                Failure::BadInput("--generic needs N,D: the number of variables and the degree".into())
            })?;
            let (family, monomials) = Family::generic(n.into(), degree)?;
            let separator = if degree > 9 { "_" } else { "" };
            let name = |m: &weyl_engine::Monomial| {
                format!("a{}", m.iter().map(u16::to_string).collect::<Vec<_>>().join(separator))
            };
            return Ok((
                family,
                indexed("x", n.into()).into_iter().chain(monomials.iter().map(name)).collect(),
            ));
        };
        let declared =
            self.variables.as_ref().map(|x| Source::new("--variables", &format!("{x}, {parameters}")));
        // A parameter need not occur, so each is read as one more polynomial.
        let words = parameters
            .split([',', ' '])
            .filter(|word| !word.is_empty())
            .map(|word| Source::new("--parameters", word));
        let sources: Vec<_> = [Source::new("<argument>", f)].into_iter().chain(words).collect();
        let problem = weyl_syntax::read_arguments(&sources, declared.as_ref())?;
        let parameters = variables(&problem, "--parameters", parameters)?;
        let x: Vec<_> = (0..problem.names.len()).filter(|v| !parameters.contains(v)).collect();
        let names = x.iter().chain(&parameters).map(|v| problem.names[*v].clone()).collect();
        Ok((Family::new(&problem.generators[0], &x, &parameters)?, names))
    }

    pub async fn answer(&self, job: &Job) -> Result<Answer, Failure> {
        let (family, names) = self.family()?;
        let ((x, parameters), f) =
            (names.split_at(family.variables()), write_poly(family.polynomial(), Rationals, &names));
        let (sets, mut answer) = (Sets(parameters), Answer::default());
        answer.line(format!("# f = {f}  in QQ[{}], with parameters {}", x.join(", "), parameters.join(", ")));
        answer.key("input", [f]).key("variables", x).key("parameters", parameters);
        if self.annihilator {
            let operators = operator_names(x, parameters, 1);
            sets.segments(
                &mut answer,
                "strata",
                &dmodules::annihilator_system(job, &family).await?,
                &[&operators, parameters].concat(),
            );
            answer.key("variables", operators);
            return Ok(answer);
        }
        let Stratification { strata, open, complete } = dmodules::stratify(job, &family).await?;
        let mut list = Vec::new();
        for stratum in &strata {
            let mut own = Answer::default();
            roots::report(&mut own, "", &stratum.b);
            own.key("pieces", sets.json(&stratum.pieces));
            let own = own.into_json();
            answer.line(format!("b(s) = {}", own["factored"].as_str().unwrap_or_default()));
            answer.lines(
                stratum.locus.iter().map(|difference| format!("  on {}", sets.difference(difference))),
            );
            list.push(own);
        }
        answer.lines(open.iter().map(|closed| format!("still open: {}", sets.closed(closed))));
        let open: Vec<_> =
            open.iter().map(|closed| json!({"zero": sets.polys(closed), "nonzero": ["1"]})).collect();
        answer.key("strata", list).key("complete", complete).key("open", open);
        answer.cut_short = !complete;
        Ok(answer)
    }
}

/// The generic basis with its exceptional polynomial, or the whole comprehensive system.
pub async fn parametric_basis(
    problem: Problem<Rationals>,
    comprehensive: bool,
    job: &Job,
) -> Result<Answer, Failure> {
    let (ideal, names, mut answer) = (any_ideal_of(&problem)?, problem.names.clone(), Answer::default());
    if !ideal.algebra.order().local_variables().is_empty() {
        return Err(Failure::BadInput("parameters need a global order".into()));
    }
    let (variables, parameters) = names.split_at(names.len() - problem.parameters);
    if comprehensive {
        let segments = dmodules::comprehensive_system(job, &ideal, parameters.len()).await?;
        Sets(parameters).segments(
            answer.line("# comprehensive Gröbner system"),
            "segments",
            &segments,
            &names,
        );
    } else {
        let (generators, factors) = dmodules::generic_basis(job, &ideal, parameters.len()).await?;
        let exceptional =
            roots::product(Sets(parameters).polys(&factors).into_iter().map(|factor| (factor, 1)));
        answer.line(format!("# exceptional polynomial: {exceptional}")).key("exceptional", exceptional);
        answer.basis("Gröbner basis wherever that is not 0", Problem { generators, ..problem });
    }
    answer.key("variables", variables).key("parameters", parameters);
    Ok(answer)
}
