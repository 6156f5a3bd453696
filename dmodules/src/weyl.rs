//! Weyl algebras with further variables, as the algorithms build them and as users declare them.

use std::ops::Range;

use weyl_coordinator::{Error, Ideal, Result};
use weyl_engine::{Algebra, Field, Order, Poly, Relation};

use crate::polys;

/// The variables x₁..xₙ, ∂₁..∂ₙ and then `extra` more. Orders, not positions, decide what is eliminated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// n.
    pub pairs: usize,
    /// The variables after the derivatives.
    pub extra: usize,
}

impl Layout {
    /// The number of variables.
    pub fn variables(self) -> usize {
        2 * self.pairs + self.extra
    }

    /// The index of ∂ᵢ. That of xᵢ is i.
    pub fn d(self, i: usize) -> usize {
        self.pairs + i
    }

    /// The indices of the extra variables.
    pub fn extras(self) -> Range<usize> {
        2 * self.pairs..self.variables()
    }

    /// Weight 1 for these variables and 0 for the others.
    pub(crate) fn indicator(self, variables: impl IntoIterator<Item = usize>) -> Vec<i32> {
        let mut weights = vec![0; self.variables()];
        variables.into_iter().for_each(|v| weights[v] = 1);
        weights
    }

    /// The algebra with [∂ᵢ, xᵢ] = 1, in which the extra variables are central, ordered by `dp`.
    pub fn algebra<F: Field>(self, field: F) -> Result<Algebra<F>> {
        self.ordered(field, Order::degrevlex(self.variables()))
    }

    pub(crate) fn ordered<F: Field>(self, field: F, order: Order) -> Result<Algebra<F>> {
        self.brackets(field, order).build()
    }

    /// The relations [∂ᵢ, xᵢ] = 1, to which more can be added.
    pub(crate) fn brackets<F: Field>(self, field: F, order: Order) -> Brackets<F> {
        let mut brackets = Brackets::new(field, order);
        let one = brackets.ring.constant(field.one());
        (0..self.pairs).for_each(|i| brackets.set(self.d(i), i, one.clone()));
        brackets
    }
}

/// An algebra of Lie type under construction.
pub(crate) struct Brackets<F: Field> {
    /// The polynomial ring in which to write the brackets.
    pub ring: Algebra<F>,
    relations: Vec<Relation<F>>,
}

impl<F: Field> Brackets<F> {
    pub fn new(field: F, order: Order) -> Self {
        Self { ring: Algebra::commutative(field, order), relations: Vec::new() }
    }

    /// [a, b] = value.
    pub fn set(&mut self, a: usize, b: usize, value: Poly<F>) {
        let field = self.ring.field();
        let tail = value.scaled(field, &field.integer(if a > b { 1 } else { -1 }));
        self.relations.push(Relation { first: a.min(b), second: a.max(b), scale: field.one(), tail });
    }

    pub fn build(self) -> Result<Algebra<F>> {
        Algebra::new(self.ring.field(), self.ring.order().clone(), self.relations)
            .map_err(|error| Error::Refused(format!("the auxiliary algebra cannot be built: {error}")))
    }
}

/// A user's algebra, recognized as a Weyl algebra, perhaps with central variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weyl {
    /// The standard form.
    pub layout: Layout,
    /// For each variable of the standard form, its index as declared. The x keep their declared order.
    pub declared: Vec<usize>,
}

impl Weyl {
    /// Finds the pairs, or refuses in the name of `purpose`.
    pub fn recognize<F: Field>(algebra: &Algebra<F>, purpose: &str) -> Result<Self> {
        let field = algebra.field();
        let refusal =
            || Error::Refused(format!("{purpose} needs a Weyl algebra: relations [Dx, x] = 1 and no others"));
        let pair = |r: &Relation<F>| match [1, -1].map(|sign| r.tail == algebra.constant(field.integer(sign)))
        {
            _ if r.scale != field.one() => None,
            [true, _] => Some((r.first, r.second)),
            [_, true] => Some((r.second, r.first)),
            _ => None,
        };
        let mut pairs =
            algebra.relations().iter().map(pair).collect::<Option<Vec<_>>>().ok_or_else(refusal)?;
        pairs.sort_unstable();
        let mut declared: Vec<_> =
            pairs.iter().map(|(x, _)| *x).chain(pairs.iter().map(|(_, d)| *d)).collect();
        let central: Vec<_> = (0..algebra.variables()).filter(|v| !declared.contains(v)).collect();
        declared.extend(&central);
        if pairs.is_empty() || declared.len() != algebra.variables() {
            return Err(refusal());
        }
        Ok(Self { layout: Layout { pairs: pairs.len(), extra: central.len() }, declared })
    }

    /// As [`Self::recognize`], but every variable must be in a pair.
    pub fn recognize_pure<F: Field>(algebra: &Algebra<F>, purpose: &str) -> Result<Self> {
        let weyl = Self::recognize(algebra, purpose)?;
        if weyl.layout.extra > 0 {
            return Err(Error::Refused(format!(
                "{purpose} needs a Weyl algebra in which every variable has its derivative"
            )));
        }
        Ok(weyl)
    }

    /// The declared index of each ∂.
    pub(crate) fn derivatives(&self) -> &[usize] {
        &self.declared[self.layout.pairs..2 * self.layout.pairs]
    }

    /// The derivative of a variable, both as declared.
    pub fn derivative_of(&self, x: usize) -> Option<usize> {
        self.declared.iter().zip(self.derivatives()).find(|(v, _)| **v == x).map(|(_, d)| *d)
    }

    /// The ideal in the standard form, ordered by `dp`.
    pub(crate) fn standardize<F: Field>(&self, ideal: &Ideal<F>) -> Result<Ideal<F>> {
        let algebra = self.layout.algebra(ideal.algebra.field())?;
        let mut images = vec![Poly::zero(0); self.declared.len()];
        self.declared
            .iter()
            .enumerate()
            .for_each(|(standard, declared)| images[*declared] = algebra.variable(standard));
        Ok(Ideal::new(algebra.clone(), polys::substitute(&algebra, &ideal.generators, &images)?))
    }

    /// Polynomials of the standard form as an ideal of the declared algebra.
    pub(crate) fn restore<F: Field>(&self, declared: Algebra<F>, polys: &[Poly<F>]) -> Result<Ideal<F>> {
        let images: Vec<_> = self.declared.iter().map(|v| declared.variable(*v)).collect();
        let generators = polys::substitute(&declared, polys, &images)?;
        Ok(Ideal::new(declared, generators))
    }
}

/// The places of the first `count` variables in an algebra that starts with the same ones.
pub(crate) fn same_places(count: usize) -> Vec<Option<usize>> {
    (0..count).map(Some).collect()
}
