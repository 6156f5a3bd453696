//! The columns that one thread owns in a shared pass.

use std::sync::Arc;

use super::{
    super::{
        accumulator::Accumulator,
        element::Part,
        finder::Finder,
        halt::Halt,
        key::Key,
        row::Row,
        rows::Rows,
        seeds::{Start, Terms},
    },
    closed::Closed,
    setting::Setting,
    window::{Owed, Tail},
};
use crate::{
    KernelField, Monomial,
    crew::Front,
    tuning::{KEPT_PER_GIVEN, ROWS_AHEAD},
};

#[repr(align(128))]
pub(super) struct Shard<'a, K, F: KernelField> {
    setting: &'a Setting<'a, K, F>,
    index: usize,
    /// The shards of this member.
    siblings: usize,
    finder: Finder<'a, K, F>,
    accumulator: Accumulator<'a, K, F>,
    /// The reducible columns of the window, and the others.
    given: Closed<K, F>,
    kept: Closed<K, F>,
    remainders: Rows<K, F>,
}

impl<'a, K: Key, F: KernelField> Shard<'a, K, F> {
    pub fn new(setting: &'a Setting<'a, K, F>, index: usize, siblings: usize) -> Self {
        Self {
            setting,
            index,
            siblings,
            finder: Finder::new(setting.basis, setting.width, setting.control),
            accumulator: Accumulator::new(setting.basis, setting.width),
            given: Closed::new(),
            kept: Closed::new(),
            remainders: Rows::zeros(setting.width),
        }
    }

    /// Takes in this shard's terms of the seeds.
    pub fn sow(&mut self, start: &Start<K, F>) -> Result<(), Halt> {
        let Setting { basis, partition, .. } = *self.setting;
        let (field, layout) = (basis.field(), basis.layout());
        let mut monomial = Monomial::from_elem(0, basis.variables());
        let mut owner = |key: &K| {
            layout.unpack(key, &mut monomial);
            partition.owner(&monomial)
        };
        for seed in start.seeds(field) {
            match &seed.terms {
                Terms::Column(key) if owner(key) != self.index => {}
                Terms::Column(key) => self.accumulator.subtract_column(&start.factors(field, seed), *key),
                Terms::Poly(row) => {
                    let (lead, grouped) = (row.lead, Arc::new(partition.grouped(field, layout, row)));
                    let (group, factors) =
                        (partition.between(owner(&lead), self.index), start.factors(field, seed));
                    if group == 0 {
                        self.accumulator.subtract_column(&factors, lead);
                    }
                    let terms = grouped.group(group);
                    self.accumulator.subtract(&factors, &grouped, terms, lead, &mut self.finder.meter);
                }
                Terms::Tail(element, key) => {
                    let group = partition.between(owner(key), self.index);
                    let name = basis.elements[*element as usize].name(layout, *key);
                    let is_sliced = self.setting.is_sliced(*element, name);
                    let part =
                        if is_sliced { Part::Slice(partition, group) } else { Part::Grouped(partition) };
                    let (row, meter) = self.finder.multiple(*element, *key, part)?;
                    let terms = if is_sliced { row.tail() } else { row.group(group) };
                    self.accumulator.subtract(&start.factors(field, seed), row, terms, *key, meter);
                }
            }
        }
        Ok(())
    }

    /// See [`Accumulator::work_ahead`].
    pub fn work_ahead(&mut self) -> bool {
        self.accumulator.work_ahead()
    }

    /// Gives up the largest columns, until `quota` of them are reducible.
    pub fn give_up(&mut self, quota: usize) -> Result<Front<F>, Halt> {
        self.finder.accumulator_bytes = self.accumulator.bytes() * self.siblings as u64;
        let (mut values, mut elements) =
            (vec![F::Elem::default(); self.setting.width], Vec::with_capacity(quota));
        while elements.len() < quota
            && self.kept.keys.len() < KEPT_PER_GIVEN * quota
            && let Some(key) = self.accumulator.pop(&mut values)
        {
            match self.finder.divisor(key) {
                Some(element) => {
                    elements.push(element);
                    self.given.push(key, &values);
                }
                None => self.kept.push(key, &values),
            }
        }
        self.finder.report()?;
        Ok(Front {
            keys: K::write(&self.given.keys),
            elements,
            values: self.given.values.clone(),
            next: K::write(self.accumulator.peek().as_slice()),
        })
    }

