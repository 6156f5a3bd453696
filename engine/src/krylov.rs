//! Principal intersection: the first linear relation among the normal forms of an element's powers.

use std::sync::Arc;

use crate::{Control, Crew, Dependence, KernelField, Multiplier, Poly, Replica, Result, Source};

/// The monic generator of the ideal's intersection with `K[element]`, constant term first, if its
/// degree is at most `max_degree`. The replica must hold a Gröbner basis, and the crew be one worker.
pub fn minimal_polynomial<F: KernelField>(
    replica: &Replica<F>,
    element: &Poly<F>,
    max_degree: usize,
    crew: &Crew<F>,
    control: &Control,
) -> Result<Option<Vec<F::Elem>>> {
    let (algebra, field) = (replica.algebra(), replica.algebra().field());
    let mut multiplier = Multiplier::new(algebra);
    let mut dependence = Dependence::new(field);
    let mut power = algebra.constant(field.one());
    for _ in 0..=max_degree {
        let normal = replica.remainders(&[Source::Poly(Arc::new(power))], crew, control)?.remove(0);
        if let Some(relation) = dependence.add(&normal, control)? {
            return Ok(Some(relation));
        }
        // The ideal is a left one, so the next power may start from the normal form of this one.
        power = multiplier.mul(element, &normal, control)?;
    }
    Ok(None)
}
