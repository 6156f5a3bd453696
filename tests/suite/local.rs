//! Local orders and local b-functions, with the examples of Nakayama's and Kruff's theses.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use weyl_engine::{Poly, Rationals};
use weyl_syntax::{AnyProblem, Problem, Source, read_poly, read_problem};

use crate::support::binary::{gb, weyl};

const ONE_VARIABLE: &str = "variables: x, Dx\nrelations: weyl\norder: (a(0,1), a(-1,0), dp)\nideal: ";
const TWO_VARIABLES: &str =
    "variables: x, y, Dx, Dy\nrelations: weyl\norder: (a(0,0,1,1), a(-1,-1), dp)\nideal: ";

fn problem(text: &str) -> Problem<Rationals> {
    let AnyProblem::Rational(problem) = read_problem(&Source::new("", text)).unwrap() else {
        panic!("not over QQ")
    };
    problem
}

fn poly(problem: &Problem<Rationals>, text: &Value) -> Poly<Rationals> {
    read_poly(&Source::new("", text.as_str().unwrap()), &problem.names, &problem.algebra).unwrap()
}

/// Divides, checks unit·P = Σ q·g + r and that the unit is one, and returns the answer.
fn checked_division(text: &str, dividend: &str) -> Value {
    let (problem, answer) = (problem(text), weyl(&["divide", "-", "--of", dividend]).stdin(text).json());
    let (algebra, unit) = (&problem.algebra, poly(&problem, &answer["unit"]));
    let quotients = answer["quotients"].as_array().unwrap().iter().zip(&problem.generators);
    let mut parts: Vec<_> = quotients.map(|(q, g)| algebra.mul(&poly(&problem, q), g).unwrap()).collect();
    parts.push(poly(&problem, &answer["remainder"]));
    assert_eq!(algebra.mul(&unit, &poly(&problem, &dividend.into())).unwrap(), algebra.sum(&parts));
    assert!(unit.monomials()[0].iter().all(|e| *e == 0) && !answer["unit"].as_str().unwrap().contains('D'));
    answer
}

#[test]
fn the_divisions_of_section_1_3() {
    for (divisors, dividend) in [("1 + x", "x"), ("1 + x", "Dx")] {
        assert_eq!(checked_division(&format!("{ONE_VARIABLE}{divisors}"), dividend)["remainder"], "0");
    }
    let hard = format!("{TWO_VARIABLES}x*Dx + x*y*Dy, y*Dy + x*y*Dx");
    assert_eq!(checked_division(&hard, "x*y*Dx*Dy")["unit"], "1 - 2*x*y + x^2*y^2");
    assert_eq!(checked_division(&hard, "(1 + x)^5*x*y*Dx*Dy")["remainder"], "0");
    assert_ne!(checked_division(&hard, "x*Dx*Dy + Dy")["remainder"], "0");
    assert_eq!(
        checked_division(
            "variables: x, y\norder: (dp(1), ds(1))\nideal: x*y - x*y^2, y^3 + y^4",
            "x^2*y + y^5"
        )["remainder"],
        "0"
    );
}

#[test]
fn the_approximate_division_of_section_2_3() {
    let answer = weyl(&["divide", "-", "--of", "Dx^2", "--degree", "4"])
        .stdin(&format!("{ONE_VARIABLE}(1 + x)*Dx + x"))
        .json();
    assert_eq!(answer["remainder"], "-1 + 2*x - 2*x^2 + 2*x^3 - 2*x^4");
    assert_eq!(answer["quotients"], json!(["Dx - x*Dx + x^2*Dx - x^3*Dx - 1 + x - x^2 + x^3 - x^4"]));
}

#[test]
fn a_finer_approximation_only_adds_higher_terms() {
    let text = format!("{TWO_VARIABLES}(x + y^2)*Dx + y - 3, (y^2 - x^3)*Dy^2 + Dx");
    let problem = problem(&text);
    let [coarse, fine] = ["3", "7"].map(|degree| {
        weyl(&["divide", "-", "--of", "x*y^2*Dx*Dy^2 + x^2*Dx^2", "--degree", degree]).stdin(&text).json()
    });
    for pointer in ["/remainder", "/quotients/0", "/quotients/1"] {
        let added = problem.algebra.sub(
            &poly(&problem, fine.pointer(pointer).unwrap()),
            &poly(&problem, coarse.pointer(pointer).unwrap()),
        );
        assert!(added.monomials().iter().all(|m| m.iter().sum::<u16>() > 3), "{pointer}");
    }
    assert_ne!(coarse["remainder"], fine["remainder"]);
}

#[test]
fn lazard_and_mora_find_the_same_leads() {
    let commutative = ["ds", "Ds", "ls", "(dp(1), ds(2))"].map(|order| {
        format!("variables: x, y, z\norder: {order}\nideal: x*y - z^3 + x^2*z, y^2 - x^3 + y^3, z*y*(1 + x)")
    });
    for text in commutative.into_iter().chain([format!("{TWO_VARIABLES}x*Dx + x*y*Dy, y*Dy + x^2")]) {
        let problem = problem(&text);
        let leads = |method| {
            let basis = gb(&text, &["--method", method]).json()["basis"].clone();
            basis
                .as_array()
                .unwrap()
                .iter()
                .map(|g| poly(&problem, g).monomials()[0].to_vec())
                .collect::<Vec<_>>()
        };
        assert_eq!(leads("lazard"), leads("mora"), "{text}");
    }
}

#[test]
fn local_membership_ignores_units() {
    let member = |order: &str| {
        weyl(&["reduce", "-", "--of", "x"])
            .stdin(&format!("variables: x\norder: {order}\nideal: x - x^2"))
            .json()["member"]
            .clone()
    };
    assert_eq!([member("ds"), member("dp")], [true, false]);
}

#[test]
fn orders_that_do_not_suit_are_refused() {
    gb("variables: x, Dx\nrelations: weyl\norder: ds\nideal: x", &[]).run().assert_failure(2, "does not fit");
    gb("variables: x, y\nrelations: y*x = 2*x*y\norder: ds\nideal: x", &[])
        .run()
        .assert_failure(2, "needs a Weyl algebra");
    gb("variables: x, Dx\nrelations: weyl\norder: (a(-1,1), dp)\nideal: x", &["--method", "mora"])
        .run()
        .assert_failure(2, "above 1 first");
    weyl(&["dimension", "-"])
        .stdin("variables: x\norder: ds\nideal: x")
        .run()
        .assert_failure(2, "global order");
}

#[test]
fn kruffs_example_4_24() {
    let text =
        |order: &str| format!("variables: x, y\norder: {order}\nideal: y^2 + 2*x*y, 2*x*y + 3*y^2 + x^2");
    let answer = weyl(&["cohomology", "-"]).stdin(&text("ds")).json();
    assert_eq!(answer["classes"], json!(["1", "x", "y", "-2*x^2 - 1/2*x*y + y^2"]));
    assert_eq!(answer["basis"], json!(["y^3", "x*y + 1/2*y^2", "x^2 + 2*y^2"]));
    assert_eq!(
        weyl(&["cohomology", "-"]).stdin(&text("ls")).json()["basis"],
        json!(["x^3", "x*y - 1/4*x^2", "y^2 + 1/2*x^2"])
    );
    weyl(&["cohomology", "-"])
        .stdin("variables: x, y\norder: ds\nideal: x*y")
        .run()
        .assert_failure(2, "isolated");
}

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
