//! Tells a silent rank from a busy one.
//!
//! A thread that does nothing else sends each worker rank's heartbeat. Rank 0 counts only the time in which it
//! listens, so neither a long step of its own nor a suspension of the whole job makes a rank look silent.

use std::time::{Duration, Instant};

/// The beats that a rank must miss.
const BEATS: u32 = 8;
const LONGEST_BEAT: Duration = Duration::from_secs(1);

/// The time between the beats of a rank that may be silent for `patience`.
pub(super) fn interval(patience: Duration) -> Duration {
    (patience / BEATS).min(LONGEST_BEAT)
}

/// What rank 0 has heard of the others.
pub(super) struct Pulses {
    pub patience: Duration,
    listened: Duration,
    last_look: Instant,
    /// When each rank was last heard, by the clock `listened`. Nothing is expected of a `None`.
    heard: Vec<Option<Duration>>,
}

impl Pulses {
    pub fn new(ranks: usize, patience: Duration) -> Self {
        let heard = (0..ranks).map(|rank| (rank > 0).then_some(Duration::ZERO)).collect();
        Self { patience, listened: Duration::ZERO, last_look: Instant::now(), heard }
    }

    pub fn hear(&mut self, rank: usize) {
        self.heard[rank] = self.heard[rank].and(Some(self.listened));
    }

    pub fn excuse(&mut self, rank: usize) {
        self.heard[rank] = None;
    }

    /// The rank that has been silent longest, if that is too long. While a message of `sender` is half
    /// received, no other can be heard.
    pub fn silent(&mut self, sender: Option<usize>) -> Option<usize> {
        let (gap, beat) = (self.last_look.elapsed(), interval(self.patience));
        if gap < beat / 4 {
            return None;
        }
        (self.last_look, self.listened) = (Instant::now(), self.listened + gap.min(beat));
        (0..self.heard.len())
            .filter(|rank| sender.is_some_and(|sender| sender != *rank))
            .for_each(|rank| self.hear(rank));
        let (heard, rank) =
            (0..).zip(&self.heard).filter_map(|(rank, heard)| Some(((*heard)?, rank))).min()?;
        (self.listened - heard > self.patience).then_some(rank)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(pulses: &mut Pulses, seconds: u64, sender: Option<usize>) -> Option<usize> {
        pulses.last_look = Instant::now() - Duration::from_secs(seconds);
        pulses.silent(sender)
    }

    #[test]
    fn only_time_spent_listening_counts() {
        let mut pulses = Pulses::new(4, Duration::from_secs(8));
        pulses.excuse(3);
        for _ in 0..8 {
            assert_eq!(after(&mut pulses, 20, None), None);
            pulses.hear(1);
        }
        assert_eq!(after(&mut pulses, 1, None), Some(2));
        assert_eq!(after(&mut pulses, 1, Some(1)), None);
    }
}
