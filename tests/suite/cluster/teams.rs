//! Teams of real ranks.

use super::gb_on;
use crate::support::{binary::*, problems::*, scratch::Scratch};

const TEAMS: [&str; 2] = ["--teams", "always"];

#[test]
fn teams_of_ranks_agree_over_shared_memory_and_tcp() {
    let cases = [("bm-uw13", 3, "2"), ("cyclic6", 5, "1"), ("lauricella-c3-qq", 6, "1")];
    for (name, ranks, threads) in cases {
        let expected = gb(&bench(name), &[]).json();
        for transport in ["self,vader", "self,tcp"] {
            let run = gb_on(ranks, &bench(name), &TEAMS).args(&["--threads", threads]);
            let run = run.env("OMPI_MCA_btl", transport).env("OMPI_MCA_btl_tcp_if_include", "lo");
            assert!(run.json() == expected, "{name} on {ranks} ranks over {transport}");
        }
    }
}

#[test]
fn limits_end_a_team_of_ranks() {
    gb_on(4, &endless(), &TEAMS).args(&["--time-limit", "0.5"]).run().assert_failure(3, "time limit");
    let overflow = "field: GF(101)\nvariables: x, y\nideal: x^65535 - y^65535, x*y";
    gb_on(4, overflow, &TEAMS).run().assert_failure(3, "limit of 65535");
}

#[test]
fn a_team_is_saved_by_a_signal_and_resumes_as_another() {
    let (saved, problem) = (Scratch::new(), bench("cyclic8"));
    let on = |ranks| gb_on(ranks, &problem, &TEAMS).args(&["--checkpoint", saved.root(), "--log", "debug"]);
    let mut first = on(3).start();
    first.wait_for("standing.degree");
    terminate_ranks(first.pid(), 3);
    assert_eq!(first.finish().status, Some(130));
    assert!(saved.holds_work("checkpoint"));
    let second = on(4).run();
    assert!(second.success() == gb(&problem, &[]).run().success() && second.stderr.contains("resumed"));
}

#[test]
fn the_first_rank_writes_the_output_file() {
    let (home, problem) = (Scratch::new(), bench("leykin-i2"));
    assert_eq!(gb_on(3, &problem, &["--output", &home.path("basis")]).run().success(), "");
    assert_eq!(home.read("basis"), gb(&problem, &[]).run().success().as_bytes());
}
