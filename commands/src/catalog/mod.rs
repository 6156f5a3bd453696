//! Ready-made problems, which `@NAME` gives wherever a file or a polynomial is taken.
//!
//! Checkpoints are filed under the name, so the problem that a name stands for must never change.

mod derived;
mod families;
mod gkz;
mod names;
mod text;

use weyl_coordinator::Job;

use crate::failure::Failure;
use names::{polynomials, sample, unknown, without_field};

pub use names::{has, is_name, listing};
pub(crate) use names::{is_sample, title};

#[derive(Clone, Debug)]
pub(crate) enum Example {
    Polynomial(String),
    /// The text of a problem file.
    Problem(String),
}

/// The polynomial with this name, if it is the name of one.
fn polynomial(name: &str) -> Option<Result<String, String>> {
    let (family, arguments) = name.split_once(':').unwrap_or((name, ""));
    match family.to_lowercase().as_str() {
        "reiffen" => Some(families::reiffen(arguments)),
        "cnu" => Some(families::cnu(arguments)),
        "zariski" => Some(families::zariski(arguments)),
        _ => polynomials().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, f)| Ok(f.into())),
    }
}

/// Builds `@NAME`, or `@NAME%P` over GF(P). A GKZ system needs a Gröbner basis, and so a job.
pub(crate) async fn build(argument: &str, job: &Job) -> Result<Example, Failure> {
    let refuse = |why: String| Failure::BadInput(format!("{argument}: {why}"));
    let name = argument.strip_prefix('@').unwrap_or(argument).replace('−', "-");
    let (name, prime) = without_field(&name);
    if let Some(f) = polynomial(name) {
        let f =
            f.and_then(|f| prime.map_or(Ok(f), |_| Err("a polynomial is over QQ, and takes no `%`".into())));
        return f.map(Example::Polynomial).map_err(refuse);
    }
    let (family, arguments) = name.split_once(':').unwrap_or((name, ""));
    let of = || {
        let name = arguments.strip_prefix('@').unwrap_or(arguments);
        // A misspelt name would be read as a product of its letters.
        let is_word = name.len() >= 4 && name.chars().take(4).all(|c| c.is_ascii_alphabetic());
        match polynomial(name) {
            None if has(name) => Err(refuse(format!("{name} is an ideal, and this needs a polynomial"))),
            None if is_word && !name.contains(['+', '*', '^', '(']) => Err(refuse(unknown(name))),
            named => derived::Polynomial::read(&named.unwrap_or_else(|| Ok(name.into())).map_err(refuse)?),
        }
    };
    let text = match family.to_lowercase().as_str() {
        "cyclic" => families::cyclic(arguments).map_err(refuse)?,
        "katsura" => families::katsura(arguments).map_err(refuse)?,
        "lauricella" => families::lauricella(arguments).map_err(refuse)?,
        "gkz" => gkz::System::read(arguments).map_err(refuse)?.problem(job).await?,
        "bm" => of()?.briancon_maisonobe(),
        "malgrange" => of()?.malgrange(),
        "ot" => of()?.oaku_takayama(),
        _ => sample(name).ok_or_else(|| refuse(unknown(name)))?.into(),
    };
    match prime {
        None => Ok(Example::Problem(text)),
        Some(p) if p.parse::<u64>().is_ok() => {
            Ok(Example::Problem(text.replacen("\nvariables:", &format!("\nfield: GF({p})\nvariables:"), 1)))
        }
        Some(_) => Err(refuse("`%` needs a prime after it, as in @cyclic:7%32003".into())),
    }
}
