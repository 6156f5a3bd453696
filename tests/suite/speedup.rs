//! The scaling benchmark. Times vary, so only counts and files are checked.

use serde_json::{Value, json};

use crate::support::binary::weyl;

const LEYKIN_I2: &str = include_str!("../../bench/ideals/leykin-i2.weyl");

fn runs(report: &Value) -> &[Value] {
    report["problems"][0]["runs"].as_array().unwrap()
}

#[test]
fn a_simulated_worker_gets_the_requests_of_a_real_one() {
    let report = |options: &[&str]| {
        let command = weyl(&["speedup", "i2.weyl", "--algorithm", "buchberger", "--repeat", "1"]);
        let finished = command.args(options).file("i2.weyl", LEYKIN_I2).run();
        finished.success();
        finished.json_file("speedup/results.json")
    };
    let (real, simulated) = (report(&["--workers", "2"]), report(&["--simulate", "--workers", "2,1024"]));
    assert_eq!([&real["workers_are"], &simulated["workers_are"]], ["threads", "simulated"]);
    let counts: Value = runs(&simulated).iter().map(|run| run["workers"].clone()).collect();
    assert_eq!(counts, json!([1, 2, 1024]));
    assert_eq!(runs(&real)[0]["requests"], runs(&simulated)[0]["requests"]);
}

#[test]
fn a_time_limit_keeps_the_finished_problems() {
    let finished = weyl(&["speedup", "short.weyl", "long.weyl", "--workers", "1", "--time-limit", "2"])
        .file("short.weyl", "field: GF(7)\nvariables: x\nideal: x")
        .file("long.weyl", include_str!("../../bench/ideals/bm-xyzcusp45.weyl"))
        .run();
    assert_eq!(finished.status, Some(3));
    let report = finished.json_file("speedup/results.json");
    assert_eq!(report["problems"].as_array().unwrap().len(), 1);
    assert_eq!(report["problems"][0]["name"], "short");
}
