//! Real runs under `mpirun`.

mod faults;
mod ranks;
mod scripts;
mod teams;

use crate::support::{binary::*, problems::*};

pub fn gb_on(ranks: usize, problem: &str, options: &[&str]) -> Invocation {
    mpirun(ranks, &["gb", "problem.weyl"]).args(options).file("problem.weyl", problem)
}

#[test]
fn ranks_give_the_answer_of_threads() {
    let cases: [(&str, &[&str]); 4] = [
        ("leykin-i2", &["--algorithm", "f4"]),
        ("leykin-i2", &["--algorithm", "buchberger"]),
        ("long-coefficients-qq", &[]),
        ("lauricella-c3-qq", &["--certify"]),
    ];
    for (name, options) in cases {
        let expected = gb(&bench(name), options).json();
        for ranks in 1..=3 {
            assert!(gb_on(ranks, &bench(name), options).json() == expected, "{name} {options:?} on {ranks}");
        }
    }
}

#[test]
fn every_worker_rank_takes_part_in_a_large_basis() {
    let problem = bench("cyclic8");
    let run = gb_on(3, &problem, &["--threads", "1", "--stats", "stats.json"]).run();
    assert!(run.success() == gb(&problem, &[]).run().success());
    let stats = run.json_file("stats.json");
    let workers = stats["workers"].as_array().unwrap();
    assert!(workers.len() == 2 && workers.iter().all(|w| w["requests"].as_u64() > Some(1)), "{stats}");
}

#[test]
fn standard_input_reaches_the_coordinator() {
    assert_eq!(mpirun(2, &["gb", "-"]).stdin("variables: x\nideal: 2*x - 1").json()["basis"][0], "x - 1/2");
}

#[test]
fn bad_input_gives_one_message() {
    gb_on(3, "variables: x\nideal: x + z", &[]).run().assert_failure(2, "problem.weyl:2:12:");
    gb_on(3, "", &["--threads", "0"]).run().assert_failure(2, "--threads");
}

#[test]
fn a_limit_gives_one_message() {
    gb_on(3, &endless(), &["--time-limit", "0.3"]).run().assert_failure(3, "time limit");
    gb_on(3, &endless(), &["--memory-limit", "30M"]).run().assert_failure(3, "memory limit");
    let overflow = "variables: x, y\norder: lp\nideal: x - y^32768, x^2";
    gb_on(3, overflow, &[]).run().assert_failure(3, "limit of 65535");
}

#[test]
fn a_killed_worker_ends_the_job() {
    let mut running = gb_on(3, &endless(), &["--threads", "1", "--algorithm", "buchberger"]).start();
    let worker = |running: &Running| rank(running.pid(), 1);
    running.wait_until(|running| worker(running).is_some_and(is_computing));
    assert!(signal(worker(&running).unwrap(), "KILL"));
    let run = running.finish();
    assert!(run.status != Some(0) && !run.stdout.contains("ideal:"), "{run:?}");
}
