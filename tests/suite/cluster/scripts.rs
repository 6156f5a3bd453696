//! The scripts for schedulers, with real ranks and the stand-ins of `tests/data/schedulers`.

use crate::support::{binary::*, problems::*, scratch::*};

/// A script that runs in `home`, where the stand-ins note their calls.
fn script(name: &str, home: &Scratch) -> Invocation {
    let path = format!("{}:{}", source("tests/data/schedulers"), std::env::var("PATH").unwrap());
    let script = launcher(&source(&format!("cluster-scripts/{name}")));
    let script = script.env("PATH", &path).env("WEYL", WEYL).env("WEYL_SCRIPTS", &source("cluster-scripts"));
    script.env("WEYL_CHECKPOINT", home.root()).env("CALLS", &home.path("calls"))
}

fn calls(home: &Scratch) -> String {
    String::from_utf8(home.read("calls")).unwrap()
}

#[test]
fn the_slurm_job_saves_requeues_and_resumes() {
    let home = Scratch::new();
    let job =
        || script("slurm.sh", &home).env("SLURM_JOB_ID", "7").args(&["bfunction", HARD, "--log", "debug"]);
    let mut first = job().start();
    first.wait_for("standing.degree");
    assert!(signal(first.pid(), "USR1"));
    first.finish().assert_failure(130, "saved a checkpoint");
    assert!(calls(&home).ends_with("\nscontrol requeue 7\n"), "{}", calls(&home));

    job().args(&["--time-limit", "1ms"]).run().assert_failure(3, "resumed");
    assert_eq!(calls(&home).matches("requeue").count(), 1);

    let home = Scratch::new();
    let mut stuck = script("slurm.sh", &home).env("SLURM_JOB_ID", "8").args(&RUNAWAY).start();
    stuck.wait_until(|_| home.has("checkpoint"));
    assert!(signal(stuck.pid(), "USR1"));
    stuck.finish().assert_failure(130, "nothing new was saved");
    assert!(!calls(&home).contains("requeue"));
}

#[test]
fn the_pbs_job_prints_its_answer_or_submits_its_successor() {
    let job = |home: &Scratch, arguments| {
        let job = script("pbs.sh", home).env("PBS_O_WORKDIR", home.root()).env("WEYL_ARGUMENTS", arguments);
        job.env("PBS_NODEFILE", &home.write("nodes", "localhost\nlocalhost\n"))
    };
    let home = Scratch::new();
    assert_eq!(
        job(&home, "bfunction 'x^2 + y^3'").run().success(),
        weyl(&["bfunction", "x^2 + y^3"]).run().success()
    );
    assert!(!home.has("calls"));

    let home = Scratch::new();
    home.write("problem.weyl", endless());
    let run = job(&home, "gb problem.weyl").env("WEYL_SECONDS", "4").run();
    run.assert_failure(130, "submitting the next job");
    assert_eq!(calls(&home), format!("qsub {}\n", source("cluster-scripts/pbs.sh")));
}

#[test]
fn the_sweep_measures_each_size_of_rank() {
    let home = Scratch::new();
    let sweep = script("sweep.sh", &home).env("WEYL_THREADS", "1 2 4");
    sweep.args(&["2", home.root(), &source("bench/ideals/leykin-i1.weyl"), "--repeat", "1"]).run().success();
    assert!(
        home.has("threads-1/speedup.svg") && home.has("threads-2/results.json") && !home.has("threads-4")
    );
}

fn wrap(home: &Scratch, command: &[&str]) -> Invocation {
    let wrapper = script("relaunch.sh", home).env("WEYL_PAUSE", "0").env("WEYL_ATTEMPTS", "3");
    wrapper.args(command).args(&["--checkpoint", home.root()])
}

#[test]
fn the_wrapper_repeats_only_what_may_succeed_and_advances() {
    let advance = "cat >&2; head -c 100 /dev/urandom >\"$2/checkpoint\"";
    for (step, status, attempts) in [
        (advance, 0, 1),
        (advance, 2, 1),
        (advance, 3, 1),
        (advance, 130, 1),
        (advance, 1, 3),
        (advance, 137, 3),
        ("cat >&2", 1, 1),
    ] {
        let run = wrap(&Scratch::new(), &["sh", "-c", &format!("{step}; exit {status}"), "-"])
            .stdin("the problem")
            .run();
        assert_eq!(
            (run.status, run.stderr.matches("the problem").count()),
            (Some(status), attempts),
            "{run:?}"
        );
    }
    script("relaunch.sh", &Scratch::new()).args(&["true"]).run().assert_failure(2, "usage");
}

#[test]
fn the_wrapper_saves_and_leaves_no_rank_behind() {
    for name in ["TERM", "HUP"] {
        let home = Scratch::new();
        let mut running =
            wrap(&home, &["mpirun", "-n", "2", WEYL, "bfunction", HARD, "--log", "debug"]).start();
        running.wait_for("standing.degree");
        let worker = rank(running.pid(), 1).unwrap();
        assert!(signal(running.pid(), name));
        let run = running.finish();
        assert!(run.status == Some(130) && home.holds_work("checkpoint") && has_gone(worker), "{run:?}");
    }
}

#[test]
fn the_wrapper_prints_an_answer_once_or_says_where_it_is() {
    let home = Scratch::new();
    let batch = wrap(&home, &["mpirun", "-n", "2", WEYL, "batch", "-"]).stdin("x\nx^2").run();
    assert!(batch.success().lines().count() == 2 && home.has("relaunch.results"));

    let (home, relaunch) = (Scratch::new(), source("cluster-scripts/relaunch.sh"));
    let full =
        Invocation::of("sh").args(&["-c", "exec \"$@\" >/dev/full", "sh", &relaunch, WEYL, "bfunction", "x"]);
    full.args(&["--checkpoint", home.root()]).run().assert_failure(1, "cannot print the answer");
    assert!(String::from_utf8(home.read("relaunch.answer")).unwrap().contains("s + 1"));
}

#[test]
fn the_wrapper_stops_an_idle_server_at_once() {
    let home = Scratch::new();
    let serve = wrap(&home, &["mpirun", "-n", "2", WEYL, "serve", "--socket", "socket"]);
    let mut running = serve.env("WEYL_GRACE", "100000").start();
    running.wait_for("serving on");
    assert!(signal(running.pid(), "TERM"));
    assert_eq!(running.finish().status, Some(130));
}
