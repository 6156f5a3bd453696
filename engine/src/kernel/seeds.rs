//! The rows from which a pass starts.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{halt::Halt, key::Key, row::Row, snapshot::Snapshot};
use crate::{KernelField, MAX_VARIABLES, Monomial, Source, monomial};

/// Some terms of a monic polynomial.
pub(super) enum Terms<K, F: KernelField> {
    /// One monomial.
    Column(K),
    /// All but the lead of the multiple of an element that has this lead.
    Tail(u32, K),
    /// A whole polynomial.
    Poly(Arc<Row<K, F>>),
}

/// Terms, and the sources that contain a multiple of them.
pub(super) struct Seed<K, F: KernelField> {
    pub terms: Terms<K, F>,
    /// The terms that they stand for.
    pub length: usize,
    /// Each source by index, with the multiple that it contains.
    uses: Vec<(usize, F::Elem)>,
}

/// What a pass reduces: in each of its lanes, a combination of some sources.
pub(super) struct Start<'a, K, F: KernelField> {
    pub seeds: &'a [Seed<K, F>],
    pub width: usize,
    /// The weights in the lanes, for each source in turn. Without them, each source has a lane of its own.
    pub weights: Option<Vec<F::Elem>>,
}

impl<K: Key, F: KernelField> Start<'_, K, F> {
    /// The seeds that some lane contains.
    pub fn seeds(&self, field: F) -> impl Iterator<Item = &Seed<K, F>> {
        let is_mixed_in = move |(source, _): &(usize, _)| match &self.weights {
            Some(all) => all[source * self.width..][..self.width].iter().any(|weight| !field.is_zero(weight)),
            None => true,
        };
        self.seeds.iter().filter(move |seed| seed.uses.iter().any(is_mixed_in))
    }

    /// The multiple of a seed to subtract in each lane.
    pub fn factors(&self, field: F, seed: &Seed<K, F>) -> Vec<F::Elem> {
        let mut factors = vec![F::Elem::default(); self.width];
        for (source, multiple) in &seed.uses {
            match &self.weights {
                Some(all) => {
                    field.subtract_multiple(&mut factors, multiple, &all[source * self.width..][..self.width])
                }
                None => factors[*source] = field.sub(&factors[*source], multiple),
            }
        }
        factors
    }
}

/// Breaks the sources into seeds. Pairs share halves, and each half becomes one seed.
pub(super) fn of_sources<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    sources: &[Source<F>],
) -> Result<Vec<Seed<K, F>>, Halt> {
    let field = basis.field();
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
                    terms: Terms::Poly(basis.pack(poly)?.into()),
                    length: poly.terms().len(),
                    uses: vec![(index, lead.clone())],
                });
            }
        }
    }
    let mut scratch = [0; MAX_VARIABLES];
    for ((element, target), uses) in tails {
        let key = basis.layout().pack(&target);
        // The pass subtracts this very tail when it reaches the lead, so the lead can stand for it.
        let (terms, sign) = match basis.divisors.find(&target, &mut scratch) == Some(element) {
            true => (Terms::Column(key), -1),
            false => (Terms::Tail(element, key), 1),
        };
        let uses = uses.iter().map(|(index, multiple)| (*index, field.integer(sign * multiple))).collect();
        seeds.push(Seed { terms, length: basis.elements[element as usize].terms, uses });
    }
    Ok(seeds)
}
