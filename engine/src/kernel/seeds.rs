//! The rows from which a pass starts.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Halt, Source, finder::Finder, key::Key, row::Row};
use crate::{KernelField, Monomial, monomial};

/// Terms of a monic row, and the sources that contain a multiple of them.
pub(super) struct Seed<K, F: KernelField> {
    pub row: Arc<Row<K, F>>,
    /// The first term that counts.
    pub start: usize,
    pub shift: K,
    /// Each source by index, with the multiple that it contains.
    uses: Vec<(usize, F::Elem)>,
}

impl<K: Key, F: KernelField> Seed<K, F> {
    /// The multiple to subtract in each lane, where `weights` has the lanes of each source in turn.
    pub fn factors(&self, field: F, weights: &[F::Elem], width: usize) -> Vec<F::Elem> {
        let mut factors = vec![F::Elem::default(); width];
        for (source, multiple) in &self.uses {
            field.subtract_multiple(&mut factors, multiple, &weights[source * width..][..width]);
        }
        factors
    }
}

/// Breaks the sources into seeds. Pairs share halves, and each half becomes one seed.
pub(super) fn of_sources<K: Key, F: KernelField>(
    finder: &mut Finder<K, F>,
    sources: &[Source<F>],
) -> Result<Vec<Seed<K, F>>, Halt> {
    let (basis, field) = (finder.basis, finder.basis.field());
    let mut seeds = Vec::new();
    let mut tails = FxHashMap::<(u32, Monomial), Vec<(usize, i64)>>::default();
    for (index, source) in sources.iter().enumerate() {
        match source {
            Source::Pair(a, b) => {
                let lcm = monomial::lcm(basis.lead(*a), basis.lead(*b));
                tails.entry((*a, lcm.clone())).or_default().push((index, 1));
                tails.entry((*b, lcm)).or_default().push((index, -1));
            }
            Source::Element(element) => {
                tails.entry((*element, basis.lead(*element).into())).or_default().push((index, 1))
            }
            Source::Poly(poly) => {
                let Some((_, lead)) = poly.lead() else { continue };
                seeds.push(Seed {
                    row: Arc::new(basis.pack(poly)?),
                    start: 0,
                    shift: K::ZERO,
                    uses: vec![(index, lead.clone())],
                });
            }
        }
    }
    for ((element, target), uses) in tails {
        let key = basis.layout().pack(&target);
        let signed = |sign: i64| {
            uses.iter().map(|(index, multiple)| (*index, field.integer(sign * multiple))).collect()
        };
        if finder.divisor(&target) == Some(element) {
            // The pass subtracts this very tail when it reaches the lead, so the lead can stand for it.
            let lead = Row::new(field, basis.layout(), vec![key], vec![field.one()], target);
            seeds.push(Seed { row: Arc::new(lead), start: 0, shift: K::ZERO, uses: signed(-1) });
        } else {
            let row = finder.multiple(element, &target)?.clone();
            seeds.push(Seed { start: 1, shift: key.minus(row.keys[0]), row, uses: signed(1) });
        }
    }
    Ok(seeds)
}
