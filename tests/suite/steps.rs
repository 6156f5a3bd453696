//! `weyl step`.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::binary::*;

const QUANTUM: &str =
    "field: GF(101)\nvariables: x, y\nrelations: y*x = 3*x*y + 1\nideal: x^2*y + x, x*y^2 + 5*y";

fn step(name: &str, choices: &str) -> Invocation {
    weyl(&["step", name]).file("quantum", QUANTUM).stdin(choices)
}

#[test]
fn any_choices_give_a_basis() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for name in ["@bm:cusp", "@sl2", "@cyclic:4%7", "@gkz:1,1,1:0,1,2", "quantum"] {
        let choices = ["", "1", "2", "3", "4", "5", "6", "b", "r"];
        let random: String =
            (0..150).flat_map(|_| [choices[rng.random_range(0..choices.len())], "\n"]).collect();
        let run = step(name, &(random + &"r\n".repeat(500))).run();
        let basis = weyl(&["gb", name, "--certify"]).file("quantum", QUANTUM).run();
        assert_eq!(run.success(), basis.success(), "{name}");
        // The dialogue has found every lead itself, and left the workers only to reduce.
        let lead = |poly: &str| poly.trim().split([' ', ',']).next().unwrap().to_owned();
        let found: Vec<_> =
            run.stderr.lines().filter_map(|line| Some(lead(line.split_once(" = ")?.1))).collect();
        assert!(run.stderr.contains("The queue is empty"), "{name}");
        assert!(basis.stdout.lines().filter(|line| line.starts_with("  ")).all(|g| found.contains(&lead(g))));
    }
}

#[test]
fn the_chosen_pair_and_reducer_are_used_and_can_be_taken_back() {
    let problem = "variables: x, y\nideal: x - 1, y - 2, x*y";
    let said = |choices: &str| weyl(&["step", "p"]).file("p", problem).stdin(choices).run().stderr;
    assert!(said("3\nq").contains("g1 = x*y\n"));
    assert!(said("\n\n\n1\nq").contains("Subtract (x) g1\n\nLeft to reduce: 2*x\n"));
    assert!(said("\n\n\ng2\nq").contains("Subtract (y) g2\n\nLeft to reduce: y\n"));
    assert!(said("\n\n\n2\nb\nq").contains("reducer> b\n\nLeft to reduce: x*y\n"));
    assert!(said("\n\n\n3\nq").contains("`3` is none of the choices"));
    assert!(said("b\nq").contains("This is the start"));
}

#[test]
fn the_workers_finish_from_any_point() {
    let basis = weyl(&["gb", "@sl2"]).json()["basis"].take();
    for choices in ["a\n", "r\nr\nr\n\n\na\n"] {
        assert_eq!(step("@sl2", choices).json()["basis"], basis);
    }
}

#[test]
fn it_stops_without_an_answer_when_asked_or_unable() {
    for choices in ["r\nq\n", "r\n"] {
        let run = step("@sl2", choices).run();
        assert_eq!((run.status, &*run.stdout), (Some(130), ""));
    }
    step("-", "").run().assert_failure(2, "needs a file");
    step("@vectors", "").run().assert_failure(2, "has a module");
    step("@jacobian", "").run().assert_failure(2, "global order");
}
