//! One pass of reduction: several polynomials at once, from the largest monomial down.
//!
//! No matrix is stored. When a column comes up with a non-zero lane, its reducer is found, shifted,
//! hashed to slots and subtracted from all lanes. Reducers that cancellation makes needless are never
//! built, and memory is held only for the columns that are live.

use super::{
    Depth, Halt,
    accumulator::Accumulator,
    finder::Finder,
    key::Key,
    seeds::Seed,
    shards,
    tape::{Applied, Fate, Tape},
};
use crate::{KernelField, echelon::Rows};

/// A pass is shared between threads once it has this many live columns.
const SHARE_ABOVE: usize = 8192;

/// The remainders of a pass, and its tape if it was recorded.
type Taped<K, F> = (Rows<K, F>, Option<Tape<K, F>>);

pub(super) struct Pass<'a, K, F: KernelField> {
    pub finder: Finder<'a, K, F>,
    pub accumulator: Accumulator<K, F>,
    pub remainders: Rows<K, F>,
    /// Records the pass, if it is set before the start and the pass stays small.
    pub tape: Option<Tape<K, F>>,
}

impl<'a, K: Key, F: KernelField> Pass<'a, K, F> {
    pub fn new(finder: Finder<'a, K, F>, width: usize) -> Self {
        Self {
            accumulator: Accumulator::new(finder.basis, width),
            finder,
            remainders: Rows::zeros(width),
            tape: None,
        }
    }

    /// Reduces the combinations that `weights` gives, and returns one remainder for each lane, with the tape.
    pub fn run(
        mut self,
        seeds: &[Seed<K, F>],
        weights: &[F::Elem],
        depth: Depth,
        threads: usize,
    ) -> Result<Taped<K, F>, Halt> {
        let (field, width) = (self.finder.basis.field(), self.remainders.rows.len());
        for seed @ Seed { row, start, shift, .. } in seeds {
            let mut factors = seed.factors(field, weights, width);
            row.divide_by_lead(field, &mut factors);
            let log = self.tape.as_mut().map(|tape| &mut tape.slots);
            self.accumulator.subtract_logged(
                &factors,
                &row.keys[*start..],
                *shift,
                &row.coefficients[*start..],
                log,
            );
            if let Some(tape) = &mut self.tape {
                tape.seeds.push(Applied { row: row.clone(), start: *start });
            }
        }
        let mut values = vec![F::Elem::default(); width];
        while let Some((key, slot, nonzero)) = self.accumulator.pop_any(&mut values) {
            self.finder.accumulator_bytes = self.accumulator.bytes();
            let reducing = nonzero && (depth == Depth::Full || self.remainders.labels.is_empty());
            let reducer = if reducing { self.finder.reducer(key)? } else { None };
            if let Some(row) = reducer {
                row.divide_by_lead(field, &mut values);
                let log = self.tape.as_mut().map(|tape| &mut tape.slots);
                self.accumulator.subtract_logged(
                    &values,
                    &row.keys[1..],
                    key.minus(row.keys[0]),
                    &row.coefficients[1..],
                    log,
                );
            } else if nonzero {
                self.remainders.push_column(field, key, &mut values);
            }
            if let Some(tape) = &mut self.tape {
                let otherwise = if nonzero { Fate::Kept(key) } else { Fate::Zero };
                tape.columns.push((slot, reducer.cloned().map_or(otherwise, Fate::Reduced)));
                tape.slot_count = tape.slot_count.max(slot as usize + 1);
                self.tape.take_if(|tape| tape.is_full());
            } else if threads > 1 && depth == Depth::Full && self.accumulator.live() > SHARE_ABOVE {
                shards::finish(&mut self, threads)?;
            }
        }
        self.finder.report()?;
        self.accumulator.retire(self.finder.basis);
        Ok((self.remainders, self.tape))
    }
}
