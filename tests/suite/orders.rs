//! Each order against its matrix. The naive reducer relies on this.

use weyl_engine::Exponent;

use crate::support::algebras::algebra;

#[test]
fn orders_compare_as_their_matrices() {
    let cases: [(&str, &[[i64; 3]]); 11] = [
        ("wp(0,1,2)", &[[0, 1, 2], [1, 1, 1], [0, 0, -1]]),
        ("Wp(2,0,2)", &[[2, 0, 2], [1, 1, 1], [1, 0, 0]]),
        ("lp", &[[1, 0, 0], [0, 1, 0], [0, 0, 1]]),
        ("dp", &[[1, 1, 1], [0, 0, -1], [0, -1, 0]]),
        ("Dp", &[[1, 1, 1], [1, 0, 0], [0, 1, 0]]),
        ("wp(2,3,1)", &[[2, 3, 1], [0, 0, -1], [0, -1, 0]]),
        ("Wp(2,3,1)", &[[2, 3, 1], [1, 0, 0], [0, 1, 0]]),
        ("(dp(2), lp(1))", &[[1, 1, 0], [0, -1, 0], [0, 0, 1]]),
        ("(a(0,2), dp)", &[[0, 2, 0], [1, 1, 1], [0, 0, -1]]),
        ("(lp(1), a(1,2), lp(2))", &[[1, 0, 0], [0, 1, 2], [0, 1, 0]]),
        ("M(1,0,2, -1,1,0, 0,0,-1)", &[[1, 0, 2], [-1, 1, 0], [0, 0, -1]]),
    ];
    let monomials: Vec<[Exponent; 3]> = (0..64).map(|i| [i % 4, i / 4 % 4, i / 16]).collect();
    for (order, matrix) in cases {
        let ring = algebra(("x, y, z", "[x, y] = 0"), order);
        let key = |m: &[Exponent; 3]| -> Vec<i64> {
            matrix.iter().map(|row| row.iter().zip(m).map(|(w, e)| w * i64::from(*e)).sum()).collect()
        };
        for (a, b) in monomials.iter().flat_map(|a| monomials.iter().map(move |b| (a, b))) {
            assert_eq!(ring.order().compare(a, b), key(a).cmp(&key(b)), "{order}: {a:?}, {b:?}");
        }
    }
}

#[test]
fn a_lexicographic_basis_whose_degrees_run_wild_is_found_through_a_graded_one() {
    let ideal = "x^2*z*w + 3*x*z^2*w + 4*y*w + 6, 10*x^2*y^2 + 7*w^2 + 9*y, \
        6*y^3*w + 7*y*z*w + 6*y*z^2 + 5*y, 9*x*y*z^2 + 8*x*w + z + 7";
    let basis = |order: &str, ideal: &str| {
        let problem = format!("field: GF(32003)\nvariables: x, y, z, w\norder: {order}\nideal: {ideal}");
        let answer = crate::support::binary::gb(&problem, &[]).json();
        answer["basis"].as_array().unwrap().iter().map(|g| g.as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    let lex = basis("lp", ideal);
    assert!(!lex[0].contains(['x', 'y', 'z']));
    assert_eq!(basis("dp", &lex.join(", ")), basis("dp", ideal));
}
