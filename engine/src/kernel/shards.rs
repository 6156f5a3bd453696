//! One pass on several threads. A thin round has too few rows to share, so its columns are shared.
//!
//! Each shard owns the monomials that hash to it, with a table and an accumulator of its own. The pass
//! moves down in windows:
//!
//! 1. In parallel, each shard takes its terms of the last window's reducers, then gives up its largest
//!    columns with their reducers.
//! 2. One thread eliminates those columns in order. It applies only the head of each reducer, the few
//!    terms that fall within the window, and leaves the tails for the next step 1.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{
    Halt,
    accumulator::{Accumulator, PIECE},
    finder::Finder,
    key::Key,
    pass::Pass,
    row::Row,
};
use crate::{KernelField, lanes::prefetch};

/// The columns of a window. More would save synchronization, but lengthen the heads.
const WINDOW: usize = 2048;
/// Every shard reads every term to pick its own, so more shards than this gain little.
const MAX_SHARDS: usize = 16;

/// The terms of a row from `start` on, shifted.
struct Tail<K> {
    row: u32,
    start: u32,
    shift: K,
}

/// What step 2 leaves for step 1.
struct Owed<K, F: KernelField> {
    rows: Vec<Arc<Row<K, F>>>,
    tails: Vec<Tail<K>>,
    /// The factors of each tail, one for each lane.
    factors: Vec<F::Elem>,
}

/// The columns that a shard has given up, largest first.
struct Front<K, F: KernelField> {
    /// Each with its reducer in `rows`.
    columns: Vec<(K, Option<u32>)>,
    values: Vec<F::Elem>,
    rows: Vec<Arc<Row<K, F>>>,
    /// The columns that step 2 has dealt with. The shard takes the others back.
    taken: usize,
}

#[repr(align(128))]
struct Shard<'a, K, F: KernelField> {
    index: usize,
    finder: Finder<'a, K, F>,
    accumulator: Accumulator<K, F>,
    front: Front<K, F>,
    own_keys: Vec<K>,
    own_coefficients: Vec<F::Elem>,
}

/// The shard that owns a monomial.
#[inline(always)]
fn owner<K: Key>(key: K, shards: usize) -> usize {
    (key.shard_hash() as usize * shards) >> 32
}

/// Starts loading some terms. Rows are cold, and too short for the processor to see a pattern.
#[inline(always)]
fn prefetch_terms<K, E>(keys: &[K], coefficients: &[E], start: usize) {
    keys.iter().skip(start).take(64).step_by(64usize.div_ceil(size_of::<K>())).for_each(prefetch);
    coefficients.iter().skip(start).take(64).step_by(16).for_each(prefetch);
}

impl<K: Key, F: KernelField> Shard<'_, K, F> {
    /// Step 1.
    fn step(&mut self, owed: &Owed<K, F>, shards: usize, width: usize) -> Result<(), Halt> {
        let front = &self.front;
        for ((key, _), values) in front.columns.iter().zip(front.values.chunks(width)).skip(front.taken) {
            self.accumulator.add(values, *key);
        }
        for (index, (tail, factors)) in owed.tails.iter().zip(owed.factors.chunks(width)).enumerate() {
            if let Some(Tail { row, start, .. }) = owed.tails.get(index + 4) {
                let row = &*owed.rows[*row as usize];
                prefetch_terms(&row.keys, &row.coefficients, *start as usize);
            }
            let row = &*owed.rows[tail.row as usize];
            for start in (tail.start as usize..row.keys.len()).step_by(PIECE) {
                let count = self.pick(&row.keys[start..], tail.shift, &row.coefficients[start..], shards);
                self.accumulator.subtract(
                    factors,
                    &self.own_keys[..count],
                    tail.shift,
                    &self.own_coefficients[..count],
                );
            }
        }
        self.finder.accumulator_bytes = self.accumulator.bytes() * shards as u64;
        self.give_up(WINDOW.div_ceil(shards), width)
    }

    /// Copies this shard's terms of the first [`PIECE`], and returns their number. No branch depends on a single term.
    #[inline]
    fn pick(&mut self, keys: &[K], shift: K, coefficients: &[F::Elem], shards: usize) -> usize {
        let own_keys = &mut self.own_keys[..PIECE];
        let own_coefficients = &mut self.own_coefficients[..PIECE];
        let (mut count, index) = (0, self.index);
        for (chunk, (next_keys, next_coefficients)) in
            keys.chunks(64).zip(coefficients.chunks(64)).take(PIECE / 64).enumerate()
        {
            prefetch_terms(keys, coefficients, 64 * (chunk + 3));
            let (keys, coefficients) = (next_keys, next_coefficients);
            let mut own = keys
                .iter()
                .rev()
                .fold(0u64, |own, key| 2 * own + u64::from(owner(key.plus(shift), shards) == index));
            while own != 0 {
                let i = own.trailing_zeros() as usize;
                own_keys[count % PIECE] = keys[i];
                own_coefficients[count % PIECE].clone_from(&coefficients[i]);
                count += 1;
                own &= own - 1;
            }
        }
        count
    }

    /// Moves the largest `count` columns to the front, each with its reducer.
    fn give_up(&mut self, count: usize, width: usize) -> Result<(), Halt> {
        let front = &mut self.front;
        front.columns.clear();
        front.values.resize(count * width, F::Elem::default());
        front.taken = 0;
        let mut places = FxHashMap::default();
        for values in front.values.chunks_mut(width) {
            let Some(key) = self.accumulator.pop(values) else { break };
            let place = self.finder.reducer(key)?.map(|row| {
                *places.entry(Arc::as_ptr(row)).or_insert_with(|| {
                    front.rows.push(row.clone());
                    front.rows.len() as u32 - 1
                })
            });
            front.columns.push((key, place));
        }
        Ok(())
    }
}

