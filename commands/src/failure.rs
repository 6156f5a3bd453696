//! How a command fails, and the exit status of each way.

use std::fmt;

use weyl_coordinator::Error;
use weyl_engine::Error as EngineError;

/// Why a command has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Bad input, with a message that already says where.
    Placed(String),
    /// Other bad input.
    BadInput(String),
    /// A limit was reached.
    Limit(String),
    /// The user stopped it.
    Interrupted,
    /// A bug, or a failure of the system.
    Other(String),
}

impl Failure {
    /// The failure that a server or a batch reports by its status.
    pub fn with_status(status: i32, message: String) -> Self {
        match status {
            2 => Self::BadInput(message),
            3 => Self::Limit(message),
            130 => Self::Interrupted,
            _ => Self::Other(message),
        }
    }

    /// The cause, in words.
    pub fn message(&self) -> String {
        match self {
            Self::Placed(message) | Self::BadInput(message) | Self::Limit(message) | Self::Other(message) => {
                message.trim_end().into()
            }
            Self::Interrupted => "interrupted".into(),
        }
    }

    /// The exit status.
    pub fn status(&self) -> i32 {
        match self {
            Self::Placed(_) | Self::BadInput(_) => 2,
            Self::Limit(_) => 3,
            Self::Interrupted => 130,
            Self::Other(_) => 1,
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", if matches!(self, Self::Placed(_)) { "" } else { "weyl: " }, self.message())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Refused(why) => Self::BadInput(why),
            Error::Interrupted => Self::Interrupted,
            Error::TimeLimit
            | Error::Limit(_)
            | Error::Engine(
                EngineError::OutOfMemory | EngineError::ExponentOverflow | EngineError::MonomialTooWide,
            ) => Self::Limit(error.to_string()),
            Error::Engine(_) | Error::Broken(_) => Self::Other(error.to_string()),
        }
    }
}

impl From<weyl_syntax::InputError> for Failure {
    fn from(error: weyl_syntax::InputError) -> Self {
        Self::Placed(error.to_string())
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        // The user typed a dash where `Grammar::matches` put a minus sign.
        Self::Placed(error.to_string().replace("'−", "'-"))
    }
}
