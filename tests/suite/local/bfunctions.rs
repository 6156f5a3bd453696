//! Local b-functions, root loci and local annihilators.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::support::binary::weyl;

fn at(f: &str, point: &str, options: &[&str]) -> Value {
    weyl(&["bfunction", f, "--at", point]).args(options).json()
}

#[test]
fn kruffs_example_8_11() {
    let heart = "(x^2 + 9/4*y^2 + z^2 - 1)^3 - x^2*z^3 - 9/80*y^2*z^3";
    let point = "x^2=-1/19,y^2=80/171,z=0";
    assert_eq!(at(heart, point, &[])["roots"], json!({"-2/3": 1, "-1": 2, "-4/3": 1, "-5/3": 1}));
    assert_eq!(at(heart, point, &["--root", "-1"])["multiplicity"], 2);
}

#[test]
fn every_method_gives_nakayamas_examples() {
    let examples = [
        ("x*(x + y + 1)", "x=0,y=0", json!({"-1": 1})),
        ("x^2*(x + 1)^3", "x=-1", json!({"-1/3": 1, "-2/3": 1, "-1": 1})),
        ("x^2*(y + 1)^2*z^2", "x=0,y=0,z=0", json!({"-1/2": 2, "-1": 2})),
        ("(x - 1)^3 + (y + 1)^2", "x=1,y=-1", json!({"-5/6": 1, "-1": 1, "-7/6": 1})),
    ];
    for ((f, point, roots), method) in examples
        .iter()
        .flat_map(|example| ["auto", "exhaustive", "approximate", "root-check"].map(|m| (example, m)))
    {
        assert_eq!(at(f, point, &["--method", method])["roots"], *roots, "{f} by {method}");
    }
    let proved = at(examples[3].0, examples[3].1, &["--certify"]);
    assert_eq!((&proved["roots"], &proved["certainty"]), (&examples[3].2, &json!("proved")));
}

#[test]
fn the_brieskorn_lattice_agrees_with_the_root_check() {
    let mut rng = ChaCha8Rng::seed_from_u64(8);
    let random = (0..6).map(|_| {
        let [a, b, c, d] = [3..5, 4..6, 1..3, 2..5].map(|range| rng.random_range(range));
        (format!("x^{a} + y^{b} + 3*x^{c}*y^{d}"), "x=0,y=0")
    });
    let fixed = [
        ("x^4 + y^5 + x*y^4", "x=0,y=0"),
        ("x^5 + y^5 + x^2*y^2", "x=0,y=0"),
        ("x^3 + y^3 + z^4 + x*y*z", "x=0,y=0,z=0"),
        ("x^4", "x=0"),
    ];
    for (f, origin) in random.chain(fixed.map(|(f, origin)| (f.into(), origin))) {
        assert_eq!(at(&f, origin, &[])["roots"], at(&f, origin, &["--method", "root-check"])["roots"], "{f}");
    }
}

#[test]
fn a_unit_that_makes_the_global_b_function_hard_is_dropped() {
    let unit = "(x^7 + y^9 + z^5*x*y + x*z^6 + y^3*z^3 + 1)";
    for germ in ["(x^2 - y^2*z)", "(x^2 + y^3 + z^2)"] {
        assert_eq!(
            at(&format!("{germ}*{unit}"), "x=0,y=0,z=0", &[])["roots"],
            weyl(&["bfunction", germ]).json()["roots"]
        );
    }
}

#[test]
fn points_with_different_answers_are_told_apart() {
    let answer = at("y^2 - (x^2 - 2)^3*(x^2 - 3)^2", "(x^2 - 2)*(x^2 - 3)*(x^2 - 5)=0,y=0", &[]);
    assert_eq!((&answer["uniform"], answer.get("roots")), (&json!(false), None));
    let mut found: Vec<_> = answer["points"]
        .as_array()
        .unwrap()
        .iter()
        .map(|set| format!("{} {}", set["zero"][1], set["factored"]))
        .collect();
    found.sort();
    assert_eq!(
        found,
        [r#""x^2 - 2" "(s + 5/6)*(s + 1)*(s + 7/6)""#, r#""x^2 - 3" "(s + 1)^2""#, r#""x^2 - 5" "1""#]
    );
    weyl(&["bfunction", "x*y", "--at", "x=0"]).run().assert_failure(2, "infinitely many");
    weyl(&["bfunction", "x", "--at", "x=0,x=1"]).run().assert_failure(2, "no point");
}

#[test]
fn loci_point_at_the_singularities() {
    let answer = weyl(&["bfunction", "(x^3 - y^2)*(3*x - 2*y - 1)*(x + 2*y)", "--loci"]).json();
    let of = |root: &str| {
        answer["loci"].as_array().unwrap().iter().find(|locus| locus["root"] == root).unwrap()["zero"].clone()
    };
    assert_eq!(
        [of("-5/8"), of("-5/4"), of("-2/3")],
        [json!(["y", "x"]), json!(["y - 1", "x - 1"]), json!(["8*y + 1", "4*x - 1"])]
    );
}

#[test]
fn nakayamas_local_indicial_polynomial_and_annihilator() {
    let text =
        "variables: x, y, Dx, Dy\nrelations: weyl\nideal: 3*x^2*Dy + 2*(y + 1)*Dx, 3*(y + 1)*Dy + 2*x*Dx + 6";
    let roots = |point| {
        weyl(&["indicial", "-", "--weight", "1,0", "--at", point]).stdin(text).json()["roots"].clone()
    };
    assert_eq!([roots("y=0"), roots("y=-1")], [json!({"0": 1}), json!({"0": 1, "-3/2": 1})]);
    // Off the hypersurface, f^s is a unit: one first-order operator for each variable.
    let local = weyl(&["annihilator", "x^2 + y^3", "--at", "x=1,y=0"]).json();
    assert_eq!(local["basis"].as_array().unwrap().len(), 2);
}

#[cfg(feature = "mpi")]
#[test]
fn ranks_give_the_same_local_b_function() {
    let args = ["bfunction", "x^5 + x^3*y^3 + y^5", "--at", "x=0,y=0"];
    assert_eq!(crate::support::binary::mpirun(3, &args).json(), weyl(&args).json());
}
