//! The Bernstein-Sato ideal of several polynomials.

use serde::Serialize;
use weyl_coordinator::{Ground, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Order, Poly, Rationals};
use weyl_ideals::{groebner, polys};

use crate::{annihilator, layout::Layout};

#[derive(Serialize)]
struct BernsteinSatoIdeal<'a>(&'a [Poly<Rationals>]);

impl Pipeline for BernsteinSatoIdeal<'_> {
    const NAME: &'static str = "Bernstein-Sato ideal";

    /// (Ann f^s + D[s]·f₁⋯fᵣ) ∩ K[s].
    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let field = scope.field();
        let f = scope.import_polys(Rationals, self.0)?;
        let layout = Layout::for_powers(&f);
        let dp = Order::degrevlex(layout.variables());

        let annihilator = annihilator::briancon_maisonobe(scope, &f, &layout.extras_first(), None).await?;
        let weyl_variables: Vec<_> = (0..2 * layout.pairs).collect();
        let eliminating = dp.refining(&layout.indicator(weyl_variables.clone()));
        let mut sum = groebner::reordered(&annihilator, eliminating)?;
        let factors = polys::embed(&sum.algebra, &f);
        sum.generators.push(polys::product(scope.job(), &sum.algebra, &factors).await?);
        let elements = groebner::eliminated(scope, &sum, &weyl_variables).await?;
        let ring = Algebra::commutative(field, Order::degrevlex(f.len()));
        let places: Vec<_> = (0..layout.variables()).map(|v| v.checked_sub(2 * layout.pairs)).collect();
        Ok(elements.iter().map(|element| polys::relabel(&ring, element, &places)).collect())
    }
}

/// The reduced basis, for `dp` on s₁, …, sᵣ, of the ideal of all b with `b·f^s ∈ D[s]·f₁⋯fᵣ·f^s`.
pub async fn bernstein_sato_ideal(job: &Job, f: &[Poly<Rationals>]) -> Result<Vec<Poly<Rationals>>> {
    polys::require_nonzero(f, "Bernstein-Sato ideal")?;
    Rationals.solve(job, &BernsteinSatoIdeal(f)).await
}
