//! Dense row echelon forms, with monomials as column labels.

use std::cmp::Ordering;

use crate::{Control, KernelField, Result};

/// Dense rows over descending column labels. A row starts at its first non-zero entry and runs to
/// the last column.
pub(crate) struct Rows<L, F: KernelField> {
    pub labels: Vec<L>,
    pub rows: Vec<Vec<F::Elem>>,
}

impl<L, F: KernelField> Rows<L, F> {
    pub fn zeros(rows: usize) -> Self {
        Self { labels: Vec::new(), rows: vec![Vec::new(); rows] }
    }

    /// Appends a column below all the others.
    #[inline]
    pub fn push_column(&mut self, field: F, label: L, values: &mut [F::Elem]) {
        self.labels.push(label);
        for (row, value) in self.rows.iter_mut().zip(values) {
            if !row.is_empty() || !field.is_zero(value) {
                row.push(std::mem::take(value));
            }
        }
    }

    /// Moves the rows into a larger set of columns, where old column i is `positions[i]`.
    fn widen(&mut self, positions: &[usize], columns: usize) {
        for row in self.rows.iter_mut().filter(|row| positions.len() != columns && !row.is_empty()) {
            let positions = &positions[positions.len() - row.len()..];
            let mut wider = vec![F::Elem::default(); columns - positions[0]];
            row.drain(..).zip(positions).for_each(|(c, at)| wider[at - positions[0]] = c);
            *row = wider;
        }
    }
}

/// The span of the rows absorbed so far, as monic rows with distinct leads, longest first.
pub(crate) struct Echelon<L, F: KernelField> {
    field: F,
    pivots: Rows<L, F>,
}

impl<L: Copy, F: KernelField> Echelon<L, F> {
    pub fn new(field: F) -> Self {
        Self { field, pivots: Rows::zeros(0) }
    }

    /// Adds rows to the span. Returns for each whether it was independent of those before it.
    pub fn absorb(
        &mut self,
        mut new: Rows<L, F>,
        compare: impl Fn(&L, &L) -> Ordering,
        control: &Control,
    ) -> Result<Vec<bool>> {
        self.share_columns(&mut new, compare);
        new.rows.into_iter().map(|row| self.insert(row, control)).collect()
    }

    fn share_columns(&mut self, new: &mut Rows<L, F>, compare: impl Fn(&L, &L) -> Ordering) {
        let (ours, theirs) = (&self.pivots.labels, &new.labels);
        let mut union = Vec::new();
        let mut our_places = Vec::new();
        let mut their_places = Vec::new();
        loop {
            let (next, side) = match (ours.get(our_places.len()), theirs.get(their_places.len())) {
                (Some(a), Some(b)) => (if compare(a, b).is_ge() { *a } else { *b }, compare(a, b)),
                (Some(a), None) => (*a, Ordering::Greater),
                (None, Some(b)) => (*b, Ordering::Less),
                (None, None) => break,
            };
            our_places.extend(side.is_ge().then_some(union.len()));
            their_places.extend(side.is_le().then_some(union.len()));
            union.push(next);
        }
        self.pivots.widen(&our_places, union.len());
        new.widen(&their_places, union.len());
        self.pivots.labels = union;
    }

    fn insert(&mut self, mut row: Vec<F::Elem>, control: &Control) -> Result<bool> {
        let field = self.field;
        eliminate(field, &mut row, &self.pivots.rows, control)?;
        let Some(lead) = row.iter().position(|c| !field.is_zero(c)) else { return Ok(false) };
        let inverse = field.inv(&row[lead]);
        let row: Vec<_> = row[lead..].iter().map(|c| field.mul(c, &inverse)).collect();
        let at = self.pivots.rows.partition_point(|pivot| pivot.len() > row.len());
        self.pivots.rows.insert(at, row);
        Ok(true)
    }

    /// The reduced row echelon form.
    pub fn finish(mut self, control: &Control) -> Result<Rows<L, F>> {
        for i in (1..self.pivots.rows.len()).rev() {
            let (above, below) = self.pivots.rows.split_at_mut(i);
            eliminate(self.field, &mut above[i - 1], below, control)?;
        }
        Ok(self.pivots)
    }
}

/// Clears the pivots' leading columns in `row`.
fn eliminate<F: KernelField>(
    field: F,
    row: &mut [F::Elem],
    pivots: &[Vec<F::Elem>],
    control: &Control,
) -> Result<()> {
    let mut work = 0;
    for pivot in pivots {
        let Some(lead) = row.len().checked_sub(pivot.len()) else { continue };
        if !field.is_zero(&row[lead]) {
            let factor = row[lead].clone();
            field.subtract_multiple(&mut row[lead..], &factor, pivot);
            work += pivot.len() as u64 * field.cost(pivot);
        }
    }
    control.spend(work / 4)
}
