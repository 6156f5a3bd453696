//! The choice of a schedule and a strategy for a basis that no trace leads to.

use std::{pin::pin, rc::Rc, sync::Arc};

use futures::future::{Either, select};
use weyl_engine::{PairQueue, Preference, Run, Strategy};

use crate::{
    Algorithm, Basis, Ground, Ideal, Result, Scope, account::Account, buchberger, f4, scope::Traces,
};

/// With this many workers, rounds seldom fill them all, and the other strategy runs on the spare ones.
const WORKERS_FOR_TWO_STRATEGIES: usize = 8;

impl<F: Ground> Scope<F> {
    pub(crate) async fn search(&self, ideal: &Ideal<F>) -> Result<Basis<F>> {
        let (options, Ideal { algebra, generators, weights }) = (self.job().options(), ideal);
        let strategy = options.strategy.unwrap_or_else(|| ideal.natural_strategy());
        if options.algorithm == Algorithm::Buchberger {
            let session = self.session(&self.line, ideal, Preference::Oldest, ("buchberger", strategy));
            let queue = PairQueue::new(algebra, generators, strategy, weights.clone());
            let trace = Arc::new(buchberger::finish(&session, generators, queue).await?);
            return Ok(Basis { session, trace });
        }
        let spare_workers = self.job().pool().workers() >= WORKERS_FOR_TWO_STRATEGIES && self.line.is_free();
        if options.strategy.is_some() || !spare_workers {
            return self.f4(ideal, strategy, &self.line).await;
        }
        let other = if strategy == Strategy::Sugar { Strategy::Normal } else { Strategy::Sugar };
        let lines = [Account::racing(1), Account::racing(8)];
        let (favourite, outsider) =
            (pin!(self.f4(ideal, strategy, &lines[0])), pin!(self.f4(ideal, other, &lines[1])));
        match select(favourite, outsider).await {
            Either::Left((basis, _)) | Either::Right((basis @ Ok(_), _)) => basis,
            Either::Right((Err(_), favourite)) => favourite.await,
        }
    }

    async fn f4(&self, ideal: &Ideal<F>, strategy: Strategy, line: &Rc<Account>) -> Result<Basis<F>> {
        let may_mix = matches!(self.traces, Traces::Ignore) && !self.job().options().certify;
        let session = self.session(line, ideal, Preference::Shortest, ("f4", strategy, may_mix));
        let mix_seed = may_mix.then(|| self.job().random(self.field().characteristic().into()));
        let start =
            || Run::search(&ideal.algebra, &ideal.generators, strategy, ideal.weights.clone(), mix_seed);
        let run = f4::finish(&session, start).await?;
        self.note_mixing(run.mixed());
        Ok(Basis { session, trace: run.into_trace() })
    }
}
