//! Principal intersection: the first linear relation among the normal forms of an element's powers.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Control, Depth, KernelField, Monomial, Multiplier, Poly, Replica, Result, Source};

/// A normal form less its part in the span of the earlier ones.
struct Pivot<F: KernelField> {
    column: usize,
    /// 1 in `column`, and 0 in the columns of earlier pivots.
    vector: Vec<F::Elem>,
    /// The polynomial in the element that gives `vector`.
    powers: Vec<F::Elem>,
}

/// The monic generator of the ideal's intersection with K[element], constant term first, if its
/// degree is at most `max_degree`. The replica must hold a Gröbner basis.
pub fn minimal_polynomial<F: KernelField>(
    replica: &Replica<F>,
    element: &Poly<F>,
    max_degree: usize,
    control: &Control,
) -> Result<Option<Vec<F::Elem>>> {
    let (algebra, field) = (replica.algebra(), replica.algebra().field());
    let mut multiplier = Multiplier::new(algebra);
    let mut columns = FxHashMap::<Monomial, usize>::default();
    let mut pivots: Vec<Pivot<F>> = Vec::new();
    let mut power = algebra.constant(field.one());
    for degree in 0..=max_degree {
        let normal = replica.remainders(&[Source::Poly(Arc::new(power))], Depth::Full, 1, control)?.remove(0);
        let mut vector = vec![F::Elem::default(); columns.len()];
        for (monomial, c) in normal.terms() {
            let column = *columns.entry(monomial.into()).or_insert(vector.len());
            vector.resize(columns.len(), F::Elem::default());
            vector[column] = c.clone();
        }
        let mut powers = vec![F::Elem::default(); degree];
        powers.push(field.one());
        for pivot in &pivots {
            let factor = vector[pivot.column].clone();
            if !field.is_zero(&factor) {
                field.subtract_multiple(&mut vector, &factor, &pivot.vector);
                field.subtract_multiple(&mut powers, &factor, &pivot.powers);
                control.spend(vector.len() as u64 * field.cost(&pivot.powers))?;
            }
        }
        let Some(column) = vector.iter().position(|c| !field.is_zero(c)) else { return Ok(Some(powers)) };
        let inverse = field.inv(&vector[column]);
        vector.iter_mut().chain(&mut powers).for_each(|c| *c = field.mul(c, &inverse));
        pivots.push(Pivot { column, vector, powers });
        // The ideal is a left one, so the next power may start from the normal form of this one.
        power = multiplier.mul(element, &normal, control)?;
    }
    Ok(None)
}
