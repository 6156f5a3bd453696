//! The names of generators, elements and pairs.

use weyl_engine::{Exponent, Field, Origin, Poly};
use weyl_syntax::{Problem, write_poly};

use crate::stepper::Multiple;

/// Words the things of a problem. Generators are f1, f2, .. and basis elements g1, g2, ...
pub struct Words<'a, F: Field>(pub &'a Problem<F>);

pub fn element_name(index: usize) -> String {
    format!("g{}", index + 1)
}

pub fn pair_name(origin: Origin) -> String {
    match origin {
        Origin::Generator(index) => format!("f{}", index + 1),
        Origin::Pair(newer, older) => {
            format!("S({}, {})", element_name(older as usize), element_name(newer as usize))
        }
    }
}

impl<F: Field> Words<'_, F> {
    pub fn poly(&self, poly: &Poly<F>) -> String {
        write_poly(poly, self.0.algebra.field(), &self.0.names)
    }

    pub fn monomial(&self, monomial: &[Exponent]) -> String {
        self.poly(&self.0.algebra.poly([(monomial.into(), self.0.algebra.field().one())]))
    }

    /// `(-3*x) g2`.
    pub fn multiple(&self, Multiple { factor, element, .. }: &Multiple<F>) -> String {
        match self.poly(factor) {
            one if one == "1" => element_name(*element),
            factor => format!("({factor}) {}", element_name(*element)),
        }
    }

    pub fn s_polynomial(&self, [older, newer]: &[Multiple<F>; 2]) -> String {
        format!("{} - {}", self.multiple(older), self.multiple(newer))
    }
}
