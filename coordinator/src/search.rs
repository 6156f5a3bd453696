//! The choice of a schedule and a strategy for a basis that no trace leads to.

use std::sync::Arc;

use weyl_engine::{PairQueue, Preference, Run};
use weyl_protocol::Wire;

use crate::{Algorithm, Basis, Ideal, Result, Scope, buchberger, f4, scope::Traces};

impl<F: Wire> Scope<F> {
    pub(crate) async fn search(&self, ideal: &Ideal<F>) -> Result<Basis<F>> {
        let (options, Ideal { algebra, generators, weights }) = (self.job().options(), ideal);
        let strategy = options.strategy.unwrap_or_else(|| ideal.natural_strategy());
        if options.algorithm == Algorithm::Buchberger {
            let session = self.session(ideal, Preference::Oldest, ("buchberger", strategy));
            let queue = PairQueue::new(algebra, generators, strategy, weights.clone());
            let trace = Arc::new(buchberger::finish(&session, generators, queue).await?);
            return Ok(Basis { session, trace });
        }
        let may_mix = matches!(self.traces, Traces::Ignore) && !options.certify;
        let session = self.session(ideal, Preference::Shortest, ("f4", strategy, may_mix));
        let mix_seed = may_mix.then(|| self.job().random(self.field().characteristic().into()));
        let start = || Run::search(algebra, generators, strategy, weights.clone(), mix_seed);
        let run = f4::finish(&session, start).await?;
        self.note_mixing(run.mixed());
        Ok(Basis { session, trace: run.into_trace() })
    }
}
