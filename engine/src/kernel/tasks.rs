//! Turns a task's sources into passes, and the passes' remainders into its result.

use std::ops::Range;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{
    echelon::Echelon,
    halt::Halt,
    key::Key,
    pass,
    rows::Rows,
    seeds::{self, Start},
    snapshot::Snapshot,
    wave,
};
use crate::{
    Block, Control, Crew, KernelField, Monomial, Monomials, Poly, Sheet, Source, Span, lanes::LINE,
    tuning::OWN_LANES,
};

/// A mixed block misses part of its span with probability below 2^-MIX_SECURITY.
const MIX_SECURITY: u32 = 60;

/// Reduces each source in a lane of its own.
fn reduce_each<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    sources: &[Source<F>],
    crew: &Crew<F>,
    control: &Control,
) -> Result<Rows<K, F>, Halt> {
    let seeds = seeds::of_sources(basis, sources)?;
    pass::run(basis, &Start { seeds: &seeds, width: sources.len(), weights: None }, crew, control)
}

fn unpacked<K: Key, F: KernelField>(basis: &Snapshot<K, F>, Rows { labels, rows }: Rows<K, F>) -> Sheet<F> {
    let mut monomials = Monomials::with_capacity(basis.variables(), labels.len());
    let mut monomial = Monomial::from_elem(0, basis.variables());
    for key in &labels {
        basis.layout().unpack(key, &mut monomial);
        monomials.push(&monomial);
    }
    Sheet { monomials, rows }
}

fn packed<K: Key, F: KernelField>(basis: &Snapshot<K, F>, sheet: &Sheet<F>) -> Result<Rows<K, F>, Halt> {
    basis.layout().admit(sheet.monomials.envelope().iter().map(|e| u32::from(*e)))?;
    Ok(Rows {
        labels: sheet.monomials.iter().map(|m| basis.layout().pack(m)).collect(),
        rows: sheet.rows.clone(),
    })
}

/// The remainders of sources that fit one pass. Each comes from one member, and the others have zero for it.
pub(super) fn remainders<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    sources: &[Source<F>],
    crew: &Crew<F>,
    control: &Control,
) -> Result<Vec<Poly<F>>, Halt> {
    let field = basis.field();
    let sheet = unpacked(basis, reduce_each(basis, sources, crew, control)?.gather(crew)?);
    let poly = |(row, source): (usize, &Source<F>)| {
        if row % crew.size() != crew.place() {
            return Poly::zero(basis.variables());
        }
        let entries = sheet.entries(field, row);
        let mut poly = Poly::with_capacity(basis.variables(), entries.clone().count() + 1);
        if let Source::Element(element) = source {
            poly.push(basis.lead(*element), field.one());
        }
        entries.for_each(|(column, c)| poly.push(&sheet.monomials[column], c.clone()));
        poly
    };
    Ok(crew.map_here(sources.iter().enumerate().collect(), 8 * sheet.size() as u64, poly))
}

pub(super) fn span<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    block: &Block<F>,
    crew: &Crew<F>,
    control: &Control,
) -> Result<Span<F>, Halt> {
    let (mut echelon, before) = (Echelon::new(basis.field(), crew, control), control.work());
    if let Some(begun) = &block.begun {
        echelon.absorb(vec![
            packed(basis, &begun.sheet)?.scatter(basis.field(), crew.size()).swap_remove(crew.place()),
        ])?;
    }
    let (useful, is_whole) = match block.mix_seed(basis.field()) {
        Some(seed) => (None, absorb_mixtures(basis, block, seed, &mut echelon, crew, control)?),
        None => {
            let mut independent =
                block.begun.as_ref().and_then(|begun| begun.useful.clone()).unwrap_or_default();
            let left = &block.sources[independent.len()..];
            let widest = OWN_LANES.min(F::MAX_LANES);
            // A few passes at a time, so that dependent rows are dropped before more are made.
            for sources in left[..left.len().min(block.most_lanes)]
                .chunks(256.max(128 * crew.all_threads().iter().sum::<usize>()))
            {
                let pass =
                    |lanes: Range<usize>, crew: &Crew<F>| reduce_each(basis, &sources[lanes], crew, control);
                let batches = wave::run(basis, sources.len(), widest, crew, &pass)?;
                independent.extend(echelon.absorb(batches)?);
            }
            (Some(independent), left.len() <= block.most_lanes)
        }
    };
    let sheet = unpacked(basis, echelon.finish()?);
    // Members must agree on it, and only those of this crew know their part.
    let work = crew.gather(vec![((control.work() - before) >> 10).try_into().unwrap_or(u32::MAX)])?;
    Ok(Span {
        sheet,
        useful,
        is_whole,
        work: work.concat().into_iter().map(|part: u32| u64::from(part) << 10).sum(),
    })
}

