//! Division for orders in which some variables are smaller than 1, where plain reduction never ends.
//!
//! These work on plain polynomials, one at a time: the quotients are wanted, and the reducers change.

mod approximate;
mod cofactor;
mod mora;

use serde::{Deserialize, Serialize};

use crate::{Algebra, Control, Field, Poly, Result};
pub use approximate::suits_approximation;

/// A computation with the divisors in [`LocalTask::divisors`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub enum LocalGoal<F: Field> {
    /// Mora's division of p. Gives r, u and each q, with u·p = Σ qᵢ·gᵢ + r and u a unit.
    Divide(Poly<F>),
    /// The r of Mora's division alone.
    Remainder(Poly<F>),
    /// Division of each polynomial in the ring with power series coefficients. Gives for each in turn
    /// r and each q, with p = Σ qᵢ·gᵢ + r, all cut off above this total degree.
    Approximate(Vec<Poly<F>>, u32),
    /// A minimal standard basis, by Buchberger's algorithm with Mora's division.
    Complete,
}

/// Work for a local or mixed order, in a commutative or a Weyl algebra.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct LocalTask<F: Field> {
    /// Zero is allowed, and divides nothing.
    pub divisors: Vec<Poly<F>>,
    /// What to compute.
    pub goal: LocalGoal<F>,
}

impl<F: Field> LocalTask<F> {
    /// Does the task. In a Weyl algebra the order must satisfy
    /// [`Order::puts_global_first`](crate::Order::puts_global_first).
    pub fn run(&self, algebra: &Algebra<F>, control: &Control) -> Result<Vec<Poly<F>>> {
        let mut mora = mora::Mora::new(algebra, control);
        match &self.goal {
            LocalGoal::Divide(poly) => mora.divide(poly, &self.divisors),
            LocalGoal::Remainder(poly) => Ok(vec![mora.remainder(poly, &self.divisors)?]),
            LocalGoal::Approximate(polys, degree) => {
                approximate::divide(algebra, polys, &self.divisors, *degree, control)
            }
            LocalGoal::Complete => mora.complete(&self.divisors),
        }
    }
}
