//! The transport between MPI ranks. Rank 0 coordinates, and rank i is worker i - 1.
//!
//! One thread of a rank calls MPI at a time. A run ends when the coordinator sends each worker `None`, and
//! every rank has heard `None` from all that it has worked with, so that no message is in flight when MPI
//! is finalized.

mod host;
mod link;
mod mailbox;
mod relay;

use mpi::{Threading, environment::Universe, traits::*};

use crate::{LinkError, Port, WorkerSettings};
use host::{build_hash, fair_share};
pub use link::ClusterLink;
use mailbox::Mailbox;
pub use mailbox::abort;

/// This process as a rank of an MPI job. Dropping it finalizes MPI.
pub struct Cluster {
    universe: Universe,
    /// The threads that each rank can have without crowding its node.
    fair_threads: Vec<usize>,
    /// The ranks on this node.
    neighbours: usize,
    /// The first rank that runs another executable than rank 0.
    stranger: Option<usize>,
}

impl Cluster {
    /// Initializes MPI. Every rank must call this.
    pub fn join() -> Result<Self, LinkError> {
        let (universe, threading) = mpi::initialize_with_threading(Threading::Serialized)
            .ok_or_else(|| LinkError::Handshake("MPI is already initialized".into()))?;
        let world = universe.world();
        if threading < Threading::Serialized {
            return Err(LinkError::Handshake("this MPI library lacks MPI_THREAD_SERIALIZED".into()));
        }
        let node = world.split_shared(0);
        let mut fair_threads = vec![0; world.size() as usize];
        world.all_gather_into(&fair_share(&world, &node), &mut fair_threads[..]);
        let mut builds = vec![0u64; fair_threads.len()];
        world.all_gather_into(&build_hash(), &mut builds[..]);
        Ok(Self {
            neighbours: node.size() as usize,
            universe,
            fair_threads,
            stranger: builds.iter().position(|build| *build != builds[0]),
        })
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

    /// On rank 0: starts the workers. Without `threads`, the ranks of a node share its cores.
    pub fn link(&self, threads: Option<usize>, memory_limit: Option<u64>) -> Result<ClusterLink, LinkError> {
        let threads: Vec<_> = self.fair_threads[1..].iter().map(|fair| threads.unwrap_or(*fair)).collect();
        ClusterLink::start(Mailbox::new(self.universe.world()), threads, memory_limit)
    }

    /// On the other ranks: runs `worker` on a thread, and relays its messages until the run ends.
    pub fn work(&self, worker: impl FnOnce(Port, WorkerSettings) + Send + 'static) -> Result<(), LinkError> {
        relay::serve(Mailbox::new(self.universe.world()), self.neighbours, worker)
    }
}
