//! The algebraic local cohomology of an ideal with an isolated zero at the origin (Kruff, section 4.2).

use std::collections::HashMap;

use serde::Serialize;
use weyl_coordinator::{Error, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Field, Monomial, Order, Poly, divides};
use weyl_ideals::{
    dimension, groebner,
    local::{Way, lowest_degree_first},
    polys,
};

/// The monomials that no lead divides, by rising degree; `None` if they are infinitely many.
pub fn standard_monomials<F: Field>(variables: usize, basis: &[Poly<F>]) -> Result<Option<Vec<Monomial>>> {
    let leads = basis.iter().map(Poly::leading_monomial);
    let Some(count) =
        dimension::count_standard_monomials(leads.clone().map(Monomial::from_slice).collect(), variables)
    else {
        return Ok(None);
    };
    polys::require_listable(&count, "standard monomials")?;
    Ok(Some(
        polys::staircase(variables, |monomial| !leads.clone().any(|lead| divides(lead, monomial))).collect(),
    ))
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Cohomology<'a, S: Field>(&'a Ideal<S>, #[serde(skip)] Way);

impl<S: Field> Pipeline for Cohomology<'_, S> {
    const NAME: &'static str = "local cohomology";

    /// Gives the classes, a zero, and the reduced standard basis.
    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let field = scope.field();
        let ideal = scope.import(self.0)?;
        let (ring, n) = (&ideal.algebra, ideal.algebra.variables());
        let by_degree = self.1.basis(scope, &groebner::reordered(&ideal, lowest_degree_first(n))?).await?;
        let standard = standard_monomials(n, &by_degree)?
            .ok_or_else(|| Error::Refused("the origin is not an isolated zero of the ideal".into()))?;
        // Every monomial of a higher degree is in the local ideal.
        let top = standard.last().map(|monomial| polys::degree(monomial));
        polys::require_listable(&polys::count_up_to(n, top.unwrap_or(0)), "monomials to reduce")?;
        let mut monomials: Vec<_> =
            polys::staircase(n, |monomial| Some(polys::degree(monomial)) <= top).collect();
        monomials.sort_by(|a, b| ring.order().compare(a, b));

        let basis = self.1.basis(scope, &ideal).await?;
        let mut forms = HashMap::<Monomial, Poly<F>>::new();
        let mut classes = HashMap::<Monomial, Vec<_>>::new();
        // Smallest first, so that the normal form of every term of a tail is known, or is zero.
        for monomial in monomials {
            let form = match basis.iter().find(|g| divides(g.leading_monomial(), &monomial)) {
                None => ring.poly([(monomial.clone(), field.one())]),
                Some(g) => {
                    let shifted = |term: &[u16]| {
                        (0..n)
                            .map(|v| (monomial[v] - g.leading_monomial()[v]).saturating_add(term[v]))
                            .collect::<Monomial>()
                    };
                    let tail = g.terms().skip(1).filter_map(|(term, c)| {
                        Some(forms.get(&shifted(term))?.scaled(field, &field.neg(c)))
                    });
                    ring.sum(&tail.collect::<Vec<_>>())
                }
            };
            for (standard, c) in form.terms() {
                classes.entry(standard.into()).or_default().push((monomial.clone(), c.clone()));
            }
            forms.insert(monomial, form);
            scope.job().breathe().await;
        }
        let duals = Algebra::commutative(field, Order::degrevlex(n));
        let classes = standard_monomials(n, &basis)?
            .into_iter()
            .flatten()
            .map(|standard| duals.poly(classes.remove(&standard).unwrap_or_default()));
        let reduced = basis.iter().map(|g| {
            let lead = Monomial::from_slice(g.leading_monomial());
            ring.sub(&ring.poly([(lead.clone(), field.one())]), forms.get(&lead).unwrap_or(&Poly::zero(n)))
        });
        Ok(classes.chain([Poly::zero(n)]).chain(reduced).collect())
    }
}

/// A basis of the local cohomology classes that the ideal kills, and the reduced standard basis that
/// they give. The monomial x^α stands for the class of 1/x^(α+1). There is one class for each standard
/// monomial: its coefficient in the normal forms of all monomials.
pub async fn local_cohomology<F: Ground>(job: &Job, ideal: &Ideal<F>) -> Result<[Vec<Poly<F>>; 2]> {
    let (algebra, n) = (&ideal.algebra, ideal.algebra.variables());
    if !algebra.relations().is_empty() || algebra.order().local_variables().len() < n {
        return Err(Error::Refused(
            "local cohomology needs commuting variables and a local order, such as ds".into(),
        ));
    }
    let mut classes = weyl_ideals::local::race(
        job,
        algebra,
        &Cohomology(ideal, Way::Lazard),
        &Cohomology(ideal, Way::Mora),
    )
    .await?;
    let basis = classes.split_off(classes.iter().position(Poly::is_zero).map_or(0, |at| at + 1));
    classes.pop();
    Ok([classes, basis])
}
