//! Restriction and integration.

use serde_json::json;

use crate::support::{
    ring::strings,
    shell::{D1, D2, on},
};

#[test]
fn known_answers() {
    let cases = [
        // exp(xy - x³/3), whose integral is Airy's function.
        ("Dy - x, Dx - y + x^2", "integrate --over x", "Dy^2 - y"),
        ("Dy - x, Dx - y + x^2", "restrict --along x", "Dy"),
        // exp(-x²y) integrates to a multiple of 1/√y.
        ("Dx + 2*x*y, Dy + x^2", "integrate --over x", "y*Dy + 1/2"),
        // x³·Ai(y) vanishes at x = 0, and √x·Ai(y) has no value there.
        ("x*Dx - 3, Dy^2 - y", "restrict --along x", "1"),
        ("x*Dx - 1/2, Dy^2 - y", "restrict --along x", "1"),
        ("x*Dx - 3, Dy^2 - y", "integrate --over x", "1"),
        ("1", "restrict --along x", "1"),
    ];
    for (ideal, command, expected) in cases {
        for certify in ["", "--certify"] {
            let answer = on(D2, &format!("ideal: {ideal}"), &format!("{command} {certify}")).json();
            assert_eq!(answer["basis"], json!([expected]), "{ideal}: {command}");
            assert_eq!(answer["variables"], json!(["y", "Dy"]));
        }
    }
}

#[test]
fn the_whole_module() {
    // Of the classes of 1, ∂ and ∂², only the last survives in D / (x·∂ - 2).
    let answer = on(D2, "ideal: x*Dx - 2, Dy - 1", "restrict --along x --module").json();
    assert_eq!(answer["generators"], json!(["1", "Dx", "Dx^2"]));
    assert_eq!(answer["basis"], json!([["1", "0", "0"], ["0", "1", "0"], ["0", "0", "Dy - 1"]]));
}

#[test]
fn with_no_variable_left_the_answer_is_a_vector_space() {
    // exp(-x⁴) has three independent moments.
    let moments = on(D1, "ideal: Dx + 4*x^3", "integrate --over x --module").json();
    assert_eq!(moments["generators"], json!(["1", "x", "x^2"]));
    assert_eq!((&moments["variables"], &moments["basis"]), (&json!([]), &json!([])));
    assert_eq!(on(D2, "ideal: Dx, Dy", "restrict --along y,x").json()["basis"], json!([]));
    assert_eq!(on(D2, "ideal: Dx, Dy", "integrate --over x,y").json()["basis"], json!(["1"]));
}

#[test]
fn the_declared_order_changes_nothing() {
    let orders = ["y, x, Dy, Dx", "Dx, Dy, x, y", "Dy, x, y, Dx", "y, Dx, Dy, x"];
    let ideals = [
        "Dy - x, Dx - y + x^2",
        "x*Dx + y*Dy - 2, Dx*Dy",
        "(x^2 + y^2 - 1)*Dx + 2*x, (x^2 + y^2 - 1)*Dy + 2*y, x*Dy - y*Dx",
    ];
    for (ideal, command) in ideals.iter().flat_map(|i| [(i, "restrict --along x"), (i, "integrate --over x")])
    {
        let body = format!("ideal: {ideal}");
        let expected = on(D2, &body, command).json()["basis"].take();
        for order in orders {
            // The generators are brought back to the order y, Dy.
            let answer = on(&format!("variables: {order}\nrelations: weyl\n"), &body, command).json();
            let generators = strings(&answer["basis"]).join(", ");
            let basis = on("variables: y, Dy\nrelations: weyl\nideal: ", &generators, "gb").json();
            assert_eq!(basis["basis"], expected, "{ideal} in {order}: {command}");
        }
    }
}

#[test]
fn refusals() {
    on(D2, "ideal: Dy", "restrict --along x").run().assert_failure(2, "not holonomic");
    on(D2, "ideal: Dx, Dy", "restrict --along Dx").run().assert_failure(2, "not derivatives");
    on(D2, "ideal: Dx, Dy", "integrate --over x,x").run().assert_failure(2, "distinct variables");
    on(D1, "field: GF(7)\nideal: Dx", "integrate --over x").run().assert_failure(2, "characteristic 0");
}

#[cfg(feature = "mpi")]
#[test]
fn a_cluster_gives_the_same_answer() {
    let problem = format!("{D2}ideal: Dy - x, Dx - y + x^4");
    let cluster = crate::support::binary::mpirun(3, &["integrate", "problem", "--over", "x"]);
    assert_eq!(cluster.file("problem", &problem).json()["basis"], json!(["Dy^4 - y"]));
}
