//! Why a job ends without a result.

use serde::{Deserialize, Serialize};
use weyl_protocol::{Fault, LinkError};

/// The result of a job.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a job ended without a result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
pub enum Error {
    /// The question has no meaning, or no answer, for this input.
    #[error("{0}")]
    Refused(String),
    /// The engine stopped.
    #[error(transparent)]
    Engine(#[from] weyl_engine::Error),
    /// The job ran out of time.
    #[error("the time limit was reached")]
    TimeLimit,
    /// A search gave up at a limit that the user can raise.
    #[error("{0}")]
    Limit(String),
    /// The user stopped the job.
    #[error("interrupted")]
    Interrupted,
    /// A bug, or a failure of the system.
    #[error("{0}")]
    Broken(String),
}

impl Error {
    /// The prime divides a denominator, or gives another result than almost all primes do.
    pub const UNLUCKY: Self = Self::Engine(weyl_engine::Error::UnluckyPrime);

    /// The work budget of a [`Scope`](crate::Scope) is spent.
    pub const OVER_BUDGET: Self = Self::Engine(weyl_engine::Error::OverBudget);

    pub(crate) fn from_worker(worker: usize, fault: Fault) -> Self {
        match fault {
            Fault::Engine(error) => Self::Engine(error),
            Fault::Broken(why) => Self::Broken(format!("worker {}: {why}", worker + 1)),
        }
    }
}

impl From<LinkError> for Error {
    fn from(error: LinkError) -> Self {
        if error == LinkError::Interrupted { Self::Interrupted } else { Self::Broken(error.to_string()) }
    }
}
