//! The pair queue, with the criteria of Gebauer and Möller.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use crate::{
    Algebra, Crew, Exponent, Field, MAX_VARIABLES, Monomial, Monomials, Order, Origin, Pair, Poly, Result,
    divides, monomial, weighted_degree,
};

/// Which pair comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Strategy {
    /// The least degree that the pair would have in a homogenized computation.
    Sugar,
    /// The least degree of the leading monomials' least common multiple.
    Normal,
}

/// A set of variables.
type Variables = [u64; MAX_VARIABLES / 64];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Member {
    /// The sugar less the degree of the lead.
    excess: i64,
    /// The variables that the element has, and those that fail to commute with one of them.
    variables: Variables,
    clashing: Variables,
}

/// The leading monomials of a basis, and the pairs that it still owes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PairQueue {
    order: Order,
    component: Option<usize>,
    noncommuting: Vec<(usize, usize)>,
    strategy: Strategy,
    weights: Vec<i64>,
    leads: Monomials,
    members: Vec<Member>,
    /// The elements whose leads no other lead divides.
    minimal: Vec<u32>,
    pairs: Vec<Pair>,
}

/// Bits such that `a` can divide `b` only if every bit of `a` is one of `b`.
fn mask(monomial: &[Exponent]) -> u64 {
    let bits = (64 / monomial.len().max(1)).clamp(1, 16) as u32;
    let unary = |e: Exponent| (1u64 << bits.min(e.into())) - 1;
    monomial.iter().fold(0u64, |mask, e| mask.rotate_left(bits) | unary(*e))
}

impl PairQueue {
    /// A queue that holds the non-zero generators. `weights` gives the degree of each variable.
    pub fn new<F: Field>(
        algebra: &Algebra<F>,
        generators: &[Poly<F>],
        strategy: Strategy,
        weights: Vec<i64>,
    ) -> Self {
        let entry = |(index, generator): (usize, &Poly<F>)| {
            let lcm = Monomial::from_slice(generator.lead()?.0);
            let degree = match strategy {
                Strategy::Sugar => generator.degree(&weights)?,
                Strategy::Normal => weighted_degree(&weights, &lcm),
            };
            Some(Pair { origin: Origin::Generator(index as u32), degree, mask: mask(&lcm), lcm })
        };
        Self {
            pairs: generators.iter().enumerate().filter_map(entry).collect(),
            order: algebra.order().clone(),
            component: algebra.component(),
            noncommuting: algebra.relations().iter().map(|r| (r.first, r.second)).collect(),
            strategy,
            weights,
            leads: Monomials::new(algebra.variables()),
            members: Vec::new(),
            minimal: Vec::new(),
        }
    }

    /// The pairs, in no order unless [`Self::sort`] has just been called.
    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    /// The order in which the strategy takes pairs.
    pub fn compare(&self, a: &Pair, b: &Pair) -> Ordering {
        a.degree.cmp(&b.degree).then_with(|| self.order.compare(&a.lcm, &b.lcm)).then(a.origin.cmp(&b.origin))
    }

    /// Sorts [`Self::pairs`] so that the next pair is the last.
    pub fn sort(&mut self) {
        let mut pairs = std::mem::take(&mut self.pairs);
        pairs.sort_by(|a, b| self.compare(b, a));
        self.pairs = pairs;
    }

    /// Removes the last pair.
    pub fn pop(&mut self) -> Option<Pair> {
        self.pairs.pop()
    }

    /// Removes the pairs for which `done` holds.
    pub fn remove(&mut self, done: impl Fn(&Pair) -> bool) {
        self.pairs.retain(|pair| !done(pair));
    }

    /// The leading monomial of every element.
    pub fn leads(&self) -> &Monomials {
        &self.leads
    }

    /// The elements of the minimal basis, smallest lead first.
    pub fn minimal(&self) -> Vec<u32> {
        let mut minimal = self.minimal.clone();
        minimal.sort_by(|a, b| self.order.compare(&self.leads[*a as usize], &self.leads[*b as usize]));
        minimal
    }

    /// Whether the lead `a` can reduce the monomial `b`.
    pub fn reduces(&self, a: &[Exponent], b: &[Exponent]) -> bool {
        divides(a, b) && self.component.is_none_or(|c| a[c] == b[c])
    }

    /// Adds a non-zero element that came from pairs of this degree.
    pub fn insert<F: Field>(&mut self, element: &Poly<F>, degree: i64) {
        let envelope = element.degrees();
        let new = [(element.leading_monomial(), &envelope[..])];
        if self.insert_all(&new, degree, &Crew::<F>::alone(1)).is_err() {
            unreachable!("only an exchange with another member can fail");
        }
    }

