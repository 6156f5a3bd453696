//! The memory that this process has, and may have.

use std::{fs, path::Path};

use rustix::process::{Resource, getrlimit};

/// Assumed where the system does not tell.
const UNKNOWN_BYTES: u64 = 4 << 30;

/// The resident memory of this process in bytes, where the system tells it.
pub fn resident_bytes() -> Option<u64> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem as u64)
}

/// The memory that this process may use, if it is one of `neighbours` on its machine and in its control group.
pub fn usable_bytes(neighbours: usize) -> u64 {
    (shared_bytes(Path::new("/")) / neighbours as u64).min(address_space().unwrap_or(u64::MAX))
}

/// The limit that `ulimit -v` or `ulimit -d` has set. Beyond it, allocations fail.
pub fn address_space() -> Option<u64> {
    [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()
}

/// The least of the machine's memory, and the limits of the process's control groups and those above them.
fn shared_bytes(root: &Path) -> u64 {
    let read = |path: &Path| fs::read_to_string(root.join(path)).unwrap_or_default();
    let information = read("proc/meminfo".as_ref());
    let total = information.lines().find_map(|line| line.strip_prefix("MemTotal:")?.strip_suffix("kB"));
    let mut least =
        total.and_then(|kilobytes| kilobytes.trim().parse().ok()).map_or(UNKNOWN_BYTES, |k: u64| k << 10);
    for line in read("proc/self/cgroup".as_ref()).lines() {
        let (mount, group, files) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("sys/fs/cgroup", group, &["memory.max", "memory.high"][..]),
            [_, "memory", group] => ("sys/fs/cgroup/memory", group, &["memory.limit_in_bytes"][..]),
            _ => continue,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        let paths =
            groups.flat_map(|group| files.iter().map(move |file| Path::new(mount).join(group).join(file)));
        least = paths.filter_map(|path| read(&path).trim().parse().ok()).fold(least, u64::min);
    }
    least
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shared_with(files: &[(&str, &str)]) -> u64 {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in [("proc/meminfo", "MemTotal:    8000 kB\nMemFree: 1 kB\n")].iter().chain(files) {
            fs::create_dir_all(root.path().join(path).parent().unwrap()).unwrap();
            fs::write(root.path().join(path), text).unwrap();
        }
        shared_bytes(root.path())
    }

    #[test]
    fn the_tightest_control_group_counts() {
        assert_eq!(shared_with(&[]), 8000 << 10);
        let unified = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "5000\n"),
        ];
        assert_eq!(shared_with(&unified), 5000);
        let first_version = [
            ("proc/self/cgroup", "3:cpu:/\n2:memory:/job\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "70\n"),
        ];
        assert_eq!(shared_with(&first_version), 70);
    }
}
