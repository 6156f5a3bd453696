//! A sheet with its monomials packed.

use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::{halt::Halt, key::Key, layout::Layout, partition::Partition};
use crate::{KernelField, Monomial, Sheet};

pub(super) struct PackedSheet<K, F: KernelField> {
    pub sheet: Arc<Sheet<F>>,
    pub columns: Vec<K>,
    pub envelope: Monomial,
    /// By the name of the partition.
    by_owner: Mutex<FxHashMap<u32, Arc<[Vec<u32>]>>>,
}

impl<K: Key, F: KernelField> PackedSheet<K, F> {
    pub fn new(layout: &Layout<K>, sheet: Arc<Sheet<F>>) -> Result<Self, Halt> {
        let envelope = sheet.monomials.envelope();
        layout.admit(envelope.iter().map(|e| u32::from(*e)))?;
        let columns = sheet.monomials.iter().map(|m| layout.pack(m)).collect();
        Ok(Self { sheet, columns, envelope, by_owner: Mutex::default() })
    }

    /// The columns of each shard.
    pub fn by_owner(&self, partition: &Partition) -> Arc<[Vec<u32>]> {
        let sort = || {
            let mut places = vec![Vec::new(); partition.shards];
            (0..)
                .zip(self.sheet.monomials.iter())
                .for_each(|(place, m)| places[partition.owner(m)].push(place));
            places.into()
        };
        self.by_owner.lock().entry(partition.name()).or_insert_with(sort).clone()
    }
}
