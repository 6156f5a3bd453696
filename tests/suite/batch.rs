//! `weyl batch`.

use std::fs;

use serde_json::{Value, json};

use crate::support::{binary::*, problems::*, scratch::Scratch, server::Server};

const JOBS: &str = r#"# Curves
x^2 + y^3
-x*y*(x + y),  # three lines

weyl --certify bfunction 'x^2 + y^2'
["gb", "line.weyl"]
x^2 +
gb missing.weyl
gb endless.weyl --time-limit 0.2
gb endless.weyl --memory-limit 2M
bfunction x --checkpoint here
bfunction 'x
bfuncton x
stop
"#;

/// The lines of the output, in the order of their jobs.
fn lines(run: &Finished) -> Vec<Value> {
    let mut lines: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    lines.sort_by_key(|line| line["line"].as_u64());
    lines
}

fn column(run: &Finished, key: &str) -> Value {
    lines(run).iter().map(|line| line[key].clone()).collect()
}

fn check_mixed_jobs(weyl: Invocation) {
    let weyl = weyl.file("line.weyl", "variables: x\nideal: 2*x - 1").file("endless.weyl", &endless());
    let run = weyl.args(&["batch", "jobs"]).file("jobs", JOBS).run();
    assert!(run.status == Some(2) && run.stderr.contains("8 of 12 jobs failed"), "{run:?}");
    assert_eq!(column(&run, "line"), json!([2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]));
    assert_eq!(column(&run, "status"), json!([0, 0, 0, 0, 2, 2, 3, 3, 2, 2, 2, 2]));
    let (answers, errors) = (column(&run, "answer"), column(&run, "error"));
    assert_eq!(answers[0]["roots"], json!({"-5/6": 1, "-1": 1, "-7/6": 1}));
    assert_eq!(answers[1]["roots"], json!({"-2/3": 1, "-1": 2, "-4/3": 1}));
    assert_eq!(answers[2]["certainty"], "proved");
    assert_eq!(answers[3]["basis"], json!(["x - 1/2"]));
    for (job, cause) in (5..).zip(["missing.weyl", "time limit", "memory limit", "--checkpoint", "quotation"])
    {
        assert!(errors[job].as_str().unwrap().contains(cause), "{errors}");
    }
}

#[test]
fn each_job_gets_a_line_and_failures_leave_the_others_alone() {
    check_mixed_jobs(weyl(&["--threads", "1"]));
    #[cfg(feature = "mpi")]
    check_mixed_jobs(mpirun(3, &[]));
}

#[test]
fn huge_expansions_obey_their_limits_and_stall_nobody() {
    let jobs = "bfunction '(x^1500*y^1500 - 1)^2' --at x=1,y=1 --time-limit 0.5
        annihilator 'x^3000*y^3000' --at x=1,y=1 --time-limit 0.5
        annihilator 'x + y + z + 1' --power 60000 --time-limit 0.5
        annihilator 'x^3 + x + 1' --order 20000 --time-limit 0.5
        x^2 + y^3";
    let run = weyl(&["batch", "-", "--threads", "1"]).stdin(jobs).run();
    assert_eq!(column(&run, "status"), json!([3, 3, 3, 3, 0]), "{run:?}");
    let is_late = |line: &Value| line["error"].as_str().is_some_and(|error| error.contains("time limit"));
    assert!(lines(&run)[..4].iter().all(is_late), "{run:?}");
}

#[test]
fn a_batch_runs_on_a_server() {
    let home = Scratch::new();
    weyl(&["batch", "-", "--server", &home.path("socket")])
        .stdin("x\ny")
        .run()
        .assert_failure(1, "cannot reach");
    let server = Server::start(&home, &[]);
    check_mixed_jobs(server.command(&[]));
    let options =
        ["--certify", "--time-limit", "1h", "--memory-limit", "1G", "--seed", "3", "--strategy", "sugar"];
    let run = server.command(&["batch", "-"]).args(&options).stdin("x^2 + y^3").run();
    assert_eq!(column(&run, "answer")[0]["certainty"], "proved", "{run:?}");
}

#[test]
fn a_second_run_skips_what_is_done() {
    let home = Scratch::new();
    let batch =
        |jobs: &str, options: &[&str]| weyl(&["batch", &home.write("jobs", jobs)]).args(options).run();
    let first = batch("x^2 + y^3\nx*y\nx +", &[]);
    let second = batch("x^3 + y^4\nx^2 + y^3\nx*y\nx +", &[]);
    assert_eq!(column(&second, "skipped"), json!([null, true, true, null]));
    assert_eq!(column(&second, "answer")[1], column(&first, "answer")[0]);
    assert!(second.stderr.contains("skipped 2 of 4"), "{}", second.stderr);
    assert_eq!(column(&batch("x*y", &["--certify"]), "skipped"), json!([null]));

    // A crash has cut the last line short.
    let results = home.read("jobs.results");
    home.write("jobs.results", &results[..results.len() - 10]);
    assert_eq!(column(&batch("x*y", &["--certify"]), "skipped"), json!([null]));
    assert_eq!(column(&batch("x*y", &["--certify"]), "skipped"), json!([true]));

    let output = home.write("output", &first.stdout);
    assert_eq!(column(&batch("x*y\nx +", &["--results", &output]), "status"), json!([0, 2]));
}

