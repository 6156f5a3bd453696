//! Factors and irreducible components, against sets that are built from known ones.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use weyl_commutative::{Closed, Space, factor};
use weyl_coordinator::{Coordinator, Job, Options, Result};
use weyl_engine::Rationals;
use weyl_ideals::polys;
use weyl_protocol::WorkerSettings;
use weyl_syntax::{Source, read_arguments};

fn read(equations: &[impl AsRef<str>]) -> Closed {
    let sources: Vec<_> = equations.iter().map(|text| Source::new("f", text.as_ref())).collect();
    read_arguments(&sources, Some(&Source::new("variables", "a, b, c"))).unwrap().generators
}

fn run(test: impl AsyncFnOnce(&Job, &Space) -> Result<()>) {
    let link = weyl_worker::spawn(1, WorkerSettings { threads: 1, memory_limit: None }).unwrap();
    let coordinator = Coordinator::new(Box::new(link));
    let job = coordinator.job(Options::default(), b"");
    coordinator.run(test(&job, &Space::new(&job, 3)), || Ok(())).unwrap();
}

#[test]
fn random_products_fall_into_their_factors() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    run(async |job, Space { ring, .. }| {
        for round in 0..30 {
            // Eisenstein's criterion at 5 makes each irreducible. The later rounds need a thread.
            let texts = [1, 2, 3].map(|degree| {
                let [p, q] = [0; 2].map(|_| rng.random_range(1..1000));
                format!("a^{} + {}*a*b^{degree}*c + {q}*25*b*c^2 + 5", 1 + degree + round / 3, 5 * p)
            });
            let expected: Vec<_> =
                read(&texts).iter().map(|g| (g.monic(Rationals), rng.random_range(1..3))).collect();
            let repeated = expected.iter().flat_map(|(g, count)| std::iter::repeat_n(g, *count));
            let found = factor(ring, &polys::product(job, ring, repeated).await?).await?;
            assert!(found.len() == 3 && expected.iter().all(|power| found.contains(power)), "{texts:?}");
        }
        Ok(())
    });
}

#[test]
fn binomials_have_the_factors_of_their_multiples() {
    run(async |_, Space { ring, .. }| {
        for binomial in ["a^12 - 1", "a^30 + 1", "a^6*b^12 - c^18", "a^4 + b^6", "a^2 - b^3", "a^7*b - b"] {
            let [own, multiple] = &read(&[binomial, &format!("({binomial})*(a + b + c + 2)")])[..] else {
                unreachable!()
            };
            let mut expected = factor(ring, multiple).await?;
            expected.retain(|(g, _)| *g != read(&["a + b + c + 2"])[0]);
            assert_eq!(factor(ring, own).await?, expected, "{binomial}");
        }
        Ok(())
    });
}

#[test]
fn unions_of_primes_fall_apart_again() {
    let primes: [&[&str]; 7] = [
        &["a^2 - b", "a*b - c"],
        &["a^2 - 2", "b - a"],
        &["a^2 - 2", "b + a"],
        &["a^2 - c", "b^2 - c - 1"],
        &["a^2 - 3", "b^2 - 5", "c^2 - 7"],
        &["a^2 - 3", "b^2 - 5", "c - a*b"],
        &["a^3 - b*c", "b^2 - a*c", "c^2 - a^2*b"],
    ];
    run(async |_, space| {
        for (i, j) in (0..primes.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let [first, second] =
                [space.meet(&read(primes[i]), &[]).await?, space.meet(&read(primes[j]), &[]).await?];
            // The product has embedded components where the two meet.
            let found = space.irreducible_components(&polys::products(&space.ring, &first, &second)?).await?;
            assert!(found.len() == 2 && found.contains(&first) && found.contains(&second), "{i}, {j}");
        }
        assert_eq!(space.irreducible_components(&read(&["a^2 - c", "b^2 - c"])).await?.len(), 2);
        assert_eq!(
            space.irreducible_components(&read(&["a^2 - 2", "b^2 - 2*a*b + 2"])).await?,
            [read(&["a - b", "b^2 - 2"])]
        );
        Ok(())
    });
}
