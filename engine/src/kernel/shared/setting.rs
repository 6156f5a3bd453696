//! What all the shards of a pass have in common.

use super::super::{key::Key, partition::Partition, snapshot::Snapshot};
use crate::{Control, KernelField};

pub(super) struct Setting<'a, K, F: KernelField> {
    pub basis: &'a Snapshot<K, F>,
    pub partition: &'a Partition,
    pub width: usize,
    /// Elements of this many terms are cut into slices.
    pub long: usize,
    pub control: &'a Control,
}

impl<K: Key, F: KernelField> Setting<'_, K, F> {
    /// Whether each shard builds its own group of this multiple. Otherwise it is built whole, and sorted.
    #[inline]
    pub fn is_sliced(&self, element: u32, name: K) -> bool {
        let element = &self.basis.elements[element as usize];
        element.terms >= self.long
            && (name == K::ZERO || element.is_derived && self.partition.follows_derivations())
    }
}
