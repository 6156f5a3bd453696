//! G-algebras: variables, relations and a monomial order that fits them.

mod action;
mod multiply;

use serde::{Deserialize, Serialize};

use crate::{Control, Error, Exponent, Field, Monomial, Order, Poly};

pub(crate) use action::{Action, Derivation};
pub use multiply::Multiplier;

/// The most variables that an algebra may have.
pub const MAX_VARIABLES: usize = 256;

/// `second * first = scale * first * second + tail`, where `first` is declared before `second`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Relation<F: Field> {
    /// The earlier variable.
    pub first: usize,
    /// The later variable.
    pub second: usize,
    /// A non-zero scalar.
    pub scale: F::Elem,
    /// A polynomial below `first * second`, made by an algebra with the same variables and any order.
    pub tail: Poly<F>,
}

/// Why relations and an order define no G-algebra. Variables are given by index.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AlgebraError {
    /// There are more than [`MAX_VARIABLES`].
    #[error("there are more than {MAX_VARIABLES} variables")]
    TooManyVariables,
    /// The pair is out of order or has two relations, or its scale is zero.
    #[error("the relation of variables {0} and {1} is malformed or repeated")]
    Malformed(usize, usize),
    /// The tail of the pair's relation is not below their product.
    #[error("the order does not fit the relation of variables {0} and {1}")]
    OrderMisfit(usize, usize),
    /// The two ways to bracket the product of the three differ.
    #[error("the relations of variables {0}, {1} and {2} are not associative")]
    NotAssociative(usize, usize, usize),
    /// The check of associativity itself failed.
    #[error("the relations are too large to check: {0}")]
    TooLarge(Error),
}

/// A G-algebra over `F` with a monomial order, or a free module over one.
///
/// A module is written with one more variable, whose exponent is the index of the component.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Algebra<F: Field> {
    field: F,
    order: Order,
    /// Sorted by pair. Pairs that commute are left out.
    relations: Vec<Relation<F>>,
    component: Option<usize>,
}

impl<F: Field> Algebra<F> {
    /// The polynomial ring.
    pub fn commutative(field: F, order: Order) -> Self {
        Self { field, order, relations: Vec::new(), component: None }
    }

    /// The algebra with these relations, checked.
    pub fn new(field: F, order: Order, mut relations: Vec<Relation<F>>) -> Result<Self, AlgebraError> {
        if order.variables() > MAX_VARIABLES {
            return Err(AlgebraError::TooManyVariables);
        }
        let mut algebra = Self::commutative(field, order);
        relations.sort_by_key(|r| (r.first, r.second));
        let mut previous = None;
        for mut relation in relations {
            let (first, second) = (relation.first, relation.second);
            let repeated = previous.replace((first, second)) == Some((first, second));
            if repeated || first >= second || second >= algebra.variables() || field.is_zero(&relation.scale)
            {
                return Err(AlgebraError::Malformed(first, second));
            }
            relation.tail = algebra.adopt(&relation.tail);
            let product = algebra.monomial(&[(first, 1), (second, 1)]);
            if relation.tail.lead().is_some_and(|(lead, _)| algebra.order.compare(lead, &product).is_ge()) {
                return Err(AlgebraError::OrderMisfit(first, second));
            }
            if relation.scale != field.one() || !relation.tail.is_zero() {
                algebra.relations.push(relation);
            }
        }
        algebra.check_associativity()?;
        Ok(algebra)
    }

    /// Products of three variables decide it, by the diamond lemma.
    fn check_associativity(&self) -> Result<(), AlgebraError> {
        const BUDGET: u64 = 5_000_000_000;
        let actions = self.actions();
        let control = Control::with_budget(BUDGET);
        let mut multiplier = Multiplier::new(self);
        // A triple is associative if it has no tail, or if its only relation is a derivation's.
        let doubtful =
            |r: &&Relation<F>| !r.tail.is_zero() && !matches!(actions[r.second], Action::Derivation(_));
        for relation in self.relations.iter().filter(doubtful) {
            for third in (0..self.variables()).filter(|v| ![relation.first, relation.second].contains(v)) {
                let mut triple = [relation.first, relation.second, third];
                triple.sort_unstable();
                let [a, b, c] = triple.map(|v| self.variable(v));
                let mut agree = || -> crate::Result<bool> {
                    let cb = multiplier.mul(&c, &b, &control)?;
                    let ba = multiplier.mul(&b, &a, &control)?;
                    Ok(multiplier.mul(&cb, &a, &control)? == multiplier.mul(&c, &ba, &control)?)
                };
                if !agree().map_err(AlgebraError::TooLarge)? {
                    return Err(AlgebraError::NotAssociative(triple[0], triple[1], triple[2]));
                }
            }
        }
        Ok(())
    }

