//! Every step of a small problem, for the report to play.

use serde::Serialize;
use weyl_commands::{Failure, ideal_of};
use weyl_engine::{Control, Field, Strategy};
use weyl_syntax::{AnyProblem, Problem, over_its_field};

use crate::{
    stepper::{PRODUCT_BUDGET, Stepper},
    words::{Words, pair_name},
};

/// The film is cut where it has this many bytes, or this many steps.
const MOST_BYTES: usize = 2_000_000;
const MOST_STEPS: usize = 5_000;

/// The steps of a basis, as far as they fit.
#[derive(Default, Serialize)]
pub struct Film {
    basis: Vec<String>,
    scenes: Vec<Scene>,
    /// Whether the queue is empty after the last scene.
    complete: bool,
}

/// The reduction of one pair.
#[derive(Serialize)]
struct Scene {
    /// The name, the degree and the lcm of each pair that waits. The first is taken.
    queue: Vec<(String, i64, String)>,
    /// The size of the basis before it.
    elements: usize,
    /// How the S-polynomial is formed, unless the pair is a generator.
    formula: Option<String>,
    steps: Vec<Frame>,
    remainder: String,
}

#[derive(Serialize)]
struct Frame {
    poly: String,
    /// The place of the term that is cancelled.
    term: usize,
    /// The first is used.
    reducers: Vec<usize>,
    multiple: String,
    product: String,
}

/// What the film may still hold.
struct Room {
    bytes: usize,
    steps: usize,
    control: Control,
}

impl Room {
    fn take(&mut self, text: String) -> Option<String> {
        self.bytes = self.bytes.checked_sub(text.len())?;
        Some(text)
    }
}

impl Film {
    /// Follows the strategy, and reduces by the oldest divisor, as `--algorithm buchberger` does.
    pub fn of(problem: &AnyProblem, strategy: Option<Strategy>) -> Result<Self, Failure> {
        over_its_field!(problem, problem => Self::shoot(problem, strategy))
    }

    fn shoot<F: Field>(problem: &Problem<F>, strategy: Option<Strategy>) -> Result<Self, Failure> {
        let (ideal, words, mut film) = (ideal_of(problem)?, Words(problem), Self::default());
        let mut stepper = Stepper::new(&ideal, strategy);
        let mut room =
            Room { bytes: MOST_BYTES, steps: MOST_STEPS, control: Control::with_budget(PRODUCT_BUDGET) };
        while let Some(scene) = Scene::next(&mut stepper, &words, &mut room) {
            film.scenes.push(scene);
            if stepper.commit() {
                film.basis.extend(stepper.basis.last().map(|element| words.poly(element)));
            }
        }
        film.complete = stepper.is_done();
        Ok(film)
    }
}

impl Scene {
    /// Reduces the next pair, unless there is none or no room for it.
    fn next<F: Field>(stepper: &mut Stepper<F>, words: &Words<F>, room: &mut Room) -> Option<Self> {
        let entry = |pair: &weyl_engine::Pair| {
            Some((room.take(pair_name(pair.origin))?, pair.degree, room.take(words.monomial(&pair.lcm))?))
        };
        let queue = stepper.pairs().map(entry).collect::<Option<_>>()?;
        let pair = stepper.pairs().next()?.clone();
        let formula = stepper.select(pair, &room.control).ok()?.map(|halves| words.s_polynomial(&halves));
        let mut steps = Vec::new();
        loop {
            room.steps = room.steps.checked_sub(1)?;
            let poly = room.take(words.poly(&stepper.reduction.as_ref()?.poly))?;
            let Some((term, reducers)) = stepper.reducers() else {
                return Some(Self { queue, elements: stepper.basis.len(), formula, steps, remainder: poly });
            };
            let multiple = stepper.reduce(term, reducers[0], &room.control).ok()??;
            let product = room.take(words.poly(&multiple.product))?;
            steps.push(Frame {
                poly,
                term,
                reducers,
                multiple: room.take(words.multiple(&multiple))?,
                product,
            });
        }
    }
}
