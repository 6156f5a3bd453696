//! Questions, answers and failures as they cross the socket.

use weyl_client::{Error, Outcome, Submission};
use weyl_commands::{Answer, Failure, Format, Grammar, Inputs, Question};

/// The job that a client has sent.
pub fn question(grammar: Grammar, submission: &Submission) -> Result<Question, Failure> {
    grammar.question(&submission.args, &|names| Inputs::supplied(names, &submission.files))
}

/// How a job's end is told to clients.
pub fn outcome(result: Result<(Answer, Format), Failure>) -> Outcome {
    let mut outcome = Outcome::default();
    let ended = result.and_then(|(answer, format)| {
        // The JSON form is there anyway, and `weyl watch` may ask for either.
        let format = if format == Format::Json { Format::Text } else { format };
        let completeness = answer.completeness();
        (outcome.text, outcome.answer) = (Some(answer.to_string(format)), Some(answer.into_json()));
        completeness
    });
    if let Err(failure) = ended {
        (outcome.status, outcome.error) = (failure.status(), Some(failure.message()));
    }
    outcome
}

/// What a failed call to a server means for the command that made it.
pub fn client_failure(error: Error) -> Failure {
    match error {
        Error::Failed { status, message } => Failure::with_status(status, message),
        other => Failure::Other(other.to_string()),
    }
}
