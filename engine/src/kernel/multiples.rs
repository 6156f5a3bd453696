//! The cache of left multiples of basis elements, and of their parts.
//!
//! x^a·∂^b·g is a shift of ∂^b·g with the same coefficients, so only ∂^b·g is built, each from a
//! smaller one by a single variable. A part of it is built from the same part of the smaller one. All
//! threads of a worker share the cache.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use parking_lot::Mutex;

use super::{
    element::{Element, Part},
    halt::Halt,
    key::Key,
    product::{Products, Trim},
    room::Room,
    row::{Row, SharedRow},
};
use crate::{
    Control, KernelField,
    algebra::Action,
    tuning::{EVICTED_SHARE, TICK_BYTES},
};

/// The elements of a snapshot.
type Basis<K, F> = [Arc<Element<K, F>>];

pub(super) struct Multiples<K, F: KernelField> {
    pub products: Products<K, F>,
    /// Whether the acting variables commute, so that any smaller multiple leads to the same product.
    any_route: bool,
    room: Arc<Room>,
    held: AtomicU64,
    built: AtomicU64,
    /// The bytes of evicted rows that had to be built again, since the cache was last full.
    rebuilt: AtomicU64,
    /// The bytes of the elements themselves.
    pinned: AtomicU64,
    evictions: AtomicU64,
    evicting: Mutex<()>,
}

impl<K: Key, F: KernelField> Multiples<K, F> {
    pub fn new(products: Products<K, F>, room: Arc<Room>) -> Self {
        let any_route = !products.actions.iter().any(|action| matches!(action, Action::Table(_)));
        let [held, built, rebuilt, pinned, evictions] = [0; 5].map(AtomicU64::new);
        Self { products, any_route, room, held, built, rebuilt, pinned, evictions, evicting: Mutex::new(()) }
    }

    /// The bytes of all rows.
    pub fn bytes(&self) -> u64 {
        self.held.load(Relaxed) + self.pinned.load(Relaxed)
    }

    /// How often rows have been dropped.
    #[inline]
    pub fn evictions(&self) -> u64 {
        self.evictions.load(Relaxed)
    }

