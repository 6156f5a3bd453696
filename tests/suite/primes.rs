//! Ideals that are built to be unlucky at the very primes that the job will draw.

use rug::Integer;
use weyl_coordinator::{Chance, Options};

use crate::support::{jobs::*, problems::rational};

/// Declarations, generators and the reduced basis, in terms of a number N.
const TRAPS: [(&str, &str, &str); 7] = [
    ("variables: x, y", "x + N*y", "x + N*y"),
    ("variables: x, y", "N*x + y", "x + y/N"),
    ("variables: x, y", "x + y/N", "x + y/N"),
    ("variables: x, y", "x + y, x + (N + 1)*y", "y, x"),
    ("variables: x, y", "x + y + 1, x + (N + 1)*y", "y - 1/N, x + 1 + 1/N"),
    ("variables: x, d\nrelations: [d, x] = N", "x, d", "1"),
    ("variables: x, y\nrelations: y*x = N*x*y", "x - 1, y^2 - y", "y, x - 1"),
];

/// Runs each trap with N the product of the primes at these places in the job's sequence.
/// Returns the traps that gave a wrong basis, with the random choices that were declared.
fn sprung(options: Options, places: &[usize]) -> Vec<(&'static str, Vec<Chance>)> {
    let on = coordinator(1);
    let primes = run(&on, options, async |job| Ok([(); 8].map(|()| u32::from(job.fresh_prime())))).unwrap();
    let n: Integer = places.iter().map(|place| Integer::from(primes[*place])).product();
    let spring = |(declarations, generators, expected): (&str, &'static str, &str)| {
        let ideal = |list| rational(&format!("{declarations}\nideal: {list}").replace('N', &n.to_string()));
        let (basis, chances) = solve(&on, options, &ideal(generators)).unwrap();
        (basis != ideal(expected).generators).then_some((generators, chances))
    };
    TRAPS.into_iter().filter_map(spring).collect()
}

#[test]
fn one_lucky_prime_among_the_first_two_is_enough() {
    // Buchberger draws nothing but primes, so it meets the later ones as well.
    for options in [F4, SUGAR] {
        for places in [&[0][..], &[1], &[2], &[0, 2], &[0, 3], &[1, 2], &[1, 3], &[2, 3, 4]] {
            assert_eq!(sprung(options, places), [], "{options:?}, primes {places:?}");
        }
    }
}

#[test]
fn a_certified_basis_survives_any_unlucky_primes() {
    for options in [CERTIFY, Options { certify: true, ..SUGAR }] {
        for places in [&[0][..], &[0, 1], &[0, 1, 2, 3, 4, 5, 6, 7]] {
            assert_eq!(sprung(options, places), [], "{options:?}, primes {places:?}");
        }
    }
}

/// If both the first prime and its check are unlucky, only a proof could notice.
#[test]
fn an_answer_that_two_unlucky_primes_spoil_is_not_called_proved() {
    for (trap, chances) in sprung(F4, &[0, 1]) {
        assert!(chances.contains(&Chance::Primes), "{trap}");
    }
}

/// These primes need no luck to be avoided: they divide a coefficient of the input.
#[test]
fn primes_that_divide_an_input_coefficient_are_not_trusted() {
    let wrong = sprung(F4, &[0, 1]).into_iter().map(|(trap, _)| trap);
    assert_eq!(wrong.filter(|trap| !trap.contains("(N + 1)")).collect::<Vec<_>>(), [""; 0]);
}
