//! Talks to one client. Whatever it does costs it only its own connection.

use std::{
    io::{self, BufRead, BufReader, BufWriter, Read, Write},
    os::unix::net::{UnixListener, UnixStream},
    sync::Arc,
    thread,
    time::Duration,
};

use weyl_client::{JobId, Request, Response};
use weyl_commands::{Failure, Grammar};

use super::{
    board::{Board, Json},
    job::question,
    seats::{Seat, Seats},
};
use crate::process::spawn;

const MAX_REQUEST_BYTES: usize = 4 * weyl_syntax::MAX_FILE_BYTES;
/// A client that neither sends nor reads for this long is dropped.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn accept_all(listener: &UnixListener, board: &Arc<Board>, grammar: Grammar, settings: Arc<str>) {
    let seats = Seats::new();
    for (number, stream) in (0..).zip(listener.incoming()) {
        let Ok(stream) = stream.map(Arc::new) else {
            // Out of descriptors, most likely; others will close.
            thread::sleep(Duration::from_millis(50));
            continue;
        };
        let (board, settings, seat) = (board.clone(), settings.clone(), seats.take(number, stream.clone()));
        let talk = move || {
            converse(&stream, &seat, &board, grammar, &settings)
                .unwrap_or_else(|error| tracing::debug!(%error, "a client has gone"));
        };
        spawn(talk).unwrap_or_else(|failure| tracing::warn!("cannot serve a client: {}", failure.message()));
    }
}

fn respond(stream: &UnixStream, response: Result<Response, Failure>) -> io::Result<()> {
    let response = response
        .unwrap_or_else(|failure| Response::Refused { status: failure.status(), error: failure.message() });
    let mut out = BufWriter::new(stream);
    serde_json::to_writer(&mut out, &response)?;
    out.write_all(b"\n").and_then(|()| out.flush())
}

/// [`Response::Ended`] from the JSON of an outcome, which may be too large to hold for each client.
fn respond_with_outcome(stream: &UnixStream, mut outcome: impl Read) -> io::Result<()> {
    let mut out = BufWriter::new(stream);
    outcome.read_exact(&mut [b'{'])?;
    io::copy(&mut br#"{"response":"ended","#.chain(outcome).chain(&b"\n"[..]), &mut out)?;
    out.flush()
}

/// Reports a job's progress until it has ended.
fn watch(stream: &UnixStream, board: &Board, id: JobId) -> io::Result<Result<Json, Failure>> {
    loop {
        match board.poll(id).transpose() {
            Some(ended) => return Ok(ended),
            None => respond(stream, Ok(Response::Progress(board.status(id))))?,
        }
    }
}

fn converse(
    stream: &UnixStream,
    seat: &Seat,
    board: &Board,
    grammar: Grammar,
    settings: &str,
) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let mut reader = BufReader::new(stream);
    loop {
        let mut line = Vec::new();
        match reader.by_ref().take(MAX_REQUEST_BYTES as u64).read_until(b'\n', &mut line)? {
            0 => return Ok(()),
            MAX_REQUEST_BYTES => {
                return respond(
                    stream,
                    Err(Failure::BadInput(format!(
                        "a request is longer than {} MiB",
                        MAX_REQUEST_BYTES >> 20
                    ))),
                );
            }
            _ => {}
        }
        let request = serde_json::from_slice(&line);
        let response = match request {
            _ if let Err(refusal) = seat.occupy(matches!(request, Ok(Request::Watch { .. }))) => Err(refusal),
            Ok(Request::Submit(job)) => question(grammar, &job)
                .and_then(|_| board.submit(&job, settings))
                .map(|id| Response::Accepted { id }),
            Ok(Request::Watch { id }) => match watch(stream, board, id)? {
                Ok(outcome) => {
                    seat.rest();
                    respond_with_outcome(stream, outcome)?;
                    continue;
                }
                Err(failure) => Err(failure),
            },
            Ok(Request::List) => Ok(Response::Jobs { jobs: board.list() }),
            Ok(Request::Cancel { id }) => board.cancel(id).map(|()| Response::Done),
            // JSON may begin with spaces, so they are signs of life that every client can read.
            Ok(Request::Stop) => {
                return board.stop(|| drop({ stream }.write(b" ")), || respond(stream, Ok(Response::Done)));
            }
            Ok(_) => Err(Failure::BadInput("this server does not know that request".into())),
            Err(error) => Err(Failure::BadInput(format!("malformed request: {error}"))),
        };
        seat.rest();
        respond(stream, response)?;
    }
}
