//! The commands that compute: typed arguments in, and an [`Answer`] out. Nothing here touches a terminal,
//! a file, a socket or a process, so every front end can use it.
//!
//! A [`Grammar`] turns words into a [`Question`], which is a [`Command`] with its [`Settings`] and its
//! [`Inputs`]. [`Command::answer`] computes it as a job of the coordinator.
//!
//! # Example
//!
//! ```
//! use weyl_commands::{Grammar, Inputs};
//! use weyl_coordinator::Coordinator;
//! use weyl_protocol::WorkerSettings;
//!
//! let words = ["bfunction", "x^2 + y^3"].map(String::from);
//! let question = Grammar::default().question(&words, &|_| Ok(Inputs::default())).unwrap();
//!
//! let link = weyl_worker::spawn(1, WorkerSettings { threads: 1, memory_limit: None })?;
//! let coordinator = Coordinator::new(Box::new(link));
//! let job = coordinator.job(question.settings.options(), &question.identity);
//! let answer = coordinator.run(async { Ok(question.command.answer(question.inputs, &job).await) }, || Ok(()))?;
//! assert_eq!(answer.unwrap().into_json()["factored"], "(s + 5/6)*(s + 1)*(s + 7/6)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod arguments;
pub mod catalog;
mod command;
mod compute;
mod failure;
mod grammar;
mod inputs;
mod question;
mod settings;
pub mod units;

pub use answer::{Answer, Format, allow_writers};
pub use arguments::problem::ideal_of;
pub use command::{Answering, Command};
pub use failure::Failure;
pub use grammar::Grammar;
pub use inputs::{Inputs, shown_name};
pub use question::Question;
pub use settings::Settings;
