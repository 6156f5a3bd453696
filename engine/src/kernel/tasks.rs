//! Turns a task's sources into passes, and the passes' remainders into its result.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Block, Depth, Halt, Source, Span, key::Key, pass::Pass, snapshot::Snapshot};
use crate::{
    Control, KernelField, Monomial, Monomials, Poly, Sheet,
    echelon::{Echelon, Rows},
    monomial,
};

/// Blocks with more rows than this are reduced by random combinations, where that is allowed.
const MIX_ABOVE: usize = 48;
/// A mixed block misses part of its span with probability below 2^-MIX_SECURITY.
const MIX_SECURITY: u32 = 60;

/// Reduces `width` combinations of the sources; `weigh` writes each source's weight in every lane.
fn reduce<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    sources: &[Source<F>],
    width: usize,
    mut weigh: impl FnMut(usize, &mut [F::Elem]),
    depth: Depth,
    control: &Control,
) -> Result<Rows<K, F>, Halt> {
    let field = basis.field();
    let zeros = vec![F::Elem::default(); width];
    let mut pass = Pass::new(basis, width, control);
    // Pairs share halves, so each multiple is added once, with the sum of its weights.
    let mut tails = FxHashMap::<(u32, Monomial), Vec<F::Elem>>::default();
    let mut add_tail = |element: u32, target: Monomial, weights: &[F::Elem], sign: i64| {
        let factors = tails.entry((element, target)).or_insert_with(|| zeros.clone());
        field.subtract_multiple(factors, &field.integer(sign), weights);
    };
    for (index, source) in sources.iter().enumerate() {
        let mut weights = zeros.clone();
        weigh(index, &mut weights);
        match source {
            Source::Pair(a, b) => {
                let lcm = monomial::lcm(basis.lead(*a), basis.lead(*b));
                add_tail(*a, lcm.clone(), &weights, 1);
                add_tail(*b, lcm, &weights, -1);
            }
            Source::Element(element) => add_tail(*element, basis.lead(*element).into(), &weights, 1),
            Source::Poly(poly) if poly.is_zero() => {}
            Source::Poly(poly) => {
                let row = basis.pack(poly)?;
                let scale = field.mul(&poly.coefficients()[0], &field.inv(&row.coefficients[0]));
                let mut factors = zeros.clone();
                field.subtract_multiple(&mut factors, &scale, &weights);
                pass.subtract_row(&factors, &row);
            }
        }
    }
    let mut scratch = [0; crate::MAX_VARIABLES];
    for ((element, target), mut factors) in tails {
        let key = basis.layout().pack(&target);
        if basis.divisors.find(&target, &mut scratch) == Some(element) && depth == Depth::Full {
            // The pass subtracts this very tail when it reaches the column.
            pass.add_monomial(&factors, key);
        } else {
            pass.subtract_tail(&mut factors, element, &target, key)?;
        }
    }
    pass.finish(depth)
}

/// Reduces each source in a lane of its own, in as few even passes as will use the threads.
fn reduce_each<K: Key, F: KernelField, T: Send>(
    basis: &Snapshot<K, F>,
    sources: &[Source<F>],
    depth: Depth,
    threads: usize,
    control: &Control,
    finish: impl Fn(&[Source<F>], Rows<K, F>) -> T + Sync,
) -> Result<Vec<T>, Halt> {
    let widest = if depth == Depth::Full { F::MAX_LANES.min(crate::knob("LANES", 32)) } else { 1 };
    let passes = sources.len().div_ceil(widest).max(threads.min(sources.len() / 8)).max(1);
    let reduce_chunk = |chunk: &[Source<F>]| {
        let own_lane = |lane: usize, weights: &mut [F::Elem]| weights[lane] = basis.field().one();
        reduce(basis, chunk, chunk.len(), own_lane, depth, control).map(|rows| finish(chunk, rows))
    };
    let lanes = sources.len().div_ceil(passes).max(1);
    if threads > 1 {
        sources.par_chunks(lanes).map(reduce_chunk).collect()
    } else {
        sources.chunks(lanes).map(reduce_chunk).collect()
    }
}

