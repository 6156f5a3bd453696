//! The transport between MPI ranks. Rank 0 coordinates, and rank i is worker i - 1.
//!
//! Only the main thread of a rank calls MPI. A run ends when the coordinator has sent each worker
//! `None` and heard `None` back, so that no message is in flight when MPI is finalized.

mod host;
mod link;
mod mailbox;

use std::thread;

use mpi::{Threading, environment::Universe, topology::SimpleCommunicator, traits::*};

use crate::{ChannelLink, Link, LinkError, Port, Reply, WorkerSettings, codec};
use host::{build_hash, fair_share};
use mailbox::Mailbox;

pub use link::ClusterLink;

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
        ClusterLink::start(Mailbox::new(self.universe.world()), threads, memory_limit)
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
