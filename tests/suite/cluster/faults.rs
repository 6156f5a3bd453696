//! Ranks that are lost, that differ, and that are on other hosts.

use std::{io::Write, process::Command, sync::LazyLock};

use crate::support::{binary::*, problems::*, scratch::*};

/// Large enough to be spread, and to be caught in the middle.
static PROBLEM: LazyLock<String> = LazyLock::new(|| bench("cyclic8"));
static WHOLE: LazyLock<Finished> =
    LazyLock::new(|| gb(&PROBLEM, &["--threads", "1", "--stats", "stats.json"]).run());

fn solve(launch: Invocation, saved: &Scratch) -> Invocation {
    let options = [
        "--threads",
        "1",
        "--stats",
        "stats.json",
        "--checkpoint",
        saved.root(),
        "--checkpoint-every",
        "0.02",
    ];
    launch.args(&["gb", "problem.weyl"]).args(&options).file("problem.weyl", &PROBLEM)
}

#[test]
fn the_wrapper_relaunches_after_a_worker_rank_is_killed() {
    let saved = Scratch::new();
    let wrapper = launcher(&source("cluster-scripts/relaunch.sh")).env("WEYL_PAUSE", "0");
    let mut running = solve(wrapper.args(&["mpirun", "-n", "3", WEYL]), &saved).start();
    running.wait_until(|_| saved.holds_work("checkpoint"));
    assert!(signal(rank(running.pid(), 1).unwrap(), "KILL"));
    let run = running.finish();
    assert!(run.success().ends_with(WHOLE.success()));
    assert!(run.stderr.contains("attempt 1 of 5") && run.stderr.contains("resumed"), "{}", run.stderr);
}

#[test]
fn a_run_resumes_on_another_number_of_ranks() {
    let saved = Scratch::new();
    let mut first = solve(mpirun(4, &[]), &saved).start();
    first.wait_until(|_| saved.holds_work("checkpoint"));
    terminate_ranks(first.pid(), 4);
    assert_eq!(first.finish().status, Some(130));

    let second = solve(mpirun(2, &[]), &saved).run();
    assert!(second.success() == WHOLE.success() && second.stderr.contains("resumed"));
    assert!(second.work() < WHOLE.work());
}

#[test]
fn ranks_of_different_builds_refuse_each_other() {
    let home = Scratch::new();
    let other = home.path("weyl");
    // In a child, since a file that this process has had open for writing may be too busy to run.
    Invocation::of("sh").args(&["-c", "cp \"$0\" \"$1\" && echo >>\"$1\"", WEYL, &other]).run().success();
    let run = mpirun(2, &["bfunction", "x", ":", "-n", "1", &other, "bfunction", "x"]).run();
    run.assert_failure(1, "rank 2 runs a different build");
}

#[test]
fn ranks_work_across_three_network_namespaces() {
    let probe = "mount -t tmpfs none /run && ip netns add host && ip link add name b0 type bridge \
                 && ip link add name v0 type veth peer name v1 && ip netns exec host true";
    let works = |flags: &&str| {
        Command::new("unshare").args([flags, "sh", "-c", probe]).output().is_ok_and(|o| o.status.success())
    };
    let Some(flags) = ["-nm", "-Urnm"].into_iter().find(works) else {
        // The harness has no way to skip at run time, and would swallow `eprintln!`.
        return writeln!(
            std::io::stderr(),
            "SKIPPED ranks_work_across_three_network_namespaces: none can be made here"
        )
        .unwrap();
    };
    let scripts = [source("tests/data/namespaces.sh"), source("cluster-scripts/hostfile.sh")];
    let launch = launcher("unshare").env("WEYL", WEYL).env("WEYL_ATTEMPTS", "1").args(&[
        flags,
        &scripts[0],
        &scripts[1],
        "hosts",
    ]);
    let run =
        launch.args(&["gb", "problem.weyl", "--stats", "stats.json"]).file("problem.weyl", &PROBLEM).run();
    assert!(run.success() == WHOLE.success());
    let (stats, sent) = (run.json_file("stats.json"), run.json_file("sent"));
    // Workers 1 and 2 are on the second and third host, and all their replies have crossed the bridge.
    for worker in 0..2 {
        let replies = stats["workers"][worker]["bytes_received"].as_u64();
        // The notes of their team are far more than a later member's replies.
        assert!(sent[worker + 1].as_u64() > replies.max(Some(100_000)), "{stats} {sent}");
    }
}
