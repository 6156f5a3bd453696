//! One job of a server, from its record to its result.

use std::time::Duration;

use weyl_client::{JobId, Submission};
use weyl_commands::{Failure, Grammar, Inputs, Question, Settings};

use super::board::Board;
use crate::{
    outcome::{self, Ending},
    progress::Progress,
    saver::{Place, Saving},
    scheduler::Seat,
};

/// A job is given up when the server has died this often under it, with no new checkpoint between.
const MOST_DEATHS: u64 = 2;
/// After one death a job is saved this soon, which shows that it gets on.
const PROOF_OF_PROGRESS: Duration = Duration::from_millis(200);

/// The job that a client has sent.
pub fn question(grammar: Grammar, submission: &Submission) -> Result<Question, Failure> {
    grammar.question(&submission.args, &|names| Inputs::supplied(names, &submission.files))
}

/// Does a job. It has no outcome if the server stops first.
pub fn perform(
    id: JobId,
    seat: &Seat,
    board: &Board,
    grammar: Grammar,
    defaults: &Settings,
) -> Option<Ending> {
    let store = &board.store;
    let read =
        store.submission(id).and_then(|submission| Ok((question(grammar, &submission)?, submission.args)));
    let (mut question, args) = match read {
        Ok(read) => read,
        Err(failure) => return Some(outcome::failed(failure)),
    };
    question.settings.default_to(defaults);
    let (key, deaths, every) = (question.key(), store.starts(id), seat.checkpoint_every());
    let outcome = if deaths < MOST_DEATHS {
        store.note_starts(id, deaths + 1);
        let first = if deaths > 0 { every.min(PROOF_OF_PROGRESS) } else { every };
        let saving = Saving { place: Place::Scratch(store.checkpoint(id, &key).into()), first, every };
        let mut is_suspect = deaths > 0;
        let watch = |progress: Progress| {
            board.note_progress(id, progress.to_string());
            if progress.saves > 0 && std::mem::take(&mut is_suspect) {
                store.note_starts(id, 1);
            }
        };
        seat.execute(question, args, Some(saving), true, watch)
    } else {
        let why = "the server has crashed twice while this job ran and made no progress, so it is not taken up again";
        Some(outcome::failed(Failure::Other(why.into())))
    };
    let mut outcome = outcome?;
    if matches!(outcome.status, 1 | 3) && store.bequeath(id, &key) {
        outcome
            .error
            .get_or_insert_default()
            .push_str("; the same job, submitted again, resumes from its checkpoint");
    }
    Some(outcome)
}
