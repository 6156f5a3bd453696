//! The transport between MPI ranks. Rank 0 coordinates, and rank i is worker i - 1.
//!
//! Only the main thread of a rank calls MPI. A run ends when the coordinator has sent each worker
//! `None` and heard `None` back, so that no message is in flight when MPI is finalized.

mod mailbox;

use std::{
    num::NonZero,
    thread,
    time::{Duration, Instant},
};

use mpi::{Rank, Threading, environment::Universe, topology::SimpleCommunicator, traits::*};

use crate::{ChannelLink, Link, LinkError, Port, Reply, Request, Traffic, WorkerSettings, codec};
use mailbox::Mailbox;

/// This process as a rank of an MPI job. Dropping it finalizes MPI.
pub struct Cluster {
    universe: Universe,
    /// The threads that each rank can have without crowding its node.
    fair_threads: Vec<usize>,
    /// The first rank that runs another executable than rank 0.
    stranger: Option<usize>,
}

impl Cluster {
    /// Initializes MPI. Every rank must call this.
    pub fn join() -> Result<Self, LinkError> {
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)
            .ok_or_else(|| LinkError::Handshake("MPI is already initialized".into()))?;
        let world = universe.world();
        let mut fair_threads = vec![0; world.size() as usize];
        world.all_gather_into(&fair_share(&world), &mut fair_threads[..]);
        let mut builds = vec![0u64; fair_threads.len()];
        world.all_gather_into(&build_hash(), &mut builds[..]);
        Ok(Self { universe, fair_threads, stranger: builds.iter().position(|build| *build != builds[0]) })
    }

    /// Fails, on every rank alike, unless all ranks run the same build. No frame may be sent before.
    pub fn handshake(&self) -> Result<(), LinkError> {
        let refusal =
            |rank| LinkError::Handshake(format!("rank {rank} runs a different build of weyl than rank 0"));
        self.stranger.map_or(Ok(()), |rank| Err(refusal(rank)))
    }

    /// This process's rank.
    pub fn rank(&self) -> usize {
        self.universe.world().rank() as usize
    }

    /// The number of ranks.
    pub fn size(&self) -> usize {
        self.fair_threads.len()
    }

    /// Ends every rank at once.
    pub fn abort(status: i32) -> ! {
        SimpleCommunicator::world().abort(status)
    }

    /// On rank 0: starts the workers. Without `threads`, the ranks of a node share its cores.
    pub fn link(&self, threads: Option<usize>, memory_limit: Option<u64>) -> Result<ClusterLink, LinkError> {
        let threads: Vec<_> = self.fair_threads[1..].iter().map(|fair| threads.unwrap_or(*fair)).collect();
        let mut mailbox = Mailbox::new(self.universe.world());
        for (rank, threads) in (1..).zip(&threads) {
            mailbox.send(rank, &codec::encode(&WorkerSettings { threads: *threads, memory_limit })?);
        }
        let traffic = vec![Traffic::default(); threads.len()];
        Ok(ClusterLink { mailbox, threads, traffic, start: Instant::now() })
    }

    /// On the other ranks: runs `worker` on a thread, and relays its messages until the run ends.
    pub fn work(&self, worker: impl FnOnce(Port, WorkerSettings) + Send + 'static) -> Result<(), LinkError> {
        let mut mailbox = Mailbox::new(self.universe.world());
        let settings: WorkerSettings = loop {
            match mailbox.poll()? {
                Some((_, frame)) => break codec::decode(&frame)?,
                None => thread::sleep(mailbox.pause()),
            }
        };
        let (mut local, mut ports) = ChannelLink::new(1, settings.threads);
        let port = ports.remove(0);
        thread::spawn(move || worker(port, settings));
        loop {
            while let Some((_, frame)) = mailbox.poll()? {
                if let Some(request) = codec::decode(&frame)? {
                    local.send(0, request)?;
                    continue;
                }
                mailbox.send(0, &codec::encode(&None::<Reply>)?);
                while !mailbox.reap() {
                    thread::sleep(mailbox.pause());
                }
                return Ok(());
            }
            if let Some((_, reply)) = local.receive(mailbox.pause())? {
                mailbox.send(0, &codec::encode(&Some(reply))?);
            }
        }
    }
}

/// A hash of this process's executable; 0 where it cannot be read.
fn build_hash() -> u64 {
    let executable = std::fs::read("/proc/self/exe").or_else(|_| std::fs::read(std::env::current_exe()?));
    executable.map_or(0, |bytes| {
        blake3::hash(&bytes).as_bytes().first_chunk().map_or(0, |hash| u64::from_le_bytes(*hash))
    })
}

/// The cores that this rank may use, over the worker ranks of its node that may use the same ones.
fn fair_share(world: &SimpleCommunicator) -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let binding = status.lines().find(|line| line.starts_with("Cpus_allowed:"));
    let name = std::hash::BuildHasher::hash_one(
        &std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::new(),
        binding,
    );
    let node = world.split_shared(0);
    let mut names = vec![0; node.size() as usize];
    node.all_gather_into(&if world.rank() == 0 { !name } else { name }, &mut names[..]);
    let sharers = names.iter().filter(|other| **other == name).count().max(1);
    (thread::available_parallelism().map_or(1, NonZero::get) / sharers).max(1)
}

/// The link from rank 0 to the other ranks. Dropping it ends them.
pub struct ClusterLink {
    mailbox: Mailbox,
    threads: Vec<usize>,
    traffic: Vec<Traffic>,
    start: Instant,
}

impl Link for ClusterLink {
    fn threads(&self) -> Vec<usize> {
        self.threads.clone()
    }

    fn send(&mut self, worker: usize, request: Request) -> Result<(), LinkError> {
        let frame = codec::encode(&Some(request))?;
        self.traffic[worker].sent += frame.len() as u64;
        self.mailbox.send(worker as Rank + 1, &frame);
        Ok(())
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError> {
        let start = Instant::now();
        loop {
            if let Some((rank, frame)) = self.mailbox.poll()? {
                let worker = rank as usize - 1;
                self.traffic[worker].received += frame.len() as u64;
                return codec::decode::<Option<Reply>>(&frame)?
                    .map(|reply| Some((worker, reply)))
                    .ok_or(LinkError::Disconnected);
            }
            let Some(left) = timeout.checked_sub(start.elapsed()) else { return Ok(None) };
            thread::sleep(self.mailbox.pause().min(left));
        }
    }

    fn now(&self) -> Duration {
        self.start.elapsed()
    }

    fn traffic(&self) -> Vec<Traffic> {
        self.traffic.clone()
    }
}

impl Drop for ClusterLink {
    fn drop(&mut self) {
        let Ok(farewell) = codec::encode(&None::<Request>) else { Cluster::abort(1) };
        (1..=self.threads.len()).for_each(|rank| self.mailbox.send(rank as Rank, &farewell));
        let mut left = self.threads.len();
        while left > 0 || !self.mailbox.reap() {
            match self.mailbox.poll() {
                Ok(Some((_, frame))) => left -= usize::from(frame == farewell),
                Ok(None) => thread::sleep(self.mailbox.pause()),
                Err(_) => Cluster::abort(1),
            }
        }
    }
}
