//! Easy problems on which the plain algorithm would not end in time, each with its known answer.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use weyl_coordinator::{Ideal, Options, Scope};
use weyl_engine::{Order, PrimeField, Strategy};

use crate::support::{
    algebras::{self, KINDS, random_poly},
    binary::{gb, weyl},
    jobs::{self, F4},
};

fn on(problem: &str, args: &[&str]) -> Value {
    weyl(args).args(&["-"]).stdin(problem).json()
}

fn under_lex(name: &str) -> String {
    weyl(&["example", name]).run().success().replace("order: dp", "order: lp")
}

#[test]
fn a_change_of_order_gives_the_basis_of_a_direct_run() {
    // In characteristic 3, the ninth powers are central in most of these algebras, and leave a finite quotient.
    let (field, on, mut rng) =
        (PrimeField::new(3).unwrap(), jobs::coordinator(1), ChaCha8Rng::seed_from_u64(4));
    let mut proper = 0;
    for kind in KINDS.iter().cycle().take(3 * KINDS.len()) {
        let [graded, lex] = ["dp", "lp"].map(|order| algebras::algebra(*kind, order).over(field).unwrap());
        let n = graded.variables();
        let powers = (0..n).map(|v| graded.poly([(graded.monomial(&[(v, 3)]), 1)]));
        let generators: Vec<_> = powers
            .chain([graded.mul(&random_poly(&mut rng, &graded, 2, 2), &graded.variable(0)).unwrap()])
            .collect();
        let direct = Ideal::new(lex.clone(), generators.iter().map(|g| lex.adopt(g)).collect());
        let expected = jobs::basis(&on, Options { strategy: Some(Strategy::Sugar), ..F4 }, &direct);
        let order: &Order = lex.order();
        let changed = jobs::run(&on, F4, async |job| {
            Scope::new(job, field)
                .basis(&Ideal::new(graded.clone(), generators))
                .await?
                .change_order(order)
                .await
        });
        assert_eq!(changed.unwrap(), expected, "{kind:?}");
        assert_eq!(jobs::basis(&on, F4, &direct), expected, "{kind:?}");
        proper += usize::from(expected.len() > 1);
    }
    assert!(proper > KINDS.len());
}

#[test]
fn lexicographic_systems_end_in_their_eliminant() {
    let katsura = under_lex("katsura:9%32003");
    let first = |answer: Value| answer["basis"][0].as_str().unwrap().to_owned();
    let eliminant = first(gb(&katsura, &[]).json());
    assert!(eliminant.starts_with("x8^256 "), "{eliminant}");
    assert_eq!(first(gb(&katsura, &["--eliminate", "x0"]).json()), eliminant);
    assert_eq!(first(gb(&katsura, &["--two-sided"]).json()), eliminant);
    assert_eq!(on(&katsura, &["reduce", "--of", &format!("x8^3 + {eliminant}")])["normal_form"], "x8^3");
    let small = under_lex("katsura:6");
    assert_eq!(gb(&small, &["--certify"]).json()["basis"], gb(&small, &[]).json()["basis"]);
}

#[test]
fn high_powers_are_reduced_by_squaring() {
    let form = |problem: &str, p: &str| on(problem, &["reduce", "--of", p])["normal_form"].take();
    // x is a tenth root of unity, and y a cube root of x.
    let roots = "variables: x, y\nideal: x^4 - x^3 + x^2 - x + 1, y^3 - x";
    assert_eq!(form(roots, "3*x^60001*y^60002 - y^30/2 + x"), "3*x*y^2 + x - 1/2");
    let katsura = weyl(&["example", "katsura:5%32003"]).run().success().to_owned();
    let half = form(&katsura, "x0^1000");
    assert_eq!(form(&katsura, "x0^2000"), form(&katsura, &format!("({})^2", half.as_str().unwrap())));
}

