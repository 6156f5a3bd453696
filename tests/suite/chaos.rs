//! Seeded faults at random moments, which must change no answer. `WEYL_FUZZ` multiplies their number.

use std::{sync::LazyLock, thread, time::Duration};

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;
use weyl_client::{Error, Submission};

use crate::support::{binary::*, mutation::fuzz_scale, problems::bench, scratch::Scratch, server::Server};

/// In each of the four tests.
const FAULTS: usize = 5;

struct Case {
    args: Vec<&'static str>,
    problem: String,
    answer: Value,
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let lex = weyl(&["example", "katsura:10%32003"]).run().success().replace("order: dp", "order: lp");
    let cases = [
        (vec!["gb", "f"], bench("gkz-013467")),
        (vec!["gb", "f"], bench("lauricella-c4-qq")),
        (vec!["gb", "f", "--certify"], bench("gkz-01347-qq")),
        (vec!["gb", "f", "--teams", "always"], bench("cyclic7")),
        (vec!["gb", "f", "--algorithm", "buchberger"], bench("gkz-01347")),
        (vec!["gb", "f"], lex),
        (vec!["bfunction", "x^7 + y^8 + x*y^7"], String::new()),
        (vec!["stratify", "--generic", "2,2"], String::new()),
    ];
    let case = |(args, problem): (Vec<_>, String)| Case {
        answer: result(weyl(&args).file("f", &problem).json()),
        args,
        problem,
    };
    cases.into_iter().map(case).collect()
});

/// Which way has won a race may depend on timing, and with it what the answer rests on.
fn result(mut answer: Value) -> Value {
    answer.as_object_mut().unwrap().retain(|key, _| key != "certainty" && key != "reason");
    answer
}

struct Chaos {
    rng: ChaCha8Rng,
    faults: usize,
}

impl Chaos {
    fn new(seed: u64) -> Self {
        Self { rng: ChaCha8Rng::seed_from_u64(seed), faults: 0 }
    }

    fn goes_on(&self) -> bool {
        self.faults < FAULTS * fuzz_scale()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.rng).unwrap()
    }

    fn pause(&mut self) {
        thread::sleep(Duration::from_millis(self.rng.random_range(0..400)));
    }

    /// Mostly none.
    fn limit(&mut self) -> Vec<String> {
        match self.rng.random_range(0..8) {
            0 => vec![format!("--time-limit={}ms", self.rng.random_range(1..400))],
            1 => vec![format!("--memory-limit={}M", self.rng.random_range(1..60))],
            _ => Vec::new(),
        }
    }

    /// `PAUSE` stops a process for a moment.
    fn strike(&mut self, pid: Option<u32>, name: &str) {
        let Some(pid) = pid.filter(|pid| !has_gone(*pid)) else { return };
        self.faults += usize::from(signal(pid, if name == "PAUSE" { "STOP" } else { name }));
        if name == "PAUSE" {
            self.pause();
            signal(pid, "CONT");
        }
    }
}

/// Runs each case again and again from its checkpoint, with one fault each time, until it has its answer.
fn commands_survive(seed: u64, launch: impl Fn(&mut Chaos) -> Invocation, strike: impl Fn(&mut Chaos, u32)) {
    let mut chaos = Chaos::new(seed);
    while chaos.goes_on() {
        let (case, home) = (CASES.choose(&mut chaos.rng).unwrap(), Scratch::new());
        while !home.has("answer") {
            let limit = if chaos.goes_on() { chaos.limit() } else { Vec::new() };
            let every = chaos.pick(&["1ms", "50ms", "300"]);
            let options = [
                "--json",
                "--output",
                &home.path("whole"),
                "--checkpoint",
                home.root(),
                "--checkpoint-every",
                every,
            ];
            let mut running = launch(&mut chaos)
                .args(&case.args)
                .args(&options)
                .args(&Vec::from_iter(limit.iter().map(String::as_str)))
                .file("f", &case.problem)
                .start();
            let before = chaos.faults;
            if chaos.goes_on() && limit.is_empty() {
                running.wait_until(|running| {
                    running.has_ended() || running.stderr().contains("resumed") || home.has("checkpoint")
                });
                chaos.pause();
                if !running.has_ended() {
                    strike(&mut chaos, running.pid());
                }
            }
            let run = running.finish();
            chaos.faults += usize::from(!limit.is_empty() && run.status == Some(3));
            assert!(run.status == Some(0) || chaos.faults > before, "{:?}: {run:?}", case.args);
            assert!(
                !["damaged", "internal error", "panicked"].iter().any(|word| run.stderr.contains(word)),
                "{run:?}"
            );
            // MPICH's launcher exits with 0 when it is interrupted.
            let answer =
                home.has("whole").then(|| serde_json::from_slice::<Value>(&home.read("whole")).unwrap());
            if let Some(answer) = answer.filter(|_| run.status == Some(0)) {
                assert!(result(answer) == case.answer, "{:?} after {} faults", case.args, chaos.faults);
                home.write("answer", "");
            }
            drop(std::fs::remove_file(home.path("whole")));
        }
    }
}