    /// Adds elements that came from pairs of this degree, each as its lead and a bound on its exponents.
    ///
    /// The queue ends as if they had come one at a time. But once it is known how long each element stays
    /// minimal, every pair can be made and judged apart from the others, and so the crew shares them.
    pub(crate) fn insert_all<F: Field>(
        &mut self,
        new: &[(&[Exponent], &[Exponent])],
        degree: i64,
        crew: &Crew<F>,
    ) -> Result<()> {
        let (first, old) = (self.members.len() as u32, self.minimal.len());
        for (lead, envelope) in new {
            self.members.push(self.member(lead, envelope, degree));
            self.leads.push(lead);
        }
        let is_unit = |(lead, _): &(&[Exponent], _)| self.component.is_none() && lead.iter().all(|e| *e == 0);
        if let Some(unit) = new.iter().position(is_unit) {
            (self.minimal, self.pairs) = (vec![first + unit as u32], Vec::new());
            return Ok(());
        }
        let rivals: Vec<_> = self.minimal.iter().copied().chain(first..self.members.len() as u32).collect();
        let lead = |at: usize| &self.leads[rivals[at] as usize];
        let masks: Vec<_> = (0..rivals.len()).map(|at| mask(lead(at))).collect();
        let tests = (new.len() * rivals.len()) as u64;

        // Each is minimal up to the arrival of the rival in this place.
        let ends = crew.map(rivals.len(), tests, |at| {
            let divides_it =
                |other: &usize| masks[*other] & !masks[at] == 0 && self.reduces(lead(*other), lead(at));
            if at >= old && (0..at).any(|other| divides_it(&other)) {
                return 0;
            }
            let ousts = |other: &usize| divides_it(other) && lead(*other) != lead(at);
            (old.max(at + 1)..rivals.len()).find(ousts).unwrap_or(rivals.len()) as u32
        })?;
        let outlives = |pair: &Pair, from: usize| {
            !(from..rivals.len())
                .any(|at| masks[at] & !pair.mask == 0 && self.chain_passes_through(lead(at), pair))
        };
        let made = crew.map(new.len(), 32 * tests, |index| {
            let at = old + index;
            let partners =
                (0..at).rev().filter(|other| ends[*other] as usize >= at).map(|other| rivals[other]);
            let mut pairs = self.new_pairs(rivals[at], partners);
            pairs.retain(|pair| outlives(pair, at + 1));
            pairs
        })?;
        let tests = (new.len() * self.pairs.len()) as u64;
        let mut stay =
            crew.map(self.pairs.len(), tests, |at| u32::from(outlives(&self.pairs[at], old)))?.into_iter();
        self.pairs.retain(|_| stay.next() == Some(1));
        self.pairs.extend(made.into_iter().flatten());
        let last = rivals.len() as u32;
        self.minimal =
            rivals.into_iter().zip(ends).filter(|(_, end)| *end == last).map(|(rival, _)| rival).collect();
        Ok(())
    }

    fn member(&self, lead: &[Exponent], envelope: &[Exponent], degree: i64) -> Member {
        let excess = match self.strategy {
            Strategy::Sugar => (degree - weighted_degree(&self.weights, lead)).max(0),
            Strategy::Normal => 0,
        };
        let mut member = Member { excess, variables: Variables::default(), clashing: Variables::default() };
        let add = |set: &mut Variables, v: usize| set[v / 64] |= 1 << (v % 64);
        (0..lead.len()).filter(|v| envelope[*v] > 0).for_each(|v| add(&mut member.variables, v));
        for (a, b) in self.noncommuting.iter().flat_map(|(a, b)| [(*a, *b), (*b, *a)]) {
            if envelope[a] > 0 {
                add(&mut member.clashing, b);
            }
        }
        member
    }

    /// Whether the pair follows from its two pairs with `lead`, both of a smaller lcm.
    fn chain_passes_through(&self, lead: &[Exponent], pair: &Pair) -> bool {
        let Origin::Pair(a, b) = pair.origin else { return false };
        let smaller = |end: u32| {
            self.leads[end as usize].iter().zip(lead).zip(&pair.lcm).any(|((a, b), l)| a.max(b) < l)
        };
        self.reduces(lead, &pair.lcm) && smaller(a) && smaller(b)
    }

    /// One pair of `new` for each minimal lcm, less those that the product criterion settles.
    fn new_pairs(&self, new: u32, partners: impl Iterator<Item = u32>) -> Vec<Pair> {
        struct Candidate {
            old: u32,
            lcm: Monomial,
            settled: bool,
        }
        let (lead, member) = (&self.leads[new as usize], &self.members[new as usize]);
        let excess = |old: u32| self.members[old as usize].excess.max(member.excess);
        let mut kept: Vec<Candidate> = Vec::new();
        for old in partners {
            let other = &self.leads[old as usize];
            if self.component.is_some_and(|c| lead[c] != other[c]) {
                continue;
            }
            let covers =
                |known: &Candidate| known.lcm.iter().zip(lead).zip(other).all(|((k, a), b)| k <= a.max(b));
            let cover = kept.iter().position(covers);
            if cover.is_some_and(|at| !divides(other, &kept[at].lcm)) {
                continue;
            }
            // The product criterion holds only for elements that commute.
            let settled = self.component.is_none()
                && lead.iter().zip(other).all(|(a, b)| *a == 0 || *b == 0)
                && member.clashing.iter().zip(self.members[old as usize].variables).all(|(a, b)| a & b == 0);
            match cover.map(|at| &mut kept[at]) {
                Some(twin) => {
                    twin.settled |= settled;
                    if excess(old) <= excess(twin.old) {
                        twin.old = old;
                    }
                }
                None => {
                    let lcm = monomial::lcm(lead, other);
                    kept.retain(|known| !divides(&lcm, &known.lcm));
                    kept.push(Candidate { old, lcm, settled });
                }
            }
        }
        let pair = |Candidate { old, lcm, .. }| {
            let degree = weighted_degree(&self.weights, &lcm) + excess(old);
            Pair { origin: Origin::Pair(new, old), degree, mask: mask(&lcm), lcm }
        };
        kept.into_iter().filter(|candidate| !candidate.settled).map(pair).collect()
    }
}
