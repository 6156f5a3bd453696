//! Subalgebras, invariants, and Stafford's theorems.

mod images;
mod modules;

use serde_json::json;

use crate::support::{
    binary::weyl,
    naive::Naive,
    ring::{Ring, strings},
    shell::{D1, D2, SL2, on},
};

const D3: &str = "variables: x1, x2, x3, Dx1, Dx2, Dx3\nrelations: weyl\n";
const PLANE: &str = "variables: x, y\n";

#[test]
fn elimination() {
    let twisted_cubic = on("variables: t, x, y\n", "ideal: x - t^2, y - t^3", "gb --eliminate t").json();
    assert_eq!(twisted_cubic["basis"], json!(["x^3 - y^2"]));
    let wave = on(D2, "ideal: Dx - Dy, Dx^2 + 1", "gb --eliminate Dx,x").json();
    assert_eq!(wave["basis"], json!(["Dy^2 + 1"]));
    let borel = on(SL2, "ideal: e, f^2, h - 1", "gb --eliminate f").json();
    assert_eq!(borel["basis"], json!(["h - 1", "e"]));
    on(SL2, "ideal: e", "gb --eliminate h").run().assert_failure(2, "no subalgebra");
}

#[test]
fn two_sided_bases_are_closed_on_the_right() {
    let ring = Ring::new(SL2);
    let basis = ring.read_all(&on(SL2, "ideal: e^2", "gb --two-sided").json()["basis"]);
    let products: Vec<_> =
        basis.iter().flat_map(|g| ["e", "f", "h"].map(|v| ring.mul(g, &ring.read(v)))).collect();
    Naive::new(&ring.algebra).assert_members(&products, &basis, "e^2");
    // The weights of the representations in which e² = 0.
    assert!(basis.contains(&ring.read("h^3 - h")));
    // A Weyl algebra is simple, but only in characteristic 0.
    assert_eq!(on(D1, "ideal: x^3", "gb --two-sided").json()["basis"], json!(["1"]));
    assert_eq!(on(D1, "field: GF(3)\nideal: x^3", "gb --two-sided").json()["basis"], json!(["x^3"]));
}

#[test]
fn minimal_polynomials() {
    let cases = [
        (PLANE, "x^2 - 2, y^2 - 3", "x + y", "s^4 - 10*s^2 + 1"),
        (PLANE, "x*y", "x + y", "0"),
        (PLANE, "x", "3", "s - 3"),
        (PLANE, "1", "x", "1"),
        (SL2, "e, h - 4", "4*e*f + h^2 - 2*h", "s - 24"),
        (D1, "x^2", "x*Dx", "s^2 + 3*s + 2"),
        (D1, "Dx", "x", "0"),
        // Only elimination decides this one.
        (D1, "Dx^2 - x", "Dx", "0"),
    ];
    for (header, ideal, element, expected) in cases {
        let answer = on(header, &format!("ideal: {ideal}"), &format!("minpoly --of '{element}'")).json();
        assert_eq!(answer["polynomial"], expected, "{element} modulo {ideal}");
    }
    on(D1, "ideal: Dx^2 - x", "minpoly --of x*Dx --degree 5").run().assert_failure(3, "up to degree 5");
}

#[test]
fn relations_of_commuting_elements() {
    let relations = |degree| {
        let command = format!("minpoly --of x*Dx --of y*Dy --degree {degree}");
        on(D2, "ideal: x*Dx + y*Dy - 2, Dx*Dy", &command).json()["basis"].take()
    };
    assert_eq!(relations(1), json!(["s1 + s2 - 2"]));
    assert_eq!(relations(4), json!(["s1 + s2 - 2", "s2^2 - 2*s2"]));
    on(D1, "ideal: x", "minpoly --of x --of Dx --degree 2").run().assert_failure(2, "do not commute");
}

#[test]
fn dimensions() {
    let cases = [
        (D2, "ideal: Dx^2 - x, Dy^3", json!([2, true, 6])),
        ("variables: Dy, x, Dx, y\nrelations: weyl\n", "ideal: Dx^2 - x, Dy^3", json!([2, true, 6])),
        (D2, "ideal: x, y", json!([2, true, 0])),
        (D2, "ideal: Dx", json!([3, false, null])),
        (D2, "ideal: 0", json!([4, false, null])),
        (D2, "ideal: 1", json!([-1, true, 0])),
        // A finite rank does not make a module holonomic.
        (D2, "ideal: Dx*x, Dy*x", json!([3, false, 1])),
        (D1, "module: [x, Dx], [Dx, 0]", json!([1, true, 2])),
        (SL2, "ideal: e, h - 4", json!([1, null, null])),
    ];
    for (header, body, expected) in cases {
        let answer = on(header, body, "dimension").json();
        assert_eq!(json!([answer["dimension"], answer["holonomic"], answer["rank"]]), expected, "{body}");
    }
}