/// Finishes a pass on `threads` threads of the current pool.
pub(super) fn finish<K: Key, F: KernelField>(pass: &mut Pass<K, F>, threads: usize) -> Result<(), Halt> {
    let basis = pass.finder.basis;
    let width = pass.remainders.rows.len();
    let count = threads.min(MAX_SHARDS);
    let shard = |index| Shard {
        index,
        finder: Finder::new(basis, width, pass.finder.control),
        accumulator: Accumulator::new(basis, width),
        front: Front { columns: Vec::new(), values: Vec::new(), rows: Vec::new(), taken: 0 },
        own_keys: vec![K::ZERO; PIECE],
        own_coefficients: vec![F::Elem::default(); PIECE],
    };
    let mut shards: Vec<_> = (0..count).map(shard).collect();
    let mut values = vec![F::Elem::default(); width];
    while let Some(key) = pass.accumulator.pop(&mut values) {
        shards[owner(key, count)].accumulator.add(&values, key);
    }
    // From here on the pass's own accumulator holds only the heads.

    let mut owed = Owed { rows: Vec::new(), tails: Vec::new(), factors: Vec::new() };
    loop {
        shards.par_iter_mut().with_max_len(1).try_for_each(|shard| shard.step(&owed, count, width))?;
        if shards.iter().all(|shard| shard.front.columns.is_empty()) {
            return shards.into_iter().try_for_each(|mut shard| {
                shard.accumulator.retire(basis);
                shard.finder.report()
            });
        }
        eliminate_window(pass, &mut shards, &mut owed)?;
    }
}

/// Step 2.
fn eliminate_window<K: Key, F: KernelField>(
    pass: &mut Pass<K, F>,
    shards: &mut [Shard<K, F>],
    owed: &mut Owed<K, F>,
) -> Result<(), Halt> {
    let (field, width) = (pass.finder.basis.field(), pass.remainders.rows.len());
    // The window is everything above the largest column that a shard has kept.
    let floor = shards.iter().filter_map(|shard| shard.accumulator.peek()).max();
    owed.rows.clear();
    owed.tails.clear();
    owed.factors.clear();
    let mut first_rows = Vec::new();
    for shard in shards.iter_mut() {
        first_rows.push(owed.rows.len() as u32);
        owed.rows.append(&mut shard.front.rows);
    }

    let mut values = vec![F::Elem::default(); width];
    loop {
        let next = |(index, Shard { front, .. }): (usize, &Shard<K, F>)| {
            front.columns.get(front.taken).map(|(key, _)| (*key, index))
        };
        let given = shards.iter().enumerate().filter_map(next).max().filter(|(key, _)| Some(*key) > floor);
        let (key, place) = match (given, pass.accumulator.peek()) {
            (None, None) => return Ok(()),
            (Some((key, index)), head) if Some(key) >= head => {
                let front = &mut shards[index].front;
                let place = front.columns[front.taken].1;
                let given = &front.values[front.taken * width..][..width];
                front.taken += 1;
                if head == Some(key) {
                    pass.accumulator.pop_any(&mut values);
                    values.iter_mut().zip(given).for_each(|(value, given)| *value = field.add(value, given));
                    if values.iter().all(|value| field.is_zero(value)) {
                        continue;
                    }
                } else {
                    values.clone_from_slice(given);
                }
                (key, place.map(|place| first_rows[index] + place))
            }
            _ => {
                let Some((key, _, true)) = pass.accumulator.pop_any(&mut values) else { continue };
                let row = pass.finder.reducer(key)?;
                owed.rows.extend(row.cloned());
                (key, row.map(|_| owed.rows.len() as u32 - 1))
            }
        };
        let Some(place) = place else {
            pass.remainders.push_column(field, key, &mut values);
            continue;
        };
        let row = &*owed.rows[place as usize];
        let shift = key.minus(row.keys[0]);
        let start = 1 + row.keys[1..].iter().take_while(|term| Some(term.plus(shift)) > floor).count();
        row.divide_by_lead(field, &mut values);
        pass.accumulator.subtract(&values, &row.keys[1..start], shift, &row.coefficients[1..start]);
        owed.tails.push(Tail { row: place, start: start as u32, shift });
        owed.factors.extend_from_slice(&values);
    }
}
