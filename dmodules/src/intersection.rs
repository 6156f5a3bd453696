//! The intersection of a left ideal with the polynomials in one element.

use weyl_coordinator::{Basis, Error, Ground, Ideal, Result, Scope};
use weyl_engine::{Algebra, Order, Poly, Relation};

use crate::{Univariate, groebner, polys, weyl::same_places};

/// The minimal polynomial of `element` modulo an ideal for which one is known to exist.
pub(crate) async fn minimal_polynomial<F: Ground>(
    basis: &Basis<F>,
    element: &Poly<F>,
) -> Result<Univariate<F>> {
    let coefficients = basis.minimal_polynomial(element, usize::MAX).await?;
    Ok(Univariate::new(basis.algebra().field(), coefficients.unwrap_or_default()))
}

/// The generator of the intersection, perhaps zero, where ideal · element lies in the ideal.
///
/// Powers are tried up to `patience`. Then a central σ with σ = element is added, and everything else
/// is eliminated, which is slower but ends even if the intersection is zero.
pub(crate) async fn decide<F: Ground>(
    scope: &mut Scope<F>,
    basis: &Basis<F>,
    element: &Poly<F>,
    patience: usize,
) -> Result<Univariate<F>> {
    let (algebra, field) = (basis.algebra(), scope.field());
    if let Some(coefficients) = basis.minimal_polynomial(element, patience).await? {
        return Ok(Univariate::new(field, coefficients));
    }
    let sigma = algebra.variables();
    let weights = algebra.order().degree_weights().into_iter().map(|w| w as i32).collect::<Vec<_>>();
    let extended = with_central(algebra, algebra.order().extended(1).refining(&weights))?;
    let places = same_places(sigma);
    let mut generators: Vec<_> =
        basis.reduced().await?.iter().map(|g| polys::relabel(&extended, g, &places)).collect();
    generators.push(extended.sub(&extended.variable(sigma), &polys::relabel(&extended, element, &places)));
    let found =
        groebner::eliminated(scope, &Ideal::new(extended, generators), &(0..sigma).collect::<Vec<_>>())
            .await?;
    Ok(found
        .first()
        .map_or(Univariate::new(field, Vec::new()), |poly| Univariate::from_poly(field, poly, sigma)))
}

/// The algebra with central variables appended, as many as `order` has more.
pub(crate) fn with_central<F: Ground>(algebra: &Algebra<F>, order: Order) -> Result<Algebra<F>> {
    let ring = Algebra::commutative(algebra.field(), order.clone());
    let places = same_places(algebra.variables());
    let moved = |r: &Relation<F>| Relation { tail: polys::relabel(&ring, &r.tail, &places), ..r.clone() };
    Algebra::new(algebra.field(), order, algebra.relations().iter().map(moved).collect())
        .map_err(|error| Error::Refused(format!("no elimination order fits the relations: {error}")))
}
