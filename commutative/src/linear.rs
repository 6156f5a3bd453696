//! Linear equations, which are too many and too small to send to the workers.

use weyl_engine::{Algebra, Poly, Rationals};
use weyl_ideals::polys;

pub(crate) fn is_linear(equations: &[Poly<Rationals>]) -> bool {
    equations.iter().all(polys::is_linear)
}

/// The reduced basis of linear equations, smallest lead first.
pub(crate) fn echelon(ring: &Algebra<Rationals>, equations: &[Poly<Rationals>]) -> Vec<Poly<Rationals>> {
    let reduce = |poly: Poly<Rationals>, by: &Poly<Rationals>| {
        let c = poly.terms().find(|(m, _)| *m == by.leading_monomial()).map(|(_, c)| c.clone());
        match c {
            Some(c) => ring.sub(&poly, &by.scaled(Rationals, &c)),
            None => poly,
        }
    };
    let mut basis = Vec::new();
    for equation in equations {
        let new = basis.iter().fold(equation.clone(), reduce).monic(Rationals);
        if new.is_zero() {
            continue;
        } else if new.is_constant() {
            return vec![new];
        }
        basis = basis.into_iter().map(|old| reduce(old, &new)).collect();
        basis.push(new);
    }
    basis.sort_by(|a, b| ring.order().compare(a.leading_monomial(), b.leading_monomial()));
    basis
}
