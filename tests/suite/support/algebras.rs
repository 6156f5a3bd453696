//! Every kind of algebra and order, and random elements.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use weyl_engine::{Algebra, Field, Poly, PrimeField, Rationals};

use super::problems::rational;

/// Variables and relations. Scales are units in all of [`prime_fields`].
pub type Kind = (&'static str, &'static str);

pub const COMMUTATIVE: Kind = ("x, y, z, w", "[x, y] = 0");
pub const WEYL: Kind = ("x, y, Dx, Dy", "weyl");
pub const WEYL_REVERSED: Kind = ("Dx, Dy, x, y", "weyl");
pub const HOMOGENIZED: Kind = ("x, y, Dx, Dy, h", "[Dx, x] = h^2, [Dy, y] = h^2");
pub const SHIFT: Kind = ("n, m, N, M", "[N, n] = N, [M, m] = M");
pub const SHIFT_REVERSED: Kind = ("t, s, x", "[s, t] = t");
pub const PRODUCT: Kind = ("t, x, s, Dx", "weyl, [s, t] = t");
pub const SCALED: Kind = ("x, n, Dx, N", "[Dx, x] = -7, [N, n] = 11*N");
pub const SL2: Kind = ("e, f, h", "[e, f] = h, [h, e] = 2*e, [h, f] = -2*f");
pub const QUANTUM_SPACE: Kind = ("x, y, z", "y*x = 7*x*y, z*x = -x*z, z*y = 11*y*z");
pub const Q_WEYL: Kind = ("x, y, a", "a*x = 7*x*a + 1");
pub const Q_WEYL_TIMES_WEYL: Kind = ("x, y, a, Dy", "weyl, a*x = -x*a + 1");

pub const KINDS: [Kind; 12] = [
    COMMUTATIVE,
    WEYL,
    WEYL_REVERSED,
    HOMOGENIZED,
    SHIFT,
    SHIFT_REVERSED,
    PRODUCT,
    SCALED,
    SL2,
    QUANTUM_SPACE,
    Q_WEYL,
    Q_WEYL_TIMES_WEYL,
];

pub fn prime_fields() -> [PrimeField; 5] {
    [2, 3, 5, 32003, (1 << 31) - 1].map(|p| PrimeField::new(p).unwrap())
}

pub fn algebra((variables, relations): Kind, order: &str) -> Algebra<Rationals> {
    rational(&format!("variables: {variables}\nrelations: {relations}\norder: {order}\nideal: 0")).algebra
}

/// One order of each sort that fits this kind.
pub fn orders((variables, _): Kind) -> Vec<String> {
    let n = variables.split(',').count();
    let list = |row: Vec<i32>| row.iter().map(i32::to_string).collect::<Vec<_>>().join(",");
    let weights = list([2, 3, 1, 2][..n - 1].iter().copied().chain([1]).collect());
    let rows: Vec<_> = (1..n).map(|i| list((0..n).map(|j| -i32::from(j >= n - i)).collect())).collect();
    vec![
        "dp".into(),
        "Dp".into(),
        "lp".into(),
        format!("wp({weights})"),
        format!("Wp({weights})"),
        format!("(dp(2), Dp({}))", n - 2),
        "(a(2,1,0), dp)".into(),
        format!("M({weights},{})", rows.join(",")),
    ]
}

/// A sum of `terms` random terms of at most this degree, with small integer coefficients.
pub fn random_poly<F: Field>(rng: &mut ChaCha8Rng, ring: &Algebra<F>, terms: usize, degree: u32) -> Poly<F> {
    let free: Vec<_> = (0..ring.variables()).filter(|v| Some(*v) != ring.component()).collect();
    ring.poly((0..terms).map(|term| {
        let mut monomial = ring.monomial(&[]);
        for _ in 0..if term == 0 { degree } else { rng.random_range(0..=degree) } {
            monomial[free[rng.random_range(0..free.len())]] += 1;
        }
        (monomial, ring.field().integer([1, -1, 1, 2, -3, 7, -11][rng.random_range(0..7)]))
    }))
}
