//! A round in pieces, so that a checkpoint can hold the part that is done.
//!
//! A piece takes the next blocks, the last perhaps in part, up to some number of lanes. The spans that result
//! are those of the whole round, wherever it was cut.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Block, Control, Crew, Field, KernelField, Replica, Result, Span, lanes::LINE};

/// The spans of the first blocks of a round. Some may be incomplete.
pub type Begun<F> = Vec<Arc<Span<F>>>;

/// How a run's rounds are cut, and what is done of the present one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Pieces<F: Field> {
    begun: Begun<F>,
    /// The work units that a piece should take.
    pace: u64,
    /// The lanes that would, by the last piece.
    lanes: usize,
    /// The most lanes in the next piece, however narrow its passes. It doubles with each cut.
    ramp: usize,
}

/// Whole rounds.
impl<F: Field> Default for Pieces<F> {
    fn default() -> Self {
        Self { begun: Vec::new(), pace: u64::MAX, lanes: usize::MAX, ramp: usize::MAX }
    }
}

impl<F: KernelField> Pieces<F> {
    /// Pieces of about `pace` work units.
    pub fn of(pace: u64) -> Self {
        Self { pace, ..Self::default() }
    }

    /// The same for a run that goes on from here. Its last piece may have outlasted the whole allocation, so
    /// it starts with the smallest.
    pub fn resuming(self, begun: Begun<F>) -> Self {
        Self { begun, ramp: LINE.min(F::MAX_LANES), ..self }
    }

    /// What is done of the present round.
    pub fn begun(&self) -> &Begun<F> {
        &self.begun
    }

    /// Does the next piece. Gives the span of each block if that ends the round. A failure changes nothing.
    pub(crate) fn advance(
        &mut self,
        blocks: Vec<Block<F>>,
        replica: &Replica<F>,
        crew: &Crew<F>,
        control: &Control,
    ) -> Result<Option<Vec<Span<F>>>> {
        // Fewer would leave threads idle, or passes narrow.
        let least = F::MAX_LANES * crew.all_threads().iter().sum::<usize>();
        let (count, most_lanes) = (blocks.len(), self.lanes.max(least).min(self.ramp));
        let (mut places, mut piece, mut lanes) = (Vec::new(), Vec::new(), 0);
        for (place, block) in blocks.into_iter().enumerate() {
            let begun = self.begun.get(place).cloned();
            if lanes < most_lanes && !begun.as_ref().is_some_and(|span| span.is_whole) {
                let block = Block { begun, most_lanes, ..block };
                lanes += block.likely_lanes(replica.algebra().field()).min(most_lanes);
                places.push(place);
                piece.push(block);
            }
        }
        let spans = replica.spans(&piece, crew, control)?;
        drop(piece);
        let work = spans.iter().map(|span| span.work).sum::<u64>().max(1);
        self.lanes =
            (lanes as u128 * u128::from(self.pace) / u128::from(work)).try_into().unwrap_or(usize::MAX);
        for (place, span) in places.into_iter().zip(spans) {
            match self.begun.get_mut(place) {
                Some(begun) => *begun = Arc::new(Span { work: begun.work + span.work, ..span }),
                None => self.begun.push(Arc::new(span)),
            }
        }
        if self.begun.len() == count && self.begun.iter().all(|span| span.is_whole) {
            return Ok(Some(self.begun.drain(..).map(Arc::unwrap_or_clone).collect()));
        }
        self.ramp = self.ramp.saturating_mul(2);
        Ok(None)
    }
}
