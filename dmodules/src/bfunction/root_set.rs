//! b-functions by their roots, and how those of related polynomials combine.

use std::collections::BTreeMap;

use rug::{Integer, Rational};
use weyl_commutative::{Roots, with_roots};
use weyl_coordinator::{Error, Job, Result};
use weyl_engine::{Exponent, Rationals};
use weyl_ideals::Univariate;

/// The expanded polynomial must have exponents.
const HIGHEST_DEGREE: usize = Exponent::MAX as usize;

/// The multiplicity of each root.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RootSet(pub BTreeMap<Rational, usize>);

impl RootSet {
    pub fn of(b: &Univariate<Rationals>) -> Self {
        Self(Roots::of(b).roots.into_iter().collect())
    }

    /// Of the power of a smooth hypersurface.
    pub fn of_power(exponent: usize) -> Self {
        Self((1..=exponent).map(|i| (-Rational::from((i, exponent)), 1)).collect())
    }

    /// Of a sum of this many squares.
    pub fn of_squares(count: usize) -> Self {
        Self([(-Rational::from((count, 2)), 1)].into()).times(Self::of_power(1))
    }

    /// Of an isolated singularity that has this degree for these weights. The degrees in its Milnor algebra
    /// are those in Π (1 - t^(degree - w)) / (1 - t^w).
    pub fn of_isolated(weights: &[usize], degree: usize) -> Self {
        let sum: usize = weights.iter().sum();
        let mut series = vec![Integer::new(); (weights.len() * degree).saturating_sub(2 * sum) + 1];
        series[0] += 1;
        for &w in weights {
            for at in (degree - w..series.len()).rev() {
                series[at] = Integer::from(&series[at] - &series[at - (degree - w)]);
            }
            for at in w..series.len() {
                series[at] = Integer::from(&series[at] + &series[at - w]);
            }
        }
        let present = series.iter().enumerate().filter(|(_, count)| **count != 0);
        Self(present.map(|(at, _)| (-Rational::from((at + sum, degree)), 1)).collect())
            .times(Self::of_power(1))
    }

    /// The product: for a product of polynomials in disjoint variables.
    pub fn times(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(root, count)| *self.0.entry(root).or_default() += count);
        self
    }

    /// The least common multiple: for hypersurfaces that do not meet.
    pub fn beside(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(root, count)| self.raise(root, count));
        self
    }

    fn raise(&mut self, root: Rational, count: usize) {
        let own = self.0.entry(root).or_default();
        *own = count.max(*own);
    }

    /// The roots of b / (s + 1).
    fn reduced(&self) -> impl Iterator<Item = (&Rational, usize)> {
        self.0
            .iter()
            .map(|(root, count)| (root, count - usize::from(*root == -1)))
            .filter(|(_, count)| *count > 0)
    }

    /// For a sum in disjoint variables of which one summand is quasi-homogeneous, by Saito's theorem of
    /// Thom-Sebastiani type.
    pub async fn plus(&self, other: &Self, job: &Job) -> Result<Self> {
        let mut sum = Self::default();
        for (a, m) in self.reduced() {
            other.reduced().for_each(|(b, n)| sum.raise((a + b).into(), m + n - 1));
            sum.check_degree()?;
            job.breathe().await;
        }
        Ok(sum.times(Self::of_power(1)))
    }

    fn check_degree(&self) -> Result<()> {
        if self.0.len() > HIGHEST_DEGREE { Err(too_high()) } else { Ok(()) }
    }

    pub fn polynomial(&self) -> Result<Univariate<Rationals>> {
        (self.0.values().sum::<usize>() <= HIGHEST_DEGREE)
            .then(|| with_roots(&self.0))
            .flatten()
            .ok_or_else(too_high)
    }
}

fn too_high() -> Error {
    Error::Limit(format!("the b-function has a degree above the limit of {HIGHEST_DEGREE}"))
}
