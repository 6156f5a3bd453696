//! The thresholds by which work is shared. All members of a team must decide alike, so each rests on
//! counts and none on a time.

/// When sharing repays its cost.
#[derive(Debug)]
pub(crate) struct Tuning {
    /// A pass has one shard for this many coefficients of the basis. Passes by a smaller basis take a
    /// few milliseconds, no longer than their exchanges.
    pub basis_per_shard: usize,
    /// An element is cut into slices if it has this many terms for each shard. A slice costs as much to
    /// make as some dozen terms, so the multiples of shorter ones are built whole.
    pub terms_per_slice: usize,
    /// The least number of columns in a window.
    pub least_window: usize,
    /// The work units that threads lose at each window. Windows are sized so that their heads cost the same.
    pub thread_exchange: u64,
    /// The same for ranks: for the latency, and for each further member's message.
    pub rank_exchange: (u64, u64),
    /// Polynomials are split between groups, each of which looks up every term, from this many on.
    pub lanes_to_split: usize,
    /// Where reducers come in bundles, lanes are split down to this many: one cache line.
    pub least_lanes: usize,
    /// The passes of a mixed block deal its sources out if its likely rank is above the first number, which
    /// is more than one pass holds, and if it has the second number of sources for each unit of that rank.
    pub dealing: (usize, usize),
    /// The columns that one exchange of the echelon form looks at.
    pub panel: usize,
    /// Loops of fewer work units are not shared.
    pub least_shared: u64,
}

pub(crate) const MEASURED: Tuning = Tuning {
    basis_per_shard: 1 << 14,
    terms_per_slice: 24,
    least_window: 64,
    thread_exchange: 60_000,
    rank_exchange: (60_000, 2_500),
    lanes_to_split: 96,
    least_lanes: 16,
    dealing: (128, 3),
    panel: 64,
    least_shared: 400_000,
};

/// Shares everything, in small steps, so that small problems take every path of large ones.
pub(crate) const EAGER: Tuning = Tuning {
    basis_per_shard: 0,
    terms_per_slice: 1,
    least_window: 4,
    thread_exchange: 2_000,
    rank_exchange: (20_000, 0),
    lanes_to_split: 6,
    least_lanes: 5,
    dealing: (2, 1),
    panel: 4,
    least_shared: 0,
};
