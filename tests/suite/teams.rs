//! Teams of any shape, whose messages are late, give the answers of one thread.

use std::{
    sync::{
        Arc, Mutex,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    thread,
    time::{Duration, Instant},
};

use futures::future::try_join;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use weyl_coordinator::{Contender, Coordinator, Error, Ground, Ideal, Options, Pipeline, Scope, Teams, race};
use weyl_engine::{Meanwhile, Poly, PrimeField};
use weyl_protocol::{ChannelLink, Command, Frame, Port, Post, Reply, Request, TeamId, WorkerSettings};

use crate::support::{PATIENCE, jobs::*, problems::*};

/// Holds some messages back, and counts the notes.
struct Late {
    inner: Arc<dyn Post>,
    rng: Mutex<ChaCha8Rng>,
    notes: Arc<AtomicUsize>,
}

impl Late {
    fn dawdle(&self) {
        let draw = self.rng.lock().unwrap().random_range(0..40_000);
        if draw < 1000 {
            thread::sleep(Duration::from_micros(draw));
        }
    }
}

impl Post for Late {
    fn reply(&self, reply: Reply) {
        self.dawdle();
        self.inner.reply(reply);
    }

    fn send(&self, team: TeamId, to: &[usize], frame: Frame) {
        for worker in to {
            self.dawdle();
            self.notes.fetch_add(1, Relaxed);
            self.inner.send(team, &[*worker], frame.clone());
        }
    }

    fn receive(
        &self,
        team: TeamId,
        from: &[usize],
        timeout: Duration,
        meanwhile: Meanwhile,
    ) -> Option<Vec<Frame>> {
        self.inner.receive(team, from, timeout, meanwhile)
    }

    fn leave(&self, team: TeamId) {
        self.inner.leave(team);
    }
}

/// Workers behind a slow network, and the count of their notes.
fn cluster(workers: usize, threads: usize, seed: u64) -> (Coordinator, Arc<AtomicUsize>) {
    let ((link, ports), notes) = (ChannelLink::new(workers, threads), Arc::<AtomicUsize>::default());
    for (index, port) in (0..).zip(ports) {
        let rng = Mutex::new(ChaCha8Rng::seed_from_u64(seed << 8 | index));
        let post = Arc::new(Late { inner: port.post.clone(), rng, notes: notes.clone() });
        thread::spawn(move || {
            weyl_worker::serve(Port { post, ..port }, WorkerSettings { threads, memory_limit: None })
        });
    }
    (Coordinator::new(Box::new(link)), notes)
}

fn check_random_teams<F: Ground>(seed: u64, case: &str, ideal: &Ideal<F>, options: Options) {
    let (expected, mut rng) = (basis(&coordinator(1), options, ideal), ChaCha8Rng::seed_from_u64(seed));
    let shapes = [(1, rng.random_range(2..5)), (rng.random_range(2..4), 2), (rng.random_range(4..10), 1)];
    for (workers, threads) in shapes {
        let (on, notes) = cluster(workers, threads, seed);
        let found = basis(&on, Options { teams: Teams::Always, ..options }, ideal);
        assert!(found == expected, "{case} on {workers} workers of {threads} threads");
        // Over QQ two primes run side by side, and may leave no worker idle among fewer.
        assert!(workers < 4 || notes.load(Relaxed) > 0, "no team formed for {case}");
    }
}

#[test]
fn teams_agree_over_prime_fields() {
    let names = [
        "leykin-i2",
        "bm-uw13",
        "lauricella-c3",
        "cyclic6",
        "gkz-01347",
        "malgrange-reiffen56",
        "sl2-gf7",
        "quantum-weyl",
        "weyl-gf5",
        "tiny-field",
        "high-exponents",
    ];
    for (seed, name) in (0..).zip(names) {
        check_random_teams(seed, name, &modular(&bench(name)), F4);
    }
    check_random_teams(20, "cyclic6", &modular(&bench("cyclic6")), CERTIFY);
    check_random_teams(21, "leykin-i1", &modular(&bench("leykin-i1")), SUGAR);
}

#[test]
fn teams_agree_over_the_rationals() {
    for (seed, name) in
        (0..).zip(["lauricella-c3-qq", "shift-binomial-qq", "heisenberg-weighted-qq", "unit-qq"])
    {
        check_random_teams(seed, name, &rational(&bench(name)), F4);
        check_random_teams(seed + 10, name, &rational(&bench(name)), CERTIFY);
    }
}

/// Every term has weight 0 for x - Dx, so the hash that follows derivations is constant.
#[test]
fn teams_agree_where_the_ideal_is_homogeneous() {
    let ideal = modular(
        "field: GF(32003)\nvariables: x, y, z, Dx, Dy, Dz\nrelations: weyl
         ideal: x*(x*Dx + 2*y*Dy + 3*z*Dz + 1)^4*(y*Dy - 5), Dy*(3*x*Dx - y*Dy + 7*z*Dz + 2)^4*(y*Dy - 5)",
    );
    check_random_teams(1, "Euler operators", &ideal, F4);
}

#[test]
fn a_team_repacks_its_monomials_together() {
    let variables: Vec<_> = (0..14).map(|i| format!("x{i}")).collect();
    let chain: Vec<_> = variables.windows(2).map(|pair| format!("{} - {}^2", pair[0], pair[1])).collect();
    let head = format!(
        "field: GF(32003)\nvariables: {}\norder: lp\nideal: {}",
        variables.join(", "),
        chain.join(", ")
    );
    let options = Options { strategy: Some(weyl_engine::Strategy::Normal), ..F4 };
    check_random_teams(2, "squares", &modular(&format!("{head}, x0*x1 - 1")), options);
}

/// The workers must all be free again, or the next basis could not have them all.
fn assert_recovers(on: &Coordinator, workers: usize) {
    on.start_over_with(workers).unwrap();
    let ideal = modular(&bench("cyclic6"));
    assert!(basis(on, TEAMS, &ideal) == basis(&coordinator(1), F4, &ideal));
    assert!(on.stats().workers.iter().all(|worker| worker.work > 0));
}

#[test]
fn a_team_stops_in_the_middle_of_a_pass() {
    let (endless, mut rng) = (modular(&endless()), ChaCha8Rng::seed_from_u64(3));
    for workers in [2, 3, 5] {
        let (on, notes) = cluster(workers, 1, 3);
        let (job, enough, start) = (on.job(TEAMS, b""), rng.random_range(200..3000), Instant::now());
        let ended = on.run(weyl_ideals::reduced_basis(&job, &endless), || {
            assert!(start.elapsed() < PATIENCE);
            if notes.load(Relaxed) > enough { Err(Error::Interrupted) } else { Ok(()) }
        });
        assert_eq!(ended, Err(Error::Interrupted));
        assert_recovers(&on, workers);

        let overflow = modular("field: GF(101)\nvariables: x, y\nideal: x^65535 - y^65535, x*y");
        assert_eq!(solve(&on, TEAMS, &overflow), Err(weyl_engine::Error::ExponentOverflow.into()));
        let tight = Options { memory_limit: Some(1 << 20), ..TEAMS };
        assert_eq!(solve(&on, tight, &endless), Err(weyl_engine::Error::OutOfMemory.into()));
        assert_recovers(&on, workers);
    }
}

#[test]
fn a_team_makes_way_for_another_job() {
    let (on, notes) = cluster(3, 1, 4);
    let (endless, small) = (modular(&endless()), modular(&bench("leykin-i2")));
    let (first, second) = (on.job(TEAMS, b""), on.job(F4, b""));
    let mut found = Vec::<Poly<_>>::new();
    let late = async {
        while notes.load(Relaxed) < 100 {
            second.breathe().await;
        }
        found = weyl_ideals::reduced_basis(&second, &small).await?;
        Err::<(), _>(Error::Interrupted)
    };
    let start = Instant::now();
    let ended = on.run(try_join(weyl_ideals::reduced_basis(&first, &endless), late), || {
        assert!(start.elapsed() < PATIENCE);
        Ok(())
    });
    assert_eq!(ended.map(drop), Err(Error::Interrupted));
    assert!(found == basis(&coordinator(1), F4, &small));
}

/// Two ways race, each with a team and under a budget.
#[test]
fn teams_agree_in_a_race() {
    let ideal = modular(&bench("cyclic6").replace("order: dp", "order: lp"));
    assert!(!ideal.algebra.order().is_graded());
    let expected = basis(&coordinator(1), F4, &ideal);
    for workers in [4, 7] {
        let (on, notes) = cluster(workers, 1, 5);
        assert!(basis(&on, TEAMS, &ideal) == expected && notes.load(Relaxed) > 0, "{workers} workers");
    }
}

/// A racing line's budget is smaller than these rounds, so teams are cut short and go back to their last report.
#[test]
fn a_team_that_runs_over_its_budget_loses_only_its_rounds() {
    #[derive(serde::Serialize)]
    struct Reduced(Ideal<PrimeField>);

    impl Pipeline for Reduced {
        const NAME: &'static str = "test";

        async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> weyl_coordinator::Result<Vec<Poly<F>>> {
            scope.basis(&scope.import(&self.0)?).await?.reduced().await
        }
    }

    // Its one long round comes after a few short ones.
    let ideal = modular("field: GF(32003)\nvariables: x, y, z\nideal: x - y - z - 1, y^2 - z, x^400 - 1");
    let twins = [0; 2].map(|_| Contender { pipeline: Reduced(ideal.clone()), handicap: 1 });
    let (link, ports) = ChannelLink::new(5, 1);
    let rewinds = Arc::<AtomicUsize>::default();
    for port in ports {
        let ((forward, requests), given, rewinds) =
            (crossbeam::channel::unbounded(), port.requests.clone(), rewinds.clone());
        thread::spawn(move || {
            for request in given {
                rewinds.fetch_add(matches!(request, Request::Modular(_, Command::Rewind(_))).into(), Relaxed);
                forward.send(request).unwrap();
            }
        });
        let settings = WorkerSettings { threads: 1, memory_limit: None };
        thread::spawn(move || weyl_worker::serve(Port { requests, ..port }, settings));
    }
    let on = Coordinator::new(Box::new(link));
    let found = run(&on, TEAMS, async |job| Ok(race(job, ideal.algebra.field(), &twins).await?.1));
    assert!(found.unwrap() == basis(&coordinator(1), F4, &ideal));
    assert!(rewinds.load(Relaxed) > 0, "no team ran over its budget");
}
