//! Every heuristic choice of the b-function race.

use rug::Integer;
use weyl_engine::{Algebra, Order, Poly, Rationals, homogenizing_weights};
use weyl_ideals::polys;

use super::routes::{Kind, Route};

/// The annihilator of r generators needs r² more variables. Beyond this, their algebra takes seconds to set up.
const MOST_FOR_THE_ANNIHILATOR: usize = 7;

/// Which routes to a b-function may be taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BFunctionMethod {
    /// Both.
    #[default]
    Auto,
    /// Through the initial ideal of the Malgrange ideal.
    Initial,
    /// Through the annihilator of f^s.
    Annihilator,
}

/// Small positive weights for which every polynomial is homogeneous, if there are any.
pub(crate) fn quasi_homogeneous_weights(f: &[Poly<Rationals>], occurring: &[usize]) -> Option<Vec<i32>> {
    let n = f[0].monomials().variables();
    let mut basis = homogenizing_weights(&Algebra::commutative(Rationals, Order::degrevlex(n)), f);
    basis.retain(|weights| occurring.iter().any(|v| weights[*v] != 0));
    // The digits of `code`, in base 7, give the first four basis vectors coefficients from -3 to 3.
    let combinations = (1..7usize.pow(basis.len().min(4) as u32)).filter_map(|code| {
        let coefficient = |k: usize| if k < 4 { (code / 7usize.pow(k as u32) % 7) as i32 - 3 } else { 1 };
        let weight = |v: usize| {
            basis
                .iter()
                .enumerate()
                .map(|(k, b)| Integer::from(&b[v] * coefficient(k)))
                .sum::<Integer>()
                .to_i32()
        };
        let weights = (0..n).map(|v| if occurring.contains(&v) { weight(v) } else { Some(1) });
        weights.map(|w| w.filter(|w| (1..1 << 16).contains(w))).collect::<Option<Vec<_>>>()
    });
    combinations.min_by_key(|weights| weights.iter().sum::<i32>())
}

/// The routes to race, each with its handicap.
///
/// On the benchmark polynomials the annihilator nearly always wins, and most often with the variables
/// of low degree first. Each of the others wins somewhere by a factor that repays its share.
pub(super) fn choose(f: &[Poly<Rationals>], method: BFunctionMethod) -> Vec<(Route, u64)> {
    let n = f[0].monomials().variables();
    let degrees: Vec<_> = f.iter().map(Poly::degrees).collect();
    let degree = |v: &usize| degrees.iter().map(|of_f| of_f[*v]).max().unwrap_or(0);
    let mut by_degree: Vec<_> = (0..n).rev().filter(|v| degree(v) > 0).collect();
    by_degree.sort_by_key(degree);
    let weights = quasi_homogeneous_weights(f, &by_degree).unwrap_or(vec![1; n]);

    let reversed: Vec<_> = by_degree.iter().rev().copied().collect();
    let mut rotated = by_degree.clone();
    rotated.rotate_right(1);
    let (first, second) = match method {
        BFunctionMethod::Initial => (Kind::Initial, Kind::Initial),
        BFunctionMethod::Annihilator => (Kind::Annihilator, Kind::Annihilator),
        BFunctionMethod::Auto if f.len() == 1 => (Kind::Annihilator, Kind::Initial),
        BFunctionMethod::Auto if f.len() > MOST_FOR_THE_ANNIHILATOR => (Kind::Initial, Kind::Initial),
        BFunctionMethod::Auto => (Kind::Initial, Kind::Annihilator),
    };
    let route = |kind, variables: &[usize]| {
        let degrees = variables.iter().map(|v| weights[*v]).collect();
        Route { kind, variables: variables.to_vec(), degrees, dual: true }
    };
    // The initial ideal has no use for other degrees than Noro's.
    let with_plain_degrees = Route { dual: first == Kind::Initial, ..route(first, &by_degree) };
    let entrants = [
        (route(first, &by_degree), 1),
        (route(first, &reversed), 8),
        (with_plain_degrees, 8),
        (route(second, &by_degree), 8),
        (route(first, &rotated), 16),
        (route(second, &reversed), 32),
    ];
    let mut routes: Vec<(Route, u64)> = Vec::new();
    for (route, handicap) in entrants {
        if routes.iter().all(|(known, _)| *known != route) {
            routes.push((route, handicap));
        }
    }
    routes
}

/// Another order of three or more generators, in which the first route races too, and its handicap. The order
/// can change the time twentyfold, as for the triples of points in a plane of which two coincide.
pub(super) fn simplest_first(f: &[Poly<Rationals>]) -> Option<(Vec<Poly<Rationals>>, u64)> {
    let mut sorted = f.to_vec();
    sorted.sort_by_key(|f| polys::support(&f.degrees()).len());
    (f.len() > 2 && sorted != f).then_some((sorted, 2))
}
