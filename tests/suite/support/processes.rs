//! Finds and signals the processes that a test has started.

use std::{collections::HashMap, fs, iter::successors, process::Command};

/// The processes below `ancestor`, in the order of their numbers.
fn descendants(ancestor: u32) -> Vec<u32> {
    let with_parent = |entry: fs::DirEntry| {
        let (pid, stat) =
            (entry.file_name().to_str()?.parse().ok()?, fs::read_to_string(entry.path().join("stat")).ok()?);
        Some((pid, stat.rsplit(')').next()?.split_whitespace().nth(1)?.parse().ok()?))
    };
    let parents: HashMap<u32, u32> =
        fs::read_dir("/proc").unwrap().flatten().filter_map(with_parent).collect();
    let is_below = |pid: &u32| {
        successors(parents.get(pid), |pid| parents.get(pid)).take(100).any(|above| *above == ancestor)
    };
    let mut all: Vec<_> = parents.keys().copied().filter(is_below).collect();
    all.sort_unstable();
    all
}

fn has_entry(pid: u32, file: &str, wanted: &str) -> bool {
    let entries = fs::read(format!("/proc/{pid}/{file}")).unwrap_or_default();
    entries.split(|byte| *byte == 0).any(|entry| entry == wanted.as_bytes())
}

/// The processes of the jobs of a batch or a server.
pub fn job_processes(ancestor: u32) -> Vec<u32> {
    descendants(ancestor).into_iter().filter(|pid| has_entry(*pid, "cmdline", "--job-process")).collect()
}

/// The process of a rank, once it has started.
#[cfg(feature = "mpi")]
pub fn rank(launcher: u32, number: usize) -> Option<u32> {
    let marks = ["OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMI_ID"].map(|name| format!("{name}={number}"));
    let is_rank = |pid: &u32| {
        marks.iter().any(|mark| has_entry(*pid, "environ", mark))
            && has_entry(*pid, "cmdline", env!("CARGO_BIN_EXE_weyl"))
    };
    descendants(launcher).into_iter().find(is_rank)
}

/// Sends SIGTERM to all ranks at once, as a scheduler does.
#[cfg(feature = "mpi")]
pub fn terminate_ranks(launcher: u32, count: usize) {
    let ranks: Vec<_> = (0..count).map(|number| rank(launcher, number).unwrap()).collect();
    // The last may have been dismissed by then.
    assert!(ranks.into_iter().filter(|rank| signal(*rank, "TERM")).count() > 0);
}

/// Sends a signal, named as in `INT`, to a process that the test started.
pub fn signal(pid: u32, name: &str) -> bool {
    Command::new("sh")
        .args(["-c", &format!("kill -{name} {pid} 2>/dev/null")])
        .status()
        .is_ok_and(|s| s.success())
}

/// Whether a process has ended, though nobody may have waited for it.
pub fn has_gone(pid: u32) -> bool {
    fs::read(format!("/proc/{pid}/cmdline")).unwrap_or_default().is_empty()
}

/// Whether the process has used processor time enough to be past its start and computing.
pub fn is_computing(pid: u32) -> bool {
    let stat = fs::read_to_string(format!("/proc/{pid}/stat")).unwrap();
    let user_ticks = stat.rsplit(')').next().unwrap().split_whitespace().nth(11).unwrap();
    user_ticks.parse::<u64>().unwrap() >= 30
}
