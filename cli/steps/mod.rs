//! Buchberger's algorithm made visible, as in chapter 4 of Nakayama's thesis: as a film for the report,
//! and as a dialogue in the terminal.

mod dialogue;
mod film;
mod stepper;

use weyl_engine::{Exponent, Field, Origin, Poly};
use weyl_syntax::{Problem, write_poly};

pub use dialogue::Step;
pub use film::Film;
use stepper::Multiple;

/// The work units that the products of one step, or of one film, may take. Nobody could read more.
const PRODUCT_BUDGET: u64 = 200_000_000;

/// Words the things of a problem. Generators are f1, f2, .. and basis elements g1, g2, ...
struct Words<'a, F: Field>(&'a Problem<F>);

fn element_name(index: usize) -> String {
    format!("g{}", index + 1)
}

fn pair_name(origin: Origin) -> String {
    match origin {
        Origin::Generator(index) => format!("f{}", index + 1),
        Origin::Pair(newer, older) => {
            format!("S({}, {})", element_name(older as usize), element_name(newer as usize))
        }
    }
}

impl<F: Field> Words<'_, F> {
    fn poly(&self, poly: &Poly<F>) -> String {
        write_poly(poly, self.0.algebra.field(), &self.0.names)
    }

    fn monomial(&self, monomial: &[Exponent]) -> String {
        self.poly(&self.0.algebra.poly([(monomial.into(), self.0.algebra.field().one())]))
    }

    /// `(-3*x) g2`.
    fn multiple(&self, Multiple { factor, element, .. }: &Multiple<F>) -> String {
        match self.poly(factor) {
            one if one == "1" => element_name(*element),
            factor => format!("({factor}) {}", element_name(*element)),
        }
    }

    fn s_polynomial(&self, [older, newer]: &[Multiple<F>; 2]) -> String {
        format!("{} - {}", self.multiple(older), self.multiple(newer))
    }
}
