//! The theorems that spare the operators, against the routes that use none.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::support::binary::weyl;

fn roots(f: &[&str], options: &[&str]) -> Value {
    weyl(&["bfunction"]).args(f).args(options).json()["roots"].take()
}

#[test]
fn each_closed_form_agrees_with_the_general_route() {
    let cases: [&[&str]; 19] = [
        &["x^3*y^2*z"],
        &["x^2*(x - 1)^3*(x^2 + 1)"],
        &["(x + y)^2*(x - y + 1)^3"],
        &["x*y*(x + y)*(z^2 + w^3)"],
        &["x^3 + y^4 + z^2"],
        &["x^3*y + y^3*z + z^3*x"],
        &["x*y + x^7"],
        &["x^2*y^2 + z^3"],
        &["x^4 + y^5 + x*y^4 + z^2"],
        &["x^2*(x - 1)^3 + y^2*z^2"],
        &["x^2 + y^2 - 1"],
        &["(x^2 + y^2 - 1)^2*(x^2 + y^2 - 4)^3"],
        &["(x + z)^2 + (y - z)^3 + (x + z)*(y - z)^2"],
        &["x^2 + y^2 - 1", "z - x*y"],
        &["y - x^2", "z - x^3", "z - x*y"],
        &["x*(x - 1)", "y*(x - 1)"],
        &["x - 1", "y^2"],
        &["x*y - 1", "x"],
        &["(x - z)^2", "(x - z)*(y + z)"],
    ];
    for f in cases {
        assert_eq!(roots(f, &[]), roots(f, &["--method", "initial"]), "{f:?}");
    }
}

#[test]
fn random_sums_and_products_agree_with_the_general_route() {
    let mut rng = ChaCha8Rng::seed_from_u64(15);
    let pieces = [
        "x",
        "x^2",
        "x^3 - x^2",
        "x*y",
        "x^2*y",
        "x^2 + y^3",
        "x*y*(x + y)",
        "x^2*y^2",
        "x^2 - 1",
        "y^2 + x^2*(x - 1)",
    ];
    for round in 0..30 {
        let [first, second] = [0; 2].map(|_| pieces[rng.random_range(0..pieces.len())]);
        let f =
            format!("({first}) {} ({})", ["+", "*"][round % 2], second.replace('x', "z").replace('y', "w"));
        let general = weyl(&["bfunction", &f, "--method", "annihilator"]).json();
        assert_eq!(roots(&[&f], &[]), general["roots"], "{f}");
        assert_eq!(
            weyl(&["bfunction", &f, "--root", "-1"]).json()["multiplicity"],
            general["roots"]["-1"],
            "{f}"
        );
        let smallest = weyl(&["bfunction", &f, "--smallest-integer-root"]).json();
        assert_eq!(smallest["smallest_integer_root"], general["smallest_integer_root"], "{f}");
    }
}

#[test]
fn large_cases_have_the_known_roots() {
    let crossing = (1..=18).map(|i| format!("x{i}")).collect::<Vec<_>>().join("*");
    assert_eq!(roots(&[&crossing], &[]), json!({"-1": 18}));
    for options in [&["--certify"][..], &["--at", "x=0,y=0,z=0"]] {
        let found = roots(&["x^11 + y^13 + z^17"], options);
        assert_eq!((found.as_object().unwrap().len(), &found["-551/2431"]), (10 * 12 * 16 + 1, &json!(1)));
    }
    let morse = "x*y + z^2 + x^5*y^3 + y^4*z^5 + z^7*x^6";
    assert_eq!(roots(&[morse], &["--at", "x=0,y=0,z=0"]), json!({"-1": 1, "-3/2": 1}));
    weyl(&["bfunction", "x^1000 + y^1001"]).run().assert_failure(3, "degree above the limit");
    let ideal = weyl(&["bideal", "x", "y^2", "x + z", "2"]).json();
    assert_eq!(ideal["factored"], json!(["(s1 + 1)*(2*s2 + 1)*(s2 + 1)*(s3 + 1)"]));
}
