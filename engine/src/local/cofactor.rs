//! The step that both divisions have in common.

use crate::{Algebra, Exponent, Field, Poly, quotient};

/// The term by which to multiply `divisor` so that its lead is c·monomial.
pub(super) fn cofactor<F: Field>(
    algebra: &Algebra<F>,
    monomial: &[Exponent],
    c: &F::Elem,
    divisor: &Poly<F>,
) -> Poly<F> {
    let field = algebra.field();
    let factor = field.mul(c, &field.inv(&divisor.coefficients()[0]));
    algebra.poly([(quotient(monomial, divisor.leading_monomial()), factor)])
}
