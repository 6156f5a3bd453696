//! Principal intersection: the first linear relation among the normal forms of an element's powers.

use crate::{
    Control, Crew, Dependence, KernelField, Poly, Replica, Result,
    classes::Classes,
    tuning::{COLUMNS_A_POWER, POWERS_BEFORE_A_MATRIX},
};

/// The monic generator of the ideal's intersection with `K[element]`, constant term first, if its
/// degree is at most `max_degree`. The replica must hold a Gröbner basis, and the crew be one worker.
pub fn minimal_polynomial<F: KernelField>(
    replica: &Replica<F>,
    element: &Poly<F>,
    max_degree: usize,
    crew: &Crew<F>,
    control: &Control,
) -> Result<Option<Vec<F::Elem>>> {
    let mut classes = Classes::new(replica, std::slice::from_ref(element), crew, control);
    let mut dependence = Dependence::new(replica.algebra().field());
    let mut normal = classes.one()?;
    let mut class = classes.vector(&normal);
    let mut by_matrix = false;
    for degree in 0..=max_degree {
        if let Some(relation) = dependence.add_vector(class.clone(), control)? {
            return Ok(Some(relation));
        }
        by_matrix |= degree >= POWERS_BEFORE_A_MATRIX && class.len() <= degree * COLUMNS_A_POWER;
        if degree == max_degree {
            break;
        } else if by_matrix {
            class = classes.multiply(0, &class)?;
        } else {
            normal = classes.products(0, &[normal])?.remove(0);
            class = classes.vector(&normal);
        }
    }
    Ok(None)
}