    /// The same algebra with another order. Bring polynomials along with [`Self::adopt`].
    pub fn with_order(&self, order: Order) -> Result<Self, AlgebraError> {
        Ok(Self { component: self.component, ..Self::new(self.field, order, self.relations.clone())? })
    }

    /// The free module in which the exponent of `variable`, a central one, is the component.
    pub fn into_module(self, variable: usize) -> Self {
        debug_assert!((0..self.variables()).all(|v| self.commute(v, variable)));
        Self { component: Some(variable), ..self }
    }

    /// The image over another field, unless its characteristic spoils a relation.
    pub fn over<G: Field>(&self, field: G) -> Option<Algebra<G>> {
        let image = |r: &Relation<F>| {
            let scale = field.fraction(&self.field.to_rational(&r.scale)).filter(|c| !field.is_zero(c))?;
            Some(Relation { first: r.first, second: r.second, scale, tail: r.tail.over(self.field, field)? })
        };
        let relations = self.relations.iter().map(image).collect::<Option<_>>()?;
        Some(Algebra { field, order: self.order.clone(), relations, component: self.component })
    }

    /// The coefficient field.
    pub fn field(&self) -> F {
        self.field
    }

    /// The monomial order.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.order.variables()
    }

    /// The relations of the pairs that do not commute.
    pub fn relations(&self) -> &[Relation<F>] {
        &self.relations
    }

    /// The variable that stands for the component, in a module.
    pub fn component(&self) -> Option<usize> {
        self.component
    }

    /// The relation of two variables, unless they commute.
    pub fn relation(&self, a: usize, b: usize) -> Option<&Relation<F>> {
        let at = self.relations.binary_search_by_key(&(a.min(b), a.max(b)), |r| (r.first, r.second));
        at.ok().map(|at| &self.relations[at])
    }

    /// Whether two variables commute.
    pub fn commute(&self, a: usize, b: usize) -> bool {
        self.relation(a, b).is_none()
    }

    /// The monomial with these powers of variables.
    pub fn monomial(&self, powers: &[(usize, Exponent)]) -> Monomial {
        let mut monomial = Monomial::from_elem(0, self.variables());
        powers.iter().for_each(|(variable, exponent)| monomial[*variable] = *exponent);
        monomial
    }

    /// The sum of these terms, given in any order.
    pub fn poly(&self, terms: impl IntoIterator<Item = (Monomial, F::Elem)>) -> Poly<F> {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| self.order.compare(&b.0, &a.0));
        let mut poly = Poly::zero(self.variables());
        for run in terms.chunk_by(|a, b| a.0 == b.0) {
            let sum = run[1..].iter().fold(run[0].1.clone(), |sum, term| self.field.add(&sum, &term.1));
            if !self.field.is_zero(&sum) {
                poly.push(&run[0].0, sum);
            }
        }
        poly
    }

    /// A polynomial in the same variables, sorted by this algebra's order.
    pub fn adopt(&self, poly: &Poly<F>) -> Poly<F> {
        self.sum([poly])
    }

    /// A scalar as a polynomial.
    pub fn constant(&self, value: F::Elem) -> Poly<F> {
        self.poly([(self.monomial(&[]), value)])
    }

    /// A variable as a polynomial.
    pub fn variable(&self, index: usize) -> Poly<F> {
        self.poly([(self.monomial(&[(index, 1)]), self.field.one())])
    }

    /// The sum of any number of polynomials.
    pub fn sum<'a>(&self, polys: impl IntoIterator<Item = &'a Poly<F>>) -> Poly<F> {
        self.poly(polys.into_iter().flat_map(Poly::terms).map(|(m, c)| (Monomial::from_slice(m), c.clone())))
    }

    /// a - b.
    pub fn sub(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.sum([a, &b.scaled(self.field, &self.field.integer(-1))])
    }

    /// a · b. For many products, or for a limit on the work, use a [`Multiplier`].
    pub fn mul(&self, a: &Poly<F>, b: &Poly<F>) -> crate::Result<Poly<F>> {
        Multiplier::new(self).mul(a, b, &Control::unlimited())
    }
}
