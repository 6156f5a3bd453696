//! What weyl takes from FLINT, on plain numbers. Every function may be called on any thread, and none can
//! be interrupted.
//!
//! # Example
//!
//! ```
//! // x² - y², as terms.
//! let factors = weyl_flint::factor(&[(vec![2, 0], 1.into()), (vec![0, 2], (-1).into())]).unwrap();
//! assert_eq!(factors.len(), 2);
//! assert_eq!(weyl_flint::small_fraction(32002 / 2, 32003), Some((-1, 2).into()));
//! ```

#![allow(unsafe_code, reason = "the calls into shim.c")]

use std::ffi::{c_int, c_void};

use gmp_mpfr_sys::gmp::{mpz_set, mpz_t};
use rug::{Integer, Rational};

/// The exponent of each variable, and a coefficient.
pub type Term = (Vec<u64>, Integer);

/// An irreducible factor with coprime coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    /// Its terms, in descending lexicographic order. The first is positive.
    pub terms: Vec<Term>,
    /// How often it divides.
    pub multiplicity: usize,
}

type TermSink = unsafe extern "C" fn(*mut c_void, usize, usize, *const u64, *const mpz_t);

unsafe extern "C" {
    fn weyl_factor(
        variables: usize,
        terms: usize,
        exponents: *const u64,
        coefficients: *const *const mpz_t,
        add: TermSink,
        sink: *mut c_void,
    ) -> c_int;
    fn weyl_residue_roots(prime: u32, length: usize, coefficients: *const u32, roots: *mut u32) -> usize;
    fn weyl_linear_product(count: usize, roots: *const [i64; 2], coefficients: *const *mut mpz_t);
    fn weyl_cyclotomic(n: u32, coefficients: *mut i64) -> usize;
    safe fn weyl_is_prime(n: u32) -> c_int;
    fn weyl_small_fraction(residue: u32, modulus: u32, fraction: &mut [i64; 2]) -> c_int;
    fn flint_cleanup();
}

/// Frees the numbers that FLINT keeps for a thread, when that ends.
struct Caches;

impl Drop for Caches {
    fn drop(&mut self) {
        // SAFETY: no value of FLINT's outlives a call of the shim.
        unsafe { flint_cleanup() }
    }
}

thread_local!(static CACHES: Caches = const { Caches });

struct Sink {
    variables: usize,
    factors: Vec<Factor>,
}

unsafe extern "C" fn add_term(
    sink: *mut c_void,
    factor: usize,
    multiplicity: usize,
    exponents: *const u64,
    coefficient: *const mpz_t,
) {
    let mut copy = Integer::new();
    // SAFETY: the shim passes back the sink that it was given, with an exponent for each of its variables
    // and an initialized integer.
    let (factors, exponents) = unsafe {
        let Sink { variables, factors } = &mut *sink.cast::<Sink>();
        mpz_set(copy.as_raw_mut(), coefficient);
        (factors, std::slice::from_raw_parts(exponents, *variables))
    };
    factors.resize(factor + 1, Factor { terms: Vec::new(), multiplicity });
    factors[factor].terms.push((exponents.to_vec(), copy));
}

/// The irreducible factors over QQ; a constant has none. They are checked by multiplying them out.
///
/// `None` if FLINT fails, or if the terms differ in their number of variables.
pub fn factor(terms: &[Term]) -> Option<Vec<Factor>> {
    let variables = terms.first().map_or(0, |(exponents, _)| exponents.len());
    if terms.iter().any(|(exponents, _)| exponents.len() != variables) {
        return None;
    } else if variables == 0 {
        return Some(Vec::new());
    }
    let exponents: Vec<_> = terms.iter().flat_map(|(exponents, _)| exponents).copied().collect();
    let coefficients: Vec<_> = terms.iter().map(|(_, c)| c.as_raw()).collect();
    let mut sink = Sink { variables, factors: Vec::new() };
    CACHES.with(|_| {});
    // SAFETY: both lists have the stated lengths and outlive the call, and `add_term` is given a `Sink`.
    let is_sound = unsafe {
        let sink = (&raw mut sink).cast();
        weyl_factor(variables, terms.len(), exponents.as_ptr(), coefficients.as_ptr(), add_term, sink)
    };
    (is_sound != 0).then_some(sink.factors)
}

