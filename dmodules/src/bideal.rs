//! The Bernstein-Sato ideal of several polynomials.

use serde::Serialize;
use weyl_coordinator::{Ground, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Control, Dependence, Field, Order, Poly, Rationals};
use weyl_ideals::{groebner, polys};

use crate::{
    annihilator,
    bfunction::{BFunctionMethod, b_function},
    layout::Layout,
};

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

/// Whether they are linear, and independent beside 1. In other coordinates they then have disjoint variables.
fn are_coordinates(f: &[Poly<Rationals>]) -> Result<bool> {
    let ring = Algebra::commutative(Rationals, Order::degrevlex(f[0].monomials().variables()));
    let mut span = Dependence::new(Rationals);
    for f in f.iter().chain([&ring.constant(Rationals.one())]) {
        if !polys::is_linear(f) || span.add(f, &Control::unlimited())?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The reduced basis, for `dp` on s₁, …, sᵣ, of the ideal of all b with `b·f^s ∈ D[s]·f₁⋯fᵣ·f^s`.
pub async fn bernstein_sato_ideal(job: &Job, f: &[Poly<Rationals>]) -> Result<Vec<Poly<Rationals>>> {
    polys::require_nonzero(f, "Bernstein-Sato ideal")?;
    let groups = match are_coordinates(f)? {
        true => (0..f.len()).map(|index| vec![index]).collect(),
        false => polys::connected_parts(&f.iter().map(|f| polys::support(&f.degrees())).collect::<Vec<_>>()),
    };
    let ring = Algebra::commutative(Rationals, Order::degrevlex(f.len()));
    // For polynomials in disjoint variables the ideals multiply, and so do their reduced bases.
    let mut basis = vec![ring.constant(Rationals.one())];
    for group in groups {
        let own: Vec<_> = group.iter().map(|index| f[*index].clone()).collect();
        let factors = match own.len() {
            1 => vec![b_function(job, &own, BFunctionMethod::Auto).await?.to_poly()],
            _ => Rationals.solve(job, &BernsteinSatoIdeal(&own)).await?,
        };
        let places: Vec<_> = group.into_iter().map(Some).collect();
        for earlier in std::mem::take(&mut basis) {
            for factor in &factors {
                basis.push(
                    polys::product(job, &ring, [&polys::relabel(&ring, factor, &places), &earlier]).await?,
                );
            }
        }
    }
    basis.sort_by(|a, b| ring.order().compare(a.leading_monomial(), b.leading_monomial()));
    Ok(basis)
}
