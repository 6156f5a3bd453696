//! A worker's copy of a basis.
//!
//! It packs monomials into the narrowest integers that hold them. When an exponent outgrows the packing,
//! it repacks and repeats the one task.

use std::sync::Arc;

use parking_lot::Mutex;
use rayon::prelude::*;

use super::{
    Block, Depth, Halt, Preference, Source, Span,
    snapshot::{self, Packed},
};
use crate::{Algebra, Control, Error, Exponent, KernelField, Monomial, Poly, Result, Sheet};

/// A copy of a basis that any number of threads can reduce by while it grows.
pub struct Replica<F: KernelField> {
    algebra: Algebra<F>,
    preference: Preference,
    cache_bytes: u64,
    /// Apart from `packing`, so that adding a sheet never waits for packing.
    sheets: Mutex<Vec<Arc<Sheet<F>>>>,
    packing: Mutex<Packing<F>>,
}

struct Packing<F: KernelField> {
    /// The exponents that the layout is known to need.
    needs: Monomial,
    /// Counts the layouts, so that threads which overflow together widen only once.
    generation: u32,
    /// The latest snapshot, and the number of sheets in it.
    latest: Option<(Arc<dyn Packed<F>>, usize)>,
}

impl<F: KernelField> Replica<F> {
    /// An empty basis whose cache of multiples holds at most about `cache_bytes`.
    pub fn new(algebra: Algebra<F>, preference: Preference, cache_bytes: u64) -> Self {
        let packing =
            Packing { needs: Monomial::from_elem(3, algebra.variables()), generation: 0, latest: None };
        Self { algebra, preference, cache_bytes, sheets: Mutex::default(), packing: Mutex::new(packing) }
    }

    /// The algebra.
    pub fn algebra(&self) -> &Algebra<F> {
        &self.algebra
    }

    /// Appends basis elements.
    pub fn extend(&self, sheets: impl IntoIterator<Item = Arc<Sheet<F>>>) {
        self.sheets.lock().extend(sheets);
    }

    /// The memory that the packed basis and its cache hold, roughly.
    pub fn bytes(&self) -> u64 {
        self.packing.lock().latest.as_ref().map_or(0, |(packed, _)| packed.bytes())
    }

    /// The span of each block's full remainders, on up to `threads` threads of the current rayon pool.
    pub fn spans(&self, blocks: &[Block<F>], threads: usize, control: &Control) -> Result<Vec<Span<F>>> {
        let span =
            |block| self.widening(|packed| packed.span(block, threads.div_ceil(blocks.len()), control));
        if threads > 1 {
            blocks.par_iter().with_max_len(1).map(span).collect()
        } else {
            blocks.iter().map(span).collect()
        }
    }

    /// The remainder of each source.
    pub fn remainders(
        &self,
        sources: &[Source<F>],
        depth: Depth,
        threads: usize,
        control: &Control,
    ) -> Result<Vec<Poly<F>>> {
        self.widening(|packed| packed.remainders(sources, depth, threads, control))
    }

    /// Runs a task on the latest snapshot, in ever wider layouts until it fits.
    fn widening<T>(&self, task: impl Fn(&dyn Packed<F>) -> std::result::Result<T, Halt>) -> Result<T> {
        loop {
            let (snapshot, generation) = {
                let mut packing = self.packing.lock();
                (self.snapshot(&mut packing), packing.generation)
            };
            match snapshot.and_then(|packed| task(&*packed)) {
                Ok(result) => return Ok(result),
                Err(Halt::Failed(error)) => return Err(error),
                Err(Halt::Widen(needs)) => self.widen(generation, &needs)?,
            }
        }
    }

    fn snapshot(&self, packing: &mut Packing<F>) -> std::result::Result<Arc<dyn Packed<F>>, Halt> {
        let (mut packed, count) = match &packing.latest {
            Some(latest) => latest.clone(),
            None => {
                (snapshot::narrowest(&self.algebra, self.preference, self.cache_bytes, &packing.needs)?, 0)
            }
        };
        let new = self.sheets.lock()[count..].to_vec();
        if !new.is_empty() {
            packed = packed.extended(&new)?;
        }
        packing.latest = Some((packed.clone(), count + new.len()));
        Ok(packed)
    }

    fn widen(&self, generation: u32, needs: &[u32]) -> Result<()> {
        if needs.iter().any(|need| *need > u32::from(Exponent::MAX)) {
            return Err(Error::ExponentOverflow);
        }
        let mut packing = self.packing.lock();
        for (known, need) in packing.needs.iter_mut().zip(needs) {
            *known = (*known).max(*need as Exponent);
        }
        if packing.generation == generation {
            packing.generation += 1;
            packing.latest = None;
        }
        Ok(())
    }
}