#[test]
fn cofactors_need_no_lexicographic_syzygies() {
    let generators = [
        "z*w + x^2*y + 1",
        "w + 5*x^3*z",
        "3*x*w^2 + y*z*w - 5*x^3",
        "5*x - y + 3",
        "2*z + 5*y*z*w + 2*x*y - 1",
    ];
    let ring = "field: 32003\nvariables: x, y, z, w\norder: lp\nideal:";
    let found = on(&format!("{ring} {}", generators.join(", ")), &["reduce", "--of", "x*z", "--cofactors"]);
    let products = generators.iter().zip(found["cofactors"].as_array().unwrap());
    let sum: Vec<_> = products.map(|(g, c)| format!("({})*({g})", c.as_str().unwrap())).collect();
    assert_eq!(found["normal_form"], "0");
    assert_eq!(gb(&format!("{ring} {} - x*z + w^99", sum.join(" + ")), &[]).json()["basis"], json!(["w^99"]));
}

#[test]
fn two_sided_ideals_of_weyl_algebras_come_from_the_centre() {
    let basis = |field: &str, generators: &str| {
        let problem =
            format!("field: {field}\nvariables: x, y, Dx, Dy, a\nrelations: weyl\nideal: {generators}");
        gb(&problem, &["--two-sided"]).json()["basis"].take()
    };
    assert_eq!(basis("QQ", "x^3*Dy^7 + y^5*Dx^3 + a*x*y*Dy^4 + x^9"), json!(["1"]));
    assert_eq!(basis("QQ", "(a^2 - 1)*x^3*Dy^2 + (a - 1)*y^4*Dx"), json!(["a - 1"]));
    assert_eq!(basis("GF(3)", "x^4*Dy + a*x*Dy + Dx^3"), json!(["Dx^3", "x^3 + a"]));
}

#[test]
fn high_tails_do_not_matter_in_a_local_ring() {
    let four = "variables: x, y, z, w\norder: ds\nideal: x + y^7*z^3 + x^5*w^4*z + z^11, \
        y + x^9*z^2 + w^3*y^6*z^4 + x*w^12, z^2 + x^7*w^5 + y^13 + w^12, w^2 + x*y*z^8 + x^10 + y^6*w^5";
    assert_eq!(on(four, &["cohomology"])["basis"], json!(["w^2", "z^2", "y", "x"]));
    assert_eq!(on(four, &["reduce", "--of", "x + z^2*w"])["member"], true);
    assert_eq!(on(four, &["reduce", "--of", "x + z*w"])["member"], false);
    // Locally this is the ideal of x and y*z.
    let hidden = "variables: x, y, z\norder: ds\n\
        ideal: y^2*z - x^2*y^3*z^3, x + 5*x*y*z^2 + y*z, y^2*z + 3*x*y^2, y^2*z + 2*x + 5*x*z";
    assert_eq!(on(hidden, &["reduce", "--of", "3*y*z - 2*x*y^2 + x^3*y*z^2"])["member"], true);
    assert_eq!(on(hidden, &["reduce", "--of", "3*y*z - 2*x*y^2 + z^9"])["member"], false);
    assert_eq!(gb(&format!("{four}, 1 + x^9*y^9 + z^17"), &[]).json()["basis"], json!(["1"]));
}

#[test]
fn a_term_times_a_unit_divides_at_once() {
    let (ring, p) = ("variables: x, y, z, w\norder: ds\nideal:", "z + 5*y*z - x^3*z + x*y^2*w");
    let divisors = ["y*z*w^2 - 2*z + 3*z^2*w", "3*x*y + x^2*y + x*y*z*w^2", "w^2 + y^3"];
    let found = on(&format!("{ring} {}", divisors.join(", ")), &["divide", "--of", p]);
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    assert!(text(&found["unit"]).starts_with("1 ") && found["remainder"] == "0", "{found}");
    let products = divisors.iter().zip(found["quotients"].as_array().unwrap());
    let sum: Vec<_> = products.map(|(g, q)| format!("({})*({g})", text(q))).collect();
    let difference = format!("{ring} ({})*({p}) - ({})", text(&found["unit"]), sum.join(" + "));
    assert_eq!(gb(&difference, &[]).json()["basis"], json!([]));
}

