use crate::{assert_refused, generators, rational};

#[test]
fn every_form_of_a_relation_gives_the_same_algebra() {
    for variables in ["x y", "y x"] {
        let file = |relation| format!("variables: {variables}\nrelations: {relation}\nideal: y*x - 2*x*y");
        for relation in [
            "y*x = 2*x*y + 4",
            "x*y = 1/2*y*x - 2",
            "yx = 2(xy + 2)",
            "y*x - 2*x*y = 4",
            "[y, x] = x*y + 4",
            "y*x = 2*x*y\n + 5\n - 1",
        ] {
            // With y first, these two hide a product that is not standard.
            if variables == "y x" && relation.contains(['(', '[']) {
                assert!(crate::read(&file(relation)).unwrap_err().to_string().contains("standard order"));
            } else {
                assert_eq!(generators(&file(relation)), "4", "{variables}: {relation}");
            }
        }
    }
}

#[test]
fn reads_commutators_in_either_declared_order() {
    for variables in ["e f h", "h f e", "f h e"] {
        let relations = "[e, f] = h\n [h, e] = 2*e, [h, f] = -2*f";
        let file =
            format!("variables: {variables}\nrelations: {relations}\nideal: ef - fe, he - eh, hf - fh");
        assert_eq!(generators(&file), "h, 2*e, -2*f");
    }
}

#[test]
fn weyl_pairs_variables_with_their_derivatives() {
    let file = "variables: dx x y_1 Dy1 z\nrelations: WEYL\nideal: dx*x - x*dx, Dy1*y_1 - y_1*Dy1";
    assert_eq!(generators(file), "1, 1");
    assert_eq!(rational(file).algebra.relations().len(), 2);
}

#[test]
fn commuting_variables_may_come_in_any_order() {
    assert_eq!(generators("variables: x y a b\nrelations: [y, x] = b*a\nideal: y*x - x*y"), "a*b");
}

#[test]
fn refuses_what_defines_no_g_algebra() {
    for (variables, relations, words) in [
        ("x y", "‸weyl", "no pair"),
        ("x Dx dx", "‸weyl", "both Dx and dx"),
        ("x Dx", "weyl, ‸[x, Dx] = -1", "x and Dx already"),
        ("x y", "[y, x] = 0, ‸x*y = 2*y*x", "already"),
        ("x y", "[x, ‸x] = 1", "different"),
        ("x y", "‸y*x = 1", "not zero"),
        ("x y", "‸x*y = 0*y*x + 1", "not zero"),
        ("x y", "‸[y, x] = -x*y", "not zero"),
        ("x y", "‸x^2 = 1", "a relation is"),
        ("x y", "‸[y, x] = x^2", "order does not fit the relation of x and y"),
        ("x y z", "[y, x] = 1, [z, x] = y*‸x", "standard order"),
        ("x y z", "[z, x] = (x + y)‸^2, [y, x] = 1", "standard order"),
        ("x y", "y*x = x*y*(y*‸x - x*y + 1)", "standard order"),
        ("x y z", "[y, x] = y, ‸[z, y] = x", "x, y and z are not associative"),
    ] {
        assert_refused(&format!("variables: {variables}\nrelations: {relations}\nideal: 1"), words);
    }
    assert_refused("field: GF(3)\nvariables: x y\nrelations: ‸y*x = 3*x*y\nideal: 1", "not zero");
}
