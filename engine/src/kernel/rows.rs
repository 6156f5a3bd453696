//! Polynomials as dense rows over common columns.

use std::cmp::Reverse;

use super::key::Key;
use crate::{Crew, KernelField, crew::Table};

/// Dense rows over descending column labels. A row runs to the last column, and has no leading zeros.
pub(super) struct Rows<K, F: KernelField> {
    pub labels: Vec<K>,
    pub rows: Vec<Vec<F::Elem>>,
}

/// The row without its leading zeros.
pub(super) fn trimmed<F: KernelField>(field: F, mut row: Vec<F::Elem>) -> Vec<F::Elem> {
    row.drain(..row.iter().take_while(|c| field.is_zero(c)).count());
    row.shrink_to_fit();
    row
}

impl<K: Key, F: KernelField> Rows<K, F> {
    pub fn zeros(rows: usize) -> Self {
        Self { labels: Vec::new(), rows: vec![Vec::new(); rows] }
    }

    /// Appends a column below all the others.
    #[inline]
    pub fn push_column(&mut self, field: F, label: K, values: &mut [F::Elem]) {
        self.labels.push(label);
        for (row, value) in self.rows.iter_mut().zip(values) {
            if !row.is_empty() || !field.is_zero(value) {
                row.push(std::mem::take(value));
            }
        }
    }

    /// The union of descending lists, and for each list the places of its labels in it.
    pub fn unite(lists: &[&[K]]) -> (Vec<K>, Vec<Vec<u32>>) {
        let tagged =
            (0..).zip(lists).flat_map(|(list, labels)| labels.iter().map(move |label| (*label, list)));
        let mut tagged: Vec<(K, u32)> = tagged.collect();
        // This sort merges the runs that it finds.
        tagged.sort_by_key(|(label, _)| Reverse(*label));
        let mut union = Vec::with_capacity(tagged.len());
        let mut places: Vec<_> = lists.iter().map(|labels| Vec::with_capacity(labels.len())).collect();
        for (label, list) in tagged {
            if union.last() != Some(&label) {
                union.push(label);
            }
            places[list as usize].push(union.len() as u32 - 1);
        }
        (union, places)
    }

    /// Joins pieces that have the same rows, and no column in common.
    pub fn interleave(mut pieces: Vec<Self>, crew: &Crew<F>) -> Self {
        if pieces.len() == 1 {
            return pieces.remove(0);
        }
        let (labels, places) = Self::unite(&pieces.iter().map(|piece| &piece.labels[..]).collect::<Vec<_>>());
        let count = pieces[0].rows.len();
        let take = |row: usize| pieces.iter_mut().map(|piece| std::mem::take(&mut piece.rows[row])).collect();
        let parts: Vec<Vec<_>> = (0..count).map(take).collect();
        let work = (parts.len() * labels.len()) as u64;
        let join = |parts: Vec<Vec<F::Elem>>| {
            let own = |piece: usize| &places[piece][places[piece].len() - parts[piece].len()..];
            let own: Vec<_> = (0..parts.len()).map(own).collect();
            let first =
                own.iter().filter_map(|places| places.first()).min().map_or(labels.len(), |at| *at as usize);
            let mut row = vec![F::Elem::default(); labels.len() - first];
            for (part, places) in parts.into_iter().zip(own) {
                part.into_iter().zip(places).for_each(|(c, at)| row[*at as usize - first] = c);
            }
            row
        };
        Self { rows: crew.map_here(parts, work, join), labels }
    }

    /// Deals the columns out to `count` pieces, in a way that depends on their labels alone.
    pub fn scatter(self, field: F, count: usize) -> Vec<Self> {
        let owner = |label: &K| ((label.table_hash() >> 32) as usize * count) >> 32;
        let mut columns = vec![Vec::new(); count];
        self.labels.iter().enumerate().for_each(|(column, label)| columns[owner(label)].push(column));
        let piece = |columns: Vec<usize>| {
            let pick = |row: &Vec<F::Elem>| {
                let first = self.labels.len() - row.len();
                let own = &columns[columns.partition_point(|column| *column < first)..];
                trimmed(field, own.iter().map(|column| row[column - first].clone()).collect())
            };
            let rows = self.rows.iter().map(pick).collect();
            Self { labels: columns.iter().map(|column| self.labels[*column]).collect(), rows }
        };
        columns.into_iter().map(piece).collect()
    }

    /// The whole rows, of which each member has some columns.
    pub fn gather(self, crew: &Crew<F>) -> crate::Result<Self> {
        if crew.size() == 1 {
            return Ok(self);
        }
        let pieces = crew.gather(vec![self.into_table()])?.into_iter().flatten();
        Ok(Self::interleave(pieces.map(Self::from_table).collect(), crew))
    }

    pub fn into_table(self) -> Table<F> {
        Table { keys: K::write(&self.labels), rows: self.rows }
    }

    pub fn from_table(table: Table<F>) -> Self {
        Self { labels: K::read(&table.keys).collect(), rows: table.rows }
    }
}
