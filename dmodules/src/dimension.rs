//! Dimensions, read from leading monomials.

use rug::Integer;
use weyl_coordinator::{Ideal, Job, Result};
use weyl_engine::{Algebra, Exponent, Field, Monomial, Order, Poly, Rationals};

use crate::reduced_basis;

/// The dimension of the quotient by these monomials in `variables`; `None` for the zero module.
///
/// It is the size of the largest set of variables in which no lead lies.
pub(crate) fn of_leads<'a>(
    variables: usize,
    leads: impl IntoIterator<Item = &'a [Exponent]>,
) -> Option<usize> {
    let mut supports: Vec<Vec<usize>> =
        leads.into_iter().map(|lead| (0..variables).filter(|v| lead[*v] > 0).collect()).collect();
    supports.sort_by(|a, b| a.len().cmp(&b.len()).then(a.cmp(b)));
    supports.dedup();
    let smallest_cover = least_cover(supports, variables + 1);
    variables.checked_sub(smallest_cover)
}

/// [`of_leads`] for the elements of a basis.
pub(crate) fn of_basis<F: Field>(variables: usize, basis: &[Poly<F>]) -> Option<usize> {
    of_leads(variables, basis.iter().map(Poly::leading_monomial))
}

/// The size of the smallest set that meets every support, or `bound` if none is smaller.
fn least_cover(mut supports: Vec<Vec<usize>>, mut bound: usize) -> usize {
    let Some(shortest) = supports.iter().min_by_key(|support| support.len()).cloned() else { return 0 };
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
pub(crate) fn count_standard_monomials(leads: Vec<Monomial>, variables: usize) -> Option<Integer> {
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
    slice(steps[steps.len() - 1]).filter(Integer::is_zero)?;
    steps.windows(2).map(|pair| slice(pair[0]).map(|count| count * (pair[1] - pair[0]))).sum()
}

/// The codimension of the polynomials' common zeros; `None` if they have none.
pub async fn codimension(job: &Job, polys: &[Poly<Rationals>]) -> Result<Option<usize>> {
    let variables = polys.first().map_or(0, |poly| poly.monomials().variables());
    let ideal = Ideal::new(Algebra::commutative(Rationals, Order::degrevlex(variables)), polys.to_vec());
    let basis = reduced_basis(job, &ideal).await?;
    Ok(of_basis(variables, &basis).map(|dimension| variables - dimension))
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
