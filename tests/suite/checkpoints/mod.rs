//! Runs that are cut short, and resumed.

mod files;
mod parts;

use std::{
    thread,
    time::{Duration, Instant},
};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{PATIENCE, binary::*, problems::*, scratch::Scratch};

const KILLS: usize = 10;

/// Kills the command at seeded moments, every other time in a write, and lets it resume on one or two
/// threads. Each answer that it reaches must be that of an undisturbed run, and one must come
/// from the middle with less work.
fn survives_kills(seed: u64, args: &[&str], problem: &str) {
    let command = |threads| weyl(args).args(&["--threads", threads, "--stats", "stats.json"]).stdin(problem);
    let start = Instant::now();
    let whole = command("1").run();
    let (duration, mut rng) = (start.elapsed(), ChaCha8Rng::seed_from_u64(seed));

    let mut saved = Scratch::new();
    let mut kills = 0;
    let mut torn_writes = 0;
    let mut kept_work = false;
    while kills < KILLS || torn_writes == 0 || !kept_work {
        assert!(
            start.elapsed() < PATIENCE,
            "{kills} kills, {torn_writes} in a write; work kept: {kept_work}"
        );
        let options = ["--checkpoint", saved.root(), "--checkpoint-every", "1ms"];
        let had_work = saved.holds_work("checkpoint");
        let was_torn = saved.has("checkpoint.partial");
        let mut running = command(["1", "2"][rng.random_range(0..2)]).args(&options).start();
        let has_enough = kills >= KILLS && torn_writes > 0;
        let run = if has_enough && had_work {
            running.finish()
        } else {
            thread::sleep(duration.mul_f64(rng.random_range(0.0..0.6)));
            let is_due = || match has_enough {
                true => saved.holds_work("checkpoint"),
                false => kills % 2 == 0 || saved.has("checkpoint.partial"),
            };
            while !is_due() && !running.has_ended() {
                thread::sleep(Duration::from_micros(50));
            }
            running.kill()
        };
        assert!(!run.stderr.contains("damaged"), "{}", run.stderr);
        if run.status.is_none() {
            kills += 1;
            torn_writes += usize::from(!was_torn && saved.has("checkpoint.partial"));
        } else {
            assert!(run.success() == whole.success(), "another answer after {kills} kills");
            assert!(!had_work || run.stderr.contains("resumed"), "{}", run.stderr);
            kept_work |= (1..whole.work() * 9 / 10).contains(&run.work());
            saved = Scratch::new();
        }
    }
    let last = command("1").args(&["--checkpoint", saved.root()]).run();
    assert!(!saved.has("damaged-1") && last.success() == whole.success());
}

#[test]
fn kills_do_not_change_a_modular_basis() {
    survives_kills(1, &["gb", "-"], &bench("gkz-013467"));
}

#[test]
fn kills_do_not_change_a_rational_basis() {
    survives_kills(2, &["gb", "-"], &bench("lauricella-c4-qq"));
}

#[test]
fn kills_do_not_change_a_certified_basis() {
    survives_kills(3, &["gb", "-", "--certify"], &bench("gkz-01347-qq"));
}

#[test]
fn kills_do_not_change_buchbergers_basis() {
    survives_kills(4, &["gb", "-", "--algorithm", "buchberger"], &bench("gkz-01347"));
}

#[test]
fn kills_do_not_change_a_b_function() {
    survives_kills(5, &["bfunction", "x^7 + y^8 + x*y^7"], "");
}

fn hard_in(saved: &Scratch, options: &[&str]) -> Invocation {
    weyl(&["bfunction", HARD, "--checkpoint", saved.root(), "--threads", "1"]).args(options)
}

/// A run that has finished a round, and has saved none.
fn under_way(saved: &Scratch) -> Running {
    let mut running = hard_in(saved, &["--log", "debug"]).start();
    running.wait_for("standing.degree");
    assert!(!saved.holds_work("checkpoint"));
    running
}

#[track_caller]
fn assert_resumes(saved: &Scratch) {
    assert!(saved.holds_work("checkpoint"));
    hard_in(saved, &["--time-limit", "1ms"]).run().assert_failure(3, "resumed from the checkpoint");
}

#[test]
fn sigusr1_saves_and_the_run_goes_on() {
    let saved = Scratch::new();
    let mut running = under_way(&saved);
    assert!(signal(running.pid(), "USR1"));
    running.wait_for("saved a checkpoint");
    hard_in(&saved, &[]).run().assert_failure(2, "in use by another run");
    assert_eq!(running.kill().status, None);
    assert_resumes(&saved);
}

#[test]
fn sigint_and_sigterm_save() {
    for name in ["INT", "TERM"] {
        let saved = Scratch::new();
        let running = under_way(&saved);
        assert!(signal(running.pid(), name));
        running.finish().assert_failure(130, "saved a checkpoint");
        assert_resumes(&saved);
    }
}

#[test]
fn limits_save() {
    let saved = Scratch::new();
    hard_in(&saved, &["--memory-limit", "50M"]).run().assert_failure(3, "memory limit");
    assert_resumes(&saved);

    // On a slow machine, a short limit may come before there is anything to save.
    let saved = Scratch::new();
    let saves = |limit: &&str| {
        hard_in(&saved, &["--time-limit", limit]).run().assert_failure(3, "time limit");
        saved.holds_work("checkpoint")
    };
    assert!(["0.5", "2", "8", "32"].iter().any(saves));
    assert_resumes(&saved);
}

#[test]
fn a_finished_run_is_not_done_again() {
    let commands: [&[&str]; 3] =
        [&["gb", "-"], &["bfunction", "x^4 + y^5 + x*y^4"], &["annihilator", "x^2 + y^3"]];
    for args in commands {
        let saved = Scratch::new();
        let run = || {
            weyl(args)
                .args(&["--checkpoint", saved.root(), "--stats", "stats.json"])
                .stdin(&bench("leykin-i2"))
                .run()
        };
        let (first, second) = (run(), run());
        assert_eq!(first.success(), second.success());
        assert!(first.stderr.is_empty() && second.stderr.contains("resumed"), "{args:?}");
        assert!(first.work() > 0 && second.work() == 0, "{args:?}");
    }
}
