//! This process as a rank of an MPI job.

use std::{
    fs,
    io::{self, IsTerminal},
    num::NonZero,
    ops::ControlFlow,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{OnceLock, mpsc},
    time::Duration,
};

use signal_hook::low_level;
use weyl_commands::{Failure, allow_writers, shown_name};
use weyl_protocol::{
    Link, LinkError,
    cluster::{Cluster, Introduction, abort},
};
use weyl_service::{Host, read_bytes, spawn};

use super::{
    cores::{allowed_cores, warn_of_few_cores},
    marks::{Launched, refuse_copies},
    purpose::Started,
};
use crate::{signals::Signals, terminal};

/// A launcher gives most ranks a standard input that is empty, or that never ends.
const FOR_STANDARD_INPUT: Duration = Duration::from_millis(50);

/// Many ranks take long to find each other, and have no heartbeat until then.
const HEARTBEATS_TO_START: u32 = 10;

/// Rank 0's hold on the others.
pub struct Ranks {
    cluster: Cluster,
    heartbeat: Duration,
    /// Why they are not one job.
    refusal: OnceLock<String>,
    dismissal: OnceLock<Result<(), LinkError>>,
}

fn hash(bytes: &[u8]) -> u64 {
    blake3::hash(bytes).as_bytes().first_chunk().map_or(0, |hash| u64::from_le_bytes(*hash))
}

fn broken(error: LinkError) -> Failure {
    Failure::Other(error.to_string())
}

/// Ends the process after this time, unless the sender has been dropped by then.
fn exit_after(time: Duration, status: i32, why: Option<String>) -> Result<mpsc::Sender<()>, Failure> {
    let (sender, dropped) = mpsc::channel();
    spawn(move || {
        if dropped.recv_timeout(time) == Err(mpsc::RecvTimeoutError::Timeout) {
            why.into_iter().for_each(terminal::notice);
            low_level::exit(status);
        }
    })?;
    Ok(sender)
}

/// What a worker rank sees under a name that only rank 0 needs to have. A named pipe's bytes may be for rank 0.
fn own_copy(name: &str) -> Option<Vec<u8>> {
    let is_input = matches!(name, "-" | "/dev/stdin" | "/dev/fd/0");
    if !is_input && !name.starts_with("/dev/fd/") {
        return fs::metadata(name).ok().filter(fs::Metadata::is_file).and_then(|_| read_bytes(name).ok());
    } else if is_input && io::stdin().is_terminal() {
        return None;
    }
    let ((sender, bytes), name) = (mpsc::channel(), name.to_owned());
    spawn(move || drop(sender.send(read_bytes(&name)))).ok()?;
    bytes.recv_timeout(FOR_STANDARD_INPUT).ok()?.ok().filter(|bytes| !bytes.is_empty())
}

fn introduce(started: &Started, rank: usize) -> Introduction {
    let mut problem: Vec<_> =
        started.problem.iter().map(|(name, text)| (name.to_string(), hash(text.as_bytes()))).collect();
    let files = started.files.iter().filter(|_| rank > 0);
    problem.extend(files.filter_map(|name| Some((shown_name(name).into(), hash(&own_copy(name)?)))));
    Introduction { threads: started.threads.map(NonZero::get), memory_limit: started.memory_limit, problem }
}

/// On a worker rank, this returns only when the job is over, with its exit status.
pub fn join(
    launched: &Launched,
    started: &Started,
    signals: &Signals,
) -> Result<ControlFlow<i32, Ranks>, Failure> {
    let patience = started.heartbeat.saturating_mul(HEARTBEATS_TO_START);
    let alarm = exit_after(
        patience,
        1,
        Some(format!("not all ranks have started within {patience:?}; see --heartbeat")),
    )?;
    let cluster = Cluster::join(|rank| introduce(started, rank)).map_err(broken)?;
    drop(alarm);
    if launched.size.is_some_and(|size| size != cluster.size()) || launched.rank >= cluster.size() {
        return Err(refuse_copies(launched, "the launcher and this build's MPI library do not match"));
    }
    if let Err(refusal) = cluster.handshake() {
        return if cluster.rank() == 0 { Err(broken(refusal)) } else { Ok(ControlFlow::Break(0)) };
    }
    if cluster.rank() == 0 {
        return Ok(ControlFlow::Continue(Ranks {
            cluster,
            heartbeat: started.heartbeat,
            refusal: OnceLock::new(),
            dismissal: OnceLock::new(),
        }));
    }
    // A scheduler signals all ranks at once. A worker that died of it would end the job while rank 0 saves.
    signals.catch_stops()?;
    let signals = signals.clone();
    // Unwinding further would wait in MPI_Finalize for ranks that wait for this one.
    let why = match catch_unwind(AssertUnwindSafe(|| {
        cluster.work(weyl_worker::serve, move || signals.must_stop())
    })) {
        Ok(Ok(None)) => return Ok(ControlFlow::Break(0)),
        // Independent tasks may each have a log of their own.
        Ok(Ok(Some(refusal))) if std::env::var_os("SLURM_PROCID").is_some() => {
            return Err(Failure::BadInput(refusal));
        }
        Ok(Ok(Some(refusal))) => return Ok(ControlFlow::Break(Failure::BadInput(refusal).status())),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "internal error".into(),
    };
    terminal::notice(format!("rank {}: {why}", cluster.rank()));
    abort(1)
}

impl Ranks {
    pub fn workers(&self) -> usize {
        self.cluster.size() - 1
    }

    /// Refuses to go on if another rank has other bytes under this name.
    pub fn agree_on(&self, name: &str, bytes: &[u8]) -> Result<(), Failure> {
        let Some(rank) = self.cluster.dissenter(name, hash(bytes)) else { return Ok(()) };
        let refusal = format!(
            "rank {rank} was started with another problem than rank 0: they differ in {name}. Ranks share one \
            problem; to run independent tasks, give each --no-mpi"
        );
        Err(Failure::BadInput(self.refusal.get_or_init(|| refusal).clone()))
    }

    pub fn link(
        &self,
        threads: Option<usize>,
        memory_limit: Option<u64>,
    ) -> Result<Box<dyn Link + Send>, Failure> {
        let workers = self.cluster.threads_and_cores(threads);
        if let Some((rank, (threads, cores))) =
            (1..).zip(&workers).find(|(_, (threads, cores))| threads > cores)
        {
            warn_of_few_cores(&format!("rank {rank}"), *threads, *cores);
        }
        // The workers are idle by the time that there is an answer to write.
        allow_writers(allowed_cores().min(workers.iter().map(|(threads, _)| threads).sum()));
        Ok(Box::new(self.cluster.link(threads, memory_limit, self.heartbeat).map_err(broken)?))
    }

    /// Tells the other ranks to leave, once. Fails unless they all answer.
    pub fn dismiss(&self) -> Result<(), LinkError> {
        self.dismissal.get_or_init(|| self.cluster.dismiss(self.refusal.get().map(String::as_str))).clone()
    }

    /// Ends the other ranks, in order if they all answer.
    pub fn finish(self, status: i32) {
        if let Err(error) = self.dismiss() {
            // A job that has failed has said why.
            if status != 1 {
                terminal::notice(error);
            }
            abort(status);
        }
        // MPI's own last exchange would wait for ever for a rank that stops now, and after status 0 so
        // would the launcher.
        let why = "a rank has fallen silent at the very end; any answer is complete";
        let _alarm = exit_after(self.heartbeat, status.max(1), Some(why.into()));
        drop(self.cluster);
    }
}
