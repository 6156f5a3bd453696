//! No job harms another, or the server.

use weyl_client::{State::*, Submission};

use crate::support::{binary::*, problems::*, scratch::Scratch, server::*};

/// Jobs that spend their time where no worker can be told to stop: in FLINT, and in reordering a product.
fn runaways(options: &[&str]) -> [Submission; 2] {
    let product = "variables: Dx, x\nrelations: weyl\nideal: Dx^65000*x^65000";
    let reordering = Submission::new(["indicial", "f", "--weight", "1"].iter().chain(options).copied());
    [Submission::new(RUNAWAY.iter().chain(options).copied()), reordering.with_file("f", product)]
}

fn check_runaways(serve: impl Fn() -> Invocation) {
    let home = Scratch::new();
    let server = Server::start_as(serve(), &home);
    let [first, _] = runaways(&[]).map(|job| server.client.submit(job).unwrap());
    for id in runaways(&["--time-limit", "0.2"]).map(|job| server.client.submit(job).unwrap()) {
        let outcome = server.client.wait(id).unwrap();
        assert!(outcome.status == 3 && outcome.error.as_ref().unwrap().contains("time limit"), "{outcome:?}");
    }
    server.assert_answers();
    server.client.stop().unwrap();
    server.process.finish().success();

    let server = Server::start_as(serve(), &home);
    server.assert_answers();
    server.client.cancel(first).unwrap();
    assert_eq!(server.states(), [Cancelled, Running, Failed, Failed, Done, Done]);
    assert!(signal(server.process.pid(), "TERM"));
    server.process.finish();
    assert!(!home.has("2.result"));
}

#[test]
fn runaway_jobs_hold_up_nothing() {
    check_runaways(|| weyl(&["serve"]));
}

#[cfg(feature = "mpi")]
#[test]
fn runaway_jobs_hold_up_nothing_under_mpirun() {
    check_runaways(|| mpirun(3, &["serve"]));
}

#[test]
fn a_job_that_fills_the_memory_ends_alone() {
    let home = Scratch::new();
    let server = Server::start_as(limited("-v 600000").args(&["serve"]), &home);
    server.command(&GLUTTON).args(&["--memory-limit", "20M"]).run().assert_failure(3, "memory limit");
    let _idle: Vec<_> =
        (0..300).map(|_| std::os::unix::net::UnixStream::connect(&server.socket).unwrap()).collect();
    server.command(&GLUTTON).run().assert_failure(3, "out of memory");
    server.assert_answers();
}

#[test]
fn the_servers_memory_limit_is_for_all_jobs_together() {
    let home = Scratch::new();
    let server = Server::start(&home, &["--memory-limit", "30M"]);
    server.command(&GLUTTON).args(&["--memory-limit", "1T"]).run().assert_failure(3, "memory limit");
    server.assert_answers();
}

#[test]
fn a_job_whose_process_is_lost_goes_on_once() {
    let home = Scratch::new();
    let mut server = Server::start(&home, &["--checkpoint-every", "1ms", "--heartbeat", "2"]);
    let id = server.client.submit(hard_job()).unwrap();
    server.process.wait_until(|_| home.holds_work("1.checkpoint/checkpoint"));
    assert!(signal(job_processes(server.process.pid())[0], "STOP"));
    server.process.wait_for("silent for 2s; starting it once more");
    server.process.wait_for("resumed");
    assert!(signal(job_processes(server.process.pid())[0], "KILL"));
    server.command(&["watch", &id.to_string()]).run().assert_failure(1, "was killed");
    server.assert_answers();
}

#[test]
fn a_job_under_which_the_server_dies_twice_is_given_up_unless_it_gets_on() {
    let home = Scratch::new();
    let mut server = Server::start(&home, &[]);
    server.client.submit(hard_job()).unwrap();
    server.client.submit(Submission::new(RUNAWAY)).unwrap();
    let starts = |id: u64| {
        std::fs::read_to_string(home.path(&format!("{id}.starts"))).unwrap_or_default().trim().to_owned()
    };
    server.process.wait_until(|_| starts(1) == "1" && starts(2) == "1");
    server.process.kill();

    let mut server = Server::start(&home, &[]);
    server
        .process
        .wait_until(|_| home.holds_work("1.checkpoint/checkpoint") && starts(1) == "1" && starts(2) == "2");
    let processes = job_processes(server.process.pid());
    server.process.kill();

    let mut server = Server::start(&home, &[]);
    server.command(&["watch", "2"]).run().assert_failure(1, "crashed twice");
    assert_eq!(server.states(), [Running, Failed]);
    server.process.wait_until(|_| processes.iter().copied().all(has_gone));
}

#[cfg(feature = "mpi")]
#[test]
fn the_loss_of_a_rank_counts_as_a_death_under_mpirun_and_a_signal_does_not() {
    let home = Scratch::new();
    let start = || Server::start_as(mpirun(2, &["serve"]), &home);
    let mut server = start();
    server.client.submit(Submission::new(RUNAWAY)).unwrap();
    for (name, starts) in [("TERM", "1"), ("KILL", "1"), ("KILL", "2")] {
        server.process.wait_until(|_| {
            std::fs::read_to_string(home.path("1.starts")).is_ok_and(|text| text.trim() == starts)
        });
        assert!(signal(rank(server.process.pid(), 1).unwrap(), name));
        server.process.finish();
        server = start();
    }
    server.command(&["watch", "1"]).run().assert_failure(1, "crashed twice");
}
