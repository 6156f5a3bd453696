//! Linear relations among polynomials that come one at a time.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::{Control, Field, KernelField, Monomial, Poly, Result};

/// A polynomial less its part in the span of the earlier ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
struct Pivot<F: Field> {
    column: usize,
    /// 1 in `column`, and 0 in the columns of earlier pivots.
    vector: Vec<F::Elem>,
    /// The combination of the polynomials that gives `vector`.
    combination: Vec<F::Elem>,
}

/// Finds linear relations among polynomials as they come.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Dependence<F: Field> {
    field: F,
    columns: FxHashMap<Monomial, usize>,
    pivots: Vec<Pivot<F>>,
}

impl<F: KernelField> Dependence<F> {
    /// Starts with no polynomial.
    pub fn new(field: F) -> Self {
        Self { field, columns: FxHashMap::default(), pivots: Vec::new() }
    }

    /// The number of polynomials kept.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Forgets all but the first `rank` of them.
    pub fn truncate(&mut self, rank: usize) {
        self.pivots.truncate(rank);
    }

    /// Keeps the polynomial if it is independent of those kept. Otherwise gives the coefficients, of
    /// those and then 1 of this one, with which they sum to zero.
    pub fn add(&mut self, poly: &Poly<F>, control: &Control) -> Result<Option<Vec<F::Elem>>> {
        let mut vector = vec![F::Elem::default(); self.columns.len()];
        for (monomial, c) in poly.terms() {
            let column = *self.columns.entry(monomial.into()).or_insert(vector.len());
            vector.resize(self.columns.len(), F::Elem::default());
            vector[column] = c.clone();
        }
        self.add_vector(vector, control)
    }

    /// As [`Self::add`], for a caller that numbers the monomials itself. No vector is shorter than an earlier one.
    pub(crate) fn add_vector(
        &mut self,
        mut vector: Vec<F::Elem>,
        control: &Control,
    ) -> Result<Option<Vec<F::Elem>>> {
        let field = self.field;
        let mut combination = vec![F::Elem::default(); self.pivots.len()];
        combination.push(field.one());
        for pivot in &self.pivots {
            let factor = vector[pivot.column].clone();
            if !field.is_zero(&factor) {
                field.subtract_multiple(&mut vector, &factor, &pivot.vector);
                field.subtract_multiple(&mut combination, &factor, &pivot.combination);
                control.spend(vector.len() as u64 * field.cost(&pivot.combination))?;
            }
        }
        let Some(column) = vector.iter().position(|c| !field.is_zero(c)) else {
            return Ok(Some(combination));
        };
        let inverse = field.inv(&vector[column]);
        vector.iter_mut().chain(&mut combination).for_each(|c| *c = field.mul(c, &inverse));
        self.pivots.push(Pivot { column, vector, combination });
        Ok(None)
    }
}