/// The distinct roots in GF(`prime`) of the polynomial with these coefficients, the constant first. Zero is
/// given none.
///
/// # Panics
///
/// If `prime` is none.
pub fn residue_roots(coefficients: &[u32], prime: u32) -> Vec<u32> {
    CACHES.with(|_| {});
    assert!(weyl_is_prime(prime) != 0, "{prime} is not a prime");
    let mut roots = vec![0; coefficients.len()];
    // SAFETY: over a field, a polynomial has fewer roots than coefficients.
    let count =
        unsafe { weyl_residue_roots(prime, coefficients.len(), coefficients.as_ptr(), roots.as_mut_ptr()) };
    roots.truncate(count);
    roots
}

/// The fraction with this residue whose numerator and denominator are below √(modulus/2), if there is one.
pub fn small_fraction(residue: u32, modulus: u32) -> Option<Rational> {
    let mut fraction = [0; 2];
    // SAFETY: FLINT needs a modulus above 2, and a residue below it.
    let exists =
        modulus > 2 && unsafe { weyl_small_fraction(residue % modulus, modulus, &mut fraction) } != 0;
    exists.then(|| (fraction[0], fraction[1]).into())
}

/// The coefficients, coprime and with the constant first, of the polynomial with these roots. `None` unless
/// their numerators and denominators fit 64 bits.
pub fn with_roots(roots: &[Rational]) -> Option<Vec<Integer>> {
    let roots: Vec<_> = roots
        .iter()
        .map(|root| Some([root.numer().to_i64()?, root.denom().to_i64()?]))
        .collect::<Option<_>>()?;
    let mut coefficients = vec![Integer::new(); roots.len() + 1];
    let places: Vec<_> = coefficients.iter_mut().map(Integer::as_raw_mut).collect();
    CACHES.with(|_| {});
    // SAFETY: there is one more initialized integer than there are roots, whose denominators are positive.
    unsafe { weyl_linear_product(roots.len(), roots.as_ptr(), places.as_ptr()) };
    Some(coefficients)
}

/// The coefficients of the n-th cyclotomic polynomial, the constant first. They are right for n below 10^8.
pub fn cyclotomic(n: u32) -> Vec<i64> {
    let mut coefficients = vec![0; n as usize + 1];
    CACHES.with(|_| {});
    // SAFETY: its degree is at most n.
    let length = unsafe { weyl_cyclotomic(n, coefficients.as_mut_ptr()) };
    coefficients.truncate(length);
    coefficients
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn residue_roots_are_those_that_a_search_finds() {
        for prime in [2, 3, 5, 7, 101] {
            for code in 1..500u32 {
                let coefficients = [code % 7, code / 7 % 5, code / 35 % 4, code / 140];
                let value = |x: &u32| coefficients.iter().rev().fold(0, |sum, c| (sum * x + c) % prime);
                let is_zero = coefficients.iter().all(|c| c % prime == 0);
                let expected: Vec<_> = (0..prime).filter(|x| !is_zero && value(x) == 0).collect();
                let mut roots = residue_roots(&coefficients, prime);
                roots.sort_unstable();
                assert_eq!(roots, expected, "{coefficients:?} modulo {prime}");
            }
        }
    }

    #[test]
    fn degenerate_input_never_reaches_flint() {
        assert_eq!(factor(&[]), Some(Vec::new()));
        assert_eq!(factor(&[(vec![0, 0], 6.into())]), Some(Vec::new()));
        assert_eq!(factor(&[(vec![1], 1.into()), (vec![0, 1], 1.into())]), None);
        assert!(residue_roots(&[], 7).is_empty());
        assert_eq!(small_fraction(1, 2), None);
    }
}
