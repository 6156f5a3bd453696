//! Buchberger's algorithm one term at a time, with every choice left to the caller.
//!
//! The kernel reduces many rows at once and keeps no intermediate polynomial, so it cannot show this.
//! The pair queue and its criteria are the kernel's own.

use std::rc::Rc;

use weyl_coordinator::Ideal;
use weyl_engine::{
    Algebra, Control, Exponent, Field, Multiplier, Origin, Pair, PairQueue, Poly, Result, Strategy, divides,
    quotient,
};

/// The work units that the products of one step, or of one film, may take. Nobody could read more.
pub const PRODUCT_BUDGET: u64 = 200_000_000;

/// A polynomial on its way to a remainder.
#[derive(Clone)]
pub struct Reduction<F: Field> {
    pub pair: Pair,
    pub poly: Poly<F>,
}

/// `factor` times the basis element number `element`.
pub struct Multiple<F: Field> {
    pub factor: Poly<F>,
    pub element: usize,
    pub product: Poly<F>,
}

/// A copy is cheap, and is how one steps back.
#[derive(Clone)]
pub struct Stepper<'a, F: Field> {
    ideal: &'a Ideal<F>,
    queue: PairQueue,
    /// Monic, oldest first.
    pub basis: Vec<Rc<Poly<F>>>,
    pub reduction: Option<Reduction<F>>,
}

impl<'a, F: Field> Stepper<'a, F> {
    pub fn new(ideal: &'a Ideal<F>, strategy: Option<Strategy>) -> Self {
        let strategy = strategy.unwrap_or_else(|| ideal.natural_strategy());
        let mut queue = PairQueue::new(&ideal.algebra, &ideal.generators, strategy, ideal.weights.clone());
        queue.sort();
        Self { ideal, queue, basis: Vec::new(), reduction: None }
    }

    pub fn algebra(&self) -> &'a Algebra<F> {
        &self.ideal.algebra
    }

    /// The queue, with the strategy's choice first.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = &Pair> {
        self.queue.pairs().iter().rev()
    }

    pub fn is_done(&self) -> bool {
        self.reduction.is_none() && self.pairs().len() == 0
    }

    /// Polynomials that generate the ideal, and hold what has been found so far.
    pub fn generators(&self) -> Vec<Poly<F>> {
        let inputs = self.ideal.generators.iter().filter(|_| !self.is_done());
        self.basis.iter().map(|element| &**element).chain(inputs).cloned().collect()
    }

    /// The multiple of a basis element whose leading term is `coefficient`·`monomial`.
    fn multiple(
        &self,
        element: usize,
        monomial: &[Exponent],
        coefficient: &F::Elem,
        control: &Control,
    ) -> Result<Multiple<F>> {
        let (algebra, field) = (self.algebra(), self.algebra().field());
        let factor = algebra.poly([(quotient(monomial, &self.queue.leads()[element]), field.one())]);
        let product = Multiplier::new(algebra).mul(&factor, &self.basis[element], control)?;
        // In a quantum algebra, the product of monic polynomials is not monic.
        let scale = field.mul(coefficient, &field.inv(&product.coefficients()[0]));
        Ok(Multiple { factor: factor.scaled(field, &scale), element, product: product.scaled(field, &scale) })
    }

    /// Takes a pair off the queue to reduce it. Gives the two multiples whose difference is its S-polynomial.
    pub fn select(&mut self, pair: Pair, control: &Control) -> Result<Option<[Multiple<F>; 2]>> {
        let (poly, halves) = match pair.origin {
            Origin::Generator(index) => (self.ideal.generators[index as usize].clone(), None),
            Origin::Pair(newer, older) => {
                let half = |element: u32| {
                    self.multiple(element as usize, &pair.lcm, &self.algebra().field().one(), control)
                };
                let (older, newer) = (half(older)?, half(newer)?);
                (self.algebra().sub(&older.product, &newer.product), Some([older, newer]))
            }
        };
        self.queue.remove(|queued| queued.origin == pair.origin);
        self.reduction = Some(Reduction { pair, poly });
        Ok(halves)
    }

    /// The place of the largest term that can be reduced, and the elements that can do it, oldest first.
    pub fn reducers(&self) -> Option<(usize, Vec<usize>)> {
        let leads = self.queue.leads();
        let reducers = |monomial| (0..leads.len()).filter(|i| divides(&leads[*i], monomial)).collect();
        let mut terms = self.reduction.as_ref()?.poly.monomials().iter().map(reducers).enumerate();
        terms.find(|(_, reducers): &(_, Vec<_>)| !reducers.is_empty())
    }

    /// Cancels a term by one of its [`Self::reducers`]. Gives what was subtracted.
    pub fn reduce(&mut self, term: usize, element: usize, control: &Control) -> Result<Option<Multiple<F>>> {
        let Some(Reduction { pair, poly }) = &self.reduction else { return Ok(None) };
        let multiple =
            self.multiple(element, &poly.monomials()[term], &poly.coefficients()[term], control)?;
        self.reduction =
            Some(Reduction { pair: pair.clone(), poly: self.algebra().sub(poly, &multiple.product) });
        Ok(Some(multiple))
    }

    /// Ends a reduction that has no reducers left. Tells whether the remainder joined the basis.
    pub fn commit(&mut self) -> bool {
        let Some(Reduction { pair, poly }) = self.reduction.take() else { return false };
        if poly.is_zero() {
            return false;
        }
        self.queue.insert(&poly, pair.degree);
        self.queue.sort();
        self.basis.push(Rc::new(poly.monic(self.algebra().field())));
        true
    }
}
