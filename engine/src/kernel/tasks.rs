//! Turns a task's sources into passes, and the passes' remainders into its result.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::{
    Block, Depth, Halt, Source, Span, finder::Finder, key::Key, pass::Pass, seeds, snapshot::Snapshot,
    tape::Tape,
};
use crate::{
    Control, KernelField, Monomial, Monomials, Poly, Sheet,
    echelon::{Echelon, Rows},
};

/// Blocks with more rows than this are reduced by random combinations, where that is allowed.
const MIX_ABOVE: usize = 32;
/// The combinations of one pass. A replayed pass has no search to spread over more.
const MIX_LANES: usize = 16;
/// A mixed block misses part of its span with probability below 2^-MIX_SECURITY.
const MIX_SECURITY: u32 = 60;

/// Reduces each source in a lane of its own, in even passes. Threads that they leave idle share a pass.
fn reduce_each<K: Key, F: KernelField, T: Send>(
    basis: &Snapshot<K, F>,
    sources: &[Source<F>],
    depth: Depth,
    threads: usize,
    control: &Control,
    finish: impl Fn(&[Source<F>], Rows<K, F>) -> T + Sync,
) -> Result<Vec<T>, Halt> {
    let widest = if depth == Depth::Full { F::MAX_LANES } else { 1 };
    let passes = sources.len().div_ceil(widest).max(1);
    let reduce_chunk = |chunk: &[Source<F>]| {
        let width = chunk.len();
        let mut own_lanes = vec![F::Elem::default(); width * width];
        own_lanes.iter_mut().step_by(width + 1).for_each(|weight| *weight = basis.field().one());
        let mut pass = Pass::new(Finder::new(basis, width, control), width);
        let seeds = seeds::of_sources(&mut pass.finder, chunk)?;
        Ok(finish(chunk, pass.run(&seeds, &own_lanes, depth, threads / passes)?.0))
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
    let useful = match block.mix_seed.filter(|_| large_field && block.sources.len() > MIX_ABOVE) {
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
    let width = MIX_LANES;
    let seeds = seeds::of_sources(&mut Finder::new(basis, width, control), sources)?;
    let (mut passes, mut dependent, mut tape) = (0, 0, None::<Tape<K, F>>);
    while dependent < needed {
        let mix = |number: u64| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            rng.set_stream(number);
            let weights: Vec<_> =
                (0..sources.len() * width).map(|_| field.integer((rng.next_u64() >> 1) as i64)).collect();
            if let Some(tape) = &tape {
                let factors = seeds.iter().map(|seed| seed.factors(field, &weights, width)).collect();
                if let Some(rows) = tape.play(field, width, factors, control)? {
                    return Ok((rows, None));
                }
            }
            let mut pass = Pass::new(Finder::new(basis, width, control), width);
            pass.tape = (number == 0).then(Tape::new);
            pass.run(&seeds, &weights, Depth::Full, 1)
        };
        let batch: Result<Vec<_>, Halt> =
            (passes..passes + threads as u64).into_par_iter().map(mix).collect();
        passes += threads as u64;
        for (rows, recorded) in batch? {
            tape = tape.or(recorded);
            for independent in echelon.absorb(rows, K::cmp, control)? {
                dependent = if independent { 0 } else { dependent + 1 };
            }
        }
    }
    Ok(())
}
