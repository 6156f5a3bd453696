//! The annihilator of f₁^s₁ ⋯ fᵣ^sᵣ in D[s₁, …, sᵣ].

mod briancon_maisonobe;
mod chain_rule;
mod logarithmic;
mod oaku_takayama;

use serde::Serialize;
use weyl_coordinator::{Ground, Job, Pipeline, Result, Scope, solve_quickest};
use weyl_engine::{Order, Poly, Rationals};
use weyl_ideals::{groebner, polys};

use crate::layout::Layout;

pub(crate) use briancon_maisonobe::{briancon_maisonobe, briancon_maisonobe_ideal};
pub(crate) use chain_rule::chain_rule;
pub use logarithmic::annihilator_up_to_order;

/// The work units, about 0.05 s, after which the given order of the variables has to race.
const HEAD_START: u64 = 50_000_000;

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

/// Briançon and Maisonobe's method in the order that suits most b-functions: the variables of low degree
/// first, and Noro's degrees for the ∂ and s.
#[derive(Serialize)]
struct LowDegreesFirst<'a>(&'a [Poly<Rationals>]);

impl Pipeline for LowDegreesFirst<'_> {
    const NAME: &'static str = "annihilator, with low degrees first";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let (f, layout) = (scope.import_polys(Rationals, self.0)?, Layout::for_powers(self.0));
        let (n, mut x) = (layout.pairs, Vec::from_iter((0..layout.pairs).rev()));
        x.sort_by_cached_key(|x| f.iter().map(|f| f.degrees()[*x]).max());
        let places: Vec<_> =
            x.iter().copied().chain(x.iter().map(|x| layout.d(*x))).chain(layout.extras()).collect();
        let top = f.iter().filter_map(|f| f.degree(&vec![1; n])).max().unwrap_or(1).max(1) as i32;
        let weights = [vec![1; n], vec![top; n], vec![top + 1; f.len()]].concat();
        let order =
            Order::weighted(weights.len(), std::slice::from_ref(&weights)).embedded(weights.len(), &places);
        let degrees: Vec<_> = weights.iter().map(|w| i64::from(*w)).chain(vec![1; f.len()]).collect();
        let order = order.refining(&layout.indicator(layout.extras()));
        let found = briancon_maisonobe(scope, &f, &order, Some(&degrees)).await?;
        groebner::reduced(scope, &groebner::reordered(&found, Order::degrevlex(layout.variables()))?).await
    }
}

/// The reduced basis of the annihilator, for `dp` on x, ∂ and s.
pub async fn annihilator(
    job: &Job,
    f: &[Poly<Rationals>],
    method: AnnihilatorMethod,
) -> Result<Vec<Poly<Rationals>>> {
    polys::require_nonzero(f, "annihilator of its powers")?;
    let plain = Annihilator { f, method };
    if method == AnnihilatorMethod::OakuTakayama {
        return Rationals.solve(job, &plain).await;
    }
    solve_quickest(job, Rationals, &[(&LowDegreesFirst(f), 1), (&plain, 2)], &[(1, HEAD_START)]).await
}

#[cfg(test)]
mod tests {
    use weyl_engine::PrimeField;

    use super::*;
    use crate::testing::{read, solve};

    #[test]
    fn the_order_of_elimination_changes_nothing() {
        let field = PrimeField::new(32003).unwrap();
        for f in [&["x^5 + y^4 + x^4*y"][..], &["x*y*(x + y)*(x*z + y)"], &["x^3 + y^2", "y"]] {
            let (f, method) = (&read(f), AnnihilatorMethod::default());
            assert_eq!(solve(field, &LowDegreesFirst(f)), solve(field, &Annihilator { f, method }));
        }
    }
}
