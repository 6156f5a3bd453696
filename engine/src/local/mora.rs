//! Mora's division, in the form that Granger, Oaku and Takayama gave it for differential operators.

use super::cofactor::cofactor;
use crate::{
    Algebra, Control, Field, Monomial, Multiplier, Origin, PairQueue, Poly, Result, Strategy, divides,
    monomial, weighted_degree,
};

pub(super) struct Mora<'a, F: Field> {
    algebra: &'a Algebra<F>,
    control: &'a Control,
    multiplier: Multiplier<F>,
    /// A grading of the algebra that is positive on the local variables.
    degrees: Vec<i64>,
}

/// A polynomial r, followed by u and the q with r = u·p - Σ qᵢ·gᵢ if those are tracked.
type Tracked<F> = Vec<Poly<F>>;

impl<'a, F: Field> Mora<'a, F> {
    pub fn new(algebra: &'a Algebra<F>, control: &'a Control) -> Self {
        let local = algebra.order().local_variables();
        // Commuting variables get the total degree. In a Weyl algebra, a local x has 1 and its ∂ has -1.
        let by_total_degree = algebra.relations().is_empty() && !local.is_empty();
        let mut degrees = vec![i64::from(by_total_degree); algebra.variables()];
        for v in local {
            degrees[v] = 1;
            (0..degrees.len()).filter(|u| !algebra.commute(*u, v)).for_each(|partner| degrees[partner] = -1);
        }
        Self { algebra, control, multiplier: Multiplier::new(algebra), degrees }
    }

    /// The power of the homogenizing variable that the lead would have.
    fn ecart(&self, poly: &Poly<F>) -> i64 {
        poly.degree(&self.degrees).unwrap_or(0) - weighted_degree(&self.degrees, poly.leading_monomial())
    }

    /// A monomial below which all lie in the ideal, if the leads have a power of every variable: the
    /// product of the highest standard powers.
    fn corner(&self, divisors: &[Poly<F>]) -> Option<Monomial> {
        let (algebra, n) = (self.algebra, self.algebra.variables());
        let power_of = |v: usize| {
            let leads = divisors.iter().filter_map(Poly::lead).map(|(lead, _)| lead);
            leads.filter(|lead| (0..n).all(|u| (lead[u] > 0) == (u == v))).map(|lead| lead[v] - 1).min()
        };
        (algebra.relations().is_empty() && algebra.order().local_variables().len() == n)
            .then(|| (0..n).map(power_of).collect())?
    }

    /// r, u and each q, with u·poly = Σ qᵢ·gᵢ + r.
    pub fn divide(&mut self, poly: &Poly<F>, divisors: &[Poly<F>]) -> Result<Tracked<F>> {
        self.reduce(poly, divisors, 1 + divisors.len())
    }

    /// r alone, which spares the work on u and the q.
    pub fn remainder(&mut self, poly: &Poly<F>, divisors: &[Poly<F>]) -> Result<Poly<F>> {
        Ok(self.reduce(poly, divisors, 0)?.remove(0))
    }

    /// r, and the first `tracked` of u and the q.
    fn reduce(&mut self, poly: &Poly<F>, divisors: &[Poly<F>], tracked: usize) -> Result<Tracked<F>> {
        let (algebra, field) = (self.algebra, self.algebra.field());
        let start = |poly: &Poly<F>, place: usize, sign: i64| -> Tracked<F> {
            let entry = |index| algebra.constant(field.integer(if index == place { sign } else { 0 }));
            [poly.clone()].into_iter().chain((0..tracked).map(entry)).collect()
        };
        let nonzero = divisors.iter().enumerate().filter(|(_, g)| !g.is_zero());
        let mut reducers: Vec<_> =
            nonzero.map(|(index, g)| (self.ecart(g), start(g, index + 1, -1))).collect();
        // Dropped terms would be missing from the quotients.
        let corner = self.corner(divisors).filter(|_| tracked == 0);
        let cut = |mut parts: Tracked<F>| {
            if let Some(corner) = &corner {
                let kept = parts[0].terms().take_while(|(m, _)| algebra.order().compare(m, corner).is_ge());
                parts[0] = algebra.poly(kept.map(|(m, c)| (m.into(), c.clone())));
            }
            parts
        };
        let mut current = cut(start(poly, 0, 1));
        while let Some((lead, c)) = current[0].lead() {
            let dividing =
                reducers.iter().filter(|(_, reducer)| divides(reducer[0].leading_monomial(), lead));
            let Some((ecart, reducer)) =
                dividing.min_by_key(|(ecart, reducer)| (*ecart, reducer[0].terms().len()))
            else {
                break;
            };
            let factor = cofactor(algebra, lead, c, &reducer[0]);
            let own_ecart = self.ecart(&current[0]);
            let mut next = Vec::new();
            for (own, other) in current.iter().zip(reducer) {
                self.control.spend(100 * own.terms().len() as u64)?;
                next.push(algebra.sub(own, &self.multiplier.mul(&factor, other, self.control)?));
            }
            let earlier = std::mem::replace(&mut current, cut(next));
            // Reducing by an earlier remainder is what ends the loop, and what makes the unit.
            if *ecart > own_ecart {
                reducers.push((own_ecart, earlier));
            }
        }
        Ok(current)
    }

    /// A minimal standard basis.
    pub fn complete(&mut self, generators: &[Poly<F>]) -> Result<Vec<Poly<F>>> {
        let (algebra, one) = (self.algebra, self.algebra.field().one());
        let mut queue = PairQueue::new(algebra, generators, Strategy::Sugar, vec![1; algebra.variables()]);
        let mut basis: Vec<Poly<F>> = Vec::new();
        loop {
            queue.sort();
            let Some(pair) = queue.pop() else {
                return Ok(queue.minimal().iter().map(|i| basis[*i as usize].clone()).collect());
            };
            let poly = match pair.origin {
                Origin::Generator(index) => generators[index as usize].clone(),
                Origin::Pair(a, b) => {
                    let [a, b] = [a, b].map(|index| &basis[index as usize]);
                    let lcm = monomial::lcm(a.leading_monomial(), b.leading_monomial());
                    let [a, b] = [a, b]
                        .map(|g| self.multiplier.mul(&cofactor(algebra, &lcm, &one, g), g, self.control));
                    algebra.sub(&a?, &b?)
                }
            };
            let remainder = self.remainder(&poly, &basis)?.monic(algebra.field());
            if let Some((lead, _)) = remainder.lead() {
                let sugar = remainder.degree(&vec![1; lead.len()]).unwrap_or(0).max(pair.degree);
                queue.insert(&remainder, sugar);
                basis.push(remainder);
            }
        }
    }
}
