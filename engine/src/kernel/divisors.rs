//! Finds the preferred basis element whose leading monomial divides a monomial.

use crate::{Exponent, MAX_VARIABLES};

/// Sets are intersected 256 bits at a time.
type Chunk = [u64; 4];

/// For each variable and exponent, the set of candidates that the exponent allows, as a bit set.
/// The first bit of the intersection is the answer.
#[derive(Default)]
pub(super) struct Divisors {
    /// Basis indices, most preferred first.
    candidates: Vec<u32>,
    chunks: usize,
    /// For each variable: where its entries in `set_of` start, and the last exponent that has one.
    ranges: Vec<(u32, Exponent)>,
    /// Where each exponent's set starts in `sets`.
    set_of: Vec<u32>,
    sets: Vec<Chunk>,
}

impl Divisors {
    /// Indexes the leading monomials. The exponent of `component` must match exactly.
    pub fn new(variables: usize, component: Option<usize>, leads: &[(u32, &[Exponent])]) -> Self {
        let chunks = leads.len().div_ceil(256);
        let candidates = leads.iter().map(|(index, _)| *index).collect();
        let mut index = Self { candidates, chunks, ..Self::default() };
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
                    index.sets.resize(index.sets.len() + chunks, Chunk::default());
                }
                index.set_of.push((index.sets.len() - chunks) as u32);
            }
            for (bit, (_, lead)) in leads.iter().enumerate() {
                let set = index.set_of[first_entry + usize::from(lead[v])] as usize;
                index.sets[set + bit / 256][bit / 64 % 4] |= 1 << (bit % 64);
            }
            if !exact {
                (first_set + chunks..index.sets.len()).for_each(|i| {
                    index.sets[i] = std::array::from_fn(|w| index.sets[i][w] | index.sets[i - chunks][w])
                });
            }
        }
        index
    }

    #[inline]
    pub fn find(&self, monomial: &[Exponent], scratch: &mut [u32; MAX_VARIABLES]) -> Option<u32> {
        let starts = &mut scratch[..self.ranges.len()];
        for (start, ((first, last), e)) in starts.iter_mut().zip(self.ranges.iter().zip(monomial)) {
            *start = self.set_of[*first as usize + usize::from(*e.min(last))];
        }
        (0..self.chunks).find_map(|chunk| {
            let sets = starts.iter().map(|start| &self.sets[*start as usize + chunk]);
            let allowed = sets.fold([u64::MAX; 4], |all, set| std::array::from_fn(|w| all[w] & set[w]));
            let word = allowed.iter().position(|word| *word != 0)?;
            Some(self.candidates[chunk * 256 + word * 64 + allowed[word].trailing_zeros() as usize])
        })
    }
}
