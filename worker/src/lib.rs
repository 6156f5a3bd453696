//! A worker keeps copies of bases and reduces what it is sent: Leykin's algorithm 46.
//!
//! [`spawn`] starts workers in this process, and gives the link to them. Under MPI each worker rank calls
//! [`serve`] on its port instead. Either way, one thread takes requests in order. It applies updates at
//! once and hands tasks to a rayon pool, whose threads share the copies and send the replies. A task that
//! fails, even by a panic, fails alone. The workers of a team get the same task, and share it by notes.
//!
//! # Example
//!
//! What a coordinator sends to have x² reduced by x - 3.
//!
//! ```
//! use std::{sync::Arc, time::Duration};
//!
//! use weyl_engine::{Algebra, Order, Preference, PrimeField, Sheet, Source};
//! use weyl_protocol::{Command, Link, Opening, Outcome, Reply, Task, Wire, WorkerSettings};
//!
//! let field = PrimeField::new(101).unwrap();
//! let ring = Algebra::commutative(field, Order::degrevlex(1));
//! let x = ring.variable(0);
//! let element = Sheet::single(field, &ring.sub(&x, &ring.constant(3)));
//! let task = Task::Remainders(vec![Source::Poly(Arc::new(ring.mul(&x, &x)?))]);
//!
//! let mut link = weyl_worker::spawn(1, WorkerSettings { threads: 1, memory_limit: None })?;
//! let (worker, session) = (0, 7);
//! let opening = Opening { preference: Preference::Oldest, memory_limit: None, is_eager: false };
//! for command in [
//!     Command::Open(ring.clone(), opening),
//!     Command::Extend(0, vec![Arc::new(element)]),
//!     Command::Start { id: 1, threads: 1, team: None, budget: u64::MAX, task },
//! ] {
//!     link.send(worker, PrimeField::request(session, command))?;
//! }
//!
//! let Some((_, Reply::Done { id: 1, result, .. })) = link.receive(Duration::from_secs(60))? else {
//!     panic!("every task is answered");
//! };
//! assert_eq!(PrimeField::outcome(result)?, Outcome::Polys(vec![ring.constant(9)]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod task;
mod team;
mod worker;

use std::{io, sync::Arc};

use weyl_engine::Commons;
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
    serve_with(port, settings, None);
}

/// As [`serve`], for one of many workers in a process that keep one copy of what they all hold.
pub fn serve_with(port: Port, settings: WorkerSettings, commons: Option<Arc<Commons>>) {
    if let Err(fault) = Worker::new(&port, settings, commons).and_then(Worker::run) {
        port.post.reply(Reply::Lost(fault));
        port.requests.iter().for_each(drop);
    }
}
