//! Modules in problem files: bases, cofactors, syzygies, kernels and intersections.

use serde_json::{Value, json};

use crate::support::{
    naive::Naive,
    ring::{P, Ring, strings},
    shell::{D1, D2, SL2, on},
};

const IDEALS: [(&str, [&str; 3]); 4] = [
    (D2, ["x*Dx + 2*y*Dy - 3", "Dx^2 - Dy", "Dy^2"]),
    ("variables: Dx, x\nrelations: weyl\n", ["x^2*Dx", "0", "x^3"]),
    (SL2, ["e^2", "f^2", "h^2 - 1"]),
    ("variables: x, y\nrelations: y*x = 3*x*y\n", ["x^2 + y", "x*y", "y^2"]),
];

fn rows(ring: &Ring, vectors: &Value) -> Vec<Vec<P>> {
    vectors.as_array().unwrap().iter().map(|vector| ring.read_all(vector)).collect()
}

#[test]
fn orders_of_components() {
    // A basis is monic, so the entry with the coefficient 1 leads.
    let cases = [
        ("dp", ["2/3*x", "x", "5/3"]),
        ("(dp, C)", ["2/3*x", "x", "5/3"]),
        ("(dp, c)", ["x", "3/2*x", "5/2"]),
        ("(C, dp)", ["2/5*x", "3/5*x", "1"]),
        ("(c, dp)", ["x", "3/2*x", "5/2"]),
    ];
    for (order, vector) in cases {
        let answer = on(D1, &format!("order: {order}\nmodule: [2*x, 3*x, 5]"), "gb").json();
        assert_eq!(answer["basis"], json!([vector]), "{order}");
    }
    let by_position = on(D1, "order: (c, dp)\nmodule: [2, 3*x]", "gb").json();
    assert_eq!(by_position["basis"], json!([["1", "3/2*x"]]));
}

#[test]
fn a_printed_module_reads_back() {
    for body in ["order: (c, dp)\nmodule: [x, Dx], [Dx, -1]", "rank: 2\nmodule:"] {
        let printed = on(D1, body, "gb").run();
        assert_eq!(on("", printed.success(), "gb").run().success(), printed.success());
    }
}

#[test]
fn malformed_modules_are_refused() {
    let cases = [
        ("module: [x, 1], [x]", "the rank is 2"),
        ("rank: 3\nmodule: [x, 1]", "the rank is 3"),
        ("rank: 0\nmodule:", "a rank from 1"),
        ("module:", "needs `rank:`"),
        ("module: x, 1", "a vector such as"),
        ("ideal: x\nmodule: [x]", "not both"),
    ];
    for (body, cause) in cases {
        on(D1, body, "gb").run().assert_failure(2, cause);
    }
}

#[test]
fn cofactors_give_the_element() {
    for (header, generators) in IDEALS {
        let (ring, body) = (Ring::new(header), format!("ideal: {}", generators.join(", ")));
        let member = format!("({0})*({0} - 4)*({1}) + {0}", generators[0], generators[2]);
        for (element, is_member) in [(format!("{member} + 5"), false), (member, true)] {
            let answer = on(header, &body, &format!("reduce --of '{element}' --cofactors")).json();
            let sum = ring.combine(&ring.read_all(&answer["cofactors"]), &generators.map(|g| ring.read(g)));
            let form = ring.read(answer["normal_form"].as_str().unwrap());
            assert_eq!(ring.algebra.sub(&ring.read(&element), &sum), form, "{body}");
            assert_eq!((&answer["member"], form.is_zero()), (&json!(is_member), is_member), "{body}");
            let plain = on(header, &body, &format!("reduce --of '{element}'")).json();
            assert_eq!(plain["normal_form"], answer["normal_form"], "{body}");
        }
    }
}

#[test]
fn syzygies_are_relations() {
    for (header, generators) in IDEALS {
        let (ring, body) = (Ring::new(header), format!("ideal: {}", generators.join(", ")));
        let basis = on(header, &body, "syzygies").json()["basis"].take();
        let syzygies = rows(&ring, &basis);
        assert!(syzygies.len() >= 2, "{body}");
        assert!(
            syzygies.iter().all(|c| ring.combine(c, &generators.map(|g| ring.read(g))).is_zero()),
            "{body}"
        );
        assert_eq!(on(header, &body, "syzygies --certify").json()["basis"], basis, "{body}");
    }
}

#[test]
fn vectors_have_cofactors_and_syzygies() {
    let (ring, body) = (Ring::new(D1), "module: [x, Dx], [Dx, 0], [x^2, x]");
    let columns = [["x", "Dx", "x^2"], ["Dx", "0", "x"]].map(|column| column.map(|entry| ring.read(entry)));
    let syzygies = rows(&ring, &on(D1, body, "syzygies").json()["basis"]);
    assert!(!syzygies.is_empty());
    assert!(syzygies.iter().all(|c| columns.iter().all(|column| ring.combine(c, column).is_zero())));

    let answer = on(D1, body, "reduce --of '[x^3, Dx^2 + 1]' --cofactors").json();
    let cofactors = ring.read_all(&answer["cofactors"]);
    let form = ring.read_all(&answer["normal_form"]);
    for ((column, form), entry) in columns.iter().zip(form).zip(["x^3", "Dx^2 + 1"]) {
        assert_eq!(ring.algebra.sub(&ring.read(entry), &ring.combine(&cofactors, column)), form);
    }
}

#[test]
fn kernels_map_into_the_submodule() {
    let (ring, modulo) = (Ring::new(D1), format!("{D1}ideal: Dx"));
    let kernel = |body| on(D1, body, "kernel --modulo other").file("other", &modulo).json()["basis"].take();
    // D / D·∂ is K[x], so this is the annihilator of x².
    assert_eq!(kernel("ideal: x^2"), json!([["x*Dx - 2"], ["Dx^3"]]));
    let generators = ["x^2", "x + 1"].map(|g| ring.read(g));
    let images: Vec<_> =
        rows(&ring, &kernel("ideal: x^2, x + 1")).iter().map(|c| ring.combine(c, &generators)).collect();
    assert!(images.iter().any(|image| !image.is_zero()));
    Naive::new(&ring.algebra).assert_members(&images, &[ring.read("Dx")], "the kernel");
}

#[test]
fn intersections() {
    let intersect =
        |first: &str, second: &str| on(D1, first, "intersect").args(&["other"]).file("other", second);
    // The common annihilator of exp(x) and exp(-x).
    assert_eq!(
        intersect("ideal: Dx - 1", &format!("{D1}ideal: Dx + 1")).json()["basis"],
        json!(["Dx^2 - 1"])
    );
    let vectors = intersect("module: [x, 0], [0, 1]", &format!("{D1}module: [1, Dx]")).json();
    assert_eq!(vectors["basis"], json!([["x", "x*Dx"]]));

    let (ring, [a, b]) = (Ring::new(D1), ["x*Dx - 1/2", "Dx^2 - x"]);
    let common = intersect(&format!("ideal: {a}"), &format!("{D1}ideal: {b}")).json();
    assert!(!strings(&common["basis"]).is_empty());
    for g in [a, b] {
        Naive::new(&ring.algebra).assert_members(&ring.read_all(&common["basis"]), &[ring.read(g)], g);
    }
    intersect("ideal: x", "variables: x, Dx\nideal: x").run().assert_failure(2, "must have the same");
}