fn unpack_all<K: Key, F: KernelField>(basis: &Snapshot<K, F>, keys: &[K]) -> Monomials {
    let mut monomials = Monomials::new(basis.variables());
    let mut monomial = Monomial::from_elem(0, basis.variables());
    for key in keys {
        basis.layout().unpack(key, &mut monomial);
        monomials.push(&monomial);
    }
    monomials
}

pub(super) fn remainders<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    sources: &[Source<F>],
    depth: Depth,
    threads: usize,
    control: &Control,
) -> Result<Vec<Poly<F>>, Halt> {
    let field = basis.field();
    let polys = |sources: &[Source<F>], Rows { labels, rows }: Rows<K, F>| {
        let sheet = Sheet { monomials: unpack_all(basis, &labels), rows };
        let poly = |(row, source): (usize, &Source<F>)| {
            let entries = sheet.entries(field, row);
            let mut poly = Poly::with_capacity(basis.variables(), entries.clone().count() + 1);
            if let Source::Element(element) = source {
                poly.push(basis.lead(*element), field.one());
            }
            entries.for_each(|(column, c)| poly.push(&sheet.monomials[column], c.clone()));
            poly
        };
        sources.iter().enumerate().map(poly).collect::<Vec<_>>()
    };
    Ok(reduce_each(basis, sources, depth, threads, control, polys)?.into_iter().flatten().collect())
}

pub(super) fn span<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    block: &Block<F>,
    threads: usize,
    control: &Control,
) -> Result<Span<F>, Halt> {
    let mut echelon = Echelon::new(basis.field());
    let large_field = basis.field().characteristic() >= 1 << 10;
    let useful =
        match block.mix_seed.filter(|_| large_field && block.sources.len() > crate::knob("MIX", MIX_ABOVE)) {
            Some(seed) => {
                absorb_mixtures(basis, &block.sources, seed, &mut echelon, threads, control)?;
                None
            }
            None => {
                let mut independent = Vec::new();
                // A few passes at a time, so that dependent rows are dropped before more are made.
                for sources in block.sources.chunks(threads * 256) {
                    for rows in reduce_each(basis, sources, Depth::Full, threads, control, |_, rows| rows)? {
                        independent.extend(echelon.absorb(rows, K::cmp, control)?);
                    }
                }
                Some(independent)
            }
        };
    let Rows { labels, rows } = echelon.finish(control)?;
    Ok(Span { sheet: Sheet { monomials: unpack_all(basis, &labels), rows }, useful })
}

/// Absorbs random combinations of the sources until enough of them have added nothing.
///
/// While the span is incomplete, a combination lies in it with probability at most 1/p.
fn absorb_mixtures<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    sources: &[Source<F>],
    seed: u64,
    echelon: &mut Echelon<K, F>,
    threads: usize,
    control: &Control,
) -> Result<(), Halt> {
    let field = basis.field();
    let needed = (MIX_SECURITY + sources.len().ilog2() + 1).div_ceil(field.characteristic().ilog2()) as usize;
    let (mut passes, mut dependent) = (0, 0);
    while dependent < needed {
        let mix = |pass: u64| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            rng.set_stream(pass);
            let draw =
                |_, weights: &mut [F::Elem]| weights.fill_with(|| field.integer(rng.next_u64() as i64));
            reduce(basis, sources, crate::knob("MIXLANES", 32), draw, Depth::Full, control)
        };
        let batch: Result<Vec<_>, _> = (passes..passes + threads as u64).into_par_iter().map(mix).collect();
        passes += threads as u64;
        for rows in batch? {
            for independent in echelon.absorb(rows, K::cmp, control)? {
                dependent = if independent { 0 } else { dependent + 1 };
            }
        }
    }
    Ok(())
}
