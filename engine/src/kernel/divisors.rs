//! Finds the preferred basis element whose leading monomial divides a monomial.

use crate::Exponent;

/// For each variable and exponent, the set of candidates that the exponent allows, as a bit set.
/// The first bit of the intersection is the answer.
#[derive(Default)]
pub(super) struct Divisors {
    /// Basis indices, most preferred first.
    candidates: Vec<u32>,
    words: usize,
    /// For each variable: where its entries in `set_of` start, and the last exponent that has one.
    ranges: Vec<(u32, Exponent)>,
    /// Where each exponent's set starts in `sets`.
    set_of: Vec<u32>,
    sets: Vec<u64>,
}

impl Divisors {
    /// Indexes the leading monomials. The exponent of `component` must match exactly.
    pub fn new(variables: usize, component: Option<usize>, leads: &[(u32, &[Exponent])]) -> Self {
        let words = leads.len().div_ceil(64);
        let candidates = leads.iter().map(|(index, _)| *index).collect();
        let mut index = Self { candidates, words, ..Self::default() };
        for v in 0..variables {
            let largest = leads.iter().map(|(_, lead)| lead[v]).max().unwrap_or(0);
            let exact = component == Some(v);
            let last = largest.saturating_add(exact.into());
            let mut occurs = vec![false; usize::from(last) + 1];
            leads.iter().for_each(|(_, lead)| occurs[usize::from(lead[v])] = true);

            let (first_entry, first_set) = (index.set_of.len(), index.sets.len());
            index.ranges.push((first_entry as u32, last));
            for (exponent, occurs) in occurs.into_iter().enumerate() {
                if occurs || exact || exponent == 0 {
                    index.sets.resize(index.sets.len() + words, 0);
                }
                index.set_of.push((index.sets.len() - words) as u32);
            }
            for (bit, (_, lead)) in leads.iter().enumerate() {
                let set = index.set_of[first_entry + usize::from(lead[v])] as usize;
                index.sets[set + bit / 64] |= 1 << (bit % 64);
            }
            if !exact {
                (first_set + words..index.sets.len()).for_each(|i| index.sets[i] |= index.sets[i - words]);
            }
        }
        index
    }

    #[inline]
    pub fn find(&self, monomial: &[Exponent]) -> Option<u32> {
        (0..self.words).find_map(|word| {
            let sets = self.ranges.iter().zip(monomial).map(|((first, last), e)| {
                self.sets[self.set_of[*first as usize + usize::from(*e.min(last))] as usize + word]
            });
            let allowed = sets.fold(u64::MAX, |all, set| all & set);
            (allowed != 0).then(|| self.candidates[word * 64 + allowed.trailing_zeros() as usize])
        })
    }
}
