//! The transport between MPI ranks. Rank 0 coordinates, and rank i is worker i - 1.
//!
//! One thread of a rank calls MPI at a time. A run ends when the coordinator sends each worker `None`, and
//! every rank has heard `None` from all that it has worked with, so that no message is in flight when MPI
//! is finalized.

mod host;
mod link;
mod mailbox;
mod pulse;
mod relay;

use std::{sync::Arc, time::Duration};

use mpi::{Rank, Threading, datatype::PartitionMut, environment::Universe, traits::*};
use serde::{Deserialize, Serialize};

use crate::{LinkError, Port, Request, WorkerSettings, codec};
use host::{build_hash, cores, fair_share};
pub use link::ClusterLink;
use mailbox::Mailbox;
pub use mailbox::abort;
use pulse::Pulses;
use relay::Orders;

/// When the run is over, nothing is lost by giving up on a rank this soon.
const PATIENCE_AT_THE_END: Duration = Duration::from_secs(4);

/// What a rank was started with.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Introduction {
    /// Its own choice of threads.
    pub threads: Option<usize>,
    /// Its own limit.
    pub memory_limit: Option<u64>,
    /// Names and hashes of all in which it must not differ from rank 0.
    pub problem: Vec<(String, u64)>,
}

#[derive(Serialize, Deserialize)]
struct Member {
    introduction: Introduction,
    /// The cores that it may use, and the threads that it can have without crowding its node.
    cores: usize,
    fair_threads: usize,
}

/// This process as a rank of an MPI job. Dropping it finalizes MPI.
pub struct Cluster {
    /// Every rank; none if `stranger` is set.
    members: Vec<Member>,
    /// The ranks on this node.
    neighbours: usize,
    /// The first rank that runs another executable than rank 0.
    stranger: Option<usize>,
    mailbox: link::Shared,
    universe: Universe,
}

fn gather(universe: &Universe, own: &Member) -> Result<Vec<Member>, LinkError> {
    let (world, own) = (universe.world(), codec::encode(own)?);
    let mut lengths = vec![0; world.size() as usize];
    world.all_gather_into(&(own.len() as i32), &mut lengths[..]);
    let starts: Vec<_> =
        lengths.iter().scan(0, |end, length| Some(std::mem::replace(end, *end + length))).collect();
    let mut all = vec![0u8; lengths.iter().sum::<i32>() as usize];
    world.all_gather_varcount_into(&own[..], &mut PartitionMut::new(&mut all[..], &lengths[..], &starts[..]));
    let member =
        |(start, length): (&i32, &i32)| Ok(codec::decode(&all[*start as usize..][..*length as usize])?);
    starts.iter().zip(&lengths).map(member).collect()
}

impl Cluster {
    /// Initializes MPI. Every rank must call this. `introduce` is told the rank.
    pub fn join(introduce: impl FnOnce(usize) -> Introduction) -> Result<Self, LinkError> {
        let (universe, threading) = mpi::initialize_with_threading(Threading::Serialized)
            .ok_or_else(|| LinkError::Handshake("MPI is already initialized".into()))?;
        let world = universe.world();
        if threading < Threading::Serialized {
            return Err(LinkError::Handshake("this MPI library lacks MPI_THREAD_SERIALIZED".into()));
        }
        let mut builds = vec![0u64; world.size() as usize];
        world.all_gather_into(&build_hash(), &mut builds[..]);
        let (node, stranger) = (world.split_shared(0), builds.iter().position(|build| *build != builds[0]));
        let (introduction, fair_threads) = (introduce(world.rank() as usize), fair_share(&world, &node));
        let own = Member { introduction, cores: cores(), fair_threads };
        let members = if stranger.is_none() { gather(&universe, &own)? } else { Vec::new() };
        Ok(Self { members, neighbours: node.size() as usize, stranger, mailbox: Arc::default(), universe })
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
        self.universe.world().size() as usize
    }

    /// The first rank that has another hash under this name.
    pub fn dissenter(&self, name: &str, hash: u64) -> Option<usize> {
        let differs = |(own, other): &(String, u64)| own == name && *other != hash;
        self.members.iter().position(|member| member.introduction.problem.iter().any(differs))
    }

    /// The threads and the cores of each worker. One that has no choice of its own takes `threads`, and
    /// without that the ranks of a node share its cores.
    pub fn threads_and_cores(&self, threads: Option<usize>) -> Vec<(usize, usize)> {
        let each = |member: &Member| {
            (member.introduction.threads.or(threads).unwrap_or(member.fair_threads), member.cores)
        };
        self.members.iter().skip(1).map(each).collect()
    }

    fn send_orders(&self, heartbeat: Duration, orders: impl Fn(usize) -> Orders) -> Result<(), LinkError> {
        let mut mailbox = Mailbox::new(self.universe.world());
        for rank in 1..self.size() {
            mailbox.send(rank as Rank, &Arc::new(codec::encode(&orders(rank))?));
        }
        mailbox.pulses = Some(Pulses::new(self.size(), heartbeat));
        *self.mailbox.lock() = Some(mailbox);
        Ok(())
    }

    /// On rank 0, once: starts the workers. The link fails when one is silent for `heartbeat`.
    pub fn link(
        &self,
        threads: Option<usize>,
        memory_limit: Option<u64>,
        heartbeat: Duration,
    ) -> Result<ClusterLink, LinkError> {
        let threads: Vec<_> =
            self.threads_and_cores(threads).into_iter().map(|(threads, _)| threads).collect();
        self.send_orders(heartbeat, |rank| {
            let memory_limit = self.members[rank].introduction.memory_limit.or(memory_limit);
            Orders::Work(
                WorkerSettings { threads: threads[rank - 1], memory_limit },
                pulse::interval(heartbeat),
            )
        })?;
        Ok(ClusterLink::new(self.mailbox.clone(), threads))
    }

    /// On rank 0: ends the other ranks. Any that never had work are told the `refusal`. After a failure the
    /// job can only be [aborted](abort).
    pub fn dismiss(&self, refusal: Option<&str>) -> Result<(), LinkError> {
        let lock = || self.mailbox.try_lock_for(PATIENCE_AT_THE_END).ok_or(LinkError::Disconnected);
        if lock()?.is_none() {
            self.send_orders(PATIENCE_AT_THE_END, |_| Orders::Leave(refusal.map(String::from)))?;
        }
        // Its unfinished requests must not be dropped.
        let mailbox = Box::leak(Box::new(lock()?.take().ok_or(LinkError::Disconnected)?));
        mailbox
            .pulses
            .iter_mut()
            .for_each(|pulses| pulses.patience = pulses.patience.min(PATIENCE_AT_THE_END));
        let workers: Vec<_> = (1..self.size() as Rank).collect();
        mailbox.part(&workers, &Arc::new(codec::encode(&None::<Request>)?), 0)
    }

    /// On the other ranks: runs `worker` on a thread, and relays its messages until the run ends. Rank 0 hears
    /// when `must_stop`. Gives the reason if rank 0 has refused to work with the others.
    pub fn work(
        &self,
        worker: impl FnOnce(Port, WorkerSettings) + Send + 'static,
        must_stop: impl Fn() -> bool + Send + 'static,
    ) -> Result<Option<String>, LinkError> {
        relay::serve(Mailbox::new(self.universe.world()), self.neighbours, worker, must_stop)
    }
}
