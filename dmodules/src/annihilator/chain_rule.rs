//! The operators that both methods start from.

use weyl_coordinator::Result;
use weyl_engine::{Algebra, Field, Poly};
use weyl_ideals::polys;

use crate::layout::Layout;

/// ∂ᵢ + Σⱼ (∂fⱼ/∂xᵢ)·shiftⱼ for each of the first `n` variables: the chain rule on f^s.
pub(crate) fn chain_rule<F: Field>(
    algebra: &Algebra<F>,
    layout: Layout,
    n: usize,
    f: &[Poly<F>],
    shifts: &[Poly<F>],
) -> Result<Vec<Poly<F>>> {
    let operator = |i: usize| {
        let terms =
            f.iter().zip(shifts).map(|(f, shift)| algebra.mul(&polys::derivative(algebra, f, i), shift));
        let terms = terms.collect::<weyl_engine::Result<Vec<_>>>()?;
        Ok(algebra.sum(terms.iter().chain([&algebra.variable(layout.d(i))])))
    };
    (0..n).map(operator).collect()
}
