//! The number of workers and the timing of their replies change nothing.

use std::sync::Arc;

use weyl_coordinator::{Ideal, Options, Scope};
use weyl_engine::{PrimeField, Sheet, Trace};
use weyl_protocol::{Command, Request};

use crate::support::{jobs::*, problems::*, tap::tapped};

type Elements = Vec<Arc<Sheet<PrimeField>>>;

/// The trace, the elements in the order in which workers got them, and how many replies overtook another.
fn history(
    ideal: &Ideal<PrimeField>,
    options: Options,
    workers: usize,
    shuffle: Option<u64>,
) -> (Trace, Elements, usize) {
    let (on, log) = tapped(workers, shuffle);
    let trace = run(&on, options, async |job| {
        let basis = Scope::new(job, ideal.algebra.field()).basis(ideal).await?;
        // This brings at least one copy up to date.
        basis.reduced().await?;
        Ok(basis.trace().clone())
    });
    let trace = trace.unwrap();
    let log = log.borrow();
    let mut copies = vec![Elements::new(); workers];
    for (worker, request) in &log.requests {
        if let Request::Modular(_, Command::Extend(first, sheets)) = request {
            assert_eq!(*first, copies[*worker].len());
            copies[*worker].extend(sheets.iter().cloned());
        }
    }
    let longest = copies.iter().max_by_key(|copy| copy.len()).unwrap().clone();
    assert!(copies.iter().all(|copy| longest.starts_with(copy)), "the workers' copies differ");
    assert_eq!(longest.len(), trace.leads.len(), "each element is sent to a worker once");
    (trace, longest, log.overtakes)
}

#[test]
fn buchberger_finds_the_same_elements_in_the_same_order() {
    let mut overtakes = 0;
    for name in ["lauricella-c3", "leykin-i2", "bm-uw13", "cyclic6"] {
        let ideal = modular(&bench(name));
        for options in [SUGAR, NORMAL] {
            let (trace, elements, _) = history(&ideal, options, 1, None);
            assert!(elements.len() > ideal.generators.len(), "{name} is too easy");
            for (workers, shuffle) in [(2, None), (7, None), (2, Some(1)), (7, Some(2))] {
                let other = history(&ideal, options, workers, shuffle);
                let case = format!("{name}, {options:?}, {workers} workers, shuffle {shuffle:?}");
                assert!(other.0 == trace, "the traces differ: {case}");
                assert!(other.1 == elements, "the elements differ: {case}");
                overtakes += other.2;
            }
        }
    }
    assert!(overtakes > 0, "no reply was reordered");
}

#[test]
fn f4_gives_the_same_basis_when_rounds_are_spread() {
    let ideal = modular(&bench("cyclic8"));
    let expected = basis(&coordinator(1), F4, &ideal);
    for (workers, shuffle) in [(2, None), (7, Some(3))] {
        let (on, _) = tapped(workers, shuffle);
        let found = run(&on, F4, async |job| {
            let basis = Scope::new(job, ideal.algebra.field()).basis(&ideal).await?;
            let busy = on.stats().workers.iter().filter(|worker| worker.work > 0).count();
            assert!(busy > 1, "the ideal is too small for its rounds to be spread");
            basis.reduced().await
        });
        assert!(found.unwrap() == expected, "{workers} workers");
    }
}

#[test]
fn lifting_does_not_depend_on_the_order_of_the_primes() {
    for name in ["long-coefficients-qq", "lauricella-c3-qq"] {
        let ideal = rational(&bench(name));
        let expected = basis(&coordinator(1), CERTIFY, &ideal);
        for (workers, options) in [(1, F4), (2, F4), (7, F4), (7, SUGAR)] {
            assert!(basis(&tapped(workers, Some(4)).0, options, &ideal) == expected, "{name}, {workers}");
        }
    }
}
