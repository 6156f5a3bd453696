//! Submits jobs to a running `weyl serve`. Unlike weyl's other crates, this one keeps working in later
//! releases.
//!
//! A job is a [`Submission`]: a command line of `weyl`, with the text of the files that it names. A
//! [`Client`] queues it and gets a [`JobId`], with which any client can watch it, wait for it or cancel it.
//! It ends in an [`Outcome`], whose answer is the object that `--json` prints. [`Request`] and [`Response`]
//! are the lines on the socket, which only a server needs.
//!
//! # Example
//!
//! `socket` is the path given to `weyl serve --socket`. `examples/submit.rs` in the repository is a whole
//! program.
//!
//! ```
//! # // A stand-in for the server, which expects these two requests.
//! # use std::io::{BufRead, BufReader, Write};
//! # let directory = tempfile::tempdir()?;
//! # let socket = directory.path().join("weyl.socket");
//! # let listener = std::os::unix::net::UnixListener::bind(&socket)?;
//! # let dialogue = [
//! #     (
//! #         r#"{"request":"submit","args":["bfunction","x^2 + y^3"],"files":{}}"#,
//! #         r#"{"response":"accepted","id":1}"#,
//! #     ),
//! #     (
//! #         r#"{"request":"watch","id":1}"#,
//! #         r#"{"response":"ended","status":0,"answer":{"roots":{"-5/6":1,"-1":1,"-7/6":1}}}"#,
//! #     ),
//! # ];
//! # std::thread::spawn(move || {
//! #     for (request, response) in dialogue {
//! #         let (stream, _) = listener.accept().unwrap();
//! #         assert_eq!(BufReader::new(&stream).lines().next().unwrap().unwrap(), request);
//! #         (&stream).write_all(format!("{response}\n").as_bytes()).unwrap();
//! #     }
//! # });
//! use weyl_client::{Client, Submission};
//!
//! let client = Client::new(socket);
//! let id = client.submit(Submission::new(["bfunction", "x^2 + y^3"]))?;
//! let answer = client.wait(id)?.into_answer()?;
//! assert_eq!(answer["roots"]["-5/6"], 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod message;

use std::{
    io::{self, BufRead, BufReader, ErrorKind, Write},
    os::{fd::OwnedFd, unix::net::UnixStream},
    path::PathBuf,
    time::Duration,
};

use socket2::{Domain, SockAddr, Socket, Type};

pub use message::{JobId, Outcome, Request, Response, State, Status, Submission};

const PATIENCE: Duration = Duration::from_secs(20);

/// Why a call gave no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The server cannot be reached, went away, or is silent.
    #[error("cannot reach the server at {}: {}", .0.display(), .1)]
    Connection(PathBuf, #[source] io::Error),
    /// The server refused the request, or the job failed.
    #[error("{message}")]
    Failed {
        /// The exit status that `weyl` would give: 2 bad input, 3 a limit, 130 cancelled, 1 anything else.
        status: i32,
        /// The cause.
        message: String,
    },
}

/// The address of a server. Each call makes a connection of its own.
#[derive(Clone, Debug)]
pub struct Client {
    socket: PathBuf,
    patience: Duration,
}

impl Client {
    /// A client of the server that listens on this Unix socket.
    pub fn new(socket: impl Into<PathBuf>) -> Self {
        Self { socket: socket.into(), patience: PATIENCE }
    }

    /// Sets how long the server may be silent before a call fails, by default 20 seconds. One that is at work on
    /// a job, or is saving, is not silent.
    pub fn with_patience(self, patience: Duration) -> Self {
        Self { patience: patience.max(Duration::from_millis(1)), ..self }
    }

    fn connect(&self) -> io::Result<UnixStream> {
        let (socket, address) =
            (Socket::new(Domain::UNIX, Type::STREAM, None)?, SockAddr::unix(&self.socket)?);
        // The second also bounds the wait for room in the server's backlog.
        socket.set_read_timeout(Some(self.patience))?;
        socket.set_write_timeout(Some(self.patience))?;
        socket.connect(&address).map(|()| OwnedFd::from(socket).into())
    }

    /// Queues a job. Once this returns, the job survives a restart of the server.
    pub fn submit(&self, submission: Submission) -> Result<JobId, Error> {
        self.call(&Request::Submit(submission), |response| match response {
            Response::Accepted { id } => Some(id),
            _ => None,
        })
    }

    /// Waits for a job to end.
    pub fn wait(&self, id: JobId) -> Result<Outcome, Error> {
        self.watch(id, |_| {})
    }

    /// Waits for a job to end, and shows its status to `progress` a few times a second.
    pub fn watch(&self, id: JobId, mut progress: impl FnMut(&Status)) -> Result<Outcome, Error> {
        self.call(&Request::Watch { id }, |response| {
            match response {
                Response::Ended(outcome) => return Some(outcome),
                Response::Progress(status) => progress(&status),
                _ => {}
            }
            None
        })
    }

    /// The jobs that wait or run, and the hundred that ended last.
    pub fn list(&self) -> Result<Vec<Status>, Error> {
        self.call(&Request::List, |response| match response {
            Response::Jobs { jobs } => Some(jobs),
            _ => None,
        })
    }

    /// Ends a job that waits or runs.
    pub fn cancel(&self, id: JobId) -> Result<(), Error> {
        self.call(&Request::Cancel { id }, |response| matches!(response, Response::Done).then_some(()))
    }

    /// Stops the server, and returns once its running jobs are saved. They go on at its next start.
    pub fn stop(&self) -> Result<(), Error> {
        self.call(&Request::Stop, |response| matches!(response, Response::Done).then_some(()))
    }

    /// Sends a request, and reads responses until `take` has what it wants.
    fn call<T>(&self, request: &Request, mut take: impl FnMut(Response) -> Option<T>) -> Result<T, Error> {
        let broken = |mut error: io::Error| {
            if error.kind() == ErrorKind::WouldBlock {
                let why = format!("it has been silent for {:?}, and may be suspended", self.patience);
                error = io::Error::new(ErrorKind::TimedOut, why);
            }
            Error::Connection(self.socket.clone(), error)
        };
        let mut stream = self.connect().map_err(broken)?;
        let line = serde_json::to_string(request).map_err(|error| broken(error.into()))? + "\n";
        // A server that refuses closes early, and its reason is the better error.
        let sent = stream.write_all(line.as_bytes());
        for line in BufReader::new(stream).lines() {
            match serde_json::from_str(&line.map_err(broken)?).map_err(|error| broken(error.into()))? {
                Response::Refused { status, error } => return Err(Error::Failed { status, message: error }),
                response => {
                    if let Some(result) = take(response) {
                        return Ok(result);
                    }
                }
            }
        }
        Err(broken(sent.err().unwrap_or_else(|| io::Error::other("it closed the connection"))))
    }
}

impl Outcome {
    /// The answer, or the job's failure as an error.
    pub fn into_answer(self) -> Result<serde_json::Value, Error> {
        self.answer
            .filter(|_| self.status == 0)
            .ok_or(Error::Failed { status: self.status, message: self.error.unwrap_or_default() })
    }
}
