//! `weyl gb` on a problem with parameters.

use weyl_coordinator::Job;
use weyl_engine::Rationals;
use weyl_syntax::Problem;

use super::{problem::any_ideal_of, sets::Sets};
use crate::{
    answer::{Answer, Datum, Ring, roots},
    failure::Failure,
};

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
        let segments = weyl_commutative::comprehensive_system(job, &ideal, parameters.len()).await?;
        Sets(parameters).segments(
            answer.ring(Ring::of(&problem)).remark("comprehensive Gröbner system"),
            "segments",
            &segments,
            &names,
        );
    } else {
        let (generators, factors) = weyl_commutative::generic_basis(job, &ideal, parameters.len()).await?;
        let exceptional =
            roots::product(Sets(parameters).polys(&factors).into_iter().map(|factor| (factor, 1)));
        answer.remark(format!("exceptional polynomial: {exceptional}"));
        answer.bind("exceptional", Datum::Poly(exceptional.clone())).key("exceptional", exceptional);
        answer.generators("Gröbner basis wherever that is not 0", "basis", Problem { generators, ..problem });
    }
    answer.key("variables", variables).key("parameters", parameters);
    Ok(answer)
}