#[test]
fn characteristic_ideals_and_singular_loci() {
    let cases = [
        ("x*Dx - 1/2, y*Dy + 3", json!(["y*Dy", "x*Dx"]), json!(["x*y"])),
        ("Dx - y^2, Dy - 2*x*y", json!(["Dy", "Dx"]), json!(["1"])),
        ("x, y - 1", json!(["y - 1", "x"]), json!(["y - 1", "x"])),
        ("Dx", json!(["Dx"]), json!([])),
    ];
    for (ideal, symbols, locus) in cases {
        let body = format!("ideal: {ideal}");
        assert_eq!(on(D2, &body, "characteristic").json()["basis"], symbols, "{ideal}");
        for header in [D2, "variables: Dx, Dy, x, y\nrelations: weyl\n"] {
            assert_eq!(on(header, &body, "singular-locus").json()["basis"], locus, "{ideal}");
        }
    }
}

/// The example in section 3.2 of Leykin's thesis.
#[test]
fn three_copies_of_the_polynomials_are_cyclic() {
    for (certify, certainty) in [("", "probable"), ("--certify", "proved")] {
        let answer =
            on(D1, "module: [Dx, 0, 0], [0, Dx, 0], [0, 0, Dx]", &format!("cyclic {certify}")).json();
        assert_eq!((&answer["generator"], &answer["basis"]), (&json!(["1", "x", "x^2"]), &json!(["Dx^3"])));
        assert_eq!(answer["certainty"], certainty);
    }
}

#[test]
fn a_cyclic_generator_generates() {
    let relations = "module: [Dx, 0, 0], [Dy, 0, 0], [0, x, 0], [0, y, 0], [0, 0, Dx^2], [0, 0, Dy]";
    let answer = on(D2, relations, "cyclic").json();
    let with_generator = format!("{relations}, [{}]", strings(&answer["generator"]).join(", "));
    assert_eq!(on(D2, &with_generator, "dimension").json()["dimension"], -1);
    let annihilator = format!("ideal: {}", strings(&answer["basis"]).join(", "));
    assert_eq!(on(D2, &annihilator, "dimension").json()["rank"], 3);
}

/// The first two are the examples in section 3.3 of Leykin's thesis.
#[test]
fn ideals_have_two_generators() {
    let cases = [
        (D3, json!(["Dx1", "Dx2", "Dx3"])),
        (D3, json!(["Dx1*Dx3^2", "Dx1*Dx2", "Dx2*Dx3^2"])),
        (D2, json!(["Dx^3", "Dx^2*Dy", "0", "Dx*Dy^2", "Dy^3"])),
    ];
    for (header, given) in cases {
        let ring = Ring::new(header);
        let body = format!("ideal: {}", strings(&given).join(", "));
        let given = ring.read_all(&given);
        let pair = ring.read_all(&on(header, &body, "stafford").json()["generators"]);
        assert_eq!(pair.len(), 2, "{body}");
        Naive::new(&ring.algebra).assert_members(&pair, &given, &body);
        Naive::new(&ring.algebra).assert_members(&given, &pair, &body);
    }
    assert_eq!(on(D1, "ideal: 0", "stafford").json()["generators"], json!([]));
}

#[test]
fn refusals() {
    for command in [
        "characteristic",
        "singular-locus",
        "cyclic",
        "stafford",
        "restrict --along e",
        "indicial --weight 1",
    ] {
        on(SL2, "ideal: e", command).run().assert_failure(2, "needs a Weyl algebra");
    }
    for command in ["cyclic", "stafford"] {
        on(D1, "field: GF(5)\nideal: Dx", command).run().assert_failure(2, "characteristic 0");
        on("variables: x, Dx, a\nrelations: weyl\n", "ideal: Dx", command)
            .run()
            .assert_failure(2, "every variable");
    }
    on(D2, "ideal: Dx", "cyclic").run().assert_failure(2, "not holonomic");
    on(D1, "module: [x, 1]", "stafford").run().assert_failure(2, "needs an ideal");
}

#[test]
fn over_gf2_the_declared_order_tells_x_from_dx() {
    let problem =
        |variables| format!("field: GF(2)\nvariables: {variables}\nrelations: weyl\nideal: Dx + x^2");
    assert_eq!(weyl(&["characteristic", "-"]).stdin(&problem("x, Dx")).json()["basis"][0], "Dx");
    for command in [
        &["characteristic"][..],
        &["singular-locus"],
        &["dimension"],
        &["initial", "--weight=1"],
        &["indicial", "--weight=1"],
    ] {
        weyl(command).args(&["-"]).stdin(&problem("Dx, x")).run().assert_failure(2, "x declared before Dx");
    }
}
