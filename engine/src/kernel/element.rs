//! A basis element. It stays in its sheet, and the parts that passes ask for are packed from there.

use std::sync::{Arc, OnceLock};

use parking_lot::{Mutex, RwLock};
use rustc_hash::FxHashMap;

use super::{Halt, key::Key, layout::Layout, partition::Partition, product::Products, row::Row};
use crate::{KernelField, Monomial, Sheet, algebra::Action, monomial};

/// The longest head is of this level, and has 1,024 columns.
pub(super) const DEEPEST_HEAD: u8 = 3;

/// Which terms of a polynomial follow the lead in a [`Row`].
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Whole,
    /// Those nearer to the lead than [`Element::horizon`].
    Head(u8),
    /// All, sorted into groups.
    Grouped(&'a Partition),
    /// One group.
    Slice(&'a Partition, usize),
}

impl Part<'_> {
    /// Tells the part from all others.
    #[inline]
    pub fn code(self) -> u64 {
        match self {
            Self::Whole => 0,
            Self::Head(level) => 1 + u64::from(level),
            Self::Grouped(partition) => u64::from(partition.name()) << 32,
            Self::Slice(partition, group) => (u64::from(partition.name()) << 32) + 1 + group as u64,
        }
    }
}

/// A sheet's columns sorted by their owners, and where each owner's start.
type ByOwner = OnceLock<(Vec<u32>, Vec<u32>)>;

pub(super) struct PackedSheet<K, F: KernelField> {
    pub sheet: Arc<Sheet<F>>,
    columns: Arc<[K]>,
    envelope: Monomial,
    /// By the name of the partition.
    by_owner: Mutex<FxHashMap<u32, Arc<ByOwner>>>,
}

impl<K: Key, F: KernelField> PackedSheet<K, F> {
    pub fn new(layout: &Layout<K>, sheet: Arc<Sheet<F>>) -> Result<Self, Halt> {
        let envelope = sheet.monomials.envelope();
        layout.admit(envelope.iter().map(|e| u32::from(*e)))?;
        let columns = sheet.monomials.iter().map(|m| layout.pack(m)).collect();
        Ok(Self { sheet, columns, envelope, by_owner: Mutex::default() })
    }
}

/// Cached parts of multiples, by [`Element::name`] and [`Part::code`]. `None` marks an evicted one.
pub(super) type Cached<K, F> = FxHashMap<(K, u64), Option<Arc<Row<K, F>>>>;

pub(super) struct Element<K, F: KernelField> {
    pub lead_key: K,
    /// The bits of [`Layout::exponents`] that belong to `acting`.
    acting_bits: K,
    /// Those of the lead.
    acting_lead: K,
    /// The element itself, which is never evicted.
    pub whole: OnceLock<Arc<Row<K, F>>>,
    pub terms: usize,
    /// The variables that do more than shift this element.
    pub acting: Vec<usize>,
    /// Whether all of them are derivations, so that parts of a multiple can be built alone.
    pub is_derived: bool,
    pub lead: Monomial,
    envelope: Monomial,
    sheet: Arc<PackedSheet<K, F>>,
    row: usize,
    pub cached: RwLock<Cached<K, F>>,
}

impl<K: Key, F: KernelField> Element<K, F> {
    pub fn new(products: &Products<K, F>, packed: &Arc<PackedSheet<K, F>>, row: usize) -> Self {
        let (field, layout, sheet) = (products.field, &products.layout, &packed.sheet);
        let first = packed.columns.len() - sheet.rows[row].len();
        let terms = sheet.rows[row].iter().map(|c| usize::from(!field.is_zero(c))).sum::<usize>();
        // The sheet's envelope is close enough for a row that has most of its monomials.
        let envelope = if 2 * terms > packed.columns.len() {
            packed.envelope.clone()
        } else {
            let monomials = sheet.entries(field, row).map(|(column, _)| &sheet.monomials[column]);
            monomial::envelope(sheet.monomials.variables(), monomials)
        };
        let acting: Vec<_> = (0..envelope.len()).filter(|v| products.acts_on(*v, &envelope)).collect();
        let (lead_key, acting_bits) = (packed.columns[first], layout.mask(&acting));
        Self {
            lead_key,
            acting_bits,
            acting_lead: layout.exponents(lead_key).and(acting_bits),
            whole: OnceLock::new(),
            terms,
            is_derived: acting.iter().all(|v| matches!(products.actions[*v], Action::Derivation(_))),
            acting,
            lead: sheet.monomials[first].into(),
            envelope,
            sheet: packed.clone(),
            row,
            cached: RwLock::default(),
        }
    }

    /// The exponents of the part of the multiplier from the lead to `target` that is not a shift.
    #[inline]
    pub fn name(&self, layout: &Layout<K>, target: K) -> K {
        layout.exponents(target).and(self.acting_bits).minus(self.acting_lead)
    }

    fn coefficients(&self) -> &[F::Elem] {
        &self.sheet.sheet.rows[self.row]
    }

    /// The sheet's columns from the lead on.
    fn columns(&self) -> &[K] {
        &self.sheet.columns[self.sheet.columns.len() - self.coefficients().len()..]
    }

    fn head_columns(level: u8) -> usize {
        16 << (2 * level)
    }

    /// How far below the lead the head of this level ends; `None` if it is the whole element.
    pub fn horizon(&self, level: u8) -> Option<K> {
        self.columns().get(Self::head_columns(level)).map(|beyond| self.lead_key.minus(*beyond))
    }

    /// Packs a part of the element itself.
    pub fn pack(&self, products: &Products<K, F>, part: Part) -> Row<K, F> {
        let (field, columns, coefficients) = (products.field, self.columns(), self.coefficients());
        let row = |keys, kept| Row::new(field, &products.layout, keys, kept, self.envelope.clone());
        let of = |places: Vec<u32>| {
            let keys = places.iter().map(|at| columns[*at as usize]).collect();
            row(keys, places.iter().map(|at| coefficients[*at as usize].clone()).collect())
        };
        match part {
            Part::Whole if self.terms == self.sheet.columns.len() => {
                row(self.sheet.columns.clone(), coefficients.to_vec())
            }
            Part::Whole => of(self.present(field, 1..columns.len() as u32)),
            Part::Head(level) => {
                of(self.present(field, 1..Self::head_columns(level).min(columns.len()) as u32))
            }
            Part::Grouped(partition) => {
                partition.grouped(field, &products.layout, &self.pack(products, Part::Whole))
            }
            Part::Slice(partition, group) => {
                let by_owner = self.sheet.by_owner.lock().entry(partition.name()).or_default().clone();
                let owners = self.sheet.sheet.monomials.iter().map(|m| partition.owner(m));
                let (sorted, starts) = by_owner.get_or_init(|| partition.sort(owners));
                let owner = (partition.owner(&self.lead) + group) % partition.shards;
                let owned = &sorted[starts[owner] as usize..starts[owner + 1] as usize];
                let first = (self.sheet.columns.len() - columns.len()) as u32;
                let owned = &owned[owned.partition_point(|column| *column <= first)..];
                of(self.present(field, owned.iter().map(|column| column - first)))
            }
        }
    }

    /// The lead's place, and those of these places that have a term. No branch depends on a single one.
    fn present(&self, field: F, places: impl ExactSizeIterator<Item = u32>) -> Vec<u32> {
        let (coefficients, mut present, mut count) = (self.coefficients(), vec![0; places.len() + 1], 1);
        for place in places {
            present[count] = place;
            count += usize::from(!field.is_zero(&coefficients[place as usize]));
        }
        present.truncate(count);
        present
    }
}
