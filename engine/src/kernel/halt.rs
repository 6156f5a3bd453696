//! How a pass ends early.

use crate::Error;

/// Why the packed kernel stopped.
pub(super) enum Halt {
    /// The layout must hold these exponents.
    Widen(Vec<u32>),
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}
