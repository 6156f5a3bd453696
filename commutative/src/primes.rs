//! The irreducible components over QQ, after Gianni, Trager and Zacharias.
//!
//! Let U be a largest set of independent coordinates. Over the rational functions in U, the components on
//! which U stays independent are finitely many points. They are one orbit if some linear form has an
//! irreducible minimal polynomial whose degree is their number, and any factors of one split them.

use rug::Integer;
use weyl_coordinator::{Error, Ideal, Job, Result};
use weyl_engine::{Algebra, Exponent, Monomial, Order, Poly, Q, Rationals};
use weyl_ideals::{dimension, groebner, polys, project, reduced_basis};

use crate::{
    factors::factor,
    space::{Closed, Space},
};

impl Space {
    /// The reduced bases of the minimal primes.
    pub async fn irreducible_components(&self, closed: &[Poly<Rationals>]) -> Result<Vec<Closed>> {
        let (mut pending, mut primes) = (self.components(closed).await?, Vec::new());
        while let Some(basis) = pending.pop() {
            let split = async |job| self.split(&job, &basis).await;
            let parts = self.remembering(format!("split {basis:?}"), split).await?;
            if parts == [basis.clone()] {
                self.include(&mut primes, basis).await?;
            } else {
                pending.extend(self.union(parts).await?);
            }
        }
        Ok(primes)
    }

    /// Strictly larger ideals with the same zeros together, or a prime ideal itself. Its basis has only
    /// irreducible elements.
    async fn split(&self, job: &Job, basis: &Closed) -> Result<Vec<Closed>> {
        // An element with a variable as its lead only gives that as a function of the others.
        if basis.iter().filter(|g| polys::degree(g.leading_monomial()) > 1).count() <= 1 {
            return Ok(vec![basis.clone()]);
        }
        let n = self.ring.variables();
        let independent = dimension::independent_variables(n, basis);
        let x: Vec<_> = (0..n).filter(|v| !independent.contains(v)).collect();
        let ideal = Ideal::new(self.ring.clone(), basis.clone());
        let over_functions = groebner::reordered(&ideal, Order::degrevlex(x.len()).embedded(n, &x))?;
        let elements = reduced_basis(job, &over_functions).await?;
        let in_x = |monomial: &[Exponent]| x.iter().map(|v| monomial[*v]).collect::<Monomial>();

        // Components on which U is dependent, embedded ones too, lie where a leading coefficient vanishes.
        for g in &elements {
            let terms = g.terms().take_while(|(m, _)| in_x(m) == in_x(g.leading_monomial()));
            let in_u = |m: &[Exponent]| (0..n).map(|v| if x.contains(&v) { 0 } else { m[v] }).collect();
            for factor in self.factors(&self.ring.poly(terms.map(|(m, c)| (in_u(m), c.clone())))).await? {
                let off = self.without(basis, std::slice::from_ref(&factor)).await?;
                if off != *basis {
                    return Ok(vec![off, self.meet(basis, &[factor]).await?]);
                }
            }
        }
        let leads = elements.iter().map(|g| in_x(g.leading_monomial())).collect();
        let points = dimension::count_standard_monomials(leads, x.len()).ok_or_else(inconsistent)?;
        if points == 1 {
            return Ok(vec![basis.clone()]);
        }
        // If no coordinate has a repeated factor, the points are simple, and all but finitely many of the
        // forms Σ kⁱ·xᵢ tell them apart.
        let coordinates = x.iter().map(|v| self.ring.variable(*v));
        let form = |k: u32| {
            let term = |(i, v): (u32, &usize)| {
                (self.ring.monomial(&[(*v, 1)]), Q(Integer::from(Integer::u_pow_u(k, i)).into()))
            };
            self.ring.poly((0..).zip(&x).map(term))
        };
        for form in coordinates.chain((1..).map(form)) {
            let (ring, minimal) = self.minimal_polynomial(job, basis, &x, &form).await?;
            let factors = factor(&ring, &minimal).await?;
            if !matches!(factors[..], [(_, 1)]) {
                let images: Vec<_> = (0..n).map(|v| self.ring.variable(v)).chain([form]).collect();
                let factors: Vec<_> = factors.into_iter().map(|(factor, _)| factor).collect();
                let equations = polys::substitute(job, &self.ring, &factors, &images).await?;
                return Ok(equations
                    .into_iter()
                    .map(|equation| [&basis[..], &[equation]].concat())
                    .collect());
            } else if points == minimal.degrees()[n] {
                break;
            }
        }
        Ok(vec![basis.clone()])
    }

    /// The relation between a form and the coordinates other than `x`, in a ring with one more variable for it.
    async fn minimal_polynomial(
        &self,
        job: &Job,
        basis: &Closed,
        x: &[usize],
        form: &Poly<Rationals>,
    ) -> Result<(Algebra<Rationals>, Poly<Rationals>)> {
        let n = self.ring.variables();
        let ring = Algebra::commutative(Rationals, Order::degrevlex(n + 1));
        let mut generators = polys::embed(&ring, basis);
        generators.push(ring.sub(&ring.variable(n), &polys::relabel(&ring, form, &polys::same_places(n))));
        match &project(job, &Ideal::new(ring.clone(), generators), x).await?[..] {
            [minimal] => Ok((ring, minimal.clone())),
            _ => Err(inconsistent()),
        }
    }
}

fn inconsistent() -> Error {
    Error::Broken("two bases of a set of parameters disagree; try another --seed".into())
}
