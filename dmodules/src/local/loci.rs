//! Where each root of the b-function is a local root: Kruff's root check, for all points at once.
//!
//! Modulo J = Ann f^s + ⟨f, ∂f/∂xᵢ⟩ + ⟨(s - α)^m⟩, the root α has a multiplicity above k at the points
//! where the class of (s - α)^k is not zero. Those are the zeros of the polynomials in x that kill it.

use futures::future::try_join_all;
use rug::Rational;
use serde::Serialize;
use weyl_commutative::{Roots, Space};
use weyl_coordinator::{Error, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Order, Poly, Q, Rationals};
use weyl_ideals::{Submodule, Univariate, groebner, polys};

use crate::{
    annihilator::briancon_maisonobe,
    bfunction::{BFunctionMethod, b_function},
    layout::Layout,
};

/// Where a root is a local root.
#[derive(Clone, Debug, PartialEq)]
pub struct RootLocus {
    /// The root.
    pub root: Rational,
    /// Entry k has the equations of the points where its multiplicity is above k.
    pub loci: Vec<Vec<Poly<Rationals>>>,
}

/// The polynomials in the other variables that multiply `class` into an ideal of K[x, s], with s last.
pub(super) async fn support<F: Ground>(
    scope: &mut Scope<F>,
    ideal: &Ideal<F>,
    class: &Univariate<F>,
) -> Result<Vec<Poly<F>>> {
    let (ring, s) = (&ideal.algebra, ideal.algebra.variables() - 1);
    let mut quotient = ideal.clone();
    if class.degree() > Some(0) {
        quotient.generators = Submodule::new(ring, 1, vec![class.at(ring, &ring.variable(s))?])
            .kernel(scope, &ideal.generators)
            .await?;
    }
    let order = Order::degrevlex(s + 1).refining(&polys::indicator(s + 1, [s]));
    let kept = groebner::eliminated(scope, &groebner::reordered(&quotient, order)?, &[s]).await?;
    let x = Algebra::commutative(scope.field(), Order::degrevlex(s));
    Ok(kept.iter().map(|g| polys::relabel(&x, g, &polys::same_places(s))).collect())
}

/// An ideal of D[s] intersected with the polynomials in some of the x and s.
pub(super) async fn commutative_part<F: Ground>(
    scope: &mut Scope<F>,
    ideal: &Ideal<F>,
    x: &[usize],
) -> Result<Ideal<F>> {
    let n = ideal.algebra.variables();
    let kept = [x, &[n - 1]].concat();
    let others: Vec<_> = (0..n).filter(|v| !kept.contains(v)).collect();
    // A basis for the given order leaves the elimination less to do.
    let prepared = Ideal { generators: groebner::reduced(scope, ideal).await?, ..ideal.clone() };
    let order = Order::degrevlex(n).refining(&polys::indicator(n, others.clone()));
    let found = groebner::eliminated(scope, &groebner::reordered(&prepared, order)?, &others).await?;
    let ring = Algebra::commutative(scope.field(), Order::degrevlex(kept.len()));
    let places = polys::places_in(&kept, n);
    Ok(Ideal::new(ring.clone(), found.iter().map(|g| polys::relabel(&ring, g, &places)).collect()))
}

#[derive(Serialize)]
struct AnnihilatorWithSFirst<'a>(&'a [Poly<Rationals>]);

impl Pipeline for AnnihilatorWithSFirst<'_> {
    const NAME: &'static str = "annihilator with s first";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let f = scope.import_polys(Rationals, self.0)?;
        Ok(briancon_maisonobe(scope, &f, &Layout::for_powers(&f).extras_first(), None).await?.generators)
    }
}

#[derive(Serialize)]
struct Check<'a> {
    ideal: &'a Ideal<Rationals>,
    root: Q,
    multiplicity: usize,
}

impl Pipeline for Check<'_> {
    const NAME: &'static str = "root locus";

    /// Gives the equations of each locus, with a zero after each.
    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let mut ideal = scope.import(self.ideal)?;
        let n = self.ideal.algebra.variables() / 2;
        let factor =
            Univariate::with_root(Rationals, &self.root).over(scope.field()).ok_or(Error::UNLUCKY)?;
        let powers: Vec<_> =
            std::iter::successors(Some(Univariate::one(scope.field())), |power| Some(power.mul(&factor)))
                .take(self.multiplicity + 1)
                .collect();
        ideal.generators.push(powers[self.multiplicity].at(&ideal.algebra, &ideal.algebra.variable(2 * n))?);
        let commutative = commutative_part(scope, &ideal, &(0..n).collect::<Vec<_>>()).await?;
        let mut loci = Vec::new();
        for class in &powers[..self.multiplicity] {
            loci.extend(support(scope, &commutative, class).await?.into_iter().chain([Poly::zero(n)]));
        }
        Ok(loci)
    }
}

/// The loci of these roots of the global b-function, each with its multiplicity. The roots run side by side.
pub(super) async fn of_roots(
    job: &Job,
    f: &Poly<Rationals>,
    roots: &[(Rational, usize)],
) -> Result<Vec<RootLocus>> {
    let given = std::slice::from_ref(f);
    let layout = Layout::for_powers(given);
    let algebra = layout.ordered(Rationals, layout.extras_first())?;
    let operator = polys::embed(&algebra, given).remove(0);
    let mut generators = Rationals.solve(job, &AnnihilatorWithSFirst(given)).await?;
    generators.extend(polys::singular_equations(&algebra, &operator, layout.pairs));
    let ideal = Ideal::new(algebra, generators);
    let check = async |(root, multiplicity): &(Rational, usize)| {
        // The factor s + 1 belongs to every point of the hypersurface, and J leaves it out.
        let mut loci = Vec::from_iter((*root == -1).then(|| vec![f.monic(Rationals)]));
        let check = Check { ideal: &ideal, root: Q(root.clone()), multiplicity: multiplicity - loci.len() };
        if check.multiplicity > 0 {
            let equations = Rationals.solve(&job.fork(root.to_string().as_bytes()), &check).await?;
            loci.extend(equations.split(Poly::is_zero).take(check.multiplicity).map(<[_]>::to_vec));
        }
        Ok::<_, Error>(RootLocus { root: root.clone(), loci })
    };
    try_join_all(roots.iter().map(check)).await
}

/// The global b-function, and the locus of each root, with repeated factors taken out of the equations.
pub async fn root_loci(job: &Job, f: &Poly<Rationals>) -> Result<(Univariate<Rationals>, Vec<RootLocus>)> {
    let b = b_function(job, std::slice::from_ref(f), BFunctionMethod::Auto).await?;
    let space = Space::new(job, f.monomials().variables());
    let mut found = of_roots(job, f, &Roots::of(&b).roots).await?;
    for locus in found.iter_mut().flat_map(|found| &mut found.loci) {
        *locus = space.tidy(locus).await?;
    }
    Ok((b, found))
}
