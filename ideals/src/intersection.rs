//! The intersection of a left ideal with the polynomials in one element, or in several that commute.

use serde::Serialize;
use weyl_coordinator::{Basis, Error, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Control, Dependence, Exponent, Field, Monomial, Order, Poly, divides};

use crate::{dimension, elimination::elimination_order, groebner, polys, univariate::Univariate};

/// The minimal polynomial of `element` modulo an ideal for which one is known to exist.
pub async fn minimal_polynomial<F: Ground>(basis: &Basis<F>, element: &Poly<F>) -> Result<Univariate<F>> {
    let coefficients = basis.minimal_polynomial(element, usize::MAX).await?;
    Ok(Univariate::new(basis.algebra().field(), coefficients.unwrap_or_default()))
}

/// The generator of the intersection, perhaps zero, where ideal · element lies in the ideal: the
/// element is then an endomorphism of the quotient.
///
/// Powers are tried first. Then a central σ with σ = element is added, and everything else is
/// eliminated, which is slower but ends even if the intersection is zero.
pub async fn of_endomorphism<F: Ground>(
    scope: &mut Scope<F>,
    basis: &Basis<F>,
    element: &Poly<F>,
) -> Result<Univariate<F>> {
    let algebra = basis.algebra();
    let field = scope.field();
    let sigma = algebra.variables();
    // A holonomic ideal has a minimal polynomial, and powers find it soonest. Another may have one too.
    let small = dimension::of_leads(sigma, basis.leads())
        .is_none_or(|dimension| dimension <= algebra.relations().len());
    if let Some(coefficients) = basis.minimal_polynomial(element, if small { 2048 } else { 16 }).await? {
        return Ok(Univariate::new(field, coefficients));
    }
    let extended = polys::with_central(algebra, algebra.order().extended(1))?;
    let places = polys::same_places(sigma);
    let mut generators: Vec<_> =
        basis.reduced().await?.iter().map(|g| polys::relabel(&extended, g, &places)).collect();
    generators.push(extended.sub(&extended.variable(sigma), &polys::relabel(&extended, element, &places)));
    part_in_one_variable(scope, &Ideal::new(extended, generators), sigma).await
}

/// The generator of the ideal's part in one variable, perhaps zero. The order must eliminate all the others.
async fn part_in_one_variable<F: Ground>(
    scope: &mut Scope<F>,
    ideal: &Ideal<F>,
    kept: usize,
) -> Result<Univariate<F>> {
    let others: Vec<_> = (0..ideal.algebra.variables()).filter(|v| *v != kept).collect();
    Ok(match groebner::eliminated(scope, ideal, &others).await?.first() {
        Some(poly) => Univariate::from_poly(scope.field(), poly, kept),
        None => Univariate::new(scope.field(), Vec::new()),
    })
}

/// The generator of the intersection, perhaps zero, if the element is a variable and an order
/// eliminates all the others.
async fn eliminant<F: Ground>(
    scope: &mut Scope<F>,
    basis: &Basis<F>,
    element: &Poly<F>,
) -> Result<Option<Univariate<F>>> {
    let algebra = basis.algebra();
    let (kept, others): (Vec<_>, Vec<_>) =
        (0..algebra.variables()).partition(|v| algebra.variable(*v) == *element);
    let Some((kept, eliminating)) =
        kept.first().and_then(|v| Some((*v, elimination_order(algebra, &others)?)))
    else {
        return Ok(None);
    };
    let generators = basis.reduced().await?.iter().map(|g| eliminating.adopt(g)).collect();
    part_in_one_variable(scope, &Ideal::new(eliminating, generators), kept).await.map(Some)
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Principal<'a, S: Field> {
    ideal: &'a Ideal<S>,
    element: &'a Poly<S>,
    max_degree: usize,
}

