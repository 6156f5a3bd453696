//! The part of the annihilator that operators of low order generate.

use serde::Serialize;
use weyl_coordinator::{Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Order, Poly, Rationals};
use weyl_ideals::{Submodule, groebner, polys};

use crate::layout::Layout;

#[derive(Serialize)]
struct UpToOrder<'a> {
    f: &'a [Poly<Rationals>],
    order: u16,
}

impl Pipeline for UpToOrder<'_> {
    const NAME: &'static str = "annihilator up to an order";

    /// With F = f₁⋯fᵣ, ∂^β·f^s is a polynomial times f^s / F^order. The operators are the syzygies of those.
    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let (field, layout) = (scope.field(), Layout::for_powers(self.f));
        let ring = Algebra::commutative(field, Order::degrevlex(layout.variables()));
        let f = polys::embed(&ring, &scope.import_polys(Rationals, self.f)?);
        let all = polys::product(scope.job(), &ring, &f).await?;
        // F·∂ᵢ(f^s) / f^s.
        let mut logarithmic = vec![Poly::zero(ring.variables()); layout.pairs];
        for (i, sum) in logarithmic.iter_mut().enumerate() {
            for (j, s) in layout.extras().enumerate() {
                let factors = [ring.variable(s), polys::derivative(&ring, &f[j], i)];
                let factors = factors.iter().chain(&f[..j]).chain(&f[j + 1..]);
                *sum = ring.sum([&*sum, &polys::product(scope.job(), &ring, factors).await?]);
            }
        }

        let powers = polys::monomials_up_to(layout.pairs, self.order)?;
        let (mut numerators, mut columns) = (Vec::<Poly<F>>::new(), Vec::new());
        for power in &powers {
            let order: u16 = power.iter().sum();
            let mut numerator = ring.constant(field.one());
            if let Some(i) = power.iter().position(|e| *e > 0) {
                let mut lower = power.clone();
                lower[i] -= 1;
                let before = &numerators[powers.iter().position(|other| *other == lower).unwrap_or(0)];
                let from_denominator =
                    polys::derivative(&ring, &all, i).scaled(field, &field.integer(i64::from(order) - 1));
                let factor = ring.sub(&logarithmic[i], &from_denominator);
                numerator = ring.sum([
                    &ring.mul(&all, &polys::derivative(&ring, before, i))?,
                    &ring.mul(&factor, before)?,
                ]);
            }
            let missing = std::iter::repeat_n(&all, (self.order - order).into());
            columns.push(polys::product(scope.job(), &ring, missing.chain([&numerator])).await?);
            numerators.push(numerator);
            scope.job().breathe().await;
        }

        let algebra = layout.algebra(field)?;
        let operator = |syzygy: &[Poly<F>]| {
            algebra.poly(syzygy.iter().zip(&powers).flat_map(|(entry, power)| {
                entry.terms().map(move |(m, c)| {
                    ([&m[..layout.pairs], power, &m[2 * layout.pairs..]].concat().into(), c.clone())
                })
            }))
        };
        let syzygies = Submodule::new(&ring, 1, columns).kernel(scope, &[]).await?;
        let operators = syzygies.chunks(powers.len()).map(operator).collect();
        groebner::reduced(scope, &Ideal::new(algebra, operators)).await
    }
}

/// The reduced basis, for `dp` on x, ∂ and s, of the left ideal that the annihilating operators of at
/// most this order in ∂ generate. Order 1 gives the logarithmic annihilator.
pub async fn annihilator_up_to_order(
    job: &Job,
    f: &[Poly<Rationals>],
    order: u16,
) -> Result<Vec<Poly<Rationals>>> {
    polys::require_nonzero(f, "annihilator of its powers")?;
    Rationals.solve(job, &UpToOrder { f, order }).await
}
