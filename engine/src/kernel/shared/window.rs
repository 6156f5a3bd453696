//! The serial step of a shared pass: the factors of the reducers of one window.
//!
//! A window is every column from its `bottom` up. The bottom may be raised at any time before the column
//! in hand: shards take back what lies below it, and subtract the terms there themselves.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    super::{
        element::{DEEPEST_HEAD, Part},
        finder::Finder,
        halt::Halt,
        key::Key,
        row::Row,
    },
    closed::Closed,
    setting::Setting,
};
use crate::{
    Crew, KernelField,
    crew::Front,
    lanes::{Lanes, prefetch},
    tuning::{HEAD_TERM_COST, LARGEST_WINDOW, REMEMBERED_BYTES, STRAY_COST, WINDOW_OVERRUN, WINDOW_STEP},
};

/// A multiple of an element, as far as a member needs it once for all its shards.
pub(super) struct Reducer<K, F: KernelField> {
    /// Has every term that is less than `horizon` below the lead.
    head: Arc<Row<K, F>>,
    horizon: K,
    /// How far below the lead the next term is, at least.
    gap: K,
    is_deepest: bool,
    /// Unless each shard builds its own slice.
    pub grouped: Option<Arc<Row<K, F>>>,
}

/// The terms below the window of the reducer of one column.
pub(super) struct Tail<K> {
    pub lead: K,
    pub element: u32,
    /// The shard that owns the lead.
    pub owner: u32,
    pub reducer: u32,
}

/// What a window leaves to the shards of this member.
pub(super) struct Owed<K, F: KernelField> {
    pub bottom: K,
    pub reducers: Vec<Reducer<K, F>>,
    pub tails: Vec<Tail<K>>,
    /// For each tail, the values of its column.
    pub factors: Vec<F::Elem>,
    /// For each shard from `first_shard` on, what heads have added to irreducible columns.
    pub added: Vec<Closed<K, F>>,
    pub first_shard: usize,
}

/// A column that a shard has given up.
struct Given<K> {
    key: K,
    slot: u32,
    element: u32,
    owner: u32,
    /// Its place in `owed.reducers`, if it has been met before.
    reducer: Option<u32>,
}

pub(super) struct Window<'a, K, F: KernelField> {
    setting: &'a Setting<'a, K, F>,
    finder: Finder<'a, K, F>,
    /// The reducible columns to ask for.
    pub size: usize,
    least_size: usize,
    /// The work units of one exchange.
    exchange: u64,
    pub is_last: bool,
    pub owed: Owed<K, F>,
    /// The places in `owed.reducers`, by element and name.
    known: FxHashMap<(u32, K), u32>,
    known_bytes: usize,
    slots: FxHashMap<K, u32>,
    lanes: F::Lanes,
    /// The columns that heads have opened.
    strays: BinaryHeap<(K, u32)>,
    head_slots: Vec<u32>,
    spare: Vec<F::Elem>,
}

