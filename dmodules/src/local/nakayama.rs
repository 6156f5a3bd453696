//! Nakayama's two methods for the b-function at the origin, by division in the local ring of operators.

use serde::Serialize;
use weyl_coordinator::{Error, Ground, Ideal, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Control, Dependence, LocalGoal, Order, Poly, Q, Rationals};
use weyl_ideals::{Univariate, groebner, local::Way, polys};

use super::standard::local_order;
use crate::{annihilator::briancon_maisonobe, layout::Layout};

#[derive(Debug, Serialize)]
pub(super) struct Nakayama {
    /// It vanishes at the origin.
    pub f: Poly<Rationals>,
    /// For the exhaustive search, the roots of the global b(s)/(s + 1), repeated by multiplicity.
    pub global_roots: Option<Vec<Q>>,
}

/// A standard basis of Ann f^s + ⟨f, ∂f/∂xᵢ⟩.
struct LocalIdeal<F: Ground> {
    algebra: Algebra<F>,
    basis: Vec<Poly<F>>,
    s: Poly<F>,
}

impl<F: Ground> LocalIdeal<F> {
    /// A member leaves the leading monomials as they are. Mora's division would tell the same, but its
    /// remainders swell as soon as the units have many terms.
    async fn contains(&self, scope: &mut Scope<F>, q: &Univariate<F>) -> Result<bool> {
        let generators = [&self.basis[..], &[q.at(&self.algebra, &self.s)?]].concat();
        let larger = Way::Lazard.basis(scope, &Ideal::new(self.algebra.clone(), generators)).await?;
        Ok(larger.iter().map(Poly::leading_monomial).eq(self.basis.iter().map(Poly::leading_monomial)))
    }

    /// Algorithm 1.4.3: drops each factor of the global b-function that can be spared.
    async fn exhaustive(&self, scope: &mut Scope<F>, roots: &[Q]) -> Result<Univariate<F>> {
        let factor =
            |root: &Q| Univariate::with_root(Rationals, root).over(scope.field()).ok_or(Error::UNLUCKY);
        let factors = roots.iter().map(factor).collect::<Result<Vec<_>>>()?;
        let mut b =
            factors.iter().fold(Univariate::one(scope.field()), |product, factor| product.mul(factor));
        for factor in &factors {
            let smaller = b.divide(factor).0;
            if self.contains(scope, &smaller).await? {
                b = smaller;
            }
        }
        Ok(b)
    }

    /// Algorithm 2.4.8: the first relation among approximate normal forms of the powers of s is the
    /// answer if it is in the ideal. If not, the approximation was too coarse.
    async fn approximate(&self, scope: &mut Scope<F>) -> Result<Univariate<F>> {
        let mut degree = 4;
        loop {
            let mut dependence = Dependence::new(scope.field());
            let mut power = self.algebra.constant(scope.field().one());
            let candidate = loop {
                let goal = LocalGoal::Approximate(vec![power.clone()], degree);
                let division = scope.divide(&self.algebra, &self.basis, goal).await?;
                match dependence.add(&division[0], &Control::unlimited())? {
                    Some(relation) => break Univariate::new(scope.field(), relation),
                    None => power = self.algebra.mul(&self.s, &power)?,
                }
            };
            if self.contains(scope, &candidate).await? {
                return Ok(candidate);
            }
            degree += degree / 2;
        }
    }
}

impl Pipeline for Nakayama {
    const NAME: &'static str = "Nakayama's local b-function";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let field = scope.field();
        let f = scope.import_polys(Rationals, std::slice::from_ref(&self.f))?;
        let layout = Layout::for_powers(&f);
        let mut global = briancon_maisonobe(scope, &f, &Order::degrevlex(layout.variables()), None).await?;
        let f = polys::embed(&global.algebra, &f).remove(0);
        global.generators.extend(polys::singular_equations(&global.algebra, &f, layout.pairs));
        let local = groebner::reordered(&global, local_order(layout))?;
        let basis = Way::Lazard.basis(scope, &local).await?;
        let Ideal { algebra, .. } = local;
        let ideal = LocalIdeal { s: algebra.variable(2 * layout.pairs), algebra, basis };
        let reduced = match &self.global_roots {
            Some(roots) => ideal.exhaustive(scope, roots).await?,
            None => ideal.approximate(scope).await?,
        };
        Ok(reduced.mul(&Univariate::s_plus_one(field)).into_result())
    }
}
