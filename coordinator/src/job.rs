//! A job: the options, the random choices and the progress of one question.

use std::{
    cell::{Cell, RefCell},
    collections::BTreeSet,
    rc::Rc,
    task::Poll,
};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use weyl_engine::{Field, PrimeField, Standing, Strategy};

use crate::pool::{Account, Pool};

/// How pairs are scheduled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    /// A degree's pairs at a time, in blocks.
    #[default]
    F4,
    /// One pair at a time, committed in the strategy's order: Leykin's algorithm 47.
    Buchberger,
}

/// What the user chose for a job.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// How pairs are scheduled.
    pub algorithm: Algorithm,
    /// Which pair comes next; chosen for each ideal if `None`.
    pub strategy: Option<Strategy>,
    /// Varies the random choices.
    pub seed: u64,
    /// Rest on no random choice.
    pub certify: bool,
}

/// A random choice on which a result rests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Chance {
    /// It was computed modulo random primes, and confirmed at one more.
    Primes,
    /// Some blocks were reduced by random combinations of their rows.
    LinearAlgebra,
}

struct Shared {
    pool: Rc<Pool>,
    options: Options,
    account: Rc<Account>,
    rng: RefCell<ChaCha8Rng>,
    primes: RefCell<BTreeSet<u32>>,
    chances: RefCell<BTreeSet<Chance>>,
    standing: Cell<Standing>,
}

/// The handle through which an algorithm uses the workers.
#[derive(Clone)]
pub struct Job(Rc<Shared>);

impl Job {
    pub(crate) fn new(pool: Rc<Pool>, options: Options, input: &[u8]) -> Self {
        let seed = blake3::Hasher::new().update(&options.seed.to_le_bytes()).update(input).finalize();
        Self(Rc::new(Shared {
            pool,
            options,
            account: Rc::default(),
            rng: RefCell::new(ChaCha8Rng::from_seed(seed.into())),
            primes: RefCell::default(),
            chances: RefCell::default(),
            standing: Cell::default(),
        }))
    }

    /// What the user chose.
    pub fn options(&self) -> Options {
        self.0.options
    }

    /// The random choices on which the results so far rest. With none, they are proved.
    pub fn chances(&self) -> Vec<Chance> {
        self.0.chances.borrow().iter().copied().collect()
    }

    /// Notes that the result rests on a random choice.
    pub fn rest_on(&self, chance: Chance) {
        self.0.chances.borrow_mut().insert(chance);
    }

    /// Where the basis that moved last stands.
    pub fn standing(&self) -> Standing {
        self.0.standing.get()
    }

    /// The number of primes drawn so far.
    pub fn primes(&self) -> usize {
        self.0.primes.borrow().len()
    }

    /// A random prime that the job has not used yet.
    pub fn fresh_prime(&self) -> PrimeField {
        loop {
            let field = PrimeField::random(&mut *self.0.rng.borrow_mut());
            if self.0.primes.borrow_mut().insert(field.characteristic()) {
                return field;
            }
        }
    }

    /// Lets other jobs and the watcher run. Long computations on the coordinator call this.
    pub async fn breathe(&self) {
        let mut rested = false;
        let rest = |context: &mut std::task::Context| {
            if std::mem::replace(&mut rested, true) {
                return Poll::Ready(());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        };
        std::future::poll_fn(rest).await;
    }

    pub(crate) fn random(&self) -> u64 {
        self.0.rng.borrow_mut().next_u64()
    }

    pub(crate) fn report(&self, standing: Standing) {
        self.0.standing.set(standing);
    }

    pub(crate) fn pool(&self) -> &Rc<Pool> {
        &self.0.pool
    }

    pub(crate) fn account(&self) -> &Rc<Account> {
        &self.0.account
    }
}
