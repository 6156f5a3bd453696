//! How a command fails, and the exit status of each way.

use std::fmt;

use weyl_coordinator::Error;
use weyl_engine::Error as EngineError;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Bad input, with a message that already says where.
    Placed(String),
    BadInput(String),
    Limit(String),
    Interrupted,
    Other(String),
}

impl Failure {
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
        match self {
            Self::Placed(message) => write!(out, "{}", message.trim_end()),
            Self::BadInput(message) | Self::Limit(message) | Self::Other(message) => {
                write!(out, "weyl: {message}")
            }
            Self::Interrupted => write!(out, "weyl: interrupted"),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Refused(why) => Self::BadInput(why),
            Error::Interrupted => Self::Interrupted,
            Error::TimeLimit
            | Error::Engine(
                EngineError::OutOfMemory | EngineError::ExponentOverflow | EngineError::MonomialTooWide,
            ) => Self::Limit(error.to_string()),
            Error::Engine(_) | Error::Broken(_) => Self::Other(error.to_string()),
        }
    }
}

impl From<weyl_protocol::LinkError> for Failure {
    fn from(error: weyl_protocol::LinkError) -> Self {
        Self::Other(error.to_string())
    }
}

impl From<weyl_syntax::InputError> for Failure {
    fn from(error: weyl_syntax::InputError) -> Self {
        Self::Placed(error.to_string())
    }
}

impl From<clap::Error> for Failure {
    fn from(error: clap::Error) -> Self {
        Self::Placed(error.to_string())
    }
}
