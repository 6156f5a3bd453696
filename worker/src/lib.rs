//! A worker keeps copies of bases and reduces what it is sent: Leykin's algorithm 46.
//!
//! One thread takes requests in order. It applies updates at once and hands tasks to a rayon pool,
//! whose threads share the copies and send the replies.

mod task;

use std::{
    io,
    sync::{Arc, Weak},
    time::Duration,
};

use crossbeam::channel::RecvTimeoutError;
use rustc_hash::FxHashMap;
use weyl_engine::{Control, Error, PrimeField, Rationals, Replica};
use weyl_protocol::{
    ChannelLink, Command, Fault, Port, Reply, Request, SessionId, TaskId, Wire, WorkerSettings,
    resident_bytes,
};

/// The most that the cache of multiples of one basis holds.
const CACHE_BYTES: u64 = 320 << 20;
/// How often memory is compared with its limit.
const MEMORY_CHECK: Duration = Duration::from_millis(10);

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

type Replicas<F> = FxHashMap<SessionId, Arc<Replica<F>>>;

struct Worker<'a> {
    port: &'a Port,
    settings: WorkerSettings,
    pool: rayon::ThreadPool,
    /// The control of every task that may still run.
    controls: FxHashMap<TaskId, Weak<Control>>,
}

impl<'a> Worker<'a> {
    fn new(port: &'a Port, settings: WorkerSettings) -> Result<Self, Fault> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(settings.threads)
            .thread_name(|i| format!("reduce-{i}"));
        let pool = pool
            .build()
            .map_err(|e| Fault::Broken(format!("cannot start {} threads: {e}", settings.threads)))?;
        Ok(Self { port, settings, pool, controls: FxHashMap::default() })
    }

    fn run(mut self) -> Result<(), Fault> {
        let (mut modular, mut exact) = (Replicas::<PrimeField>::default(), Replicas::<Rationals>::default());
        let patience = if self.settings.memory_limit.is_some() { MEMORY_CHECK } else { Duration::MAX };
        loop {
            match self.port.requests.recv_timeout(patience) {
                Ok(Request::Modular(session, command)) => self.obey(&mut modular, session, command)?,
                Ok(Request::Exact(session, command)) => self.obey(&mut exact, session, command)?,
                Ok(Request::Cancel(task)) => {
                    self.controls.get(&task).and_then(Weak::upgrade).iter().for_each(|c| c.cancel())
                }
                Ok(Request::Close(session)) => drop((modular.remove(&session), exact.remove(&session))),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            if self
                .settings
                .memory_limit
                .is_some_and(|limit| resident_bytes().is_some_and(|used| used > limit))
            {
                return Err(Error::OutOfMemory.into());
            }
        }
    }

    fn obey<F: Wire>(
        &mut self,
        replicas: &mut Replicas<F>,
        session: SessionId,
        command: Command<F>,
    ) -> Result<(), Fault> {
        let unknown = || Fault::Broken(format!("basis {session} was never opened"));
        match command {
            Command::Open(algebra, preference) => {
                let cache_bytes =
                    self.settings.memory_limit.map_or(CACHE_BYTES, |limit| CACHE_BYTES.min(limit / 4));
                replicas.insert(session, Arc::new(Replica::new(algebra, preference, cache_bytes)));
            }
            Command::Extend(sheets) => replicas.get(&session).ok_or_else(unknown)?.extend(sheets),
            Command::Start { id, threads, budget, task } => {
                let replica = replicas.get(&session).ok_or_else(unknown)?.clone();
                let control = Arc::new(Control::with_budget(budget));
                self.controls.retain(|_, control| control.strong_count() > 0);
                self.controls.insert(id, Arc::downgrade(&control));
                let (worker, replies) = (self.port.worker, self.port.replies.clone());
                self.pool.spawn_fifo(move || {
                    // The coordinator may have gone while the task ran.
                    let _ = replies.send((worker, task::answer(id, task, &replica, threads, &control)));
                });
            }
        }
        Ok(())
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.controls.values().filter_map(Weak::upgrade).for_each(|control| control.cancel());
    }
}