impl<S: Field> Pipeline for Principal<'_, S> {
    const NAME: &'static str = "principal intersection";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let element = polys::import(scope, self.ideal.algebra.field(), self.element)?;
        let basis = scope.basis(&scope.import(self.ideal)?).await?;
        let algebra = basis.algebra();
        if element.is_constant()
            || dimension::of_leads(algebra.variables(), basis.leads()).is_none_or(|d| d == 0)
        {
            return Ok(minimal_polynomial(&basis, &element).await?.into_result());
        }
        // The lead of a polynomial in the element is a power of the element's.
        let divides_a_power =
            |lead: &[Exponent]| lead.iter().zip(element.leading_monomial()).all(|(l, e)| *l == 0 || *e > 0);
        if !basis.leads().any(divides_a_power) {
            return Ok(Vec::new());
        }
        let products = polys::products(algebra, &basis.reduced().await?, std::slice::from_ref(&element))?;
        if basis.normal_forms(&products).await?.iter().all(Poly::is_zero) {
            return Ok(of_endomorphism(scope, &basis, &element).await?.into_result());
        }
        if let Some(coefficients) = basis.minimal_polynomial(&element, self.max_degree).await? {
            return Ok(Univariate::new(scope.field(), coefficients).into_result());
        }
        let undecided = || {
            Error::Limit(format!(
                "the ideal has no polynomial in this element up to degree {}; --degree looks further",
                self.max_degree
            ))
        };
        Ok(eliminant(scope, &basis, &element).await?.ok_or_else(undecided)?.into_result())
    }
}

/// The monic generator of the ideal's intersection with `K[element]`, or zero.
///
/// That is decided if the quotient has finite dimension, if no lead divides a power of the element's,
/// if ideal · element lies in the ideal, or if the element is a variable that elimination can leave
/// alone. Otherwise the search stops at `max_degree`.
pub async fn principal_intersection<F: Ground>(
    job: &Job,
    ideal: &Ideal<F>,
    element: &Poly<F>,
    max_degree: usize,
) -> Result<Univariate<F>> {
    let field = ideal.algebra.field();
    Ok(Univariate::from_result(field, &field.solve(job, &Principal { ideal, element, max_degree }).await?))
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Commuting<'a, S: Field> {
    ideal: &'a Ideal<S>,
    elements: &'a [Poly<S>],
    max_degree: u16,
}

impl<S: Field> Pipeline for Commuting<'_, S> {
    const NAME: &'static str = "subalgebra intersection";

    /// As in FGLM: monomials in rising order, each either independent of those before or a new lead.
    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let field = scope.field();
        let elements = scope.import_polys(self.ideal.algebra.field(), self.elements)?;
        let basis = scope.basis(&scope.import(self.ideal)?).await?;
        let algebra = basis.algebra();
        let ring = Algebra::commutative(field, Order::degrevlex(elements.len()));
        let mut dependence = Dependence::new(field);
        let mut standard = Vec::<Monomial>::new();
        let mut found = Vec::<Poly<F>>::new();
        let mut level = vec![(ring.monomial(&[]), algebra.constant(field.one()))];
        for degree in 0..=self.max_degree {
            let (monomials, values): (Vec<_>, Vec<_>) = std::mem::take(&mut level).into_iter().unzip();
            let mut independent = Vec::new();
            for (monomial, form) in monomials.into_iter().zip(basis.normal_forms(&values).await?) {
                match dependence.add(&form, &Control::unlimited())? {
                    Some(relation) => {
                        found.push(ring.poly(standard.iter().cloned().chain([monomial]).zip(relation)))
                    }
                    None => {
                        standard.push(monomial.clone());
                        independent.push((monomial, form));
                    }
                }
                scope.job().breathe().await;
            }
            for (monomial, form) in independent.iter().filter(|_| degree < self.max_degree) {
                // Each monomial comes from exactly one: itself over its first variable.
                let through_first = monomial.iter().position(|e| *e > 0).map_or(elements.len(), |v| v + 1);
                for (v, element) in elements[..through_first].iter().enumerate() {
                    let mut next = monomial.clone();
                    next[v] += 1;
                    if !found.iter().any(|g| divides(g.leading_monomial(), &next)) {
                        level.push((next, algebra.mul(element, form)?));
                    }
                }
            }
            level.sort_by(|a, b| ring.order().compare(&a.0, &b.0));
        }
        Ok(found)
    }
}

/// The elements up to `max_degree` of the reduced basis, for `dp`, of all polynomials q with
/// q(elements) in the ideal.
pub async fn subalgebra_intersection<F: Ground>(
    job: &Job,
    ideal: &Ideal<F>,
    elements: &[Poly<F>],
    max_degree: u16,
) -> Result<Vec<Poly<F>>> {
    for (i, j) in (0..elements.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        if ideal.algebra.mul(&elements[i], &elements[j])? != ideal.algebra.mul(&elements[j], &elements[i])? {
            return Err(Error::Refused(format!(
                "the elements number {} and {} do not commute",
                i + 1,
                j + 1
            )));
        }
    }
    ideal.algebra.field().solve(job, &Commuting { ideal, elements, max_degree }).await
}
