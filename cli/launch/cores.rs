//! The cores that a process may use.

use std::{num::NonZero, thread};

use crate::terminal;

pub fn allowed_cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

pub fn online_cores() -> Option<usize> {
    let processors = std::fs::read_to_string("/proc/stat").ok()?;
    Some(processors.lines().filter(|line| line.starts_with("cpu") && !line.starts_with("cpu ")).count())
}

pub fn warn_of_few_cores(who: &str, threads: usize, cores: usize) {
    terminal::warn(format!(
        "{who} has {threads} threads, but is bound to {cores} core{}. Give mpirun --bind-to none or \
        --map-by slot:PE={threads}, or give srun --cpus-per-task={threads}",
        if cores == 1 { "" } else { "s" }
    ));
}
