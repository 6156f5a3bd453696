//! Divides the monomials among the shards of a pass, by a linear hash.
//!
//! With h(m) = r·m modulo the number of shards, h(term + shift) = h(term) + h(shift). So a row's terms
//! fall into groups, by h(term) - h(lead), and under any shift each group goes to one shard whole. A shard
//! reads no other terms.
//!
//! If also a raised term and its correction hash alike, as for r(∂) = -r(x), then a group of ∂·g comes
//! from the same group of g alone, and a shard builds no other terms either.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{key::Key, layout::Layout, row::Row};
use crate::{
    Exponent, KernelField, Monomial, Monomials,
    algebra::Action,
    tuning::{BEARABLE_EXCESS, HASHES_TRIED, IDEAL_EXCESS, SAMPLE_RUN, SAMPLE_RUNS},
};

pub(super) struct Partition {
    pub shards: usize,
    /// Together with `shards`, it names the hash.
    candidate: u32,
    weights: Vec<u32>,
}

impl Partition {
    /// A hash that spreads the sample evenly, and keeps groups apart under multiplication if one does.
    ///
    /// The first good candidate is taken and not the best, so that a later sample tends to choose it again.
    pub fn choose<F: KernelField>(shards: usize, actions: &[Action<F>], sample: &Monomials) -> Self {
        let step = (sample.len() / SAMPLE_RUNS).max(SAMPLE_RUN);
        let sample: Vec<_> =
            sample.iter().enumerate().filter(|(at, _)| at % step < SAMPLE_RUN).map(|(_, m)| m).collect();
        let mean = sample.len() as f64 / shards as f64;
        let best_of = |candidates: std::ops::Range<u32>| {
            let mut best = (usize::MAX, candidates.start);
            for candidate in candidates {
                let (partition, mut loads) = (Self::candidate(shards, candidate, actions), vec![0; shards]);
                sample.iter().for_each(|monomial| loads[partition.owner(monomial)] += 1);
                best = best.min((loads.into_iter().max().unwrap_or(0), candidate));
                if best.0 as f64 <= mean + IDEAL_EXCESS * mean + 1.5 * mean.sqrt() {
                    break;
                }
            }
            best
        };
        // Where the ideal is homogeneous for x·∂, the first kind sends everything to few shards.
        let (load, candidate) = best_of(0..HASHES_TRIED);
        let is_even = load as f64 <= mean + BEARABLE_EXCESS * mean + 3.0 * mean.sqrt();
        Self::candidate(
            shards,
            if is_even { candidate } else { best_of(HASHES_TRIED..2 * HASHES_TRIED).1 },
            actions,
        )
    }

    fn candidate<F: KernelField>(shards: usize, candidate: u32, actions: &[Action<F>]) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(candidate.into());
        let weights = actions.iter().map(|_| rng.random_range(0..shards as u32)).collect();
        let mut partition = Self { shards, candidate, weights };
        for (v, action) in actions.iter().enumerate().filter(|_| candidate < HASHES_TRIED) {
            if let Action::Derivation(derivation) = action {
                let partner = partition.weights[derivation.partner] as usize;
                partition.weights[v] = partition.between(partner, partition.owner(&derivation.image)) as u32;
            }
        }
        partition
    }

    /// Tells this partition from all others of a basis, in 32 bits.
    pub fn name(&self) -> u32 {
        self.shards as u32 * 2 * HASHES_TRIED + self.candidate
    }

    /// Whether a derivation maps each group of a row to the same group of the product.
    pub fn follows_derivations(&self) -> bool {
        self.candidate < HASHES_TRIED
    }

    /// The shard that owns a monomial.
    #[inline]
    pub fn owner(&self, monomial: &[Exponent]) -> usize {
        let sum: u64 = self.weights.iter().zip(monomial).map(|(w, e)| u64::from(*w) * u64::from(*e)).sum();
        (sum % self.shards as u64) as usize
    }

    /// The group that goes to `shard`, of a row whose lead goes to `lead`.
    #[inline]
    pub fn between(&self, lead: usize, shard: usize) -> usize {
        if shard >= lead { shard - lead } else { shard + self.shards - lead }
    }

    /// Sorts the indices of these groups by group. Returns them, and where each group starts.
    pub fn sort(&self, groups: impl Iterator<Item = usize>) -> (Vec<u32>, Vec<u32>) {
        let groups: Vec<_> = groups.map(|group| group as u32).collect();
        let mut starts = vec![0; self.shards + 1];
        groups.iter().for_each(|group| starts[*group as usize + 1] += 1);
        (0..self.shards).for_each(|group| starts[group + 1] += starts[group]);
        let (mut ends, mut sorted) = (starts.clone(), vec![0; groups.len()]);
        for (index, group) in (0..).zip(groups) {
            sorted[ends[group as usize] as usize] = index;
            ends[group as usize] += 1;
        }
        (sorted, starts)
    }

    /// The row with its tail sorted into groups.
    pub fn grouped<K: Key, F: KernelField>(
        &self,
        field: F,
        layout: &Layout<K>,
        row: &Row<K, F>,
    ) -> Row<K, F> {
        let mut monomial = Monomial::from_elem(0, self.weights.len());
        let mut owner = |key| {
            layout.unpack(key, &mut monomial);
            self.owner(&monomial)
        };
        let lead = owner(&row.lead);
        let (order, starts) = self.sort(row.keys().iter().map(|key| self.between(lead, owner(key))));
        let keys = order.iter().map(|at| row.keys()[*at as usize]).collect();
        let tail = order.iter().map(|at| &row.coefficients()[*at as usize]);
        let coefficients = [row.lead_coefficient()].into_iter().chain(tail).cloned().collect();
        let mut grouped = Row::new(field, layout, (row.lead, keys), coefficients, row.envelope.clone());
        grouped.groups = starts.into();
        grouped
    }
}
