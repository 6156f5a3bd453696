//! Local orders, with the examples of Nakayama's and Kruff's theses.

mod bfunctions;

use serde_json::{Value, json};
use weyl_engine::{Poly, Rationals};
use weyl_syntax::{Problem, Source, read_poly};

use crate::support::{
    binary::{gb, weyl},
    problems::rational_problem,
};

const ONE_VARIABLE: &str = "variables: x, Dx\nrelations: weyl\norder: (a(0,1), a(-1,0), dp)\nideal: ";
const TWO_VARIABLES: &str =
    "variables: x, y, Dx, Dy\nrelations: weyl\norder: (a(0,0,1,1), a(-1,-1), dp)\nideal: ";

fn poly(problem: &Problem<Rationals>, text: &Value) -> Poly<Rationals> {
    read_poly(&Source::new("", text.as_str().unwrap()), &problem.names, &problem.algebra).unwrap()
}

/// Divides, checks unit·P = Σ q·g + r and that the unit is one, and returns the answer.
fn checked_division(text: &str, dividend: &str) -> Value {
    let problem = rational_problem(text);
    let answer = weyl(&["divide", "-", "--of", dividend]).stdin(text).json();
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
    let problem = rational_problem(&text);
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
        let problem = rational_problem(&text);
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