#[test]
fn large_roots_and_powers_are_not_expanded() {
    let euler = "variables: x, y, Dx, Dy\nrelations: weyl\nideal: x*Dx*(x*Dx - 5000), Dy - 1";
    assert_eq!(on(euler, &["restrict", "--along", "x"])["basis"], json!(["Dy - 1"]));
    let power = weyl(&["annihilator", "x*y", "--power", "3000"]).json();
    assert_eq!(power["basis"], json!(["y*Dy - 3000", "x*Dx - 3000", "Dy^3001", "Dx^3001"]));
    for (f, g) in [("x^2 + y^3", "1"), ("x*y - 1", "x + y")] {
        let [unexpanded, expanded] = [[f, "4"], [&format!("({f})^4"), "1"]]
            .map(|[f, power]| weyl(&["annihilator", f, "--power", power, "--times", g]).json());
        assert_eq!(unexpanded["basis"], expanded["basis"], "{f}");
    }
    let [far, near] = [["601/6", "1"], ["595/6", "x^2 + y^3"]]
        .map(|[power, g]| weyl(&["annihilator", "x^2 + y^3", "--power", power, "--times", g]).json());
    assert_eq!(far["basis"], near["basis"]);
    assert_eq!(far["basis"].as_array().unwrap().len(), 4);
    assert_eq!(gb("variables: x\nideal: (x + 1)^5000, x^2 - 1", &[]).json()["basis"], json!(["x + 1"]));
}

#[test]
fn an_indicial_polynomial_of_high_order_has_its_roots() {
    let roots = |variables: &str, ideal: &str, weight: &str| {
        let problem = format!("variables: {variables}\nrelations: weyl\nideal: {ideal}");
        on(&problem, &["indicial", &format!("--weight={weight}")])["roots"].take()
    };
    let up_to = |order: i32| Value::from_iter((0..order).map(|root| (root.to_string(), 1)));
    assert_eq!(roots("x, Dx", "Dx^800 - x", "1"), up_to(800));
    assert_eq!(roots("x, y, Dx, Dy", "Dx^300 - x, Dy", "1,0"), up_to(300));
    // An idle second variable keeps the formula for one operator out.
    for operator in
        ["x^3*Dx^5 - 2*x*Dx^3 + Dx^2 + x", "x^5*Dx^2 + 3*x^3 + x^6*Dx", "x^2*Dx^2 - 6", "x^2", "3"]
    {
        for w in ["1", "-1", "3/2"] {
            let [alone, beside] =
                [("x, Dx", "", ""), ("x, y, Dx, Dy", ", Dy", ",0")].map(|(variables, more, zero)| {
                    let problem = format!("variables: {variables}\nrelations: weyl\nideal: {operator}{more}");
                    on(&problem, &["indicial", &format!("--weight={w}{zero}")])["polynomial"].take()
                });
            assert_eq!(alone, beside, "{operator} for {w}");
        }
    }
}

#[test]
fn a_long_minimal_polynomial_is_that_of_all_conjugates() {
    let roots = "field: 32003\nvariables: a..g\nideal: a^2 - 1, b^2 - 4, c^2 - 16, d^2 - 64, e^2 - 256, f^2 - 1024, g^2 - 4096";
    let found = on(roots, &["minpoly", "--of", "a + b + c + d + e + f + g"]);
    let odd: serde_json::Map<_, _> =
        (-127..=127).step_by(2).map(|root: i32| (root.to_string(), 1.into())).collect();
    assert_eq!(found["roots"], Value::from(odd));
}

#[test]
fn independent_parts_are_measured_apart() {
    let triangles: Vec<_> = (0..30).map(|i| format!("a{i}*b{i}, a{i}*c{i}, b{i}*c{i}")).collect();
    let problem = format!("variables: a0..a29, b0..b29, c0..c29\nideal: {}", triangles.join(", "));
    assert_eq!(on(&problem, &["dimension"])["dimension"], 30);
}

