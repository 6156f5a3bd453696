//! The Bernstein-Sato ideal of several polynomials.

mod elimination;
mod powers;

use weyl_coordinator::{Ground, Job, Result, solve_quickest};
use weyl_engine::{Algebra, Control, Dependence, Field, Order, Poly, Rationals};
use weyl_ideals::polys;

use crate::bfunction::{BFunctionMethod, b_function};
use elimination::BernsteinSatoIdeal;
use powers::ByPowers;

/// The work units, about 0.05 s, after which elimination has to race.
const HEAD_START: u64 = 50_000_000;

async fn of_connected(job: &Job, f: &[Poly<Rationals>]) -> Result<Vec<Poly<Rationals>>> {
    let eliminating = BernsteinSatoIdeal(f);
    if job.options().certify {
        return Rationals.solve(job, &eliminating).await;
    }
    solve_quickest(job, Rationals, &[(&eliminating, 1), (&ByPowers(f), 1)], &[(0, HEAD_START)]).await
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
            _ => of_connected(job, &own).await?,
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
