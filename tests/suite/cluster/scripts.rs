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
    assert!(calls(&home).ends_with("scancel --signal=TERM 7\nscontrol requeue 7\n"), "{}", calls(&home));

    job().args(&["--time-limit", "1ms"]).run().assert_failure(3, "resumed");
    assert_eq!(calls(&home).matches("requeue").count(), 1);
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
    let run = job(&home, "gb problem.weyl").env("WEYL_SECONDS", "2").env("WEYL_GRACE", "1").run();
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

#[test]
fn the_wrapper_repeats_only_what_may_succeed_and_prints_one_attempt() {
    let wrap = |code: &str| {
        let wrapper = script("relaunch.sh", &Scratch::new()).env("WEYL_PAUSE", "0").env("WEYL_ATTEMPTS", "3");
        wrapper.args(&["sh", "-c", code, "--checkpoint", "unused"])
    };
    for (status, relaunches) in [(0, 0), (2, 0), (3, 0), (130, 0), (1, 2), (137, 2)] {
        let run = wrap(&format!("echo answer; exit {status}")).run();
        let seen = (run.status, run.stdout.as_str(), run.stderr.matches("starting again").count());
        assert_eq!(seen, (Some(status), "answer\n", relaunches));
    }
    let mut running = wrap("echo started >&2; exec sleep 1000").start();
    running.wait_for("started");
    assert!(signal(running.pid(), "TERM"));
    running.finish().assert_failure(130, "started");
    script("relaunch.sh", &Scratch::new()).args(&["true"]).run().assert_failure(2, "usage");
}
