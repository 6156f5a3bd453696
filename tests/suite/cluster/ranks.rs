//! Ranks that are silent, signalled, crowded, or started with different words.

use super::gb_on;
use crate::support::{binary::*, problems::*, scratch::Scratch};

/// A run of three ranks that has work to save, and its last rank.
fn under_way(saved: &Scratch, options: &[&str]) -> (Running, u32) {
    let job =
        mpirun(3, &["bfunction", HARD, "--threads", "1", "--log", "debug", "--checkpoint", saved.root()]);
    let mut running = job.args(options).start();
    running.wait_for("standing.degree");
    let last = rank(running.pid(), 2).unwrap();
    (running, last)
}

#[track_caller]
fn assert_saved(running: Running, saved: &Scratch, status: i32, cause: &str) {
    let run = running.finish();
    assert!(run.status == Some(status) && run.stderr.contains(cause), "{:?}: {}", run.status, run.stderr);
    assert!(saved.holds_work("checkpoint"));
}

#[test]
fn a_stopped_rank_is_named_and_the_job_is_saved() {
    let saved = Scratch::new();
    let (running, last) = under_way(&saved, &["--heartbeat", "2"]);
    assert!(signal(last, "STOP"));
    assert_saved(running, &saved, 1, "rank 2 has been silent");
}

#[test]
fn a_stopped_rank_does_not_outlast_the_time_limit() {
    let saved = Scratch::new();
    let (running, last) = under_way(&saved, &["--heartbeat", "1d", "--time-limit", "3"]);
    assert!(signal(last, "STOP"));
    assert_saved(running, &saved, 3, "time limit");
}

#[test]
fn neither_busy_ranks_nor_a_suspended_job_are_taken_for_silent() {
    let mut running =
        gb_on(3, &endless(), &["--threads", "1", "--heartbeat", "1.5", "--time-limit", "8"]).start();
    running.wait_until(|running| rank(running.pid(), 1).is_some_and(is_computing));
    let ranks: Vec<_> = (0..3).map(|number| rank(running.pid(), number).unwrap()).collect();
    assert!(ranks.iter().all(|rank| signal(*rank, "STOP")));
    std::thread::sleep(std::time::Duration::from_secs(3));
    assert!(ranks.iter().rev().all(|rank| signal(*rank, "CONT")));
    let run = running.finish();
    assert!(run.status == Some(3) && !run.stderr.contains("silent"), "{run:?}");
}

#[test]
fn a_signal_to_one_worker_ends_the_job_in_order() {
    let saved = Scratch::new();
    let (running, last) = under_way(&saved, &[]);
    assert!(signal(last, "TERM"));
    assert_saved(running, &saved, 130, "interrupted");
}

#[test]
fn a_rank_that_never_starts_ends_the_job() {
    let run = mpirun(1, &["bfunction", "x", "--heartbeat", "0.2", ":", "-n", "1", "sleep", "1000"]).run();
    assert!(run.status != Some(0) && run.stderr.contains("not all ranks have started"), "{run:?}");
}

fn two(first: &[&str], second: &[&str]) -> Invocation {
    mpirun(1, first).args(&[":", "-n", "1", WEYL]).args(second)
}

#[test]
fn ranks_with_different_problems_are_refused() {
    let with = |option, value| ["bfunction", "x", option, value];
    let pairs: [(&[&str], &[&str]); 4] = [
        (&["bfunction", "x^2"], &["bfunction", "x^3"]),
        (&["bfunction", "x"], &["bfunctoin", "x"]),
        (&with("--seed", "1"), &with("--seed", "2")),
        (&with("--output", "a"), &with("--output", "b")),
    ];
    for (first, second) in pairs {
        two(first, second).run().assert_failure(2, "--no-mpi");
    }
    let homes = ["x", "x^2"].map(|f| (Scratch::new(), format!("variables: x\nideal: {f}")));
    homes.iter().for_each(|(home, problem)| drop(home.write("f", problem)));
    let task = |place: usize| ["-n", "1", "-wdir", homes[place].0.root(), WEYL, "gb", "f"];
    launcher("mpirun").args(&task(0)).args(&[":"]).args(&task(1)).run().assert_failure(2, "they differ in f");

    let independent = two(&["bfunction", "x", "--no-mpi"], &["bfunction", "x^2", "--no-mpi"]).run();
    assert_eq!(independent.success().matches("certainty").count(), 2);
}

#[test]
fn ranks_may_differ_in_their_threads() {
    let first = ["bfunction", "x", "--threads", "1", "--stats", "stats.json"];
    for second in [&["bfunction", "x", "--threads", "3", "--log", "off"][..], &["--threads", "3"]] {
        let run = two(&first, second).run();
        assert!(run.success().contains("s + 1"));
        assert_eq!(run.json_file("stats.json")["workers"][0]["threads"], 3);
    }
}

#[test]
fn more_threads_than_cores_are_warned_of() {
    let [crowded, fitting] =
        ["4096", "1"].map(|threads| mpirun(2, &["bfunction", "x", "--threads", threads]).run());
    assert!(crowded.success() == fitting.success() && !fitting.stderr.contains("warning"));
    assert!(
        crowded.stderr.contains("rank 1 has 4096 threads") && crowded.stderr.contains("--bind-to none"),
        "{crowded:?}"
    );
}
