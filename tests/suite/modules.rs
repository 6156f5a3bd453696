//! Submodules of free modules. The exponent of the variable `c` is the component.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use weyl_coordinator::Ideal;
use weyl_engine::Rationals;

use crate::support::{
    agreement::*,
    algebras::*,
    jobs::coordinator,
    problems::{image, rational},
};

fn submodule(generators: &str) -> Ideal<Rationals> {
    let ideal = rational(&format!("variables: c, x, y\norder: (lp(1), dp(2))\nideal: {generators}"));
    Ideal::new(ideal.algebra.into_module(0), ideal.generators)
}

#[test]
fn the_rules_of_ideals_do_not_leak_into_modules() {
    let cases = [
        // Coprime leads still give a syzygy.
        ("c*x + 1, c*y", "y, c*y, c*x + 1"),
        // A unit in one component leaves the others alone.
        ("1, c*x + y, c^2*y + c", "1, c*x, c^2*y + c"),
        // No component divides a later one.
        ("c*x, c^2*x", "c*x, c^2*x"),
    ];
    for (generators, expected) in cases {
        let basis = agreed_basis(&coordinator(1), &submodule(generators), generators);
        assert_eq!(basis, submodule(expected).generators, "{generators}");
    }
}

#[test]
fn random_submodules() {
    let on = coordinator(2);
    let kinds = [("c, x, y", "[x, y] = 0"), ("c, x, Dx", "weyl"), ("c, x, a", "a*x = 7*x*a + 1")];
    for (seed, order) in (0..6).zip(["(lp(1), dp(2))", "(a(0,1,1), dp)"].iter().cycle()) {
        let ring = algebra(kinds[seed % 3], order).into_module(0);
        let mut rng = ChaCha8Rng::seed_from_u64(seed as u64);
        let mut vector = |_| {
            let entry = |component| {
                let unit = ring.poly([(ring.monomial(&[(0, component)]), weyl_engine::Q(1.into()))]);
                ring.mul(&random_poly(&mut rng, &ring, 2, 2), &unit).unwrap()
            };
            ring.sum(&[0, 1, 2].map(entry))
        };
        let module = Ideal::new(ring.clone(), (0..3).map(&mut vector).collect());
        let case = format!("seed {seed}");
        agreed_basis(&on, &module, &case);
        for field in prime_fields() {
            let image = image(&module, field);
            let basis = agreed_basis(&on, &image, &case);
            assert_no_larger(&basis, &image, &case);
        }
    }
}
