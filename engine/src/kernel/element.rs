//! A basis element. It stays in its sheet, and the parts that passes ask for are packed from there.

use std::sync::{Arc, OnceLock};

use parking_lot::RwLock;
use rustc_hash::FxHashMap;

use super::{
    family::{Family, Frame},
    key::Key,
    layout::Layout,
    partition::Partition,
    product::Products,
    row::Row,
};
use crate::{KernelField, Monomial, algebra::Action};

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
    family: Arc<Family<K, F>>,
    row: usize,
    pub cached: RwLock<Cached<K, F>>,
}

impl<K: Key, F: KernelField> Element<K, F> {
    pub fn new(products: &Products<K, F>, family: Arc<Family<K, F>>, row: usize, terms: usize) -> Self {
        let (layout, packed) = (&products.layout, &family.sheet);
        let (sheet, first) = (&packed.sheet, packed.columns.len() - packed.sheet.rows[row].len());
        // The sheet's envelope is close enough for a row that has most of its monomials.
        let envelope = if 2 * terms > packed.columns.len() {
            packed.envelope.clone()
        } else {
            crate::lcm(&sheet.monomials[first], family.envelope())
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
            family,
            row,
            cached: RwLock::default(),
        }
    }

    /// The exponents of the part of the multiplier from the lead to `target` that is not a shift.
    #[inline]
    pub fn name(&self, layout: &Layout<K>, target: K) -> K {
        layout.exponents(target).and(self.acting_bits).minus(self.acting_lead)
    }

    /// Whether every multiple is a shift of a row that has a family.
    pub fn is_bundled(&self) -> bool {
        self.acting.is_empty() && self.family.name.is_some()
    }

    fn coefficients(&self) -> &[F::Elem] {
        &self.family.sheet.sheet.rows[self.row]
    }

    /// The sheet's columns from the lead on.
    fn columns(&self) -> &[K] {
        &self.family.sheet.columns[self.first()..]
    }

    fn head_columns(level: u8) -> usize {
        16 << (2 * level)
    }

    /// How far below the lead the head of this level ends; `None` if it is the whole element.
    pub fn horizon(&self, level: u8) -> Option<K> {
        self.columns().get(Self::head_columns(level)).map(|beyond| self.lead_key.minus(*beyond))
    }

    /// The place of the lead in the sheet.
    fn first(&self) -> usize {
        self.family.sheet.columns.len() - self.coefficients().len()
    }

    /// Packs a part of the element itself.
    pub fn pack(&self, products: &Products<K, F>, part: Part) -> Row<K, F> {
        let (all, first, family) = (self.coefficients(), self.first(), &self.family);
        let over = |Frame { places, keys }: &Frame<K>, name| {
            let places = &places[places.partition_point(|place| *place as usize <= first)..];
            let tail = places.iter().map(|place| &all[*place as usize - first]);
            let (keys, coefficients) =
                ((self.lead_key, keys.clone()), all[..1].iter().chain(tail).cloned().collect());
            let mut row =
                Row::new(products.field, &products.layout, keys, coefficients, self.envelope.clone());
            row.family = name;
            row
        };
        match part {
            Part::Whole => over(&family.frame(None), family.name),
            Part::Head(level) => {
                let end = first + Self::head_columns(level).min(all.len());
                over(&family.among(first as u32 + 1..end as u32), None)
            }
            Part::Grouped(partition) => {
                partition.grouped(products.field, &products.layout, &self.pack(products, Part::Whole))
            }
            Part::Slice(partition, group) => {
                let owner = (partition.owner(&self.lead) + group) % partition.shards;
                over(&family.frame(Some((partition, owner))), family.name)
            }
        }
    }
}
