//! The process: limits, signals, terminals and launchers.

use crate::support::{binary::*, problems::*};

#[test]
fn the_time_limit_gives_status_3_and_a_pipe_gets_no_progress() {
    for algorithm in ["f4", "buchberger"] {
        let run = gb(&endless(), &["--time-limit", "0.5", "--threads", "1", "--algorithm", algorithm]).run();
        run.assert_failure(3, "time limit");
        assert!(run.stderr.lines().count() == 1 && !run.stderr.contains(['\r', '\x1b']), "{:?}", run.stderr);
    }
}

#[test]
fn the_memory_limit_gives_status_3() {
    gb(&endless(), &["--memory-limit", "30M"]).run().assert_failure(3, "memory limit");
}

#[test]
fn limits_that_are_not_reached_change_nothing() {
    let problem = bench("lauricella-c3");
    assert_eq!(
        gb(&problem, &["--time-limit", "1h", "--memory-limit", "2G"]).json(),
        gb(&problem, &[]).json()
    );
}

#[test]
fn an_interrupt_gives_status_130() {
    let mut running = gb(&endless(), &["--threads", "1"]).start();
    running.wait_until(|running| is_computing(running.pid()));
    assert!(signal(running.pid(), "INT"));
    running.finish().assert_failure(130, "interrupted");
}

#[test]
fn a_terminal_gets_a_progress_line() {
    let line = "exec \"$WEYL\" gb endless.weyl --threads 1 --time-limit 2";
    let script = Invocation::of("script").args(&["-qec", line, "/dev/null"]).env("SHELL", "/bin/sh");
    let run = script.env("WEYL", WEYL).file("endless.weyl", &endless()).run();
    assert_eq!(run.status, Some(3), "{run:?}");
    for part in ["degree ", " pairs left", "basis ", " s, ", " MB", "\r\x1b[Kweyl: "] {
        assert!(run.stdout.contains(part), "{part:?} in {:?}", run.stdout);
    }
}

/// With MPI, this is a launcher that the library does not know: each copy believes that it is alone.
#[test]
fn copies_that_cannot_cooperate_refuse_with_one_message() {
    let copy = |rank| gb("variables: x\nideal: x", &[]).env("PMI_SIZE", "4").env("PMI_RANK", rank).run();
    copy("0").assert_failure(1, "started as 4 ranks");
    let other = copy("3");
    assert_eq!((other.stdout.as_str(), other.stderr.as_str()), ("", ""));
}
