//! A worker keeps copies of bases and reduces what it is sent: Leykin's algorithm 46.
//!
//! One thread takes requests in order. It applies updates at once and hands tasks to a rayon pool,
//! whose threads share the copies and send the replies.

mod task;
mod worker;

use std::io;

use weyl_protocol::{ChannelLink, Port, Reply, WorkerSettings};

use worker::Worker;

/// Starts workers on threads of this process. They end when the link is dropped.
pub fn spawn(workers: usize, settings: WorkerSettings) -> io::Result<ChannelLink> {
    let (link, ports) = ChannelLink::new(workers, settings.threads);
    for port in ports {
        std::thread::Builder::new().name("worker".into()).spawn(move || serve(port, settings))?;
    }
    Ok(link)
}

/// Serves requests until the coordinator's end of the port closes.
pub fn serve(port: Port, settings: WorkerSettings) {
    if let Err(fault) = Worker::new(&port, settings).and_then(Worker::run) {
        // If nobody listens any more, nobody needs to know.
        let _ = port.replies.send((port.worker, Reply::Lost(fault)));
        port.requests.iter().for_each(drop);
    }
}
