//! Reads the binary's answers back, and applies operators to functions by the product rule alone.

use serde_json::Value;
use weyl_engine::{Algebra, Field, Monomial, Poly, Rationals};
use weyl_syntax::{Source, read_poly};

use super::{naive::Naive, problems::rational_problem};

pub type P = Poly<Rationals>;

pub fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|entry| entry.as_str().unwrap()).collect()
}

/// An algebra over QQ with the names of its variables.
pub struct Ring {
    names: Vec<String>,
    pub algebra: Algebra<Rationals>,
}

impl Ring {
    pub fn new(header: &str) -> Self {
        let problem = rational_problem(&format!("{header}ideal: 0"));
        Self { names: problem.names, algebra: problem.algebra }
    }

    /// The polynomial ring in these variables, where an operator stands for its normal form.
    pub fn commutative(variables: &Value) -> Self {
        Self::new(&format!("variables: {}\n", strings(variables).join(", ")))
    }

    pub fn read(&self, text: &str) -> P {
        read_poly(&Source::new("test", text), &self.names, &self.algebra).unwrap()
    }

    pub fn read_all(&self, list: &Value) -> Vec<P> {
        strings(list).into_iter().map(|text| self.read(text)).collect()
    }

    pub fn mul(&self, a: &P, b: &P) -> P {
        Naive::new(&self.algebra).mul(a, b)
    }

    /// Σ cᵢ·gᵢ.
    pub fn combine(&self, c: &[P], g: &[P]) -> P {
        assert_eq!(c.len(), g.len());
        self.algebra.sum(&c.iter().zip(g).map(|(c, g)| self.mul(c, g)).collect::<Vec<_>>())
    }

    fn derivative(&self, poly: &P, x: usize) -> P {
        self.algebra.poly(poly.terms().filter(|(m, _)| m[x] > 0).map(|(m, c)| {
            let mut lower = Monomial::from_slice(m);
            lower[x] -= 1;
            (lower, Rationals.mul(c, &Rationals.integer(m[x].into())))
        }))
    }

    /// Whether the operator kills g·Π fⱼ^eⱼ. The ring is commutative, and starts with `n` x and their ∂.
    pub fn kills(&self, n: usize, operator: &P, g: &str, powers: &[(&str, &str)]) -> bool {
        let ring = &self.algebra;
        let mul = |a: &P, b: &P| ring.mul(a, b).unwrap();
        let order = |m: &[u16]| m[n..2 * n].iter().sum::<u16>();
        let top = operator.monomials().iter().map(order).max().unwrap();
        let f: Vec<_> = powers.iter().map(|(f, _)| self.read(f)).collect();
        // A function is kept as its factor in front of Π fⱼ^(eⱼ - k), and each step raises k.
        let step = |factor: &P, k: u16, x: Option<usize>| {
            let mut sum = x.map_or(factor.clone(), |x| self.derivative(factor, x));
            let mut factor = factor.clone();
            for (f, (_, e)) in f.iter().zip(powers) {
                let inner = x.map(|x| mul(&self.read(&format!("{e} - {k}")), &self.derivative(f, x)));
                sum = ring.sum(inner.map(|inner| mul(&inner, &factor)).iter().chain([&mul(&sum, f)]));
                factor = mul(&factor, f);
            }
            sum
        };
        let term = |(m, c): (&[u16], &_)| {
            let derivatives = (0..n).flat_map(|x| std::iter::repeat_n(Some(x), m[n + x].into()));
            let steps = derivatives.chain(std::iter::repeat(None)).zip(0..top);
            let factor = steps.fold(self.read(g), |factor, (x, k)| step(&factor, k, x));
            let mut rest = Monomial::from_slice(m);
            rest[n..2 * n].fill(0);
            mul(&ring.poly([(rest, Clone::clone(c))]), &factor)
        };
        ring.sum(&operator.terms().map(term).collect::<Vec<_>>()).is_zero()
    }
}