/// Absorbs random combinations of the sources until enough of them have added nothing, and says whether
/// that was within the block's lanes.
///
/// While the span is incomplete, a combination of all sources lies in it with probability at most 1/p. The
/// sources themselves are half of the work, so combinations that are likely to add to it take only some.
fn absorb_mixtures<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    Block { sources, likely_rank, most_lanes, .. }: &Block<F>,
    seed: u64,
    echelon: &mut Echelon<K, F>,
    crew: &Crew<F>,
    control: &Control,
) -> Result<bool, Halt> {
    let (field, seeds) = (basis.field(), seeds::of_sources(basis, sources)?);
    let needed = (MIX_SECURITY + sources.len().ilog2() + 1).div_ceil(field.characteristic().ilog2()) as usize;
    let (mut drawn, mut dependent) = (0, 0);
    let (known, most_lanes) = (echelon.rank(), (*most_lanes).max(LINE));
    let likely_rank = &likely_rank.saturating_sub(known);
    while dependent < needed && echelon.rank() < sources.len() {
        if drawn >= most_lanes {
            return Ok(false);
        }
        // A further wave looks up every term again, which costs as much as two lines of lanes.
        let guess = if drawn == 0 { likely_rank + needed } else { (drawn / 4).max(drawn.min(2 * LINE)) };
        let lanes = guess.min(sources.len() - echelon.rank()).min(most_lanes - drawn).next_multiple_of(LINE);
        // The passes within this many lanes deal the sources out among them.
        let (least_rank, sources_per_lane) = crew.tuning.dealing;
        let is_dealt = drawn == 0
            && known == 0
            && guess <= most_lanes
            && *likely_rank > least_rank
            && sources.len() >= sources_per_lane * likely_rank;
        let dealt = if is_dealt { lanes.min((likely_rank + needed).next_multiple_of(LINE)) } else { 0 };
        let pass = |lanes: Range<usize>, crew: &Crew<F>| {
            let (width, mut rng) = (lanes.len(), ChaCha8Rng::seed_from_u64(seed));
            // An incomplete piece has raised the rank, so the next draws other combinations.
            rng.set_stream(((known as u64) << 32) + (drawn + lanes.start) as u64);
            let mut weights = vec![F::Elem::default(); sources.len() * width];
            for (source, weights) in weights.chunks_mut(width).enumerate() {
                if lanes.end > dealt || lanes.contains(&(source % dealt)) {
                    weights.fill_with(|| field.integer((rng.next_u64() >> 1) as i64));
                }
            }
            pass::run(basis, &Start { seeds: &seeds, width, weights: Some(weights) }, crew, control)
        };
        let batches = wave::run(basis, lanes, F::MAX_LANES, crew, &pass)?;
        drawn += lanes;
        for (lane, independent) in echelon.absorb(batches)?.into_iter().enumerate() {
            dependent = if independent || lane < dealt { 0 } else { dependent + 1 };
        }
    }
    Ok(true)
}