    /// Closes the last window, and subtracts this shard's terms of its reducers.
    pub fn follow(&mut self, owed: &Owed<K, F>) -> Result<(), Halt> {
        self.settle(owed);
        self.accumulator.look_ahead();
        let Setting { partition, width, .. } = *self.setting;
        let below_window = |row: &Row<K, F>, terms: std::ops::Range<usize>, lead: K| {
            let shift = lead.minus(row.lead);
            let head =
                row.keys()[terms.clone()].iter().take_while(|key| key.plus(shift) >= owed.bottom).count();
            terms.start + head..terms.end
        };
        // Most rows are short and cold, and with many shards most have no term for this one. They are
        // looked at in loops of their own, so that the cache misses overlap.
        let group = |tail: &Tail<K>| partition.between(tail.owner as usize, self.index);
        let grouped = |tail: &Tail<K>| owed.reducers[tail.reducer as usize].grouped.as_ref();
        let mut short = Vec::with_capacity(owed.tails.len());
        for (tail, factors) in owed.tails.iter().zip(owed.factors.chunks(width)) {
            short.extend(grouped(tail).map(|row| (row, row.group(group(tail)), tail.lead, factors)));
        }
        short.retain(|(_, terms, ..)| !terms.is_empty());
        for (index, (row, terms, lead, factors)) in short.iter().enumerate() {
            if let Some((row, terms, ..)) = short.get(index + ROWS_AHEAD) {
                row.prefetch(terms.start..terms.end.min(terms.start + 64));
            }
            let terms = below_window(row, terms.clone(), *lead);
            self.accumulator.subtract_in_batch(factors, row, terms, *lead, &mut self.finder.meter);
        }
        for (tail, factors) in
            owed.tails.iter().zip(owed.factors.chunks(width)).filter(|(tail, _)| grouped(tail).is_none())
        {
            let (row, meter) =
                self.finder.multiple(tail.element, tail.lead, Part::Slice(partition, group(tail)))?;
            self.accumulator.subtract_in_batch(
                factors,
                row,
                below_window(row, row.tail(), tail.lead),
                tail.lead,
                meter,
            );
        }
        Ok(())
    }

    /// Takes back the columns that the window did not reach. Its irreducible ones join the remainders,
    /// with what the heads have added to them.
    fn settle(&mut self, owed: &Owed<K, F>) {
        let (field, width) = (self.setting.basis.field(), self.setting.width);
        for closed in [&self.given, &self.kept] {
            for (key, values) in
                closed.keys.iter().zip(closed.values.chunks(width)).skip(closed.within(owed.bottom))
            {
                self.accumulator.reopen(values, *key);
            }
        }
        let count = self.kept.within(owed.bottom);
        let mut kept = self.kept.keys[..count].iter().zip(self.kept.values.chunks_mut(width)).peekable();
        let added = &owed.added[self.index - owed.first_shard];
        for (key, addition) in added.keys.iter().zip(added.values.chunks(width)) {
            while let Some((key, values)) = kept.next_if(|(own, _)| *own > key) {
                self.remainders.push_column(field, *key, values);
            }
            let mut sum = addition.to_vec();
            if let Some((_, values)) = kept.next_if(|(own, _)| *own == key) {
                sum.iter_mut().zip(values).for_each(|(sum, value)| *sum = field.add(sum, value));
            }
            if !sum.iter().all(|value| field.is_zero(value)) {
                self.remainders.push_column(field, *key, &mut sum);
            }
        }
        kept.for_each(|(key, values)| self.remainders.push_column(field, *key, values));
        self.given.clear();
        self.kept.clear();
    }

    /// This shard's columns of the remainders, after the last window.
    pub fn finish(mut self, owed: &Owed<K, F>) -> Result<Rows<K, F>, Halt> {
        self.settle(owed);
        self.finder.report()?;
        self.accumulator.retire();
        Ok(self.remainders)
    }
}
