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
use weyl_engine::{Control, PrimeField, Rationals, Replica};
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

/// Each copy with its memory limit.
type Replicas<F> = FxHashMap<SessionId, (Arc<Replica<F>>, Option<u64>)>;

fn thread_pool(threads: usize) -> Result<rayon::ThreadPool, Fault> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).thread_name(|i| format!("reduce-{i}"));
    pool.build().map_err(|error| Fault::Broken(format!("cannot start {threads} threads: {error}")))
}

struct Worker<'a> {
    port: &'a Port,
    settings: WorkerSettings,
    pool: rayon::ThreadPool,
    /// One more thread, started when a small job first has to pass a large one.
    spare: Option<rayon::ThreadPool>,
    /// The control and the basis of every task that may still run.
    controls: FxHashMap<TaskId, (Weak<Control>, SessionId)>,
    /// The resident memory above which a task is stopped.
    ceiling: Option<u64>,
}

impl<'a> Worker<'a> {
    fn new(port: &'a Port, settings: WorkerSettings) -> Result<Self, Fault> {
        let pool = thread_pool(settings.threads)?;
        Ok(Self {
            port,
            settings,
            pool,
            spare: None,
            controls: FxHashMap::default(),
            ceiling: settings.memory_limit,
        })
    }

    fn run(mut self) -> Result<(), Fault> {
        let (mut modular, mut exact) = (Replicas::<PrimeField>::default(), Replicas::<Rationals>::default());
        let patience = if self.settings.memory_limit.is_some() { MEMORY_CHECK } else { Duration::MAX };
        loop {
            match self.port.requests.recv_timeout(patience) {
                Ok(Request::Modular(session, command)) => self.obey(&mut modular, session, command)?,
                Ok(Request::Exact(session, command)) => self.obey(&mut exact, session, command)?,
                Ok(Request::Cancel(task)) => {
                    self.controls.get(&task).and_then(|(c, _)| c.upgrade()).iter().for_each(|c| c.cancel())
                }
                Ok(Request::Close(session)) => drop((modular.remove(&session), exact.remove(&session))),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            self.relieve_memory(|session| {
                let modular = modular.get(&session).map(|(replica, _)| replica.bytes());
                modular.or_else(|| exact.get(&session).map(|(replica, _)| replica.bytes()))
            });
        }
    }

    /// Above the limit, stops the tasks of the largest basis in use.
    fn relieve_memory(&mut self, bytes: impl Fn(SessionId) -> Option<u64>) {
        let Some(limit) = self.settings.memory_limit else { return };
        let Some(used) = resident_bytes() else { return };
        if used <= limit {
            self.ceiling = Some(limit);
        } else if Some(used) > self.ceiling {
            let live = || {
                self.controls.values().filter_map(|(control, session)| Some((control.upgrade()?, *session)))
            };
            let Some(largest) = live().map(|(_, session)| session).max_by_key(|session| bytes(*session))
            else {
                return;
            };
            live()
                .filter(|(_, session)| *session == largest)
                .for_each(|(control, _)| control.limit_memory(0));
            // Freed memory stays resident for a while, and must not condemn the next task too.
            self.ceiling = Some(used + used / 16);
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
            Command::Open(algebra, preference, limit) => {
                let limits = [limit, self.settings.memory_limit].into_iter().flatten();
                let cache_bytes = limits.fold(CACHE_BYTES, |bytes, limit| bytes.min(limit / 4));
                replicas.insert(session, (Arc::new(Replica::new(algebra, preference, cache_bytes)), limit));
            }
            Command::Extend(sheets) => replicas.get(&session).ok_or_else(unknown)?.0.extend(sheets),
            Command::Start { id, threads, budget, task } => {
                let (replica, limit) = replicas.get(&session).ok_or_else(unknown)?.clone();
                let control = Arc::new(Control::with_budget(budget));
                control.limit_memory(limit.unwrap_or(u64::MAX));
                self.controls.retain(|_, (control, _)| control.strong_count() > 0);
                self.controls.insert(id, (Arc::downgrade(&control), session));
                let pool = match (threads, &mut self.spare) {
                    (1.., _) => &self.pool,
                    (0, Some(spare)) => spare,
                    (0, absent) => absent.insert(thread_pool(1)?),
                };
                let (worker, replies) = (self.port.worker, self.port.replies.clone());
                pool.spawn_fifo(move || {
                    // The coordinator may have gone while the task ran.
                    let _ =
                        replies.send((worker, task::answer(id, task, &replica, threads.max(1), &control)));
                });
            }
        }
        Ok(())
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.controls
            .values()
            .filter_map(|(control, _)| control.upgrade())
            .for_each(|control| control.cancel());
    }
}
