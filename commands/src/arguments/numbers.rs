//! Rational numbers as the values of options.

use rug::Rational;
use weyl_engine::{Algebra, Order, Rationals};
use weyl_syntax::Source;

use crate::failure::Failure;

/// A rational number given as the value of an option.
pub fn number(option: &str, text: &str) -> Result<Rational, Failure> {
    let scalars = Algebra::commutative(Rationals, Order::degrevlex(0));
    let constant = weyl_syntax::read_poly(&Source::new(option, text), &[], &scalars)?;
    Ok(constant.coefficients().first().cloned().unwrap_or_default().0)
}

/// Rational numbers with commas or spaces between them, perhaps in brackets.
pub fn numbers(option: &str, text: &str) -> Result<Vec<Rational>, Failure> {
    let inner = text.trim().trim_start_matches(['(', '[', '{']).trim_end_matches([')', ']', '}']);
    let words: Vec<_> =
        if inner.contains(',') { inner.split(',').collect() } else { inner.split_whitespace().collect() };
    words.into_iter().map(|word| number(option, word)).collect()
}
