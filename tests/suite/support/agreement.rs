//! Checks a basis against every algorithm, and against the naive reducer.

use weyl_coordinator::{Coordinator, Ground, Ideal};
use weyl_engine::{Order, Poly};

use super::{jobs::*, naive::Naive};

/// The basis on which all the algorithms agree, checked naively.
pub fn agreed_basis<F: Ground>(on: &Coordinator, ideal: &Ideal<F>, case: &str) -> Vec<Poly<F>> {
    let case = format!("{case} over {:?}", ideal.algebra.field());
    let solve = |options| {
        // Shown only on a failure, to name the case that hung or panicked.
        println!("{case}: {options:?}");
        solve(on, options, ideal).unwrap()
    };
    let (proved, chances) = solve(CERTIFY);
    assert_eq!(chances, [], "{case}");
    for options in [F4, SUGAR, NORMAL, TEAMS] {
        assert!(solve(options).0 == proved, "{options:?} differs: {case}");
    }
    Naive::new(&ideal.algebra).assert_basis(&proved, &ideal.generators, &case);
    proved
}

/// Asserts that the basis lies in the ideal. That holds in any order, and `dp` is the cheapest.
pub fn assert_no_larger<F: Ground>(basis: &[Poly<F>], ideal: &Ideal<F>, case: &str) {
    let ring = ideal.algebra.with_order(Order::degrevlex(ideal.algebra.variables())).unwrap();
    let adopt = |polys: &[Poly<F>]| polys.iter().map(|poly| ring.adopt(poly)).collect::<Vec<_>>();
    Naive::new(&ring).assert_members(&adopt(basis), &adopt(&ideal.generators), case);
}
