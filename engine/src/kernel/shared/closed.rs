//! Closed columns, largest first.

use super::super::key::Key;
use crate::KernelField;

pub(super) struct Closed<K, F: KernelField> {
    pub keys: Vec<K>,
    pub values: Vec<F::Elem>,
}

impl<K: Key, F: KernelField> Closed<K, F> {
    pub fn new() -> Self {
        Self { keys: Vec::new(), values: Vec::new() }
    }

    pub fn push(&mut self, key: K, values: &[F::Elem]) {
        self.keys.push(key);
        self.values.extend_from_slice(values);
    }

    pub fn clear(&mut self) {
        self.keys.clear();
        self.values.clear();
    }

    /// The number of columns from `bottom` up.
    pub fn within(&self, bottom: K) -> usize {
        self.keys.partition_point(|key| *key >= bottom)
    }
}
