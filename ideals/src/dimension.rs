//! Dimensions, read from leading monomials.

use rug::Integer;
use weyl_engine::{Exponent, Field, Monomial, Poly};

use crate::polys;

/// The dimension of the quotient by these monomials in `variables`; `None` for the zero module.
///
/// It is the size of the largest set of variables in which no lead lies.
pub fn of_leads<'a>(variables: usize, leads: impl IntoIterator<Item = &'a [Exponent]>) -> Option<usize> {
    let mut supports: Vec<Vec<usize>> =
        leads.into_iter().map(|lead| (0..variables).filter(|v| lead[*v] > 0).collect()).collect();
    supports.sort_by(|a, b| a.len().cmp(&b.len()).then(a.cmp(b)));
    supports.dedup();
    let smallest_cover = least_cover(supports, variables + 1);
    variables.checked_sub(smallest_cover)
}

/// [`of_leads`] for the elements of a basis.
pub fn of_basis<F: Field>(variables: usize, basis: &[Poly<F>]) -> Option<usize> {
    of_leads(variables, basis.iter().map(Poly::leading_monomial))
}

/// As many variables as the dimension, in which no lead lies. Later variables are preferred.
pub fn independent_variables<F: Field>(variables: usize, basis: &[Poly<F>]) -> Vec<usize> {
    let dimension = of_basis(variables, basis);
    let mut leads: Vec<_> = basis.iter().map(|g| Monomial::from_slice(g.leading_monomial())).collect();
    // A variable belongs to a largest set exactly when setting it to 1 leaves the dimension as it is.
    let take = |v: &usize| {
        let mut others = leads.clone();
        others.iter_mut().for_each(|lead| lead[*v] = 0);
        let is_independent = of_leads(variables, others.iter().map(|lead| &lead[..])) == dimension;
        if is_independent {
            leads = others;
        }
        is_independent
    };
    (0..variables).rev().filter(take).collect()
}

/// The size of the smallest set that meets every support, or `bound` if none is smaller.
fn least_cover(mut supports: Vec<Vec<usize>>, mut bound: usize) -> usize {
    let Some(shortest) = supports.iter().min_by_key(|support| support.len()).cloned() else { return 0 };
    let parts = polys::connected_parts(&supports);
    if parts.len() > 1 {
        let cover = |part: Vec<usize>| {
            least_cover(part.into_iter().map(|index| supports[index].clone()).collect(), bound)
        };
        return parts.into_iter().map(cover).sum::<usize>().min(bound);
    }
    // Disjoint supports need a variable each.
    let (mut used, mut disjoint) = (Vec::new(), 0);
    for support in &supports {
        if support.iter().all(|v| !used.contains(v)) {
            used.extend_from_slice(support);
            disjoint += 1;
        }
    }
    for v in shortest {
        if bound <= disjoint {
            break;
        }
        let unmet = supports.iter().filter(|support| !support.contains(&v)).cloned().collect();
        bound = bound.min(1 + least_cover(unmet, bound - 1));
        supports.iter_mut().for_each(|support| support.retain(|other| *other != v));
    }
    bound
}

/// The number of monomials in the first `variables` that no lead divides; `None` if it is infinite.
pub fn count_standard_monomials(leads: Vec<Monomial>, variables: usize) -> Option<Integer> {
    if leads.iter().any(|lead| lead[..variables].iter().all(|e| *e == 0)) {
        return Some(Integer::ZERO);
    }
    let Some(last) = variables.checked_sub(1) else { return Some(1.into()) };
    // Between two exponents that the last variable has in the leads, the slices are all the same.
    let mut steps: Vec<_> = leads.iter().map(|lead| lead[last]).chain([0]).collect();
    steps.sort_unstable();
    steps.dedup();
    let slice = |step: Exponent| {
        count_standard_monomials(leads.iter().filter(|lead| lead[last] <= step).cloned().collect(), last)
    };
    slice(steps[steps.len() - 1]).filter(|count| *count == 0)?;
    steps.windows(2).map(|pair| slice(pair[0]).map(|count| count * (pair[1] - pair[0]))).sum()
}

/// Whether finitely many monomials are divisible by no lead.
pub fn is_finite<F: Field>(variables: usize, basis: &[Poly<F>]) -> bool {
    of_basis(variables, basis).is_none_or(|dimension| dimension == 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_independent_variables() {
        let dimension = |leads: &[[Exponent; 4]]| of_leads(4, leads.iter().map(|lead| &lead[..]));
        assert_eq!(dimension(&[]), Some(4));
        assert_eq!(dimension(&[[0; 4]]), None);
        assert_eq!(dimension(&[[1, 2, 0, 0], [0, 1, 3, 0], [0, 1, 0, 1]]), Some(3));
        assert_eq!(dimension(&[[1, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0], [0, 0, 0, 5]]), Some(1));
    }
}
