//! `weyl serve`, and the life of its jobs.

mod clients;
#[path = "../../../examples/submit.rs"]
mod example;
mod isolation;
mod records;

use std::{fs, os::unix::fs::PermissionsExt};

use weyl_client::{State::*, Submission};

use crate::support::{binary::*, problems::*, scratch::Scratch, server::*};

fn check_commands(server: Server) {
    assert_eq!(fs::metadata(&server.socket).unwrap().permissions().mode() & 0o777, 0o600);
    let problem = bench("leykin-i2-qq");
    let commands: [&[&str]; 3] =
        [&["gb", "-"], &["gb", "-", "--json"], &["bfunction", "-x^3 + y^4", "--certify"]];
    for args in commands {
        assert_eq!(
            server.command(args).stdin(&problem).run().success(),
            weyl(args).stdin(&problem).run().success()
        );
    }
    server.command(&["gb", "-"]).stdin("variables: x\nideal: z").run().assert_failure(2, "<stdin>:2:8:");

    assert_eq!(server.command(&["gb", "-", "--detach"]).stdin(&endless()).run().success(), "5\n");
    let watcher = server.command(&["watch", "5"]).start();
    assert_eq!(server.command(&["cancel", "5"]).run().success(), "");
    watcher.finish().assert_failure(130, "interrupted");
    server.command(&["cancel", "5"]).run().assert_failure(2, "already ended");
    server.command(&["watch", "6"]).run().assert_failure(2, "no job 6");
    assert_eq!(server.command(&["watch", "3"]).json()["roots"]["-7/12"], 1);
    assert_eq!(server.states(), [Done, Done, Done, Failed, Cancelled]);
    assert!(server.command(&["jobs"]).run().success().contains("5  cancelled  gb -"));

    assert_eq!(server.command(&["stop"]).run().success(), "");
    server.command(&["jobs"]).run().assert_failure(1, "cannot reach the server");
    assert_eq!(server.process.finish().success(), "");
}

#[test]
fn commands_work_through_a_server() {
    check_commands(Server::start(&Scratch::new(), &[]));
}

#[cfg(feature = "mpi")]
#[test]
fn commands_work_through_a_server_under_mpirun() {
    check_commands(Server::start_as(mpirun(3, &["serve"]), &Scratch::new()));
}

#[test]
fn the_example_runs() {
    let home = Scratch::new();
    let server = Server::start(&home, &[]);
    assert_eq!(example::run(&server.socket).unwrap(), r#""5/6" ["Dx^2","x*Dx - 1"]"#);
}

#[test]
fn jobs_and_results_survive_a_kill_and_a_stop() {
    let home = Scratch::new();
    let mut server = Server::start(&home, &["--checkpoint-every", "1ms"]);
    server.assert_answers();
    let result = server.client.wait(1).unwrap();
    let large = server.client.submit(hard_job()).unwrap();
    server.process.wait_until(|_| home.holds_work("2.checkpoint/checkpoint"));
    let last = server.client.submit(cusp()).unwrap();
    server.process.kill();

    let mut server = Server::start(&home, &[]);
    server.process.wait_for("resumed");
    assert_eq!(server.client.wait(1).unwrap(), result);
    assert_eq!(server.client.wait(last).unwrap(), result);
    server.client.stop().unwrap();
    server.process.finish().success();

    let mut server = Server::start(&home, &[]);
    server.process.wait_for("resumed");
    server.client.cancel(large).unwrap();
    server.assert_answers();
    assert_eq!(server.states(), [Done, Cancelled, Done, Done]);
    assert!(!home.has("2.checkpoint"));
}

#[test]
fn sigterm_saves_the_running_jobs() {
    let home = Scratch::new();
    let mut server = Server::start(&home, &[]);
    server.wait_for_progress(server.client.submit(hard_job()).unwrap());
    assert!(signal(server.process.pid(), "TERM"));
    assert_eq!(server.process.finish().status, Some(130));
    assert!(home.holds_work("1.checkpoint/checkpoint") && !home.has("socket"));
}

#[test]
fn a_full_queue_refuses_until_there_is_room() {
    let home = Scratch::new();
    let server = Server::start(&home, &["--max-queue", "2"]);
    let ids = [(); 2].map(|()| server.client.submit(endless_job(&[])).unwrap());
    server.command(&["bfunction", "x"]).run().assert_failure(3, "the queue is full");
    server.client.cancel(ids[0]).unwrap();
    server.assert_answers();
}

#[test]
fn small_jobs_pass_large_ones() {
    let home = Scratch::new();
    let mut server = Server::start(&home, &[]);
    // More than are started at once. The last holds the only thread for long.
    let large = [hard_job(), hard_job(), endless_job(&[])].map(|job| server.client.submit(job).unwrap());
    server.wait_for_progress(large[1]);
    server.assert_answers();
    assert_eq!(server.states(), [Running, Running, Running, Done]);
}

#[test]
fn a_job_that_reaches_its_limit_ends_alone() {
    let home = Scratch::new();
    let server = Server::start(&home, &[]);
    let submit = |job: Submission| server.client.submit(job).unwrap();
    submit(hard_job());
    for (option, value, cause) in
        [("--memory-limit", "2M", "memory limit"), ("--time-limit", "0.1", "time limit")]
    {
        let outcome = server.client.wait(submit(endless_job(&[option, value]))).unwrap();
        assert!(outcome.status == 3 && outcome.error.as_ref().unwrap().contains(cause), "{outcome:?}");
    }
    server.assert_answers();
    assert_eq!(server.states(), [Running, Failed, Failed, Done]);
}
