//! Textbook products and reductions. Of the engine they use only the field, the order and the relations.

use std::collections::{BTreeMap, HashMap};

use weyl_engine::{Algebra, Exponent, Field, Monomial, Poly};

type Terms<F> = BTreeMap<Monomial, <F as Field>::Elem>;

pub struct Naive<'a, F: Field> {
    ring: &'a Algebra<F>,
    known: HashMap<(usize, Monomial), Terms<F>>,
}

fn terms<F: Field>(poly: &Poly<F>) -> Terms<F> {
    poly.terms().map(|(m, c)| (m.into(), c.clone())).collect()
}

fn lead<F: Field>(poly: &Poly<F>) -> &[Exponent] {
    poly.lead().expect("a basis has no zero").0
}

impl<'a, F: Field> Naive<'a, F> {
    pub fn new(ring: &'a Algebra<F>) -> Self {
        Self { ring, known: HashMap::new() }
    }

    /// sum += factor · other.
    fn add(&self, sum: &mut Terms<F>, factor: &F::Elem, other: Terms<F>) {
        let field = self.ring.field();
        for (monomial, c) in other {
            let c = field.add(&sum.remove(&monomial).unwrap_or_default(), &field.mul(factor, &c));
            sum.extend((!field.is_zero(&c)).then_some((monomial, c)));
        }
    }

    /// Moves the variable past one letter at a time.
    fn variable_times(&mut self, v: usize, monomial: &Monomial) -> Terms<F> {
        let (ring, mut rest) = (self.ring, monomial.clone());
        let one = ring.field().one();
        if (0..v).all(|u| monomial[u] == 0 || ring.commute(u, v)) {
            rest[v] += 1;
            return [(rest, one)].into();
        }
        if let Some(known) = self.known.get(&(v, monomial.clone())) {
            return known.clone();
        }
        let first = monomial.iter().position(|e| *e > 0).unwrap();
        rest[first] -= 1;
        let moved = self.variable_times(v, &rest);
        let mut product = self.monomial_times(&ring.monomial(&[(first, 1)]), moved);
        if let Some(relation) = ring.relation(first, v) {
            let swapped = std::mem::replace(&mut product, self.times(&relation.tail, [(rest, one)].into()));
            self.add(&mut product, &relation.scale, swapped);
        }
        self.known.insert((v, monomial.clone()), product.clone());
        product
    }

    fn monomial_times(&mut self, left: &[Exponent], mut right: Terms<F>) -> Terms<F> {
        for v in (0..left.len()).rev().flat_map(|v| std::iter::repeat_n(v, left[v].into())) {
            for (monomial, c) in std::mem::take(&mut right) {
                let product = self.variable_times(v, &monomial);
                self.add(&mut right, &c, product);
            }
        }
        right
    }

    fn times(&mut self, left: &Poly<F>, right: Terms<F>) -> Terms<F> {
        let mut sum = Terms::<F>::new();
        for (monomial, c) in left.terms() {
            let product = self.monomial_times(monomial, right.clone());
            self.add(&mut sum, c, product);
        }
        sum
    }

    pub fn mul(&mut self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.ring.poly(self.times(a, terms(b)))
    }

    fn divides(&self, a: &[Exponent], b: &[Exponent]) -> bool {
        a.iter().zip(b).all(|(a, b)| a <= b) && self.ring.component().is_none_or(|c| a[c] == b[c])
    }

    /// Cancels the term of `sum` at `monomial` with a left multiple of `g`.
    fn cancel(&mut self, sum: &mut Terms<F>, monomial: &Monomial, g: &Poly<F>) {
        let (field, multiple) = (self.ring.field(), self.multiple(monomial, g));
        self.add(sum, &field.neg(&field.mul(&sum[monomial], &field.inv(&multiple[monomial]))), multiple);
    }

    fn multiple(&mut self, monomial: &[Exponent], g: &Poly<F>) -> Terms<F> {
        let quotient: Monomial = monomial.iter().zip(lead(g)).map(|(a, b)| a - b).collect();
        self.monomial_times(&quotient, terms(g))
    }

    /// Reduces until the lead is irreducible.
    fn reduce(&mut self, mut sum: Terms<F>, basis: &[Poly<F>]) -> Terms<F> {
        while let Some(top) = sum.keys().max_by(|a, b| self.ring.order().compare(a, b)).cloned()
            && let Some(g) = basis.iter().find(|g| self.divides(lead(g), &top))
        {
            self.cancel(&mut sum, &top, g);
        }
        sum
    }

    /// The lcm of two leads, if they are in the same component.
    fn lcm(&self, f: &Poly<F>, g: &Poly<F>) -> Option<Monomial> {
        let lcm: Monomial = lead(f).iter().zip(lead(g)).map(|(a, b)| *a.max(b)).collect();
        (self.divides(lead(f), &lcm) && self.divides(lead(g), &lcm)).then_some(lcm)
    }

    fn reduce_pair(&mut self, i: usize, j: usize, basis: &[Poly<F>]) -> Terms<F> {
        let Some(lcm) = self.lcm(&basis[i], &basis[j]) else { return Terms::<F>::new() };
        let mut sum = self.multiple(&lcm, &basis[i]);
        self.cancel(&mut sum, &lcm, &basis[j]);
        self.reduce(sum, basis)
    }

    /// Asserts that `basis` is the reduced Gröbner basis of an ideal that holds the generators.
    pub fn assert_basis(&mut self, basis: &[Poly<F>], generators: &[Poly<F>], case: &str) {
        let (field, order) = (self.ring.field(), self.ring.order());
        assert!(basis.is_sorted_by(|f, g| order.compare(lead(f), lead(g)).is_lt()), "not sorted: {case}");
        for (i, f) in basis.iter().enumerate() {
            assert!(*f == self.ring.adopt(f) && f.coefficients()[0] == field.one(), "not monic: {case}");
            let divisors = |m| basis.iter().filter(|g| self.divides(lead(g), m)).count();
            assert_eq!(f.monomials().iter().map(divisors).sum::<usize>(), 1, "not reduced: {case}");
            for j in 0..i {
                assert!(self.reduce_pair(i, j, basis).is_empty(), "pair {j}, {i} is left: {case}");
            }
        }
        for generator in generators {
            assert!(self.reduce(terms(generator), basis).is_empty(), "a generator is lost: {case}");
        }
    }

    /// Asserts that `elements` are in the generators' ideal, by Buchberger's algorithm with no criterion.
    pub fn assert_members(&mut self, elements: &[Poly<F>], generators: &[Poly<F>], case: &str) {
        let mut basis: Vec<_> = generators.iter().filter(|g| !g.is_zero()).cloned().collect();
        let (mut pairs, mut paired) = (Vec::new(), 0);
        for element in elements {
            let mut rest = self.reduce(terms(element), &basis);
            while !rest.is_empty() {
                for (i, j) in (paired..basis.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
                    pairs.extend(self.lcm(&basis[i], &basis[j]).map(|lcm| (lcm, i, j)));
                }
                paired = basis.len();
                pairs.sort_by(|a, b| self.ring.order().compare(&b.0, &a.0));
                let (_, i, j) = pairs.pop().unwrap_or_else(|| panic!("the ideal has grown: {case}"));
                let new = self.reduce_pair(i, j, &basis);
                if !new.is_empty() {
                    basis.push(self.ring.poly(new));
                    rest = self.reduce(rest, &basis);
                }
            }
        }
    }
}
