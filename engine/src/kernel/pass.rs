//! One pass of reduction: several polynomials at once, from the largest monomial down.
//!
//! No matrix is stored. When a column comes up with a non-zero lane, its reducer is found, shifted,
//! hashed to slots and subtracted from all lanes. Reducers that cancellation makes needless are never
//! built, and memory is held only for the columns that are live.
//!
//! On one thread, each reducer is subtracted at once. A crew takes the same steps a window at a time.

use super::{
    accumulator::Accumulator,
    element::Part,
    finder::Finder,
    halt::Halt,
    key::Key,
    rows::Rows,
    seeds::{Start, Terms},
    shared,
    snapshot::Snapshot,
};
use crate::{Control, Crew, KernelField};

/// The remainder in each lane. Of a team's, each member gets some of the columns.
pub(super) fn run<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    start: &Start<K, F>,
    crew: &Crew<F>,
    control: &Control,
) -> Result<Rows<K, F>, Halt> {
    let most_here = (crew.most_shards(basis.size) / crew.size()).max(1);
    // Short polynomials mostly have short passes, even by a large basis.
    let is_long = crew.most_shards(start.seeds.iter().map(|seed| seed.length).sum()) > 1;
    if crew.size() > 1 || is_long && crew.threads.min(most_here) > 1 {
        let shards: Vec<_> = crew.all_threads().into_iter().map(|threads| threads.min(most_here)).collect();
        return shared::run(basis, start, &shards, crew, control);
    }
    let (field, width) = (basis.field(), start.width);
    let (mut finder, mut accumulator) = (Finder::new(basis, width, control), Accumulator::new(basis, width));
    for seed in start.seeds(field) {
        let factors = start.factors(field, seed);
        match &seed.terms {
            Terms::Column(key) => accumulator.subtract_column(&factors, *key),
            Terms::Poly(row) => {
                accumulator.subtract_column(&factors, row.lead);
                accumulator.subtract(&factors, row, row.tail(), row.lead, &mut finder.meter)
            }
            Terms::Tail(element, key) => {
                let (row, meter) = finder.multiple(*element, *key, Part::Whole)?;
                accumulator.subtract(&factors, row, row.tail(), *key, meter);
            }
        }
    }
    let (mut remainders, mut values) = (Rows::zeros(width), vec![F::Elem::default(); width]);
    while let Some(key) = accumulator.pop(&mut values) {
        match finder.divisor(key) {
            Some(element) => {
                finder.accumulator_bytes = accumulator.bytes();
                let (row, meter) = finder.multiple(element, key, Part::Whole)?;
                accumulator.subtract(&values, row, row.tail(), key, meter);
            }
            None => remainders.push_column(field, key, &mut values),
        }
    }
    finder.report()?;
    accumulator.retire();
    Ok(remainders)
}