#[test]
fn version_1_results_are_used() {
    let home = Scratch::copy_of("version-1/batch");
    let problem = fs::read_to_string(home.path("line.weyl")).unwrap();
    let run = weyl(&["batch", &home.path("jobs")]).file("line.weyl", &problem).run();
    assert_eq!((run.status, column(&run, "skipped")), (Some(0), json!([true, true, true])));
    assert_eq!(column(&run, "answer")[0]["roots"]["-5/6"], 1);
}

#[test]
fn an_interrupted_batch_keeps_its_results_and_its_running_jobs() {
    let home = Scratch::new();
    let jobs = home.write("jobs", format!("{HARD}\nx^2 + y^3"));
    let options = ["--threads", "1", "--checkpoint", &home.path("saved")];
    let batch = || weyl(&["batch", &jobs]).args(&options);
    let mut running = batch().args(&["--checkpoint-every", "1ms"]).start();
    let has_saved_first_job = || {
        let names = fs::read_dir(home.path("saved")).into_iter().flatten().flatten();
        let mut names = names.map(|entry| entry.file_name().into_string().unwrap());
        names.any(|name| name.ends_with("-1") && home.holds_work(&format!("saved/{name}/checkpoint")))
    };
    running.wait_until(|_| has_saved_first_job() && home.read("jobs.results").ends_with(b"\n"));
    assert!(signal(running.pid(), "TERM"));
    assert_eq!(running.finish().status, Some(130));

    let run = batch().args(&["--time-limit", "0.1"]).run();
    assert!(run.status == Some(3) && run.stderr.contains("resumed"), "{run:?}");
    assert_eq!(column(&run, "skipped"), json!([null, true]));
    assert_eq!(fs::read_dir(home.path("saved")).unwrap().count(), 1, "a finished job leaves no checkpoint");
}

#[test]
fn a_line_that_is_no_text_fails_alone() {
    let home = Scratch::new();
    let narrow = b"x\0y\nx\xc2\xb2 + y^3\nx^2 + \xfc\n# M\xfcller \0\nx\xb2 + y^3 # \xfc\r\n".to_vec();
    let units =
        "\u{feff}x\0y\nx² + y^3\n".encode_utf16().chain([0xd800]).chain("\n#\nx^2 + y^3".encode_utf16());
    for bytes in [narrow, units.flat_map(u16::to_le_bytes).collect()] {
        let run = weyl(&["batch", &home.write("jobs", bytes)]).run();
        assert_eq!(
            (column(&run, "line"), column(&run, "status")),
            (json!([1, 2, 3, 5]), json!([2, 0, 2, 0]))
        );
        let (errors, answers) = (column(&run, "error").to_string(), column(&run, "answer"));
        assert!(errors.contains("NUL byte") && errors.contains("UTF-8"), "{errors}");
        assert!(answers[1]["roots"]["-5/6"] == 1 && answers[3]["roots"]["-5/6"] == 1);
    }
}

#[test]
fn another_seed_is_computed_again() {
    let home = Scratch::copy_of("version-1/batch");
    let problem = fs::read_to_string(home.path("line.weyl")).unwrap();
    for (seed, skipped) in [("7", json!(null)), ("7", json!(true)), ("8", json!(null)), ("0", json!(true))] {
        let run = weyl(&["batch", &home.path("jobs"), "--seed", seed]).file("line.weyl", &problem).run();
        assert_eq!(column(&run, "skipped"), json!([skipped, skipped, skipped]), "{seed}");
    }
}

#[test]
fn a_batch_on_a_server_submits_no_job_twice_and_waits_out_a_restart() {
    let (home, files) = (Scratch::new(), Scratch::new());
    let mut server = Server::start(&home, &[]);
    let jobs = files.write("jobs", format!("{HARD}\nx^2 + y^3"));
    let mut first = server.command(&["batch", &jobs]).start();
    first.wait_until(|_| home.has("2.job") && files.read("jobs.results").ends_with(b"\n"));
    first.kill();
    let long = server.client.list().unwrap().iter().find(|job| job.command.contains(HARD)).unwrap().id;
    server.wait_for_progress(long);

    let mut second = server.command(&["batch", &jobs]).start();
    second.wait_until(|second| second.stdout().contains("skipped"));
    server.client.stop().unwrap();
    second.wait_for("waiting up to");
    let mut server = Server::start(&home, &[]);
    second.wait_for("the server is back");
    server.wait_for_progress(long);
    server.client.cancel(long).unwrap();
    assert_eq!(column(&second.finish(), "status"), json!([130, 0]));
    assert_eq!(server.states().len(), 2);

    let mut third = server.command(&["batch", &jobs, "--heartbeat", "2"]).start();
    third.wait_until(|_| home.has("3.job"));
    server.process.kill();
    let run = third.finish();
    assert!(run.status == Some(1) && run.stderr.contains("cannot reach"), "{run:?}");
}

#[test]
fn a_batch_waits_for_room_on_its_server() {
    let home = Scratch::new();
    let jobs: String = (2..10).map(|n| format!("x^{n} + y^2\n")).collect();
    let run = Server::start(&home, &["--max-queue", "2"]).command(&["batch", "-"]).stdin(&jobs).run();
    assert_eq!(run.success().lines().count(), 8);
}
