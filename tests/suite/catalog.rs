//! Ready-made problems.

use serde_json::{Value, json};

use crate::support::{binary::*, problems::bench};

fn example(name: &str) -> Value {
    weyl(&["example", name]).json()
}

#[test]
fn families_are_the_ideals_of_the_benchmarks() {
    for (name, file) in [
        ("@cyclic:6%32003", "cyclic6"),
        ("@lauricella:3", "lauricella-c3-qq"),
        ("@gkz:1,1,1,1,1:0,1,3,4,7=1/2,1/3%2147483647", "gkz-01347"),
        ("@bm:reiffen:6,7", "bm-reiffen67-qq"),
        ("@bm:@uw13%2147483647", "bm-uw13"),
        ("@ot:x^4 + y^5 + x*y^4%2147483647", "ot-reiffen45"),
        ("@leykin-i1", "leykin-i1-qq"),
        ("@Leykin-I2", "leykin-i2-qq"),
    ] {
        assert_eq!(weyl(&["gb", name]).json()["basis"], gb(&bench(file), &[]).json()["basis"], "{name}");
    }
}

#[test]
fn small_members_are_as_in_the_literature() {
    let katsura = ["x0 + 2*x1 + 2*x2 - 1", "x0^2 + 2*x1^2 + 2*x2^2 - x0", "2*x0*x1 + 2*x1*x2 - x1"];
    assert_eq!(example("katsura:3")["generators"], json!(katsura));
    assert_eq!(example("cyclic:1")["generators"], json!(["x1 - 1"]));
    assert_eq!(example("malgrange:t^2")["generators"], json!(["-t^2 + tt", "2*t*Dtt + Dt"]));
    assert_eq!(example("cnu:3")["input"], "x^4*z - x*y^3*z + x^3*y - y^4");
    assert_eq!(example("zariski:2")["input"], "x^2 + 2*y^2 + 2*y*z + z^2");
    let laurent = example("gkz:1,-1=-3");
    assert_eq!(laurent["generators"], json!(["Dx1*Dx2 - 1", "x1*Dx1 - x2*Dx2 + 3"]));
    assert_eq!(laurent["certainty"], "proved");
}

/// Sturmfels and Takayama's example: the rank is the volume 4, except at β = (1, 2).
#[test]
fn the_rank_of_a_gkz_system_jumps() {
    assert_eq!(weyl(&["dimension", "@gkz:1,1,1,1:0,1,3,4"]).json()["rank"], 4);
    assert_eq!(weyl(&["dimension", "@gkz:1,1,1,1:0,1,3,4=1,2"]).json()["rank"], 5);
}

#[test]
fn every_listed_name_can_be_built() {
    let listed = weyl(&["examples"]).json();
    let names = listed.as_object().unwrap().keys().filter(|name| !name.contains(':'));
    let jobs: Vec<_> = names.map(|name| format!("example {name}\n")).collect();
    assert!(jobs.len() > 70);
    assert_eq!(weyl(&["batch", "-"]).stdin(&jobs.concat()).run().success().lines().count(), jobs.len());
}

#[test]
fn a_printed_example_reads_back_and_names_mix_with_polynomials() {
    let printed = |name| weyl(&["example", name]).run().success().to_owned();
    assert_eq!(gb(&printed("sl2%7"), &[]).json(), weyl(&["gb", "@sl2%7"]).json());
    assert_eq!(printed("gauss"), include_str!("../../examples/gauss.weyl"));
    assert_eq!(weyl(&["stratify", "@cusp", "--parameters", "y"]).json()["input"], json!(["x^2 + y^3"]));
    let piped = weyl(&["bideal", "@cusp", "-"]).stdin(&printed("cusp")).json();
    assert_eq!(piped["input"], json!(["y^3 + x^2", "y^3 + x^2"]));
    assert_eq!(weyl(&["gb", "./@a"]).file("@a", "variables: x\nideal: 2*x").json()["basis"], json!(["x"]));
}

#[test]
fn wrong_names_are_explained() {
    for (command, name, cause) in [
        ("gb", "@nothing", "`weyl examples` lists them"),
        ("gb", "@bm:chal9", "called chal9"),
        ("gb", "@gaus", "the nearest is @gauss"),
        ("gb", "cyclic:4", "the ready-made problem is @cyclic:4"),
        ("gb", "@bm:cups", "the nearest is @cusp"),
        ("gb", "@bm:gauss", "is an ideal"),
        ("bfunction", "cusp", "write @cusp"),
        ("bfunction", "f.weyl", "not a file"),
        ("gb", "@cyclic7", "@cyclic:N"),
        ("gb", "@cyclic:0", "from 1 to"),
        ("gb", "@cyclic:99999999999999999999", "from 1 to"),
        ("gb", "@cyclic:3%4", "prime"),
        ("gb", "@cyclic:3%x", "needs a prime"),
        ("gb", "@gkz:1,1:0", "differ in length"),
        ("gb", "@gkz:1,1:0,1=1", "each of the 2 rows"),
        ("gb", "@gkz", "by rows"),
        ("gb", "@bm:7", "no variable"),
        ("gb", "@reiffen:4,5", "@bm:reiffen:4,5"),
        ("bfunction", "@gauss", "takes a polynomial"),
        ("bfunction", "@reiffen:4", "@reiffen:P,Q"),
        ("bfunction", "@cusp%7", "over QQ"),
    ] {
        weyl(&[command, name]).run().assert_failure(2, cause);
    }
}
