//! Shows how a basis is found, as in chapter 4 of Nakayama's thesis.
//!
//! [`page`] draws a run from the coordinator's recording, with a [`Film`] of its steps if they are few.
//! [`converse`] lets a user choose the steps.

mod dialogue;
mod film;
mod report;
mod stepper;
mod words;

pub use dialogue::{Console, Reached, converse};
pub use film::Film;
pub use report::{Subject, page};
