//! Annihilators: applied to their functions, and against other ways to the same ideal.

use serde_json::{Value, json};

use crate::support::{
    ring::{Ring, strings},
    shell::{D2, on, shell},
};

fn annihilator(arguments: &str) -> Value {
    shell(&format!("annihilator {arguments}")).json()
}

#[track_caller]
fn assert_kills(answer: &Value, g: &str, powers: &[(&str, &str)]) {
    let n = strings(&answer["variables"]).iter().filter(|name| name.starts_with('D')).count();
    let ring = Ring::commutative(&answer["variables"]);
    let basis = ring.read_all(&answer["basis"]);
    assert!(basis.iter().all(|operator| ring.kills(n, operator, g, powers)), "{g}, {powers:?}");
    let other = format!("({g})*(x + 2)");
    assert!(!basis.iter().all(|operator| ring.kills(n, operator, &other, powers)), "{g}, {powers:?}");
}

#[test]
fn of_symbolic_powers() {
    let cases: [&[_]; 4] = [
        &[("x^2+y^3", "s")],
        &[("x^3+y^4+x*y^3", "s")],
        &[("x^2-y^2*z", "s")],
        &[("x^2-y", "s1"), ("y", "s2")],
    ];
    for powers in cases {
        let f = powers.iter().map(|(f, _)| *f).collect::<Vec<_>>().join(" ");
        let answer = annihilator(&f);
        assert_kills(&answer, "1", powers);
        for options in ["--method oaku-takayama", "--certify", "--order 2"] {
            assert_eq!(annihilator(&format!("{f} {options}"))["basis"], answer["basis"], "{f} {options}");
        }
    }
}

#[test]
fn the_logarithmic_annihilator_can_be_smaller() {
    let f = "x^4+y^5+x*y^4";
    let [logarithmic, whole] = ["--order 1", ""].map(|options| annihilator(&format!("{f} {options}")));
    assert_kills(&logarithmic, "1", &[(f, "s")]);
    assert_ne!(logarithmic["basis"], whole["basis"]);
    assert_eq!(annihilator(&format!("{f} --order 0"))["basis"], json!([]));
}

#[test]
fn of_rational_powers() {
    let cases = [
        ("1", "x^2+y^3", "2/7"),
        ("1", "x^2+y^3", "1/6"),
        ("1", "x^2+y^3", "2"),
        ("2*x*y", "x^2-y^3", "-1"),
        ("x+1", "x*y", "-3/2"),
        ("1", "x*y+z*w", "-1"),
        ("x^2+y", "5", "1/2"),
    ];
    for (g, f, exponent) in cases {
        let arguments = format!("{f} --power {exponent} --times {g}");
        let answer = annihilator(&arguments);
        assert_kills(&answer, g, &[(f, exponent)]);
        assert_eq!(annihilator(&format!("{arguments} --certify"))["basis"], answer["basis"], "{arguments}");
    }
}

#[test]
fn exceptional_exponents_lose_no_operator() {
    // One function, written with an exponent above a root of b and with one below all of them.
    let cases = [
        ("x^2+y^3", "1/6", "-11/6"),
        ("x^2+y^3", "0", "-2"),
        ("x*y+z*w", "-1", "-3"),
        ("x^2*y", "1/2", "-3/2"),
    ];
    for (f, high, low) in cases {
        let from_below = annihilator(&format!("{f} --power {low} --times ({f})^2"));
        assert_eq!(annihilator(&format!("{f} --power {high}"))["basis"], from_below["basis"], "{f}, {high}");
    }
    // 1/(xy + zw) is harmonic, which no operator of Ann f^s says.
    let harmonic = annihilator("x*y+z*w --power -1");
    assert!(strings(&harmonic["basis"]).contains(&"Dx*Dy + Dw*Dz"), "{harmonic}");
}

#[test]
fn a_power_generates_a_holonomic_module_of_rank_one() {
    let basis = annihilator("x^2+y^3 --power 7/6 --times x+y");
    let size = on(D2, &format!("ideal: {}", strings(&basis["basis"]).join(", ")), "dimension").json();
    assert_eq!((&size["holonomic"], &size["rank"]), (&json!(true), &json!(1)));
}