impl<'a, K: Key, F: KernelField> Window<'a, K, F> {
    pub fn new(setting: &'a Setting<'a, K, F>, own: Range<usize>, crew: &Crew<F>) -> Self {
        let (tuning, (latency, message)) = (crew.tuning, crew.tuning.rank_exchange);
        let least_size = tuning.least_window.max(setting.partition.shards);
        Self {
            setting,
            finder: Finder::new(setting.basis, setting.width, setting.control),
            size: 4 * least_size,
            least_size,
            exchange: if crew.size() > 1 {
                latency + message * crew.size() as u64
            } else {
                tuning.thread_exchange
            },
            is_last: false,
            owed: Owed {
                bottom: K::MAX,
                reducers: Vec::new(),
                tails: Vec::new(),
                factors: Vec::new(),
                first_shard: own.start,
                added: own.map(|_| Closed::new()).collect(),
            },
            known: FxHashMap::default(),
            known_bytes: 0,
            slots: FxHashMap::default(),
            lanes: F::Lanes::new(setting.basis.field(), setting.width),
            strays: BinaryHeap::new(),
            head_slots: Vec::new(),
            spare: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Result<(), Halt> {
        self.finder.report()
    }

    /// Eliminates the columns that the shards have given up, one front for each.
    pub fn eliminate(&mut self, fronts: &[&Front<F>]) -> Result<(), Halt> {
        let given = self.open(fronts);
        let (mut next, mut cost, mut values) = (0, 0, vec![F::Elem::default(); self.setting.width]);
        loop {
            let (first_given, first_stray) =
                (given.get(next).map(|given| given.key), self.strays.peek().map(|s| s.0));
            let Some(key) = first_given.max(first_stray).filter(|key| *key >= self.owed.bottom) else {
                break;
            };
            if cost > WINDOW_OVERRUN * self.exchange {
                self.owed.bottom = key.successor();
                break;
            }
            let (element, owner, known) = if first_given > first_stray {
                let Given { slot, element, owner, reducer, .. } = given[next];
                next += 1;
                if !self.lanes.take(slot, &mut values) {
                    continue;
                }
                (element, owner, reducer)
            } else {
                cost += STRAY_COST;
                let Some((element, owner)) = self.close_stray(&mut values) else { continue };
                (element, owner, None)
            };
            let reducer = self.reducer(element, key, known)?;
            cost += self.subtract_head(reducer, key, &values)?;
            self.owed.tails.push(Tail { lead: key, element, owner, reducer });
            self.owed.factors.extend_from_slice(&values);
        }
        let unreached = given[next..].iter().map(|given| given.slot);
        for slot in unreached.chain(self.strays.drain().map(|(_, slot)| slot)) {
            self.lanes.take(slot, &mut values);
        }
        self.is_last = self.owed.bottom == K::ZERO;
        // The heads of a window grow with the square of its size.
        let size = if cost > self.exchange || 2 * next < given.len() {
            self.size * WINDOW_STEP / (WINDOW_STEP + 1)
        } else {
            self.size * (WINDOW_STEP + 1) / WINDOW_STEP
        };
        self.size = size.min(LARGEST_WINDOW).max(self.least_size);
        Ok(())
    }

    /// Starts a window above all the columns that are held back. Returns its columns, largest first.
    fn open(&mut self, fronts: &[&Front<F>]) -> Vec<Given<K>> {
        let owed = &mut self.owed;
        owed.bottom =
            fronts.iter().flat_map(|front| K::read(&front.next)).max().map_or(K::ZERO, K::successor);
        owed.tails.clear();
        owed.factors.clear();
        owed.added.iter_mut().for_each(Closed::clear);
        if self.known_bytes > REMEMBERED_BYTES {
            (self.known, owed.reducers, self.known_bytes) = Default::default();
        }
        self.slots.clear();
        let count = fronts.iter().map(|front| front.elements.len()).sum();
        self.lanes.grow(count);
        let mut given = Vec::with_capacity(count);
        for (owner, front) in (0..).zip(fronts) {
            let columns =
                K::read(&front.keys).zip(&front.elements).zip(front.values.chunks(self.setting.width));
            for ((key, element), values) in columns.take_while(|((key, _), _)| *key >= owed.bottom) {
                let slot = given.len() as u32;
                self.slots.insert(key, slot);
                self.lanes.put(slot, values);
                given.push(Given { key, slot, element: *element, owner, reducer: None });
            }
        }
        // This sort merges the runs that it finds.
        given.sort_by_key(|given| Reverse(given.key));
        // The shards have swept the cache since the last window. In loops of their own, the misses overlap.
        given
            .iter_mut()
            .for_each(|given| given.reducer = self.known.get(&self.name(given.element, given.key)).copied());
        let heads =
            || given.iter().filter_map(|given| Some(&*self.owed.reducers[given.reducer? as usize].head));
        heads().for_each(prefetch);
        heads().for_each(|head| head.prefetch(0..head.keys().len().min(16)));
        given
    }

    #[inline]
    fn name(&self, element: u32, key: K) -> (u32, K) {
        let basis = self.setting.basis;
        (element, basis.elements[element as usize].name(basis.layout(), key))
    }

    /// Closes the largest stray. Returns its reducer and its owner, unless it is zero or irreducible.
    fn close_stray(&mut self, values: &mut [F::Elem]) -> Option<(u32, u32)> {
        let (key, _) = self.strays.pop().filter(|(_, slot)| self.lanes.take(*slot, values))?;
        let element = self.finder.divisor(key);
        let owner = self.setting.partition.owner(self.finder.last_monomial());
        let added = owner.checked_sub(self.owed.first_shard).and_then(|shard| self.owed.added.get_mut(shard));
        if let (None, Some(added)) = (element, added) {
            added.push(key, values);
        }
        Some((element?, owner as u32))
    }

    /// The place of the reducer of a column, with a head that reaches the bottom. That is raised if none does.
    #[inline]
    fn reducer(&mut self, element: u32, key: K, known: Option<u32>) -> Result<u32, Halt> {
        let depth = key.minus(self.owed.bottom);
        let serves = |place: &u32| {
            let reducer = &self.owed.reducers[*place as usize];
            reducer.horizon > depth || reducer.is_deepest
        };
        let latest = || self.known.get(&self.name(element, key)).copied().filter(serves);
        let place =
            known.filter(serves).or_else(latest).map_or_else(|| self.learn(element, key, depth), Ok)?;
        let horizon = self.owed.reducers[place as usize].horizon;
        if horizon <= depth {
            self.owed.bottom = key.minus(horizon).successor();
        }
        Ok(place)
    }

    #[cold]
    fn learn(&mut self, index: u32, key: K, depth: K) -> Result<u32, Halt> {
        let Setting { basis, partition, .. } = *self.setting;
        let (_, name) = self.name(index, key);
        let (element, is_sliced) = (&basis.elements[index as usize], self.setting.is_sliced(index, name));
        let reaches = |level: &u8| element.horizon(*level).is_none_or(|horizon| horizon > depth);
        let level = (0..DEEPEST_HEAD).find(reaches).unwrap_or(DEEPEST_HEAD);
        let horizon = element.horizon(level).filter(|_| is_sliced);
        let mut part = |part| self.finder.multiple(index, key, part).map(|(row, _)| row.clone());
        let head = part(if horizon.is_some() { Part::Head(level) } else { Part::Whole })?;
        let grouped = (!is_sliced).then(|| part(Part::Grouped(partition))).transpose()?;
        self.known_bytes += head.bytes(basis.field()) * (1 + usize::from(!is_sliced));
        let horizon = horizon.unwrap_or(K::MAX);
        let gap = head.keys().first().map_or(horizon, |next| head.lead.minus(*next));
        self.owed.reducers.push(Reducer { head, horizon, gap, is_deepest: level == DEEPEST_HEAD, grouped });
        let place = self.owed.reducers.len() as u32 - 1;
        self.known.insert((index, name), place);
        Ok(place)
    }

    /// Subtracts the terms that fall within the window, and returns their cost.
    #[inline]
    fn subtract_head(&mut self, reducer: u32, key: K, values: &[F::Elem]) -> Result<u64, Halt> {
        let (basis, bottom) = (self.setting.basis, self.owed.bottom);
        let Reducer { head, gap, .. } = &self.owed.reducers[reducer as usize];
        head.admit_shift(basis.layout(), key)?;
        if *gap > key.minus(bottom) {
            return Ok(0);
        }
        let shift = key.minus(head.lead);
        self.head_slots.clear();
        for term in head.keys().iter().map(|term| term.plus(shift)).take_while(|term| *term >= bottom) {
            let fresh = self.slots.len() as u32;
            self.head_slots.push(*self.slots.entry(term).or_insert_with(|| {
                self.strays.push((term, fresh));
                fresh
            }));
        }
        self.lanes.grow(self.slots.len());
        let coefficients = &head.coefficients()[..self.head_slots.len()];
        self.lanes.subtract(
            head.factors(basis.field(), values, &mut self.spare),
            &self.head_slots,
            coefficients,
        );
        self.finder.meter.add_terms(basis.field(), coefficients);
        // Over QQ members may scale a row differently, so only the count of terms is the same for all.
        Ok(coefficients.len() as u64 * (HEAD_TERM_COST + values.len() as u64 / 8))
    }
}
