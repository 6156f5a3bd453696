//! Talks to one client. Whatever it does costs it only its own connection.

use std::{
    io::{self, BufRead, BufReader, BufWriter, Read, Write},
    os::unix::net::{UnixListener, UnixStream},
    sync::Arc,
    thread,
    time::Duration,
};

use weyl_client::{Request, Response};
use weyl_commands::{Failure, Grammar};

use super::{board::Board, wire};

const MAX_CLIENTS: usize = 500;
const MAX_REQUEST_BYTES: usize = 4 * weyl_syntax::MAX_FILE_BYTES;
/// A client that neither sends nor reads for this long is dropped.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn accept_all(listener: &UnixListener, board: &Arc<Board>, grammar: Grammar) {
    let seats = Arc::new(());
    for stream in listener.incoming() {
        let Ok(stream) = stream else {
            // Out of descriptors, most likely; others will close.
            thread::sleep(Duration::from_millis(50));
            continue;
        };
        if Arc::strong_count(&seats) > MAX_CLIENTS {
            let _ = respond(
                &stream,
                Err(Failure::Limit(format!("the server already has {MAX_CLIENTS} clients; try again later"))),
            );
            continue;
        }
        let (board, seat) = (board.clone(), seats.clone());
        let talk = move || {
            converse(&stream, &board, grammar)
                .unwrap_or_else(|error| tracing::debug!(%error, "a client has gone"));
            drop(seat);
        };
        thread::Builder::new()
            .spawn(talk)
            .map(drop)
            .unwrap_or_else(|error| tracing::warn!(%error, "cannot serve a client"));
    }
}

fn respond(stream: &UnixStream, response: Result<Response, Failure>) -> io::Result<()> {
    let response = response
        .unwrap_or_else(|failure| Response::Refused { status: failure.status(), error: failure.message() });
    let mut out = BufWriter::new(stream);
    serde_json::to_writer(&mut out, &response)?;
    out.write_all(b"\n").and_then(|()| out.flush())
}

fn converse(stream: &UnixStream, board: &Board, grammar: Grammar) -> io::Result<()> {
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
        let response = match serde_json::from_slice(&line) {
            Ok(Request::Submit(job)) => wire::question(grammar, &job)
                .and_then(|_| board.submit(&job))
                .map(|id| Response::Accepted { id }),
            Ok(Request::Watch { id }) => loop {
                match board.poll(id) {
                    progress @ Ok(Response::Progress(_)) => respond(stream, progress)?,
                    last => break last,
                }
            },
            Ok(Request::List) => Ok(Response::Jobs { jobs: board.list() }),
            Ok(Request::Cancel { id }) => board.cancel(id).map(|()| Response::Done),
            Ok(Request::Stop) => return board.stop(|| respond(stream, Ok(Response::Done))),
            Ok(_) => Err(Failure::BadInput("this server does not know that request".into())),
            Err(error) => Err(Failure::BadInput(format!("malformed request: {error}"))),
        };
        respond(stream, response)?;
    }
}
