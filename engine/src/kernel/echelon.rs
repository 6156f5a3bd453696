//! The reduced row echelon form of remainders whose columns are divided among the members of a crew.
//!
//! The members exchange a panel of the leading columns, and each finds the same row operations from it.
//! Each then applies them to its own columns, a tile at a time on its threads.

use super::{
    key::{Key, sorted_descending},
    rows::{Rows, trimmed},
};
use crate::{Control, Crew, KernelField, Result, crew::Front, tuning::TILE};

/// Subtracts a multiple of one row from another, or scales a row if the two are the same.
struct Operation<F: KernelField> {
    target: u32,
    source: u32,
    /// The source is zero before this column.
    start: u32,
    factor: F::Elem,
}

/// The span of the rows absorbed so far.
pub(super) struct Echelon<'a, K, F: KernelField> {
    field: F,
    crew: &'a Crew<'a, F>,
    control: &'a Control,
    /// This member's columns.
    labels: Vec<K>,
    /// Each has an entry for every label.
    rows: Vec<Vec<F::Elem>>,
    /// The lead of each row that has become a pivot.
    leads: Vec<Option<K>>,
}

impl<'a, K: Key, F: KernelField> Echelon<'a, K, F> {
    pub fn new(field: F, crew: &'a Crew<'a, F>, control: &'a Control) -> Self {
        Self { field, crew, control, labels: Vec::new(), rows: Vec::new(), leads: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Adds rows to the span. Returns for each whether it was independent of those before it.
    pub fn absorb(&mut self, batches: Vec<Rows<K, F>>) -> Result<Vec<bool>> {
        let rank = self.rank();
        // A member of a team cannot tell a zero row from its own columns.
        let counts = |row: &Vec<F::Elem>| !row.is_empty() || self.crew.size() > 1;
        let counted: Vec<_> = batches.iter().flat_map(|batch| &batch.rows).map(counts).collect();
        if counted.contains(&true) {
            self.append(batches, &counted);
            self.reduce_by_pivots(rank)?;
            let mut cursor = 0;
            while self.find_pivots(&mut cursor)? {}
        }
        let mut new = self.leads[rank..].iter().map(Option::is_some);
        let independent = counted.into_iter().map(|counted| counted && new.next() == Some(true)).collect();
        let mut leads = self.leads.iter();
        self.rows.retain(|_| leads.next().is_some_and(Option::is_some));
        self.leads.retain(Option::is_some);
        Ok(independent)
    }

    /// Puts the `counted` new rows below the pivots, over the union of all columns.
    fn append(&mut self, batches: Vec<Rows<K, F>>, counted: &[bool]) {
        let lists = [&self.labels].into_iter().chain(batches.iter().map(|batch| &batch.labels));
        let (labels, places) = Rows::<K, F>::unite(&lists.map(Vec::as_slice).collect::<Vec<_>>());
        let mut rows: Vec<_> = self.rows.drain(..).map(|row| (row, &places[0])).collect();
        let new = batches.into_iter().zip(&places[1..]);
        let new = new.flat_map(|(batch, places)| batch.rows.into_iter().map(move |row| (row, places)));
        rows.extend(new.zip(counted).filter(|(_, counted)| **counted).map(|(row, _)| row));
        let widen = |(row, places): (Vec<F::Elem>, &Vec<u32>)| {
            if row.len() == labels.len() {
                return row;
            }
            let (mut wide, own) =
                (vec![F::Elem::default(); labels.len()], &places[places.len() - row.len()..]);
            row.into_iter().zip(own).for_each(|(c, at)| wide[*at as usize] = c);
            wide
        };
        let work = (rows.len() * labels.len()) as u64;
        self.rows = self.crew.map_here(rows, work, widen);
        self.leads.resize(self.rows.len(), None);
        self.labels = labels;
    }

    /// The first of this member's columns that is not above `label`.
    fn start(&self, label: K) -> u32 {
        self.labels.partition_point(|own| *own > label) as u32
    }

    /// Every member's `columns`, for the rows from `first` on.
    fn exchange(&self, columns: &[usize], next: Option<usize>, first: usize) -> Result<Vec<Front<F>>> {
        let keys: Vec<_> = columns.iter().map(|column| self.labels[*column]).collect();
        let mut values = Vec::with_capacity(columns.len() * (self.rows.len() - first));
        self.rows[first..]
            .iter()
            .for_each(|row| values.extend(columns.iter().map(|column| row[*column].clone())));
        let next = K::write(next.map(|column| self.labels[column]).as_slice());
        let front = Front { keys: K::write(&keys), elements: Vec::new(), values, next };
        Ok(self.crew.gather(vec![front])?.into_iter().flatten().collect())
    }

    /// Clears the leads of the first `rank` rows in the others.
    fn reduce_by_pivots(&mut self, rank: usize) -> Result<()> {
        if rank == 0 {
            return Ok(());
        }
        let mut pivots: Vec<_> = self.leads.iter().flatten().copied().zip(0..).collect();
        pivots.sort_unstable();
        let own = |(lead, _): &(K, u32)| self.labels.binary_search_by(|label| lead.cmp(label)).ok();
        let mut operations = Vec::new();
        for front in self.exchange(&pivots.iter().filter_map(own).collect::<Vec<_>>(), None, rank)? {
            let source = |lead| (pivots[pivots.partition_point(|pivot| pivot.0 < lead)].1, self.start(lead));
            let sources: Vec<_> = K::read(&front.keys).map(source).collect();
            let places =
                (rank as u32..self.rows.len() as u32).flat_map(|row| sources.iter().map(move |s| (row, *s)));
            let entries = places.zip(front.values).filter(|(_, factor)| !self.field.is_zero(factor));
            operations.extend(entries.map(|((target, (source, start)), factor)| Operation {
                target,
                source,
                start,
                factor,
            }));
        }
        self.apply(&operations)
    }

    /// Takes the next panel of columns in which a row without a lead is not zero. Returns whether to go on.
    fn find_pivots(&mut self, cursor: &mut usize) -> Result<bool> {
        let field = self.field;
        let mut open: Vec<_> = (0..self.rows.len()).filter(|row| self.leads[*row].is_none()).collect();
        if open.is_empty() {
            return Ok(false);
        }
        let quota = self.crew.tuning.panel.min(2 * open.len()).div_ceil(self.crew.size()) + 1;
        let is_active = |column: &usize| open.iter().any(|row| !field.is_zero(&self.rows[*row][*column]));
        let mut columns: Vec<_> = (*cursor..self.labels.len()).filter(is_active).take(quota + 1).collect();
        *cursor = columns.first().copied().unwrap_or(self.labels.len());
        let next = if columns.len() > quota { columns.pop() } else { None };
        let fronts = self.exchange(&columns, next, 0)?;

        // The panel ends above the first column that any member has held back.
        let floor = fronts.iter().flat_map(|front| K::read(&front.next)).max();
        let mut picks = Vec::new();
        for front in &fronts {
            let width = front.values.len() / self.rows.len();
            let keys = K::read(&front.keys).enumerate().filter(|(_, key)| Some(*key) > floor);
            picks.extend(keys.map(|(at, key)| (key, &front.values[at..], width)));
        }
        picks = sorted_descending(picks, |(key, ..)| *key);
        let panel_row =
            |row: usize| picks.iter().map(|(_, values, width)| values[row * width].clone()).collect();
        let mut panel: Vec<Vec<F::Elem>> = (0..self.rows.len()).map(panel_row).collect();

        let mut operations = Vec::new();
        for (column, (label, ..)) in picks.iter().enumerate() {
            // The first row that can is the pivot, so a row is one unless those before it span it.
            let Some(at) = open.iter().position(|row| !field.is_zero(&panel[*row][column])) else { continue };
            let (source, start) = (open.remove(at), self.start(*label));
            self.leads[source] = Some(*label);
            let mut pivot = std::mem::take(&mut panel[source]);
            let factor = field.inv(&pivot[column]);
            pivot[column..].iter_mut().for_each(|c| *c = field.mul(c, &factor));
            operations.push(Operation { target: source as u32, source: source as u32, start, factor });
            for (target, row) in (0..).zip(&mut panel) {
                if let Some(factor) = row.get(column).filter(|c| !field.is_zero(c)).cloned() {
                    // From a round index, since vectors of lanes are faster than a ragged end.
                    let from = row.len() - (row.len() - column).next_multiple_of(16).min(row.len());
                    field.subtract_multiple(&mut row[from..], &factor, &pivot[from..]);
                    operations.push(Operation { target, source: source as u32, start, factor });
                }
            }
            panel[source] = pivot;
        }
        self.apply(&operations)?;
        Ok(floor.is_some())
    }

    fn apply(&mut self, operations: &[Operation<F>]) -> Result<()> {
        let (field, control, columns) = (self.field, self.control, self.labels.len());
        let Some(first) = operations.iter().map(|operation| operation.start as usize).min() else {
            return Ok(());
        };
        let cost = field.cost(std::slice::from_ref(&operations[operations.len() / 2].factor));
        let widest = (TILE / self.rows.len()).max(256);
        let count = (columns - first).div_ceil(widest).next_multiple_of(self.crew.threads).max(1);
        let width = (columns - first).div_ceil(count).next_multiple_of(16).max(16);
        let mut tiles: Vec<_> = (first..columns).step_by(width).map(|start| (start, Vec::new())).collect();
        for row in &mut self.rows {
            row[first..].chunks_mut(width).zip(&mut tiles).for_each(|(part, (_, tile))| tile.push(part));
        }
        let work = |operations: usize, columns: usize| (operations * columns) as u64 * cost / 4;
        let each = |(offset, mut tile): (usize, Vec<&mut [F::Elem]>)| {
            operations.chunks(1024).try_for_each(|operations| {
                for Operation { target, source, start, factor } in operations {
                    let from = ((*start as usize).saturating_sub(offset) / 16 * 16).min(tile[0].len());
                    match tile.get_disjoint_mut([*target as usize, *source as usize]) {
                        Ok([target, source]) => {
                            field.subtract_multiple(&mut target[from..], factor, &source[from..])
                        }
                        Err(_) => {
                            tile[*target as usize][from..].iter_mut().for_each(|c| *c = field.mul(c, factor))
                        }
                    }
                }
                control.spend(work(operations.len(), tile[0].len()))
            })
        };
        self.crew.map_here(tiles, work(operations.len(), columns - first), each).into_iter().collect()
    }

    /// The whole reduced row echelon form, largest lead first.
    pub fn finish(self) -> Result<Rows<K, F>> {
        let mut rows: Vec<_> = self.leads.into_iter().zip(self.rows).collect();
        rows = sorted_descending(rows, |(lead, _)| *lead);
        let work = (rows.len() * self.labels.len()) as u64;
        let rows = self.crew.map_here(rows, work, |(_, row)| trimmed(self.field, row));
        Rows { labels: self.labels, rows }.gather(self.crew)
    }
}
