//! Answers and failures as they cross a socket.

use weyl_client::{Error, Outcome};
use weyl_commands::{Answer, Failure, Format};

/// How a job's end is told. With a format, its answer has a text form too.
pub(crate) fn of(result: Result<(Answer, Option<Format>), Failure>) -> Outcome {
    let mut outcome = Outcome::default();
    let ended = result.and_then(|(answer, format)| {
        // The JSON form is there anyway, and `weyl watch` may ask for either.
        let text =
            format.map(|format| answer.to_string(if format == Format::Json { Format::Text } else { format }));
        let completeness = answer.completeness();
        (outcome.text, outcome.answer) = (text, Some(answer.into_json()));
        completeness
    });
    if let Err(failure) = ended {
        (outcome.status, outcome.error) = (failure.status(), Some(failure.message()));
    }
    outcome
}

pub(crate) fn failed(failure: Failure) -> Outcome {
    of(Err(failure))
}

/// What a failed call to a server means for the command that made it.
pub fn client_failure(error: Error) -> Failure {
    match error {
        Error::Failed { status, message } => Failure::with_status(status, message),
        other => Failure::Other(other.to_string()),
    }
}
