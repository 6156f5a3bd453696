//! A worker's copy of a basis.
//!
//! It packs monomials into the narrowest integers that hold them. When an exponent outgrows the packing,
//! it repacks and repeats the one block, together with every member that shares that block.

use std::sync::Arc;

use parking_lot::Mutex;

use super::{
    halt::Halt,
    packed::{self, Packed},
    room::Room,
};
use crate::{
    Algebra, Block, Control, Crew, Error, Exponent, KernelField, Monomial, Poly, Preference, Result, Sheet,
    Source, Span,
    tuning::{NOTE_SIZE, OWN_LANES},
};

/// A copy of a basis that any number of threads can reduce by while it grows.
pub struct Replica<F: KernelField> {
    algebra: Algebra<F>,
    preference: Preference,
    room: Arc<Room>,
    /// Apart from `packing`, so that adding a sheet never waits for packing.
    stock: Mutex<Stock<F>>,
    packing: Mutex<Packing<F>>,
}

struct Stock<F: KernelField> {
    sheets: Vec<Arc<Sheet<F>>>,
    /// The coefficients that are stored for each element, and for all.
    lengths: Vec<usize>,
    size: usize,
}

struct Packing<F: KernelField> {
    /// The exponents that the layout is known to need.
    needs: Monomial,
    /// Those for which it was made. Threads that overflow together widen only once.
    made_for: Monomial,
    /// The latest snapshot, and the number of sheets in it.
    latest: Option<(Arc<dyn Packed<F>>, usize)>,
}

impl<F: KernelField> Replica<F> {
    /// An empty basis, whose cache of multiples stays within `room`.
    pub fn new(algebra: Algebra<F>, preference: Preference, room: Room) -> Self {
        let needs = Monomial::from_elem(3, algebra.variables());
        let packing = Mutex::new(Packing { made_for: needs.clone(), needs, latest: None });
        let stock = Mutex::new(Stock { sheets: Vec::new(), lengths: Vec::new(), size: 0 });
        Self { algebra, preference, room: Arc::new(room), stock, packing }
    }

    /// The algebra.
    pub fn algebra(&self) -> &Algebra<F> {
        &self.algebra
    }

    /// Appends basis elements, and returns them.
    pub fn extend(&self, sheets: Vec<Arc<Sheet<F>>>) -> Vec<Arc<Sheet<F>>> {
        let first = self.stock.lock().sheets.len();
        self.extend_at(first, sheets);
        self.stock.lock().sheets[first..].to_vec()
    }

    /// Appends those that the copy lacks of the sheets, of which the first has the number `first`.
    pub fn extend_at(&self, first: usize, sheets: Vec<Arc<Sheet<F>>>) {
        let stock = &mut *self.stock.lock();
        for sheet in sheets.into_iter().skip(stock.sheets.len() - first) {
            stock.lengths.extend(sheet.rows.iter().map(Vec::len));
            stock.size += sheet.size();
            stock.sheets.push(self.room.shared(
                stock.sheets.len(),
                sheet.size() * size_of::<F::Elem>(),
                sheet,
            ));
        }
    }

    /// Drops all but the first `sheets`.
    pub fn rewind(&self, sheets: usize) {
        self.packing.lock().latest.take_if(|(_, packed)| *packed > sheets);
        let Stock { sheets: kept, lengths, size } = &mut *self.stock.lock();
        kept.truncate(sheets);
        lengths.truncate(kept.iter().map(|sheet| sheet.rows.len()).sum());
        *size = lengths.iter().sum();
    }

    /// Gives every member of the crew the elements that its first member has.
    pub fn catch_up(&self, crew: &Crew<F>) -> Result<()> {
        let counts = crew.gather(vec![self.stock.lock().sheets.len() as u32])?.concat();
        let mut next = counts.iter().min().map_or(0, |least| *least as usize);
        while next < counts[0] as usize {
            let sheets = crew.broadcast(|| {
                let mut size = 0;
                let fits = |sheet: &&Arc<Sheet<F>>| {
                    size += sheet.size();
                    size - sheet.size() < NOTE_SIZE
                };
                self.stock.lock().sheets[next..].iter().take_while(fits).cloned().collect::<Vec<_>>()
            })?;
            let first = next;
            next += sheets.len();
            self.extend_at(first, sheets);
        }
        Ok(())
    }

    /// The memory that the basis and its cache hold, roughly.
    pub fn bytes(&self) -> u64 {
        self.packing.lock().latest.as_ref().map_or(0, |(packed, _)| packed.bytes())
    }

