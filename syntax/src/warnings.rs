//! Doubts about input that was read all the same.

use std::sync::{Arc, Mutex, PoisonError};

use crate::limits::MOST_WARNINGS;

/// A list of warnings. Its clones are the same list, so it can be shown while the job still runs.
#[derive(Clone, Debug, Default)]
pub struct Warnings(Arc<Mutex<Vec<String>>>);

impl Warnings {
    /// Adds one, unless it is there.
    pub fn add(&self, warning: impl Into<String>) {
        let (mut list, warning) = (self.0.lock().unwrap_or_else(PoisonError::into_inner), warning.into());
        if list.len() < MOST_WARNINGS && !list.contains(&warning) {
            list.push(warning);
        }
    }

    /// All so far, oldest first.
    pub fn list(&self) -> Vec<String> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
