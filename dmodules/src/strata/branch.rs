//! The b-function on most of one closed set, and the smaller sets where it may differ: Leykin's algorithm 13.

use weyl_commutative::{Closed, Generic, Roots, Space, is_empty};
use weyl_coordinator::{Error, Ideal, Result};
use weyl_engine::{Algebra, Field, Order, Poly, Q, Rationals};
use weyl_ideals::{Univariate, polys, project};

use super::family::Family;
use crate::bfunction::{BFunctionMethod, b_function};

/// What holds on a closed set outside its exceptional ones.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Finding {
    B(Univariate<Rationals>),
    /// The polynomial is zero there.
    Zero,
    /// The exceptional sets cover everything.
    Nothing,
}

pub(super) struct Branch<'a> {
    pub space: &'a Space,
    pub family: &'a Family,
    /// A reduced basis.
    pub zero: &'a [Poly<Rationals>],
    /// Each is added to `zero`, and gives a strictly larger ideal.
    pub exceptions: Vec<Closed>,
}

impl Branch<'_> {
    /// Makes the zeros of `equations` exceptional, unless they are everything. Returns whether it did.
    async fn except(&mut self, equations: &[Poly<Rationals>]) -> Result<bool> {
        let smaller = self.space.meet(self.zero, equations).await?;
        let is_proper = smaller != self.zero;
        self.exceptions.extend(is_proper.then_some(smaller));
        Ok(is_proper)
    }

    /// Makes the points exceptional at which a basis does not specialize.
    async fn except_leads(&mut self, generic: &Generic) -> Result<()> {
        for group in &generic.groups {
            self.except(&group.coefficients).await?;
        }
        Ok(())
    }

    /// The singular locus decides the easy members, and spares them the operators.
    pub async fn run(&mut self) -> Result<Finding> {
        let (space, n) = (self.space, self.family.variables());
        let (constant, varying): (Vec<_>, Vec<_>) =
            space.coefficients(&self.family.f).into_iter().partition(|(m, _)| m.iter().all(|e| *e == 0));
        let [constant, varying] =
            [constant, varying].map(|terms| terms.into_iter().map(|(_, c)| c).collect::<Vec<_>>());
        if !self.except(&varying).await? {
            return Ok(if self.except(&constant).await? {
                Finding::B(Univariate::one(Rationals))
            } else {
                Finding::Zero
            });
        }
        let singular =
            space.generic(&self.family.singularities(), self.zero, &(0..n).collect::<Vec<_>>()).await?;
        if self.except(&singular.support).await? {
            return Ok(Finding::B(Univariate::s_plus_one(Rationals)));
        }
        let before = self.exceptions.len();
        for last in 0..n {
            let unwanted: Vec<_> = (0..n + last).collect();
            let degenerate =
                space.generic(&self.family.degenerate_points(last)?, self.zero, &unwanted).await?;
            if !self.except(&degenerate.support).await? {
                self.exceptions.truncate(before);
                return self.by_operators().await;
            }
        }
        // By Morse's lemma, every singular point that is left looks like a sum of squares.
        self.except_leads(&singular).await?;
        let ring = Algebra::commutative(Rationals, Order::degrevlex(n));
        let squares = ring.poly((0..n).map(|i| (ring.monomial(&[(i, 2)]), Rationals.one())));
        Ok(Finding::B(b_function(&space.job_for(&self.zero), &[squares], BFunctionMethod::Auto).await?))
    }

    async fn by_operators(&mut self) -> Result<Finding> {
        let (space, t) = (self.space, 2 * self.family.variables());
        let annihilator =
            space.generic(&self.family.briancon_maisonobe(&[t, t + 1])?, self.zero, &[t]).await?;
        if self.except(&annihilator.support).await? {
            // The ideal is proper at every point, so these equations were only hidden in the radical.
            return Ok(Finding::Nothing);
        }
        self.except_leads(&annihilator).await?;
        let generators =
            annihilator.groups.iter().filter(|group| group.lead[t] == 0).flat_map(|group| &group.elements);
        let operators: Vec<_> = (0..t).collect();
        let sum = space.generic(&self.family.reduced_b_ideal(generators)?, self.zero, &operators).await?;
        if self.except(&sum.support).await? {
            return Ok(Finding::B(Univariate::s_plus_one(Rationals)));
        }
        self.except_leads(&sum).await?;
        let closure = space.without_all(self.zero, &self.exceptions).await?;
        if is_empty(&closure) {
            return Ok(Finding::Nothing);
        }
        let in_s = sum.groups.iter().find(|group| polys::avoids(&group.lead, &operators));
        let in_s = in_s.ok_or_else(|| {
            Error::Broken("a member of the family has no b-function; try another --seed".into())
        })?;
        // With this coefficient not zero, one element gives the b-function.
        self.except(&in_s.coefficients[..1]).await?;
        self.read_b(&in_s.elements[0], &closure).await
    }

    /// Reads b(s) off c·b(s), or splits the set where its components have different ones.
    async fn read_b(&mut self, element: &Poly<Rationals>, closure: &[Poly<Rationals>]) -> Result<Finding> {
        let terms = self.space.coefficients(element);
        let degree = |monomial: &[u16]| usize::from(monomial[monomial.len() - 1]);
        let lead = &terms[0].1;
        let mut coefficients = vec![Q::default(); degree(&terms[0].0) + 1];
        for (monomial, c) in &terms {
            if c.monic(Rationals) != *lead {
                for (value, _) in Roots::of(&self.values(c, lead, closure).await?).roots {
                    self.except(&[self.space.ring.sub(c, &lead.scaled(Rationals, &Q(value)))]).await?;
                }
                return Ok(Finding::Nothing);
            }
            coefficients[degree(monomial)] = c.coefficients()[0].clone();
        }
        Ok(Finding::B(Univariate::new(Rationals, coefficients).mul(&Univariate::s_plus_one(Rationals))))
    }

    /// A polynomial whose roots are the values of numerator / denominator on the closed set. They are
    /// finitely many and rational, as the coefficients of b-functions are.
    async fn values(
        &self,
        numerator: &Poly<Rationals>,
        denominator: &Poly<Rationals>,
        closed: &[Poly<Rationals>],
    ) -> Result<Univariate<Rationals>> {
        let m = self.space.ring.variables();
        let ring = Algebra::commutative(Rationals, Order::degrevlex(m + 2));
        let places = polys::same_places(m);
        let moved = |poly| polys::relabel(&ring, poly, &places);
        let (inverse, value) = (ring.variable(m), ring.variable(m + 1));
        let mut generators: Vec<_> = closed.iter().map(moved).collect();
        generators.push(ring.sub(&ring.mul(&inverse, &moved(denominator))?, &ring.constant(Rationals.one())));
        generators.push(ring.sub(&ring.mul(&inverse, &moved(numerator))?, &value));
        let job = self.space.job_for(&generators);
        let found =
            project(&job, &Ideal::new(ring.clone(), generators), &(0..=m).collect::<Vec<_>>()).await?;
        let found = found.first().ok_or_else(|| {
            Error::Broken("the b-functions of a branch vary without end; try another --seed".into())
        })?;
        Ok(Univariate::from_poly(Rationals, found, m + 1))
    }
}
