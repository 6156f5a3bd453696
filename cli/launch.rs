//! Chooses this process's role, and starts the workers: threads, or the other ranks of an MPI job.

use std::{env, num::NonZero, thread};

use weyl_commands::{Failure, allow_writers};
#[cfg(feature = "mpi")]
use weyl_protocol::cluster::Cluster;
use weyl_protocol::{Link, WorkerSettings};
#[cfg(feature = "mpi")]
use weyl_service::Host;
use weyl_service::spawn_workers;

use crate::{process::Process, signals::Signals};

pub enum Role {
    Coordinator(Launcher),
    /// This rank has played its part.
    Done,
}

/// Starts workers for the coordinator.
#[derive(Default)]
pub struct Launcher {
    pub signals: Signals,
    #[cfg(feature = "mpi")]
    cluster: Option<Cluster>,
    /// Whether the other ranks have heard from this one.
    #[cfg(feature = "mpi")]
    linked: bool,
}

/// What a launcher says of this process.
struct Launched {
    rank: usize,
    /// Unknown under a bare PMIx launcher.
    size: Option<usize>,
}

/// Initializing MPI takes a good part of a second, so it is done only where a launcher left its mark.
fn launched() -> Option<Launched> {
    let number = |names: &[&str]| names.iter().find_map(|name| env::var(name).ok()?.parse().ok());
    let size = number(&["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"]);
    let rank = number(&["OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"]);
    let rank = rank.or_else(|| size.map(|_| number(&["SLURM_PROCID"]).unwrap_or(0)))?;
    Some(Launched { rank, size }).filter(|launched| launched.size != Some(1))
}

/// Several ranks that each computed everything would print the answer many times, so refuse.
fn refuse_copies(launched: &Launched, why: &str) -> Result<Role, Failure> {
    let ranks = launched.size.map_or("several".into(), |size| size.to_string());
    if launched.rank == 0 {
        Err(Failure::Other(format!("started as {ranks} ranks, but {why}")))
    } else {
        Ok(Role::Done)
    }
}

#[cfg(not(feature = "mpi"))]
pub fn role() -> Result<Role, Failure> {
    match launched() {
        Some(launched) => refuse_copies(&launched, "this build has no MPI: rebuild with `--features mpi`"),
        None => Ok(Role::Coordinator(Launcher::alone()?)),
    }
}

/// On a worker rank, this returns only when the job is over.
#[cfg(feature = "mpi")]
pub fn role() -> Result<Role, Failure> {
    let Some(launched) = launched() else { return Ok(Role::Coordinator(Launcher::alone()?)) };
    let signals = Signals::new()?;
    let cluster = Cluster::join().map_err(broken)?;
    if launched.size.is_some_and(|size| size != cluster.size()) {
        return refuse_copies(&launched, "the launcher and this build's MPI library do not match");
    }
    if let Err(refusal) = cluster.handshake() {
        return if cluster.rank() == 0 { Err(broken(refusal)) } else { Ok(Role::Done) };
    }
    if cluster.rank() == 0 {
        return Ok(Role::Coordinator(Launcher { signals, cluster: Some(cluster), linked: false }));
    }
    outlive_signals(signals)?;
    // Unwinding further would wait in MPI_Finalize for ranks that wait for this one.
    let why =
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| cluster.work(weyl_worker::serve))) {
            Ok(Ok(())) => return Ok(Role::Done),
            Ok(Err(error)) => error.to_string(),
            Err(_) => "internal error".into(),
        };
    crate::terminal::notice(format!("rank {}: {why}", cluster.rank()));
    weyl_protocol::cluster::abort(1)
}

/// A scheduler signals all ranks at once. A worker that died of it would end the job while rank 0 is
/// still saving, so it waits a while for rank 0 to end the job in order.
#[cfg(feature = "mpi")]
fn outlive_signals(signals: Signals) -> Result<(), Failure> {
    use std::time::Duration;
    signals.catch_stops()?;
    thread::spawn(move || {
        while !signals.must_stop() {
            thread::sleep(Duration::from_millis(200));
        }
        thread::sleep(Duration::from_secs(120));
        std::process::exit(Failure::Interrupted.status())
    });
    Ok(())
}

impl Launcher {
    fn alone() -> Result<Self, Failure> {
        #[allow(clippy::needless_update, reason = "the other fields exist only with MPI")]
        Ok(Self { signals: Signals::new()?, ..Self::default() })
    }

    /// The number of worker ranks, if there are any.
    pub fn worker_ranks(&self) -> Option<usize> {
        #[cfg(feature = "mpi")]
        return self.cluster.as_ref().map(|cluster| cluster.size() - 1).filter(|ranks| *ranks > 0);
        #[cfg(not(feature = "mpi"))]
        None
    }

    /// Starts the worker ranks, or else one worker whose threads share their bases.
    pub fn link(&mut self, process: &Process, memory_limit: Option<u64>) -> Result<Box<dyn Link>, Failure> {
        if let Some(link) = self.link_ranks(process.threads, memory_limit) {
            return link;
        }
        let threads = process.threads.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
        allow_writers(threads);
        spawn(1, WorkerSettings { threads, memory_limit }, process.stats.is_some())
    }

    /// Starts the worker ranks, or else `count` workers that share nothing, each of one thread by default.
    pub fn separate_workers(
        &mut self,
        count: usize,
        process: &Process,
        memory_limit: Option<u64>,
    ) -> Result<Box<dyn Link>, Failure> {
        let threads = process.threads.unwrap_or(NonZero::<usize>::MIN);
        let settings = WorkerSettings { threads: threads.get(), memory_limit };
        self.link_ranks(Some(threads), memory_limit).unwrap_or_else(|| spawn(count, settings, false))
    }

    #[cfg(feature = "mpi")]
    fn link_ranks(
        &mut self,
        threads: Option<NonZero<usize>>,
        memory_limit: Option<u64>,
    ) -> Option<Result<Box<dyn Link>, Failure>> {
        let cluster = self.cluster.as_ref().filter(|cluster| cluster.size() > 1)?;
        self.linked = true;
        let link = cluster.link(threads.map(NonZero::get), memory_limit).inspect(|link| {
            // The workers are idle by the time that there is an answer to write.
            let cores = thread::available_parallelism().map_or(1, NonZero::get);
            allow_writers(cores.min(link.threads().iter().sum()));
        });
        Some(link.map(|link| Box::new(link) as _).map_err(broken))
    }

    #[cfg(not(feature = "mpi"))]
    fn link_ranks(
        &mut self,
        _: Option<NonZero<usize>>,
        _: Option<u64>,
    ) -> Option<Result<Box<dyn Link>, Failure>> {
        None
    }

    /// Releases the other ranks, if no link has.
    pub fn finish(self) {
        #[cfg(feature = "mpi")]
        if let Some(cluster) = self.cluster.filter(|_| !self.linked) {
            drop(cluster.link(Some(1), None));
        }
    }
}

fn spawn(workers: usize, settings: WorkerSettings, measure_traffic: bool) -> Result<Box<dyn Link>, Failure> {
    let mut link = spawn_workers(workers, settings)?;
    if measure_traffic {
        link.measure_traffic();
    }
    Ok(Box::new(link))
}

#[cfg(feature = "mpi")]
fn broken(error: weyl_protocol::LinkError) -> Failure {
    Failure::Other(error.to_string())
}
