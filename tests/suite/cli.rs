//! What `weyl gb` reads and prints.

use serde_json::json;

use crate::support::{binary::*, problems::bench};

const CIRCLE: &str = "variables: x, y\norder: lp\nideal: x^2 + y^2 - 1, x - 2*y";

#[test]
fn known_answers() {
    let cases = [
        (CIRCLE, json!(["y^2 - 1/5", "x - 2*y"])),
        (
            "variables: x, y\norder: Dp\nideal: x^3 - 2*x*y, x^2*y - 2*y^2 + x",
            json!(["y^2 - 1/2*x", "x*y", "x^2"]),
        ),
        ("variables: x\nideal: 0", json!([])),
        ("variables: x, Dx\nrelations: weyl\nideal: x, Dx", json!(["1"])),
        ("variables: x, Dx\nrelations: weyl\nideal: Dx*x", json!(["x*Dx + 1"])),
        ("variables: Dx, x\nrelations: weyl\nideal: x*Dx", json!(["Dx*x - 1"])),
        ("variables: x, Dx\nrelations: weyl\nideal: x^5, Dx", json!(["1"])),
        // In characteristic 5 the same x^5 is central.
        ("field: GF(5)\nvariables: x, Dx\nrelations: weyl\nideal: x^5, Dx", json!(["Dx", "x^5"])),
        ("field: GF(2)\nvariables: x, y\nideal: (x + y)^2, y + 1", json!(["y + 1", "x^2 + 1"])),
        (
            "variables: e, f, h\nrelations: [e,f] = h, [h,e] = 2*e, [h,f] = -2*f\nideal: e, f",
            json!(["h", "f", "e"]),
        ),
    ];
    for (problem, expected) in cases {
        for options in [&[][..], &["--certify"], &["--algorithm", "buchberger"]] {
            assert_eq!(gb(problem, options).json()["basis"], expected, "{options:?}\n{problem}");
        }
    }
}

#[test]
fn text_output_can_be_pasted_back() {
    let named = ["lauricella-c3-qq", "leykin-i2", "quantum-space-qq", "sl2-gf7", "unit-qq"].map(bench);
    for problem in named.iter().map(String::as_str).chain(["variables: x\nideal: 0"]) {
        let (first, again) = (gb(problem, &[]).json(), gb(gb(problem, &[]).run().success(), &[]).json());
        for key in ["basis", "variables", "order", "characteristic"] {
            assert_eq!(first[key], again[key], "{key} of\n{problem}");
        }
    }
}

#[test]
fn a_file_and_standard_input_and_any_order_of_options_agree() {
    let expected = gb(CIRCLE, &["--certify"]).json();
    assert_eq!((&expected["variables"], &expected["characteristic"]), (&json!(["x", "y"]), &json!(0)));
    for args in [
        &["gb", "c.weyl", "--certify", "--threads", "3", "--seed", "9"][..],
        &["gb", "--threads=1", "--certify", "c.weyl"],
        &["--certify", "gb", "c.weyl"],
    ] {
        assert_eq!(weyl(args).file("c.weyl", CIRCLE).json(), expected, "{args:?}");
    }
}

#[test]
fn both_forms_show_the_certainty() {
    for problem in [CIRCLE, &bench("cyclic6")] {
        let (probable, proved) = (gb(problem, &[]).json(), gb(problem, &["--certify"]).json());
        assert_eq!((&probable["certainty"], &proved["certainty"]), (&json!("probable"), &json!("proved")));
        assert!(probable["reason"].is_string());
        assert_eq!(probable["basis"], proved["basis"]);
        assert!(gb(problem, &[]).run().success().contains("certainty: probable"));
        assert!(gb(problem, &["--certify"]).run().success().contains("certainty: proved"));
    }
}

#[test]
fn bad_input_is_placed() {
    let problem = "variables: x, y\nideal:\n  x + z\n";
    let run = weyl(&["gb", "bad.weyl"]).file("bad.weyl", problem).run();
    run.assert_failure(2, "bad.weyl:3:7:");
    assert!(run.stderr.contains("x + z") && run.stderr.contains('^'), "{}", run.stderr);
    gb(problem, &["--json"]).run().assert_failure(2, "<stdin>:3:7:");
}

#[test]
fn bad_arguments_are_named() {
    weyl(&["gb", "absent.weyl"]).run().assert_failure(2, "absent.weyl");
    gb(CIRCLE, &["--stats", "absent/stats.json"]).run().assert_failure(2, "absent/stats.json");
    for option in [["--threads", "0"], ["--time-limit", "soon"], ["--algorithm", "f5"]] {
        gb(CIRCLE, &option).run().assert_failure(2, option[0]);
    }
}

#[test]
fn portable_arithmetic_and_threads_give_the_same_basis() {
    for p in ["2", "251", "32003", "65537", "2147483647"] {
        for name in ["cyclic6", "leykin-i2"] {
            let text = bench(name);
            let lines = text.lines().filter(|line| !line.starts_with("field:"));
            let problem = lines.fold(format!("field: GF({p})"), |problem, line| problem + "\n" + line);
            let expected = gb(&problem, &["--threads", "1"]).json();
            for simd in ["portable", "avx2"] {
                let narrower = gb(&problem, &["--threads", "1"]).env("WEYL_SIMD", simd).json();
                assert!(narrower["basis"] == expected["basis"], "{simd}, {name} over GF({p})");
            }
            let threaded = gb(&problem, &["--threads", "5"]).json();
            assert!(threaded["basis"] == expected["basis"], "threads, {name} over GF({p})");
        }
    }
}

#[test]
fn statistics_count_requests_and_bytes() {
    let run = gb(&bench("lauricella-c3"), &["--threads", "2", "--stats", "stats.json"]).run();
    run.success();
    let worker = &run.json_file("stats.json")["workers"][0];
    assert_eq!(worker["threads"], 2);
    for key in ["requests", "work", "bytes_sent", "bytes_received"] {
        assert!(worker[key].as_u64() > Some(0), "{key} in {worker}");
    }
    assert!(worker["idle_seconds"].is_number());
}