    /// A guess at the work of reducing each list of sources, and the size of the basis.
    fn costs<'s>(&self, lists: impl Iterator<Item = &'s [Source<F>]>) -> (Vec<u64>, usize) {
        let Stock { lengths, size, .. } = &*self.stock.lock();
        let length = |source: &Source<F>| match source {
            Source::Pair(a, b) => lengths[*a as usize] + lengths[*b as usize],
            Source::Element(element) => lengths[*element as usize],
            Source::Poly(poly) => poly.terms().len(),
        };
        // Sources share most of their columns, and further lanes are cheap.
        let cost = |sources: &[Source<F>]| {
            (sources.iter().map(length).max().unwrap_or(0) + 1) * (sources.len() + 16)
        };
        (lists.map(|sources| cost(sources) as u64).collect(), *size)
    }

    /// The span of each block's full remainders. Every member of the crew gets them all.
    pub fn spans(&self, blocks: &[Block<F>], crew: &Crew<F>, control: &Control) -> Result<Vec<Span<F>>> {
        let (mut costs, size) = self.costs(blocks.iter().map(|block| &block.sources[..]));
        if let Some(works) = blocks.iter().map(|block| block.likely_work).collect::<Option<Vec<_>>>() {
            // The lengths say roughly how large the round is, but little of how its blocks compare.
            let scale = costs.iter().sum::<u64>() as f64 / works.iter().sum::<u64>().max(1) as f64;
            costs = works.into_iter().map(|work| 1 + (work as f64 * scale) as u64).collect();
        }
        crew.deal_and_tell(&costs, size, &|index, crew| {
            self.widening(crew, |packed| packed.span(&blocks[index], crew, control))
        })
    }

    /// The remainder of each source. In a team one member has it, and the others have zero in its place.
    pub fn remainders(
        &self,
        sources: &[Source<F>],
        crew: &Crew<F>,
        control: &Control,
    ) -> Result<Vec<Poly<F>>> {
        let widest = OWN_LANES.min(F::MAX_LANES);
        let lanes = sources.len().div_ceil(sources.len().div_ceil(widest).max(1));
        let passes: Vec<_> = sources.chunks(lanes.max(1)).collect();
        let (costs, size) = self.costs(passes.iter().copied());
        let done = crew.deal(&costs, size, &|index, crew| {
            self.widening(crew, |packed| packed.remainders(passes[index], crew, control))
        })?;
        let zeros = |count| vec![Poly::zero(self.algebra.variables()); count];
        Ok(done
            .into_iter()
            .zip(passes)
            .flat_map(|(polys, pass)| polys.unwrap_or_else(|| zeros(pass.len())))
            .collect())
    }

    /// Runs a task on the latest snapshot, in ever wider layouts until it fits.
    ///
    /// In a team the task must end with an exchange among all members, so that none finishes while another
    /// starts again.
    fn widening<T>(
        &self,
        crew: &Crew<F>,
        task: impl Fn(&dyn Packed<F>) -> std::result::Result<T, Halt>,
    ) -> Result<T> {
        loop {
            if crew.size() > 1 {
                let own = self.packing.lock().needs.clone();
                let (needs, mut packing) = (crew.agree_on(own)?, self.packing.lock());
                if packing.made_for != needs {
                    packing.latest = None;
                }
                packing.needs = needs;
            }
            let (snapshot, made_for) = {
                let mut packing = self.packing.lock();
                (self.snapshot(&mut packing), packing.made_for.clone())
            };
            match snapshot.and_then(|packed| task(&*packed)) {
                Ok(result) => return Ok(result),
                Err(Halt::Failed(Error::Recalled)) => {}
                Err(Halt::Failed(error)) => return Err(error),
                Err(Halt::Widen(needs)) => self.widen(&made_for, &needs)?,
            }
            crew.recall()?;
        }
    }

    fn snapshot(&self, packing: &mut Packing<F>) -> std::result::Result<Arc<dyn Packed<F>>, Halt> {
        let (mut packed, count) = match &packing.latest {
            Some(latest) => latest.clone(),
            None => {
                packing.made_for = packing.needs.clone();
                (packed::narrowest(&self.algebra, self.preference, &self.room, &packing.needs)?, 0)
            }
        };
        let new = self.stock.lock().sheets[count..].to_vec();
        if !new.is_empty() {
            packed = packed.extended(&new)?;
        }
        packing.latest = Some((packed.clone(), count + new.len()));
        Ok(packed)
    }

    fn widen(&self, too_narrow: &Monomial, needs: &[u32]) -> Result<()> {
        if needs.iter().any(|need| *need > u32::from(Exponent::MAX)) {
            return Err(Error::ExponentOverflow);
        }
        let mut packing = self.packing.lock();
        for (known, need) in packing.needs.iter_mut().zip(needs) {
            *known = (*known).max(*need as Exponent);
        }
        if packing.made_for == *too_narrow {
            packing.latest = None;
        }
        Ok(())
    }
}
