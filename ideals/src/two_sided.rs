//! Two-sided ideals, as left ones.

use std::collections::BTreeMap;

use weyl_coordinator::{Ground, Ideal, Result, Scope};
use weyl_engine::{Algebra, Exponent, Field, Monomial, Poly, Relation};

use crate::polys;

/// Generators, as a left ideal, of the two-sided ideal: a left basis is closed under right products.
pub(crate) async fn close_on_the_right<F: Ground>(
    scope: &mut Scope<F>,
    mut ideal: Ideal<F>,
) -> Result<Vec<Poly<F>>> {
    let algebra = ideal.algebra.clone();
    let is_central = |v: &usize| (0..algebra.variables()).all(|u| algebra.commute(u, *v));
    let variables: Vec<_> =
        (0..algebra.variables()).filter(|v| !is_central(v)).map(|v| algebra.variable(v)).collect();
    ideal.generators = ideal.generators.iter().flat_map(|g| central_coefficients(&algebra, g)).collect();
    loop {
        let basis = scope.basis(&ideal).await?;
        ideal.generators = basis.reduced().await?;
        let mut products = Vec::new();
        for generator in &ideal.generators {
            products.extend(polys::products(&algebra, std::slice::from_ref(generator), &variables)?);
            scope.job().breathe().await;
        }
        let outside: Vec<_> =
            basis.normal_forms(&products).await?.into_iter().filter(|form| !form.is_zero()).collect();
        if outside.is_empty() {
            return Ok(ideal.generators);
        }
        ideal.generators.extend(outside);
    }
}

/// A Weyl algebra is simple over its centre, which over GF(p) has the p-th powers. So an element generates
/// what its coefficients do, when it is written in those pairs of variables that have no other relation.
fn central_coefficients<F: Field>(algebra: &Algebra<F>, poly: &Poly<F>) -> Vec<Poly<F>> {
    let (field, relations) = (algebra.field(), algebra.relations());
    let is_alone = |v: usize| {
        relations.iter().filter(|r| r.first == v || r.second == v || r.tail.degrees()[v] > 0).count() == 1
    };
    let is_weyl = |r: &&Relation<F>| r.scale == field.one() && r.tail.is_constant() && !r.tail.is_zero();
    let paired: Vec<_> = relations
        .iter()
        .filter(is_weyl)
        .filter(|r| is_alone(r.first) && is_alone(r.second))
        .flat_map(|r| [r.first, r.second])
        .collect();
    let period = Exponent::try_from(field.characteristic()).ok().filter(|p| *p > 0);
    let mut coefficients = BTreeMap::<Vec<Exponent>, Vec<_>>::new();
    for (monomial, c) in poly.terms() {
        let residues: Vec<_> =
            paired.iter().map(|v| period.map_or(monomial[*v], |p| monomial[*v] % p)).collect();
        let mut rest = Monomial::from_slice(monomial);
        paired.iter().zip(&residues).for_each(|(v, residue)| rest[*v] -= residue);
        coefficients.entry(residues).or_default().push((rest, c.clone()));
    }
    coefficients.into_values().map(|terms| algebra.poly(terms)).collect()
}
