//! Invariants of a module from the highest derivatives: dimension, rank, characteristic ideal, singular locus.

use rug::Integer;
use serde::Serialize;
use weyl_coordinator::{Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Exponent, Field, ModuleOrder, Order, Poly};
use weyl_ideals::{Submodule, dimension, groebner, polys};

use crate::{initial::initial_form, weyl::Weyl};

/// The size of a quotient module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dimension {
    /// The Gel'fand-Kirillov dimension; `None` for the zero module.
    pub dimension: Option<usize>,
    /// Whether it is holonomic; `None` unless the algebra is a Weyl algebra.
    pub holonomic: Option<bool>,
    /// The dimension over the rational functions; `None` if it is infinite or there are no derivatives.
    pub rank: Option<Integer>,
}

/// The algebra ordered by the derivatives first, so that a basis is one over the rational functions too.
fn derivatives_first<F: Field>(ideal: &Ideal<F>, weyl: &Weyl) -> Result<Ideal<F>> {
    let order = Order::degrevlex(weyl.layout.pairs).embedded(weyl.declared.len(), weyl.derivatives());
    groebner::reordered(ideal, order)
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Leads<S: Field>(Submodule<S>);

impl<S: Field> Pipeline for Leads<S> {
    const NAME: &'static str = "leading monomials";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let (_, basis) = self.0.imported(scope)?.basis(scope).await?;
        Ok(basis.leads().map(|lead| basis.algebra().poly([(lead.into(), scope.field().one())])).collect())
    }
}

/// The size of the free module over the submodule.
pub async fn quotient_dimension<F: Ground>(job: &Job, module: &Submodule<F>) -> Result<Dimension> {
    let (n, weyl) = (module.ring().variables(), Weyl::recognize(module.ring(), "").ok());
    let mut module = module.clone();
    if let Some(weyl) = &weyl {
        module.entries = derivatives_first(&module.entries, weyl)?;
        module.order = ModuleOrder { position_first: true, ..module.order };
    }
    let rank = module.rank;
    let leads = module.ring().field().solve(job, &Leads(module)).await?;
    let component = |index: usize| {
        leads.iter().map(Poly::leading_monomial).filter(move |lead| usize::from(lead[n]) == index)
    };

    let dimension = (0..rank).filter_map(|index| dimension::of_leads(n, component(index))).max();
    let holonomic = weyl
        .as_ref()
        .filter(|weyl| weyl.layout.extra == 0)
        .map(|weyl| dimension.is_none_or(|d| d <= weyl.layout.pairs));
    let rank = weyl.and_then(|weyl| {
        let in_derivatives = |lead: &[Exponent]| weyl.derivatives().iter().map(|d| lead[*d]).collect();
        let count = |index| {
            let leads = component(index).map(in_derivatives).collect();
            dimension::count_standard_monomials(leads, weyl.layout.pairs)
        };
        (0..rank).map(count).sum()
    });
    Ok(Dimension { dimension, holonomic, rank })
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Characteristic<S: Field> {
    /// With the derivatives first.
    ideal: Ideal<S>,
    derivatives: Vec<usize>,
    /// Whether to go on to the singular locus.
    project: bool,
}

impl<S: Field> Pipeline for Characteristic<S> {
    const NAME: &'static str = "characteristic ideal";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let (field, n) = (scope.field(), self.ideal.algebra.variables());
        let order = polys::indicator(n, self.derivatives.iter().copied());
        let weights: Vec<_> = order.iter().map(|w| i64::from(*w)).collect();
        let ring = Algebra::commutative(field, Order::degrevlex(n));
        let basis = groebner::reduced(scope, &scope.import(&self.ideal)?).await?;
        let symbols =
            Ideal::new(ring.clone(), basis.iter().map(|g| initial_form(&ring, g, &weights)).collect());
        if !self.project {
            return groebner::reduced(scope, &symbols).await;
        }
        // The symbols are homogeneous in ξ, so the part of the variety off ξ = 0 is covered by the charts ξᵢ = 1.
        let eliminating = Algebra::commutative(field, ring.order().refining(&order));
        let mut locus = vec![ring.constant(field.one())];
        for xi in &self.derivatives {
            let places: Vec<_> = (0..n).map(|v| (v != *xi).then_some(v)).collect();
            let chart = symbols.generators.iter().map(|symbol| polys::relabel(&eliminating, symbol, &places));
            let chart = Ideal::new(eliminating.clone(), chart.collect());
            let projection = groebner::eliminated(scope, &chart, &self.derivatives).await?;
            locus = Submodule::new(&ring, 1, locus).intersect(scope, &projection).await?;
        }
        Ok(locus)
    }
}

impl<S: Field> Characteristic<S> {
    fn new(ideal: &Ideal<S>, weyl: &Weyl) -> Result<Self> {
        Ok(Self {
            ideal: derivatives_first(ideal, weyl)?,
            derivatives: weyl.derivatives().into(),
            project: false,
        })
    }
}

/// The reduced basis, for `dp`, of the ideal of principal symbols. Each ∂ stands for its symbol ξ.
pub async fn characteristic_ideal<F: Ground>(job: &Job, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
    let weyl = Weyl::recognize(&ideal.algebra, "a characteristic ideal")?;
    ideal.algebra.field().solve(job, &Characteristic::new(ideal, &weyl)?).await
}

/// The variables other than the ∂, and in them the reduced basis, for `dp`, of
/// `(characteristic ideal : ⟨ξ⟩^∞) ∩ K[x]`. It need not be radical.
pub async fn singular_locus<F: Ground>(job: &Job, ideal: &Ideal<F>) -> Result<(Vec<usize>, Vec<Poly<F>>)> {
    let weyl = Weyl::recognize(&ideal.algebra, "a singular locus")?;
    let x: Vec<_> = (0..weyl.declared.len()).filter(|v| !weyl.derivatives().contains(v)).collect();
    let ring = Algebra::commutative(ideal.algebra.field(), Order::degrevlex(x.len()));
    let places = polys::places_in(&x, weyl.declared.len());
    let pipeline = Characteristic { project: true, ..Characteristic::new(ideal, &weyl)? };
    let locus = ideal.algebra.field().solve(job, &pipeline).await?;
    Ok((x, locus.iter().map(|g| polys::relabel(&ring, g, &places)).collect()))
}