#[test]
fn one_root_of_a_product_comes_from_its_factors() {
    for f in ["(2*x + y)*(x - 2*y)^3*(3*y - 2)*(z^2 + z^4)^2", "x*y*z*(x + y + z)*(u^3 + v^3 + w^3)"] {
        let whole = weyl(&["bfunction", f]).json();
        for root in ["-1", "-1/2", "-3/2", "-2"] {
            let found = weyl(&["bfunction", f, &format!("--root={root}")]).json();
            assert_eq!(found["multiplicity"], whole["roots"][root].as_u64().unwrap_or(0), "{root} of {f}");
        }
        let smallest = weyl(&["bfunction", f, "--smallest-integer-root"]).json();
        assert_eq!(smallest["smallest_integer_root"], if f.contains('u') { -2 } else { -1 });
    }
}

#[test]
fn linear_generators_are_coordinates() {
    let sums: Vec<_> = (1..15).map(|i| format!("x{i} + x{}", i + 1)).collect();
    let sums: Vec<_> = sums.iter().map(String::as_str).collect();
    assert_eq!(weyl(&["bfunction"]).args(&sums).json()["roots"], json!({"-14": 1}));
    let product: Vec<_> = (1..15).map(|i| format!("(s{i} + 1)")).collect();
    assert!(weyl(&["bideal"]).args(&sums).run().success().contains(&product.join("*")));
    for ideal in [
        &["x - 2*y + 1", "z^2 + (x + 1)^3"][..],
        &["x*y", "z - x", "y^2 - z^3"],
        &["x + y", "x^2 - y^2"],
        &["x - 1", "x*y - y + 1"],
        &["x", "y - x", "x*y + z^2"],
    ] {
        let [auto, general] = ["auto", "initial"]
            .map(|method| weyl(&["bfunction", "--method", method]).args(ideal).json()["roots"].take());
        assert_eq!(auto, general, "{ideal:?}");
    }
}

#[test]
fn simple_families_need_no_operators() {
    let found = |family: &str, parameters: &str| {
        let answer = weyl(&["stratify", family, "--parameters", parameters]).json();
        let strata = answer["strata"].as_array().unwrap().iter();
        strata
            .map(|stratum| json!([stratum["factored"], stratum["pieces"].as_array().unwrap().len()]))
            .collect::<Value>()
    };
    // 600 has 24 divisors.
    assert_eq!(found("x^2 + y^2 + a^600 - 1", "a"), json!([["(s + 1)", 1], ["(s + 1)^2", 24]]));
    assert_eq!(found("(x-a)*(x-b)*(x-c)*(x-d)*(x-e)", "a..e").as_array().unwrap().len(), 6);
    let a4 = found("x^5 + a*x^3 + b*x^2 + c*x + d + y^2 + z^2", "a..d");
    assert_eq!(a4[5], json!(["(s + 1)*(s + 6/5)*(s + 7/5)*(s + 8/5)*(s + 9/5)", 1]));
}

#[test]
fn modules_under_lex_get_the_basis_of_a_direct_run() {
    let header = "field: 32003\nvariables: x, y, z, w\norder: lp\n";
    let rows = "module: [y + x*w, 2*x^2*z - 3*x], [x + 3*x*y, x*z^2 - 2*z], [-z*w - 2*x^2*y, x*z + 2*y*z*w]";
    let wild = format!("{header}{rows}");
    let basis = gb(&wild, &[]).run().success().to_owned();
    assert_eq!(gb(&basis, &["--strategy", "sugar"]).json()["basis"], gb(&wild, &[]).json()["basis"]);
    let graded = |problem: &str| gb(&problem.replace("order: lp", "order: dp"), &[]).json()["basis"].clone();
    assert_eq!(graded(&basis), graded(&wild));

    let tame = format!("{header}module: [x*y - z, w], [y^2 - w, x], [z*w, y - 1]");
    for command in [&["gb"][..], &["syzygies"], &["reduce", "--of", "[x^3*y, z*w^2]"]] {
        let direct = on(&tame, &[command, &["--strategy", "sugar", "--certify"]].concat());
        assert_eq!(on(&tame, &[command, &["--certify"]].concat()), direct, "{command:?}");
    }
}
