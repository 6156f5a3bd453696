//! What a rank finds out about its machine.

use std::{
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    num::NonZero,
    thread,
};

use mpi::{topology::SimpleCommunicator, traits::*};

/// A hash of this process's executable; 0 where it cannot be read.
pub(super) fn build_hash() -> u64 {
    let executable = std::fs::read("/proc/self/exe").or_else(|_| std::fs::read(std::env::current_exe()?));
    executable.map_or(0, |bytes| {
        blake3::hash(&bytes).as_bytes().first_chunk().map_or(0, |hash| u64::from_le_bytes(*hash))
    })
}

/// The cores that this rank may use.
pub(super) fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// The cores that this rank may use, over the worker ranks of its node that may use the same ones.
pub(super) fn fair_share(world: &SimpleCommunicator, node: &SimpleCommunicator) -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let binding = status.lines().find(|line| line.starts_with("Cpus_allowed:"));
    let name = BuildHasherDefault::<DefaultHasher>::new().hash_one(binding);
    let mut names = vec![0; node.size() as usize];
    // Rank 0 computes nothing, so it announces a name that matches no binding.
    let announced = if world.rank() == 0 { !name } else { name };
    node.all_gather_into(&announced, &mut names[..]);
    let sharers = names.iter().filter(|other| **other == name).count().max(1);
    (cores() / sharers).max(1)
}
