//! The b-function on most of one closed set, and the smaller sets where it may differ: Leykin's algorithm 13.

use weyl_commutative::{Closed, Generic, Roots, Space, factor, is_empty};
use weyl_coordinator::{Error, Ideal, Result};
use weyl_engine::{Algebra, Field, Order, Poly, Q, Rationals};
use weyl_ideals::{Univariate, polys, project};

use super::family::Family;
use crate::bfunction::RootSet;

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
        if let Some(roots) = self.by_factors().await? {
            return roots.polynomial().map(Finding::B);
        } else if n == 1 {
            return self.by_multiplicities().await?.polynomial().map(Finding::B);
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
        RootSet::of_squares(n).polynomial().map(Finding::B)
    }

    /// Decides a member that is a product of powers of smooth factors which do not meet.
    async fn by_factors(&mut self) -> Result<Option<RootSet>> {
        let (space, n, before) = (self.space, self.family.variables(), self.exceptions.len());
        let (ring, x) = (self.family.ring(), (0..n).collect::<Vec<_>>());
        let mut images: Vec<_> = (0..ring.variables()).map(|v| ring.variable(v)).collect();
        for equation in self.zero.iter().filter(|g| polys::degree(g.leading_monomial()) == 1) {
            let solved = n + polys::support(equation.leading_monomial())[0];
            images[solved] = ring.sub(&images[solved], &space.embed(&ring, equation));
        }
        let f = polys::substitute(
            &space.job_for(&self.zero),
            &ring,
            std::slice::from_ref(&self.family.f),
            &images,
        )
        .await?;
        let mut factors = factor(&ring, &f[0]).await?;
        factors.retain(|(g, _)| !polys::avoids(&g.degrees(), &x));
        if let [(_, 1)] = factors[..] {
            return Ok(None);
        }
        let mut conditions = Vec::new();
        for (index, (g, _)) in factors.iter().enumerate() {
            conditions.push(
                space
                    .coefficients(g)
                    .into_iter()
                    .filter(|(m, _)| polys::degree(m) > 0)
                    .map(|(_, c)| c)
                    .collect(),
            );
            let meetings = factors[..index].iter().map(|(other, _)| vec![g.clone(), other.clone()]);
            for equations in meetings.chain([polys::singular_equations(&ring, g, n)]) {
                let ideal = Ideal::new(ring.clone(), equations);
                let project = async |_| Ok(vec![space.generic(&ideal, &[], &x).await?.support]);
                conditions
                    .extend(space.remembering(format!("projection {:?}", ideal.generators), project).await?);
            }
        }
        for condition in conditions {
            if !self.except(&condition).await? {
                self.exceptions.truncate(before);
                return Ok(None);
            }
        }
        Ok(Some(
            factors
                .iter()
                .map(|(_, exponent)| RootSet::of_power(*exponent))
                .fold(RootSet::default(), RootSet::beside),
        ))
    }

    /// In one variable, only the multiplicities of the roots matter. They are the second differences of the
    /// degrees of gcd(f, f′, …, f⁽ᵏ⁾).
    async fn by_multiplicities(&mut self) -> Result<RootSet> {
        let (mut ideal, mut degrees) = (self.family.singularities(), Vec::new());
        let mut derivative = ideal.generators[0].clone();
        loop {
            let common = self.space.generic(&ideal, self.zero, &[0]).await?;
            if self.except(&common.support).await? {
                break;
            }
            self.except_leads(&common).await?;
            // Without an element, f vanishes on the whole set, and other sets are its exceptions.
            let Some(group) = common.groups.first() else { break };
            degrees.push(i32::from(group.lead[0]));
            derivative = polys::derivative(&ideal.algebra, &derivative, 0);
            ideal.generators.push(derivative.clone());
        }
        degrees.extend([0, 0]);
        let occurring = (2..).zip(degrees.windows(3)).filter(|(_, d)| d[0] - 2 * d[1] + d[2] > 0);
        Ok(occurring
            .map(|(multiplicity, _)| RootSet::of_power(multiplicity))
            .fold(RootSet::of_power(1), RootSet::beside))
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
