//! Principal intersection: the first linear relation among the normal forms of an element's powers.

use serde::{Deserialize, Serialize};

use super::classes::{Classes, Reducer};
use crate::{
    Dependence, Field, KernelField, Poly, Result,
    tuning::{COLUMNS_A_POWER, POWERS_BEFORE_A_MATRIX},
};

/// The powers so far, which are independent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Krylov<F: Field> {
    element: Poly<F>,
    max_degree: usize,
    classes: Classes<F>,
    dependence: Dependence<F>,
    /// The class of the last power, and its normal form for as long as no matrix is used.
    class: Vec<F::Elem>,
    normal: Option<Poly<F>>,
}

impl<F: KernelField> Krylov<F> {
    pub(super) fn new(field: F, element: Poly<F>, max_degree: usize) -> Self {
        let (classes, dependence) = (Classes::new(), Dependence::new(field));
        Self { element, max_degree, classes, dependence, class: Vec::new(), normal: None }
    }

    /// Takes the next power, or prepares for it. Gives the relation, or that there is none, in the end.
    pub(super) fn step(&mut self, reducer: &mut Reducer<F>) -> Result<Option<Option<Vec<F::Elem>>>> {
        let degree = self.dependence.rank();
        self.class = match self.normal.take() {
            _ if degree == 0 => self.classes.vector(self.normal.insert(reducer.one()?)),
            Some(normal) => {
                self.classes.vector(self.normal.insert(reducer.products(&self.element, &[normal])?.remove(0)))
            }
            None => match self.classes.multiply(reducer, (0, &self.element), &self.class)? {
                Some(class) => class,
                None => return Ok(None),
            },
        };
        if degree >= POWERS_BEFORE_A_MATRIX && self.class.len() <= degree * COLUMNS_A_POWER {
            self.normal = None;
        }
        let relation = self.dependence.add_vector(self.class.clone(), reducer.control)?;
        Ok((relation.is_some() || degree == self.max_degree).then_some(relation))
    }
}
