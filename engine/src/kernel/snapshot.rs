//! The basis at one moment, packed for one key width. Tasks share it while the basis grows.

use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::{
    divisors::Divisors, element::Element, family::Family, halt::Halt, key::Key, layout::Layout,
    multiples::Multiples, packed_sheet::PackedSheet, partition::Partition, product::Products, room::Room,
    row::Row,
};
use crate::{Algebra, Exponent, KernelField, Monomials, Poly, Preference, Sheet};

pub(super) struct Snapshot<K, F: KernelField> {
    pub multiples: Arc<Multiples<K, F>>,
    pub elements: Vec<Arc<Element<K, F>>>,
    pub divisors: Divisors,
    /// Accumulators that are not in use, the largest last.
    pub spare_lanes: Arc<Mutex<Vec<F::Lanes>>>,
    /// The elements, most preferred first.
    reducers: Vec<u32>,
    preference: Preference,
    component: Option<usize>,
    /// The coefficients in the sheets, and their memory.
    pub size: usize,
    sheet_bytes: u64,
    /// The terms of elements that are only ever shifted and have a family, less those of the others.
    bundled_excess: i64,
    /// The first sheet whose number of monomials has the most bits. Partitions are chosen by it.
    sample: Option<Arc<Sheet<F>>>,
    /// By the number of shards.
    partitions: Arc<Mutex<FxHashMap<usize, Arc<Partition>>>>,
}

impl<K: Key, F: KernelField> Snapshot<K, F> {
    pub fn empty(
        algebra: &Algebra<F>,
        preference: Preference,
        room: &Arc<Room>,
        needs: &[Exponent],
    ) -> Option<Self> {
        let products = Products::new(algebra, Layout::new(algebra.order(), needs)?);
        Some(Self {
            multiples: Arc::new(Multiples::new(products, room.clone())),
            elements: Vec::new(),
            divisors: Divisors::default(),
            spare_lanes: Arc::default(),
            reducers: Vec::new(),
            preference,
            component: algebra.component(),
            size: 0,
            sheet_bytes: 0,
            bundled_excess: 0,
            sample: None,
            partitions: Arc::default(),
        })
    }

    /// The basis with these elements added.
    pub fn with(&self, sheets: &[Arc<Sheet<F>>]) -> Result<Self, Halt> {
        let (mut elements, mut reducers) = (self.elements.clone(), self.reducers.clone());
        let (mut sample, mut partitions) = (self.sample.clone(), self.partitions.clone());
        let (mut size, mut sheet_bytes) = (self.size, self.sheet_bytes);
        for sheet in sheets.iter().filter(|sheet| !sheet.is_empty()) {
            let packed = Arc::new(PackedSheet::new(self.layout(), sheet.clone())?);
            let rows = Family::of_rows(self.field(), packed, elements.len() as u32).into_iter().enumerate();
            let element = |(row, (family, terms))| Element::new(&self.multiples.products, family, row, terms);
            elements.extend(rows.map(element).map(Arc::new));
            let typical = &sheet.rows[0][sheet.rows[0].len() / 2];
            size += sheet.size();
            sheet_bytes += (sheet.size() * self.field().bytes(typical)) as u64;
            if sample.as_ref().is_none_or(|old| old.monomials.len().ilog2() < sheet.monomials.len().ilog2()) {
                (sample, partitions) = (Some(sheet.clone()), Arc::default());
            }
        }
        let excess =
            |element: &Arc<Element<K, F>>| element.terms as i64 * if element.is_bundled() { 1 } else { -1 };
        let bundled_excess =
            self.bundled_excess + elements[self.elements.len()..].iter().map(excess).sum::<i64>();
        reducers.extend(self.elements.len() as u32..elements.len() as u32);
        // Redundant elements stay: an old short one is often the cheapest reducer.
        if self.preference == Preference::Shortest {
            sort_by_length(&mut reducers, &|index| elements[index as usize].terms);
        }
        let leads: Vec<_> =
            reducers.iter().map(|index| (*index, &elements[*index as usize].lead[..])).collect();
        let divisors = Divisors::new(self.variables(), self.component, &leads);
        let (multiples, spare_lanes) = (self.multiples.clone(), self.spare_lanes.clone());
        Ok(Self {
            multiples,
            spare_lanes,
            size,
            sheet_bytes,
            bundled_excess,
            sample,
            partitions,
            elements,
            divisors,
            reducers,
            ..*self
        })
    }

    #[inline(always)]
    pub fn bytes(&self) -> u64 {
        self.multiples.bytes() + self.sheet_bytes
    }

    pub fn field(&self) -> F {
        self.multiples.products.field
    }

    #[inline(always)]
    pub fn layout(&self) -> &Layout<K> {
        &self.multiples.products.layout
    }

    pub fn variables(&self) -> usize {
        self.multiples.products.actions.len()
    }

    pub fn lead(&self, element: u32) -> &[Exponent] {
        &self.elements[element as usize].lead
    }

    /// Whether most terms of most reducers can be subtracted in bundles.
    pub fn is_bundled(&self) -> bool {
        self.bundled_excess > 0
    }

    /// Packs a non-zero polynomial.
    pub fn pack(&self, poly: &Poly<F>) -> Result<Row<K, F>, Halt> {
        let envelope = poly.degrees();
        self.layout().admit(envelope.iter().map(|e| u32::from(*e)))?;
        let tail = poly.monomials().iter().skip(1).map(|m| self.layout().pack(m)).collect();
        let keys = (self.layout().pack(poly.leading_monomial()), tail);
        Ok(Row::new(self.field(), self.layout(), keys, poly.coefficients().to_vec(), envelope))
    }

    /// The partition for this many shards, which is the same on every copy of the basis.
    pub fn partition(&self, shards: usize) -> Arc<Partition> {
        let none = Monomials::new(self.variables());
        let sample = self.sample.as_ref().map_or(&none, |sheet| &sheet.monomials);
        let choose = || Arc::new(Partition::choose(shards, &self.multiples.products.actions, sample));
        self.partitions.lock().entry(shards).or_insert_with(choose).clone()
    }
}

/// Not generic, so that the sort is compiled once.
fn sort_by_length(reducers: &mut [u32], length: &dyn Fn(u32) -> usize) {
    reducers.sort_by_cached_key(|index| length(*index));
}
