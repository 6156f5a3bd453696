//! Every algorithm gives the same basis, and the naive reducer accepts it.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use weyl_coordinator::{Chance, Ideal};
use weyl_engine::{Algebra, Rationals};
use weyl_syntax::write_poly;

use crate::support::{agreement::*, algebras::*, jobs::*, problems::*};

/// Random operators mostly generate 1, so every other ideal has a common right factor.
fn random_ideal(ring: &Algebra<Rationals>, seed: u64) -> Ideal<Rationals> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let factor = random_poly(&mut rng, ring, 2, (seed % 2) as u32);
    let shapes = [(2, 2 + u32::from(ring.order().is_graded())), (2 + (seed / 2 % 2) as usize, 2)];
    let generators = shapes.map(|(terms, degree)| random_poly(&mut rng, ring, terms, degree));
    Ideal::new(ring.clone(), generators.iter().map(|g| ring.mul(g, &factor).unwrap()).collect())
}

fn check_random_ideals(kind: Kind) {
    let (on, mut grown) = (coordinator(2), 0);
    let names: Vec<_> = kind.0.split(", ").map(String::from).collect();
    for (seed, order) in (0..).zip(orders(kind).iter().flat_map(|order| [order; 3])) {
        let ideal = random_ideal(&algebra(kind, order), seed);
        let written: Vec<_> = ideal.generators.iter().map(|g| write_poly(g, Rationals, &names)).collect();
        let case = format!("{kind:?}, {order}, ideal {}", written.join(", "));
        // A few random ideals are far beyond the naive reducer.
        let probe = basis(&on, F4, &image(&ideal, prime_fields()[4]));
        if probe.iter().map(|g| g.terms().len()).sum::<usize>() > 60 {
            continue;
        }
        let exact = agreed_basis(&on, &ideal, &case);
        grown += usize::from(exact.len() > ideal.generators.len());
        for field in prime_fields() {
            let image = image(&ideal, field);
            let basis = agreed_basis(&on, &image, &case);
            assert_no_larger(&basis, &image, &case);
            // Only the largest prime can be trusted to be lucky.
            if field == prime_fields()[4] {
                assert!(exact.iter().map(|g| g.over(Rationals, field).unwrap()).eq(basis), "{case}");
            }
        }
    }
    assert!(grown >= 3, "the random ideals are too easy to test anything");
}

macro_rules! random_ideals {
    ($($name:ident: $kind:ident,)*) => {$(
        #[test]
        fn $name() {
            check_random_ideals($kind);
        }
    )*};
}

random_ideals! {
    random_commutative: COMMUTATIVE,
    random_weyl: WEYL,
    random_weyl_reversed: WEYL_REVERSED,
    random_homogenized: HOMOGENIZED,
    random_shift: SHIFT,
    random_shift_reversed: SHIFT_REVERSED,
    random_product: PRODUCT,
    random_scaled: SCALED,
    random_sl2: SL2,
    random_quantum_space: QUANTUM_SPACE,
    random_q_weyl: Q_WEYL,
    random_q_weyl_times_weyl: Q_WEYL_TIMES_WEYL,
}

#[test]
fn structured_ideals() {
    let on = coordinator(2);
    for name in ["lauricella-c3", "sl2-gf7", "weyl-gf5", "tiny-field"] {
        agreed_basis(&on, &modular(&bench(name)), name);
    }
    for name in ["quantum-space-qq", "shift-binomial-qq", "heisenberg-weighted-qq", "sl2-powers-qq"] {
        agreed_basis(&on, &rational(&bench(name)), name);
    }
}

#[test]
fn random_combinations_are_declared_and_give_the_proved_basis() {
    let on = coordinator(1);
    // 1031 is about the smallest field in which rows are mixed.
    for p in ["1031", "32003", "2147483647"] {
        let ideal = modular(&bench("cyclic6").replace("32003", p));
        let (proved, chances) = solve(&on, CERTIFY, &ideal).unwrap();
        assert_eq!((proved.len(), chances), (45, vec![]));
        assert!(basis(&on, SUGAR, &ideal) == proved, "GF({p})");
        for seed in 0..5 {
            let (mixed, chances) = solve(&on, weyl_coordinator::Options { seed, ..F4 }, &ideal).unwrap();
            assert_eq!(chances, [Chance::LinearAlgebra]);
            assert!(mixed == proved, "GF({p}), seed {seed}");
        }
    }
}
