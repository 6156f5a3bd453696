//! The cache of left multiples of basis elements.
//!
//! x^a·∂^b·g is a shift of ∂^b·g with the same coefficients, so only ∂^b·g is built, each from a
//! smaller one by a single variable. All threads of a worker share the cache.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use parking_lot::{Mutex, RwLock};
use rustc_hash::FxHashMap;

use super::{Halt, key::Key, product::Products, row::Row};
use crate::{Control, Exponent, KernelField, Monomial, algebra::Action};

/// The cache's clock ticks when this many bytes have been built.
const TICK_BYTES: u64 = 1 << 22;

/// A basis element and its cached multiples.
pub(super) struct Element<K, F: KernelField> {
    pub row: Arc<Row<K, F>>,
    /// The variables that do more than shift this element.
    acting: Vec<usize>,
    /// By the shift of the multiplier.
    multiples: RwLock<FxHashMap<K, Arc<Row<K, F>>>>,
}

impl<K: Key, F: KernelField> Element<K, F> {
    pub fn new(products: &Products<K, F>, row: Row<K, F>) -> Self {
        let acting = (0..row.lead.len()).filter(|v| products.acts_on(*v, &row)).collect();
        Self { row: Arc::new(row), acting, multiples: RwLock::default() }
    }
}

pub(super) struct Multiples<K, F: KernelField> {
    pub products: Products<K, F>,
    /// Whether the acting variables commute, so that any smaller multiple leads to the same product.
    any_route: bool,
    capacity: u64,
    held: AtomicU64,
    built: AtomicU64,
    evicting: Mutex<()>,
}

impl<K: Key, F: KernelField> Multiples<K, F> {
    pub fn new(products: Products<K, F>, capacity: u64) -> Self {
        let any_route = !products.actions.iter().any(|action| matches!(action, Action::Table(_)));
        Self { products, any_route, capacity, held: 0.into(), built: 0.into(), evicting: Mutex::new(()) }
    }

    /// The bytes in the cache.
    pub fn held(&self) -> u64 {
        self.held.load(Relaxed)
    }

    /// The part of the multiplier from the element's lead to `target` that is not a shift.
    #[inline]
    pub fn name(&self, element: &Element<K, F>, target: &[Exponent]) -> K {
        let lead = &element.row.lead[..];
        let steps = element
            .acting
            .iter()
            .map(|v| self.products.layout.step(*v).times((target[*v] - lead[*v]).into()));
        steps.fold(K::ZERO, K::plus)
    }

    /// A multiple of `basis[index]` that has the lead `target` once it is shifted.
    pub fn get(
        &self,
        basis: &[Arc<Element<K, F>>],
        index: u32,
        target: &[Exponent],
        control: &Control,
    ) -> Result<Arc<Row<K, F>>, Halt> {
        let element = &*basis[index as usize];
        let (mut row, mut name, route) = self.nearest(element, target);
        for variable in route.into_iter().rev() {
            row = Arc::new(self.products.multiply(variable, &row, control)?);
            name = name.plus(self.products.layout.step(variable));
            let bytes = row.bytes(self.products.field) as u64;
            row.used.store(self.built.fetch_add(bytes, Relaxed) / TICK_BYTES, Relaxed);
            let is_new = element.multiples.write().insert(name, row.clone()).is_none();
            if is_new && self.held.fetch_add(bytes, Relaxed) > self.capacity {
                self.evict(basis);
            }
        }
        Ok(row)
    }

    /// The closest cached multiple, its name, and the variables still to apply, last first.
    fn nearest(&self, element: &Element<K, F>, target: &[Exponent]) -> (Arc<Row<K, F>>, K, Vec<usize>) {
        let step = |v: usize| self.products.layout.step(v);
        let cached = element.multiples.read();
        let mut name = self.name(element, target);
        let mut target = Monomial::from_slice(target);
        let mut route = Vec::new();
        loop {
            if let Some(row) = cached.get(&name) {
                // Most uses need no write, which would take the row's cache line from other threads.
                let now = self.built.load(Relaxed) / TICK_BYTES;
                if row.used.load(Relaxed) != now {
                    row.used.store(now, Relaxed);
                }
                return (row.clone(), name, route);
            }
            let mut present = element.acting.iter().copied().filter(|v| target[*v] > element.row.lead[*v]);
            let Some(first) = present.clone().next() else { return (element.row.clone(), name, route) };
            let variable = present
                .find(|v| self.any_route && cached.contains_key(&name.minus(step(*v))))
                .unwrap_or(first);
            target[variable] -= 1;
            name = name.minus(step(variable));
            route.push(variable);
        }
    }

    /// Drops the least recently used quarter.
    #[cold]
    fn evict(&self, basis: &[Arc<Element<K, F>>]) {
        let Some(_only_thread) = self.evicting.try_lock() else { return };
        let field = self.products.field;
        let mut ages = Vec::new();
        for element in basis {
            let multiples = element.multiples.read();
            ages.extend(multiples.values().map(|row| (row.used.load(Relaxed), row.bytes(field) as u64)));
        }
        ages.sort_unstable();
        let mut freed = 0;
        let last_dropped = ages.iter().find(|(_, bytes)| {
            freed += bytes;
            freed > self.capacity / 4
        });
        let cutoff = last_dropped.map_or(u64::MAX, |(used, _)| *used);
        let mut held = 0;
        for element in basis {
            let mut multiples = element.multiples.write();
            multiples.retain(|_, row| row.used.load(Relaxed) > cutoff);
            held += multiples.values().map(|row| row.bytes(field) as u64).sum::<u64>();
        }
        self.held.store(held, Relaxed);
    }
}
