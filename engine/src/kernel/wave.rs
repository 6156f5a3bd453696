//! Reduces any number of polynomials on a crew: as passes side by side, each shared by a part of it.
//!
//! Sharing by columns makes every member see every column's values, and sharing by lanes makes every
//! group look up every term. A wide wave is cheapest on a grid, with both kept to the root of the members.
//! Where reducers come in bundles there is little to look up, and the lanes are shared first.

use std::ops::Range;

use super::{halt::Halt, key::Key, rows::Rows, snapshot::Snapshot};
use crate::{Crew, KernelField, lanes::LINE, tuning::Tuning};

/// Does the pass for some lanes of a wave.
pub(super) type Pass<'p, K, F> = &'p (dyn Fn(Range<usize>, &Crew<F>) -> Result<Rows<K, F>, Halt> + Sync);

/// One of `count` nearly equal parts.
fn share(whole: &Range<usize>, count: usize, index: usize) -> Range<usize> {
    let at = |index: usize| whole.start + whole.len() * index / count;
    at(index)..at(index + 1)
}

/// The same in whole cache lines of lanes, if there are enough: a part of a line costs as much.
fn share_lanes(whole: &Range<usize>, count: usize, index: usize) -> Range<usize> {
    let unit = if whole.len() >= LINE * count { LINE } else { 1 };
    let units = share(&(0..whole.len().div_ceil(unit)), count, index);
    whole.start + units.start * unit..whole.end.min(whole.start + units.end * unit)
}

/// The number of groups among which `hands` threads or members divide the lanes.
fn groups<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    hands: usize,
    lanes: usize,
    widest: usize,
    crew: &Crew<F>,
) -> usize {
    let Tuning { lanes_to_split, least_lanes, .. } = *crew.tuning;
    match lanes.div_ceil(widest) {
        passes if passes >= hands && (hands > 2 || lanes >= lanes_to_split || widest == 1) => hands,
        // Two hands lose less by sharing columns than by an odd line of lanes.
        _ if basis.is_bundled() && hands > 2 => match lanes / least_lanes {
            most if most >= hands => hands,
            // Groups of one size, since each size has its own slices.
            most => hands / hands.div_ceil(most.max(1)).next_power_of_two().min(hands),
        },
        _ if lanes >= lanes_to_split => (1 << (2 * hands).isqrt().ilog2()).min(lanes),
        _ => 1,
    }
}

/// This member's columns of the remainders of `lanes` polynomials, in passes of at most `widest`.
pub(super) fn run<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    lanes: usize,
    widest: usize,
    crew: &Crew<F>,
    pass: Pass<K, F>,
) -> Result<Vec<Rows<K, F>>, Halt> {
    let (field, count) = (basis.field(), groups(basis, crew.size(), lanes, widest, crew));
    let places: Vec<_> = (0..count).map(|group| share(&(0..crew.size()), count, group)).collect();
    let own = places.partition_point(|places| places.end <= crew.place());
    let (group, lanes) = (crew.part(&places[own]), share_lanes(&(0..lanes), count, own));

    let least = lanes.len().div_ceil(widest);
    let abreast = match group.size() {
        1 if crew.most_shards(basis.size) == 1 => group.threads.min(least),
        1 => groups(basis, group.threads, lanes.len(), widest, crew),
        _ => 1,
    };
    let passes = least.next_multiple_of(abreast).min(lanes.len());
    let passes: Vec<_> = (0..passes).map(|index| share_lanes(&lanes, passes, index)).collect();
    let done: Result<Vec<_>, _> = if abreast > 1 {
        let each = |lanes| pass(lanes, &group.solo(group.threads / abreast));
        group.map_here(passes, u64::MAX, each).into_iter().collect()
    } else {
        passes.into_iter().map(|lanes| pass(lanes, &group)).collect()
    };
    if crew.size() == 1 {
        return done;
    }

    // Each member gets the same columns of all passes.
    let mut parcels = vec![Vec::new(); crew.size()];
    for rows in done? {
        rows.scatter(field, crew.size())
            .into_iter()
            .zip(&mut parcels)
            .for_each(|(piece, to)| to.push(piece.into_table()));
    }
    let mut parcels: Vec<_> = crew.swap(parcels)?.into_iter().map(Vec::into_iter).collect();
    let mut batches = Vec::new();
    for places in places {
        while let Some(pieces) =
            parcels[places.clone()].iter_mut().map(|from| from.next().map(Rows::from_table)).collect()
        {
            batches.push(Rows::interleave(pieces, crew));
        }
    }
    Ok(batches)
}