#[test]
fn on_threads() {
    let launch = |chaos: &mut Chaos| weyl(&["--threads", chaos.pick(&["1", "2"])]);
    commands_survive(1, launch, |chaos, pid| {
        let name = chaos.pick(&["KILL", "KILL", "TERM", "INT", "USR1", "PAUSE"]);
        chaos.strike(Some(pid), name);
    });
}

#[cfg(feature = "mpi")]
#[test]
fn on_ranks() {
    use std::time::Instant;

    use crate::support::PATIENCE;

    let launch = |chaos: &mut Chaos| mpirun(chaos.pick(&[2, 3, 4]), &["--threads", "1", "--heartbeat", "2"]);
    commands_survive(2, launch, |chaos, launcher| {
        let (number, name) = (chaos.pick(&[0, 1, 1]), chaos.pick(&["KILL", "TERM", "USR1", "PAUSE", "STOP"]));
        // Nobody watches over rank 0.
        let (first, victim) = (rank(launcher, 0), rank(launcher, number));
        chaos.strike(victim, if (number, name) == (0, "STOP") { "PAUSE" } else { name });
        if name == "STOP" {
            // Rank 0 must end by itself. But a rank that has already left MPI is the launcher's to wait for.
            let start = Instant::now();
            while first.is_some_and(|first| !has_gone(first)) {
                assert!(start.elapsed() < PATIENCE, "rank 0 hangs");
                thread::sleep(Duration::from_millis(20));
            }
            victim.into_iter().for_each(|victim| _ = signal(victim, "CONT"));
        }
    });
}

/// Keeps three jobs on a server, strikes, and submits again whatever has failed. `victim` is a process of the
/// server itself.
fn jobs_survive(seed: u64, serve: impl Fn() -> Invocation, victim: impl Fn(&mut Chaos, u32) -> Option<u32>) {
    let (mut chaos, home) = (Chaos::new(seed), Scratch::new());
    let start = || Server::start_as(serve().args(&["--checkpoint-every", "50ms"]), &home);
    let (mut server, mut jobs) = (start(), Vec::<(u64, &Case)>::new());
    let submit = |server: &Server, case: &Case, limit: Vec<String>| {
        let args = case.args.iter().map(|word| word.to_string()).chain(limit);
        server.client.submit(Submission::new(args).with_file("f", &case.problem)).unwrap()
    };
    while chaos.goes_on() || !jobs.is_empty() {
        while chaos.goes_on() && jobs.len() < 3 {
            let case = CASES.choose(&mut chaos.rng).unwrap();
            jobs.push((submit(&server, case, chaos.limit()), case));
        }
        chaos.pause();
        let processes = job_processes(server.process.pid());
        let (process, own) =
            (processes.choose(&mut chaos.rng).copied(), victim(&mut chaos, server.process.pid()));
        match chaos.rng.random_range(0..8) {
            _ if !chaos.goes_on() => {}
            0 | 1 => chaos.strike(process, "KILL"),
            2 => chaos.strike(process, "PAUSE"),
            3 => chaos.strike(own, "PAUSE"),
            4 => match server.client.cancel(chaos.pick(&jobs).0) {
                Ok(()) => chaos.faults += 1,
                Err(error) => assert!(matches!(error, Error::Failed { status: 2, .. }), "{error}"),
            },
            way => {
                match way {
                    5 => chaos.faults += server.client.stop().map(|()| 1).unwrap(),
                    _ => chaos.strike(own, ["KILL", "TERM"][way - 6]),
                }
                let run = server.process.finish();
                assert!(
                    !["damaged", "panicked", "computed again"].iter().any(|word| run.stderr.contains(word)),
                    "{run:?}"
                );
                server = start();
            }
        }
        let active: Vec<_> = server
            .client
            .list()
            .unwrap()
            .into_iter()
            .filter(|job| matches!(job.state, weyl_client::State::Queued | weyl_client::State::Running))
            .map(|job| job.id)
            .collect();
        for (id, case) in jobs.extract_if(.., |(id, _)| !active.contains(id)).collect::<Vec<_>>() {
            let outcome = server.client.wait(id).unwrap();
            let error = outcome.error.clone().unwrap_or_default();
            if outcome.status == 0 {
                assert!(result(outcome.into_answer().unwrap()) == case.answer, "job {id}: {:?}", case.args);
            } else {
                assert!(
                    ["limit", "interrupted", "was killed", "crashed twice"]
                        .iter()
                        .any(|cause| error.contains(cause)),
                    "{error}"
                );
                chaos.faults += usize::from(outcome.status == 3);
                jobs.push((submit(&server, case, Vec::new()), case));
            }
        }
    }
}

#[test]
fn on_a_server() {
    jobs_survive(3, || weyl(&["serve"]), |_, server| Some(server));
}

#[cfg(feature = "mpi")]
#[test]
fn on_a_server_of_ranks() {
    jobs_survive(4, || mpirun(4, &["serve"]), |chaos, launcher| rank(launcher, chaos.pick(&[0, 1, 3])));
}
