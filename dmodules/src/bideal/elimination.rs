//! The Bernstein-Sato ideal by elimination.

use serde::Serialize;
use weyl_coordinator::{Ground, Ideal, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Order, Poly, Rationals};
use weyl_ideals::{groebner, polys};

use crate::{annihilator, layout::Layout};

/// Ann f^s + D[s]·f₁⋯fᵣ, for the order that weighs s first. The Bernstein-Sato ideal is its part in K[s].
pub(super) async fn annihilator_and_product<F: Ground>(
    scope: &mut Scope<F>,
    f: &[Poly<Rationals>],
) -> Result<Ideal<F>> {
    let f = scope.import_polys(Rationals, f)?;
    let order = Layout::for_powers(&f).extras_first();
    let mut sum = annihilator::briancon_maisonobe(scope, &f, &order, None).await?;
    let factors = polys::embed(&sum.algebra, &f);
    sum.generators.push(polys::product(scope.job(), &sum.algebra, &factors).await?);
    Ok(sum)
}

#[derive(Serialize)]
pub(super) struct BernsteinSatoIdeal<'a>(pub &'a [Poly<Rationals>]);

impl Pipeline for BernsteinSatoIdeal<'_> {
    const NAME: &'static str = "Bernstein-Sato ideal";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let layout = Layout::for_powers(self.0);
        let weyl_variables: Vec<_> = (0..2 * layout.pairs).collect();
        let eliminating =
            Order::degrevlex(layout.variables()).refining(&layout.indicator(weyl_variables.clone()));
        let sum = groebner::reordered(&annihilator_and_product(scope, self.0).await?, eliminating)?;
        let elements = groebner::eliminated(scope, &sum, &weyl_variables).await?;
        let ring = Algebra::commutative(scope.field(), Order::degrevlex(self.0.len()));
        let places: Vec<_> = (0..layout.variables()).map(|v| v.checked_sub(2 * layout.pairs)).collect();
        Ok(elements.iter().map(|element| polys::relabel(&ring, element, &places)).collect())
    }
}
