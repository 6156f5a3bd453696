//! The basis at one moment, packed for one key width. Tasks share it while the basis grows.

use std::sync::Arc;

use parking_lot::Mutex;

use super::{
    Block, Depth, Halt, Preference, Source, Span,
    divisors::Divisors,
    key::{Key, Wide},
    layout::Layout,
    multiples::{Element, Multiples},
    product::Products,
    row::Row,
};
use crate::{Algebra, Control, Error, Exponent, KernelField, Poly, Sheet, monomial};

/// A [`Snapshot`] of any key width.
pub(super) trait Packed<F: KernelField>: Send + Sync {
    fn extended(&self, sheets: &[Arc<Sheet<F>>]) -> Result<Arc<dyn Packed<F>>, Halt>;
    fn span(&self, block: &Block<F>, threads: usize, control: &Control) -> Result<Span<F>, Halt>;
    fn remainders(
        &self,
        sources: &[Source<F>],
        depth: Depth,
        threads: usize,
        control: &Control,
    ) -> Result<Vec<Poly<F>>, Halt>;
    fn bytes(&self) -> u64;
}

/// An empty basis in the narrowest keys that hold exponents up to `needs`.
pub(super) fn narrowest<F: KernelField>(
    algebra: &Algebra<F>,
    preference: Preference,
    cache_bytes: u64,
    needs: &[Exponent],
) -> Result<Arc<dyn Packed<F>>, Error> {
    Snapshot::<u64, F>::empty(algebra, preference, cache_bytes, needs)
        .or_else(|| Snapshot::<u128, F>::empty(algebra, preference, cache_bytes, needs))
        .or_else(|| Snapshot::<Wide<4>, F>::empty(algebra, preference, cache_bytes, needs))
        .or_else(|| Snapshot::<Wide<20>, F>::empty(algebra, preference, cache_bytes, needs))
        .or_else(|| Snapshot::<Wide<128>, F>::empty(algebra, preference, cache_bytes, needs))
        .ok_or(Error::MonomialTooWide)
}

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
    /// The memory of the elements.
    element_bytes: u64,
}

impl<K: Key, F: KernelField> Snapshot<K, F> {
    fn empty(
        algebra: &Algebra<F>,
        preference: Preference,
        cache_bytes: u64,
        needs: &[Exponent],
    ) -> Option<Arc<dyn Packed<F>>> {
        let products = Products::new(algebra, Layout::new(algebra.order(), needs)?);
        Some(Arc::new(Self {
            multiples: Arc::new(Multiples::new(products, cache_bytes)),
            elements: Vec::new(),
            divisors: Divisors::default(),
            spare_lanes: Arc::default(),
            reducers: Vec::new(),
            preference,
            component: algebra.component(),
            element_bytes: 0,
        }))
    }

    #[inline(always)]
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
        &self.elements[element as usize].row.lead
    }

    /// Packs a non-zero polynomial.
    pub fn pack(&self, poly: &Poly<F>) -> Result<Row<K, F>, Halt> {
        let envelope = poly.degrees();
        self.layout().admit(envelope.iter().map(|e| u32::from(*e)))?;
        let keys = poly.monomials().iter().map(|m| self.layout().pack(m)).collect();
        Ok(Row::new(self.field(), self.layout(), keys, poly.coefficients().to_vec(), envelope))
    }

    fn pack_sheet(&self, sheet: &Sheet<F>, elements: &mut Vec<Arc<Element<K, F>>>) -> Result<(), Halt> {
        let (field, layout) = (self.field(), self.layout());
        let envelope = monomial::envelope(self.variables(), sheet.monomials.iter());
        layout.admit(envelope.iter().map(|e| u32::from(*e)))?;
        let columns: Vec<_> = sheet.monomials.iter().map(|m| layout.pack(m)).collect();
        for index in 0..sheet.rows.len() {
            let entries = sheet.entries(field, index);
            let terms = entries.clone().count();
            let mut keys = Vec::with_capacity(terms);
            let mut coefficients = Vec::with_capacity(terms);
            for (column, c) in entries.clone() {
                keys.push(columns[column]);
                coefficients.push(c.clone());
            }
            // The sheet's envelope is close enough for a row that has most of its monomials.
            let own =
                || monomial::envelope(self.variables(), entries.map(|(column, _)| &sheet.monomials[column]));
            let envelope = if 2 * terms > columns.len() { envelope.clone() } else { own() };
            let row = Row::new(field, layout, keys, coefficients, envelope);
            elements.push(Arc::new(Element::new(&self.multiples.products, row)));
        }
        Ok(())
    }
}

impl<K: Key, F: KernelField> Packed<F> for Snapshot<K, F> {
    fn extended(&self, sheets: &[Arc<Sheet<F>>]) -> Result<Arc<dyn Packed<F>>, Halt> {
        let (mut elements, mut reducers) = (self.elements.clone(), self.reducers.clone());
        sheets.iter().try_for_each(|sheet| self.pack_sheet(sheet, &mut elements))?;
        let row = |index: &u32| &elements[*index as usize].row;
        reducers.extend(self.elements.len() as u32..elements.len() as u32);
        // Redundant elements stay: an old short one is often the cheapest reducer.
        if self.preference == Preference::Shortest {
            reducers.sort_by_key(|index| row(index).keys.len());
        }
        let leads: Vec<_> = reducers.iter().map(|index| (*index, &row(index).lead[..])).collect();
        let divisors = Divisors::new(self.variables(), self.component, &leads);
        let (multiples, spare_lanes) = (self.multiples.clone(), self.spare_lanes.clone());
        let new =
            elements[self.elements.len()..].iter().map(|element| element.row.bytes(self.field()) as u64);
        let element_bytes = self.element_bytes + new.sum::<u64>();
        Ok(Arc::new(Self { multiples, spare_lanes, element_bytes, elements, divisors, reducers, ..*self }))
    }

    fn span(&self, block: &Block<F>, threads: usize, control: &Control) -> Result<Span<F>, Halt> {
        super::tasks::span(self, block, threads, control)
    }

    fn remainders(
        &self,
        sources: &[Source<F>],
        depth: Depth,
        threads: usize,
        control: &Control,
    ) -> Result<Vec<Poly<F>>, Halt> {
        super::tasks::remainders(self, sources, depth, threads, control)
    }

    fn bytes(&self) -> u64 {
        self.multiples.held() + self.element_bytes
    }
}
