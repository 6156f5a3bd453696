//! The connections that a server keeps. However many there are, there is room for one more that has a request.

use std::{collections::BTreeMap, net::Shutdown, os::unix::net::UnixStream, sync::Arc, time::Instant};

use parking_lot::Mutex;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use weyl_commands::Failure;

const MOST_WATCHERS: usize = 500;
/// Under `ulimit -v`, this leaves most of the address space to other things than clients' threads.
const SPACE_A_WATCHER: u64 = 8 << 20;

struct Guest {
    stream: Arc<UnixStream>,
    /// When it last had a request answered, or `None` while it waits for the server.
    idle_since: Option<Instant>,
    is_watching: bool,
}

pub struct Seats {
    guests: Mutex<BTreeMap<u64, Guest>>,
    most_watchers: usize,
}

/// One connection's. Dropping it makes room.
pub struct Seat(Arc<Seats>, u64);

impl Seats {
    pub fn new() -> Arc<Self> {
        let limit = getrlimit(Resource::Nofile);
        let raised = setrlimit(Resource::Nofile, Rlimit { current: limit.maximum, ..limit });
        let descriptors = raised.map_or(limit.current, |()| limit.maximum).unwrap_or(u64::MAX);
        // The rest is for other clients, for jobs and for their files.
        let room =
            (descriptors / 2).min(weyl_protocol::address_space().unwrap_or(u64::MAX) / SPACE_A_WATCHER);
        let most_watchers = usize::try_from(room).unwrap_or(usize::MAX).min(MOST_WATCHERS);
        Arc::new(Self { guests: Mutex::default(), most_watchers })
    }

    /// Seats a new connection, if need be in place of the one that has been idle longest.
    pub fn take(self: &Arc<Self>, number: u64, stream: Arc<UnixStream>) -> Seat {
        let mut guests = self.guests.lock();
        if guests.len() >= self.most_watchers + self.most_watchers / 4 {
            let idlest = guests.iter().filter_map(|(number, guest)| Some((guest.idle_since?, *number))).min();
            let evicted = idlest.and_then(|(_, number)| guests.remove(&number));
            drop(evicted.map(|guest| guest.stream.shutdown(Shutdown::Both)));
        }
        guests.insert(number, Guest { stream, idle_since: Some(Instant::now()), is_watching: false });
        Seat(self.clone(), number)
    }
}

impl Seat {
    /// Notes that the server works on a request. Only so many may be to watch a job.
    pub fn occupy(&self, is_watching: bool) -> Result<(), Failure> {
        let (mut guests, most) = (self.0.guests.lock(), self.0.most_watchers);
        if is_watching && guests.values().filter(|guest| guest.is_watching).count() >= most {
            return Err(Failure::Limit(format!(
                "the server already has {most} clients that wait for jobs; try again later"
            )));
        }
        guests.entry(self.1).and_modify(|guest| (guest.idle_since, guest.is_watching) = (None, is_watching));
        Ok(())
    }

    /// Notes that the request is done, and only the client can keep the connection waiting.
    pub fn rest(&self) {
        let mut guests = self.0.guests.lock();
        guests
            .entry(self.1)
            .and_modify(|guest| (guest.idle_since, guest.is_watching) = (Some(Instant::now()), false));
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        self.0.guests.lock().remove(&self.1);
    }
}
