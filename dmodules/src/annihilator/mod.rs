//! The annihilator of f₁^s₁ ⋯ fᵣ^sᵣ in D[s₁, …, sᵣ].

mod briancon_maisonobe;
mod chain_rule;
mod logarithmic;
mod oaku_takayama;

use serde::Serialize;
use weyl_coordinator::{Ground, Job, Pipeline, Result, Scope};
use weyl_engine::{Order, Poly, Rationals};
use weyl_ideals::{groebner, polys};

use crate::layout::Layout;

pub(crate) use briancon_maisonobe::{briancon_maisonobe, briancon_maisonobe_ideal};
pub(crate) use chain_rule::chain_rule;
pub use logarithmic::annihilator_up_to_order;

/// How to find the annihilator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub enum AnnihilatorMethod {
    /// Eliminate t from an ideal of the algebra with [s, t] = t.
    #[default]
    BrianconMaisonobe,
    /// Eliminate u and v from the homogenized Malgrange ideal.
    OakuTakayama,
}

#[derive(Serialize)]
struct Annihilator<'a> {
    f: &'a [Poly<Rationals>],
    method: AnnihilatorMethod,
}

impl Pipeline for Annihilator<'_> {
    const NAME: &'static str = "annihilator";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let f = scope.import_polys(Rationals, self.f)?;
        let ideal = match self.method {
            AnnihilatorMethod::BrianconMaisonobe => {
                // The change of order afterwards is cheap.
                let layout = Layout::for_powers(&f);
                let with_s_first = briancon_maisonobe(scope, &f, &layout.extras_first(), None).await?;
                groebner::reordered(&with_s_first, Order::degrevlex(layout.variables()))?
            }
            AnnihilatorMethod::OakuTakayama => oaku_takayama::oaku_takayama(scope, &f).await?,
        };
        groebner::reduced(scope, &ideal).await
    }
}

/// The reduced basis of the annihilator, for `dp` on x, ∂ and s.
pub async fn annihilator(
    job: &Job,
    f: &[Poly<Rationals>],
    method: AnnihilatorMethod,
) -> Result<Vec<Poly<Rationals>>> {
    polys::require_nonzero(f, "annihilator of its powers")?;
    Rationals.solve(job, &Annihilator { f, method }).await
}
