//! The change of order of Faugère, Gianni, Lazard and Mora, for a quotient of finite dimension.

use crate::{
    Algebra, Control, Crew, Dependence, KernelField, Monomial, Order, Poly, Replica, Result,
    classes::Classes, divides,
};

/// The reduced basis for another order, smallest lead first. The replica must hold a Gröbner basis whose
/// quotient has finite dimension, and the crew be one worker.
pub fn change_order<F: KernelField>(
    replica: &Replica<F>,
    order: &Order,
    crew: &Crew<F>,
    control: &Control,
) -> Result<Vec<Poly<F>>> {
    let field = replica.algebra().field();
    let target = Algebra::commutative(field, order.clone());
    let variables: Vec<_> = (0..order.variables()).map(|v| replica.algebra().variable(v)).collect();
    let mut classes = Classes::new(replica, &variables, crew, control);
    let (mut dependence, mut basis) = (Dependence::new(field), Vec::<Poly<F>>::new());
    let mut standard: Vec<(Monomial, Vec<F::Elem>)> = Vec::new();
    // Largest first, each with the variable and the standard monomial whose product it is.
    let mut candidates = vec![(target.monomial(&[]), None::<(usize, usize)>)];
    while let Some((monomial, origin)) = candidates.pop() {
        if basis.iter().any(|g| divides(g.leading_monomial(), &monomial)) {
            continue;
        }
        let class = match origin {
            Some((variable, parent)) => classes.multiply(variable, &standard[parent].1)?,
            None => classes.vector(&classes.one()?),
        };
        if let Some(relation) = dependence.add_vector(class.clone(), control)? {
            basis.push(target.poly(standard.iter().map(|(m, _)| m.clone()).chain([monomial]).zip(relation)));
            continue;
        }
        // A factor on the left keeps a monomial standard only up to its first variable.
        for variable in 0..monomial.iter().position(|e| *e > 0).map_or(monomial.len(), |first| first + 1) {
            let mut next = monomial.clone();
            next[variable] = next[variable].checked_add(1).ok_or(crate::Error::ExponentOverflow)?;
            let place = candidates.partition_point(|(other, _)| order.compare(other, &next).is_gt());
            candidates.insert(place, (next, Some((variable, standard.len()))));
        }
        standard.push((monomial, class));
    }
    Ok(basis)
}
