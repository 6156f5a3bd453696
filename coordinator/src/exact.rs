//! Gröbner bases over QQ with proof. A prime only says which reductions are worth doing.

use std::sync::Arc;

use weyl_engine::{Preference, Rationals, Run, Sheet};

use crate::{Basis, Ideal, Result, Scope, f4, scope::Traces, until_lucky};

/// Repeats a modular trace in exact arithmetic, which gives elements of the ideal. Then reduces the
/// generators and the pairs of those elements, exactly too, and goes on if anything is left.
pub(crate) async fn basis(scope: &Scope<Rationals>, ideal: &Ideal<Rationals>) -> Result<Basis<Rationals>> {
    let attempt = async || {
        let mut guide = Scope::with_traces(scope.job(), scope.job().fresh_prime(), Traces::Learn(Vec::new()));
        guide.noted = scope.noted.clone();
        let trace = guide.basis(&guide.import(ideal)?).await?.trace;
        scope.replay(ideal, trace).await?.reduced().await
    };
    let candidate = until_lucky(attempt).await?;
    let session = scope.session(ideal, Preference::Shortest, "complete");
    session.extend(candidate.iter().map(|element| Arc::new(Sheet::single(Rationals, element))));
    let run = || Run::complete(&ideal.algebra, &candidate, &ideal.generators, ideal.weights.clone());
    let trace = f4::finish(&session, run).await?.into_trace();
    Ok(Basis { session, trace })
}
