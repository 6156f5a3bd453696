//! The laws of multiplication.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use weyl_engine::{Algebra, Field, Order, Poly};

use crate::support::{algebras::*, naive::Naive};

fn check_products<F: Field>(ring: &Algebra<F>, case: &str) {
    let (mut rng, mut naive) = (ChaCha8Rng::seed_from_u64(1), Naive::new(ring));
    let mul = |a: &Poly<F>, b: &Poly<F>| ring.mul(a, b).unwrap();
    // Degrees pass the small characteristics, where binomials and factorials vanish.
    for degree in [1, 2, 3, 4, 6, 9] {
        let [a, b, c] = [(); 3].map(|()| random_poly(&mut rng, ring, 3, degree));
        let case = format!("{case} over {:?}, degree {degree}", ring.field());
        assert_eq!(mul(&a, &b), naive.mul(&a, &b), "{case}");
        assert_eq!(mul(&mul(&a, &b), &c), mul(&a, &mul(&b, &c)), "{case}");
    }
    for relation in ring.relations() {
        let [a, b] = [(relation.second, 11), (relation.first, 8)]
            .map(|power| ring.poly([(ring.monomial(&[power]), ring.field().one())]));
        assert_eq!(mul(&a, &b), naive.mul(&a, &b), "{case} over {:?}", ring.field());
    }
}

#[test]
fn products_are_associative_and_follow_the_relations() {
    for (kind, order) in KINDS.into_iter().flat_map(|kind| [(kind, "dp"), (kind, "lp")]) {
        let ring = algebra(kind, order);
        let case = format!("{kind:?} {order}");
        check_products(&ring, &case);
        prime_fields().into_iter().for_each(|field| check_products(&ring.over(field).unwrap(), &case));
    }
}

/// What a variable does to a polynomial in two commuting variables.
#[derive(Clone, Copy)]
enum Acts {
    Times(usize),
    Derive(usize),
    /// Adds a number to the variable.
    Shift(usize, i64),
}

fn act<F: Field>(plane: &Algebra<F>, acts: Acts, f: &Poly<F>) -> Poly<F> {
    let (field, mut image) = (plane.field(), Vec::new());
    for (monomial, c) in f.terms() {
        let (Acts::Times(v) | Acts::Derive(v) | Acts::Shift(v, _)) = acts;
        let e = monomial[v];
        let mut push = |exponent, factor| {
            let monomial = plane.monomial(&[(v, exponent), (1 - v, monomial[1 - v])]);
            image.push((monomial, field.mul(c, &field.integer(factor))));
        };
        match acts {
            Acts::Times(_) => push(e + 1, 1),
            Acts::Derive(_) => push(e.saturating_sub(1), e.into()),
            Acts::Shift(_, step) => {
                let binomial = |k: u16| (0..k).fold(1, |b, i| b * i64::from(e - i) / i64::from(i + 1));
                (0..=e).for_each(|k| push(e - k, binomial(k) * step.pow(k.into())));
            }
        }
    }
    plane.poly(image)
}

fn check_composition<F: Field>(ring: &Algebra<F>, actions: &[Acts], kind: Kind) {
    let plane = Algebra::commutative(ring.field(), Order::degrevlex(2));
    let apply = |operator: &Poly<F>, f: &Poly<F>| {
        let images = operator.terms().map(|(monomial, c)| {
            let letters =
                actions.iter().zip(monomial).flat_map(|(a, e)| std::iter::repeat_n(*a, (*e).into()));
            letters.rev().fold(f.scaled(ring.field(), c), |f, acts| act(&plane, acts, &f))
        });
        plane.sum(&images.collect::<Vec<_>>())
    };
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for degree in 1..=7 {
        let [a, b] = [(); 2].map(|()| random_poly(&mut rng, ring, 4, degree));
        let f = random_poly(&mut rng, &plane, 6, 14);
        let product = ring.mul(&a, &b).unwrap();
        assert_eq!(apply(&product, &f), apply(&a, &apply(&b, &f)), "{kind:?} over {:?}", ring.field());
    }
}

#[test]
fn a_product_acts_as_the_composition() {
    use Acts::*;
    let cases: [(Kind, &[Acts]); 5] = [
        (WEYL, &[Times(0), Times(1), Derive(0), Derive(1)]),
        (WEYL_REVERSED, &[Derive(0), Derive(1), Times(0), Times(1)]),
        (SHIFT, &[Times(0), Times(1), Shift(0, 1), Shift(1, 1)]),
        (SHIFT_REVERSED, &[Shift(0, -1), Times(0), Times(1)]),
        (PRODUCT, &[Shift(0, -1), Times(1), Times(0), Derive(1)]),
    ];
    for (kind, actions) in cases {
        let ring = algebra(kind, "dp");
        check_composition(&ring, actions, kind);
        for field in prime_fields() {
            check_composition(&ring.over(field).unwrap(), actions, kind);
        }
    }
}