    /// The element itself.
    #[inline]
    pub fn whole<'e>(&self, element: &'e Element<K, F>, index: u32) -> &'e SharedRow<K, F> {
        element.whole.get_or_init(|| {
            let row = element.pack(&self.products, Part::Whole);
            self.pinned.fetch_add(row.bytes(self.products.field) as u64, Relaxed);
            self.shared(index, K::ZERO, Part::Whole, row)
        })
    }

    /// A part of the multiple of `basis[index]` that has this [`Element::name`].
    pub fn get(
        &self,
        basis: &Basis<K, F>,
        index: u32,
        name: K,
        part: Part,
        control: &Control,
    ) -> Result<SharedRow<K, F>, Halt> {
        let (element, products) = (&*basis[index as usize], &self.products);
        let (cached, mut reached, route) = self.nearest(element, name, part);
        let mut row = match (cached, part) {
            (Some(row), _) => row,
            (None, Part::Whole) => self.whole(element, index).clone(),
            (None, Part::Grouped(partition)) if name != K::ZERO => {
                let whole = self.get(basis, index, name, Part::Whole, control)?;
                self.keep(
                    basis,
                    index,
                    name,
                    part,
                    partition.grouped(products.field, &products.layout, &whole),
                )
            }
            (None, _) => self.keep(basis, index, K::ZERO, part, element.pack(products, part)),
        };
        let trim = match part {
            Part::Head(level) => element.horizon(level).map_or(Trim::Nothing, Trim::Beyond),
            Part::Slice(_, 1..) => Trim::LeadCorrection,
            _ => Trim::Nothing,
        };
        for variable in route.into_iter().rev() {
            reached = reached.plus(products.layout.unit(variable));
            row = self.keep(basis, index, reached, part, products.multiply(variable, &row, trim, control)?);
        }
        Ok(row)
    }

    /// The closest cached multiple, its name, and the variables still to apply, last first.
    fn nearest(
        &self,
        element: &Element<K, F>,
        mut name: K,
        part: Part,
    ) -> (Option<SharedRow<K, F>>, K, Vec<usize>) {
        let (layout, cached) = (&self.products.layout, element.cached.read());
        let find = |name: K| cached.get(&(name, part.code())).and_then(Option::as_ref);
        let mut route = Vec::new();
        loop {
            if let Some(row) = find(name) {
                // Most uses need no write, which would take the row's cache line from other threads.
                let now = self.built.load(Relaxed) / TICK_BYTES;
                if row.used.load(Relaxed) != now {
                    row.used.store(now, Relaxed);
                }
                return (Some(row.clone()), name, route);
            }
            let mut present =
                element.acting.iter().copied().filter(|v| name.and(layout.mask(&[*v])) != K::ZERO);
            let (Some(first), false) = (present.clone().next(), matches!(part, Part::Grouped(_))) else {
                return (None, name, route);
            };
            let variable = present
                .find(|v| self.any_route && find(name.minus(layout.unit(*v))).is_some())
                .unwrap_or(first);
            name = name.minus(layout.unit(variable));
            route.push(variable);
        }
    }

    fn shared(&self, index: u32, name: K, part: Part, row: Row<K, F>) -> SharedRow<K, F> {
        let bytes = row.bytes(self.products.field);
        self.room.shared((self.products.layout.fingerprint(), index, name, part.code()), bytes, Arc::new(row))
    }

    fn keep(&self, basis: &Basis<K, F>, index: u32, name: K, part: Part, row: Row<K, F>) -> SharedRow<K, F> {
        let bytes = row.bytes(self.products.field) as u64;
        let row = self.shared(index, name, part, row);
        row.used.store(self.built.fetch_add(bytes, Relaxed) / TICK_BYTES, Relaxed);
        let before = basis[index as usize].cached.write().insert((name, part.code()), Some(row.clone()));
        if let Some(None) = before {
            self.rebuilt.fetch_add(bytes, Relaxed);
        }
        if before.flatten().is_none() && self.held.fetch_add(bytes, Relaxed) > self.room.capacity() {
            self.make_room(basis);
        }
        row
    }

    /// Asks for more memory if evicting has proved costly. Otherwise drops the least recently used quarter.
    #[cold]
    fn make_room(&self, basis: &Basis<K, F>) {
        let Some(_only_thread) = self.evicting.try_lock() else { return };
        if self.room.grow_if_repaid(self.rebuilt.swap(0, Relaxed)) {
            return;
        }
        let bytes = |row: &Row<K, F>| row.bytes(self.products.field) as u64;
        let mut ages = Vec::new();
        for element in basis {
            ages.extend(
                element.cached.read().values().flatten().map(|row| (row.used.load(Relaxed), bytes(row))),
            );
        }
        ages.sort_unstable();
        let mut freed = 0;
        let last_dropped = ages.iter().find(|(_, bytes)| {
            freed += bytes;
            freed > self.room.capacity() / EVICTED_SHARE
        });
        let cutoff = last_dropped.map_or(u64::MAX, |(used, _)| *used);
        let mut held = 0;
        for element in basis {
            let mut cached = element.cached.write();
            if cached.values().filter(|entry| entry.is_none()).count() > 64 + cached.len() * 7 / 8 {
                cached.retain(|_, entry| entry.is_some());
            }
            cached.values_mut().for_each(|entry| drop(entry.take_if(|row| row.used.load(Relaxed) <= cutoff)));
            held += cached.values().flatten().map(|row| bytes(row)).sum::<u64>();
        }
        self.held.store(held, Relaxed);
        self.evictions.fetch_add(1, Relaxed);
    }
}
