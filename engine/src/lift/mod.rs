//! Lifts polynomials from their images modulo primes to QQ.
//!
//! The coefficients of a polynomial are reconstructed in turn and never revisited. One polynomial is the
//! scout: each new prime costs one attempt at its first coefficient that still fails, and no more. Once it
//! is through, the primes probably suffice for the others too, and those are dealt out as tasks.

mod task;

use crate::{Control, Field, Poly, PrimeField, Q, Rationals, Result, tuning::LIFT_TASK_SIZE};
use task::Strand;

pub use task::{LiftTask, Lifted, Stop};

/// What a lift needs next.
#[derive(Debug, PartialEq)]
pub enum Progress {
    /// Every coefficient was found, and agrees with the check.
    Done(Vec<Poly<Rationals>>),
    /// Some were found; call again.
    Busy,
    /// Do all the tasks of [`Lift::next_task`], then call again.
    Tasks,
    /// The scout has stopped.
    Stopped(Stop),
}

/// One image: its field, and a residue for each term of each polynomial.
struct Image {
    field: PrimeField,
    residues: Vec<Vec<u32>>,
}

/// Images of a list of polynomials, and what has been lifted from them so far.
pub struct Lift {
    /// The first image, whose monomials the others share.
    support: Vec<Poly<PrimeField>>,
    images: Vec<Image>,
    /// An independent image.
    check: Image,
    /// For each polynomial, its coefficients so far and their common denominator.
    found: Vec<(Vec<Q>, Q)>,
    scout: Option<usize>,
    /// The coefficients of the scout's next step.
    stride: usize,
    /// The polynomials from this one on have yet to be given a task.
    dealt: usize,
    is_refuted: bool,
}

/// The coefficients of `image` at the monomials of `support`, if it has the same leads and no others.
fn align(support: &[Poly<PrimeField>], field: PrimeField, image: &[Poly<PrimeField>]) -> Option<Image> {
    let residues = |(support, image): (&Poly<PrimeField>, &Poly<PrimeField>)| {
        let mut terms = image.terms().peekable();
        let residue = |monomial| terms.next_if(|(m, _)| *m == monomial).map_or(0, |(_, c)| *c);
        let residues: Vec<_> = support.monomials().iter().map(residue).collect();
        (terms.next().is_none() && residues.first() != Some(&0)).then_some(residues)
    };
    let residues = support.iter().zip(image).map(residues).collect::<Option<_>>()?;
    (support.len() == image.len()).then_some(Image { field, residues })
}

impl Lift {
    /// Starts from one image and the check, unless their monomials differ.
    pub fn new(
        first: (PrimeField, Vec<Poly<PrimeField>>),
        check: (PrimeField, &[Poly<PrimeField>]),
    ) -> Option<Self> {
        let (field, support) = first;
        Some(Self {
            images: vec![align(&support, field, &support)?],
            check: align(&support, check.0, check.1)?,
            found: vec![(Vec::new(), Rationals.one()); support.len()],
            scout: support.len().checked_sub(1),
            support,
            stride: 1,
            dealt: 0,
            is_refuted: false,
        })
    }

    /// The number of images, the check aside.
    pub fn primes(&self) -> usize {
        self.images.len()
    }

    /// Adds the image at a new prime. Returns false, and ignores it, if its monomials differ.
    pub fn add(&mut self, field: PrimeField, image: &[Poly<PrimeField>]) -> bool {
        let Some(image) = align(&self.support, field, image) else { return false };
        self.images.push(image);
        true
    }

    fn missing(&self, poly: usize) -> usize {
        self.support[poly].terms().len() - self.found[poly].0.len()
    }

    fn task(&self, strands: Vec<Strand>) -> LiftTask {
        LiftTask {
            primes: self.images.iter().map(|image| image.field).collect(),
            check: self.check.field,
            strands,
        }
    }

    /// Up to this many of the next coefficients of a polynomial.
    fn strand(&self, poly: usize, most: usize) -> Strand {
        let ((found, denominator), width) = (&self.found[poly], self.images.len() + 1);
        let mut residues = vec![0; most.min(self.missing(poly)) * width];
        for (at, image) in self.images.iter().chain([&self.check]).enumerate() {
            residues
                .chunks_exact_mut(width)
                .zip(&image.residues[poly][found.len()..])
                .for_each(|(all, own)| all[at] = *own);
        }
        Strand { poly, residues, denominator: denominator.clone() }
    }

    /// Takes a short step.
    pub fn attempt(&mut self) -> Result<Progress> {
        let open: Vec<_> = (0..self.support.len()).filter(|poly| self.missing(*poly) > 0).collect();
        if self.is_refuted {
            return Ok(Progress::Stopped(Stop::Refuted));
        } else if open.is_empty() {
            let poly = |(support, (found, _)): (&Poly<PrimeField>, (Vec<Q>, Q))| {
                Poly::from_terms(support.monomials().clone(), found)
            };
            return Ok(Progress::Done(self.support.iter().zip(self.found.drain(..)).map(poly).collect()));
        }
        // After tasks, the middle one of those that were stuck is the scout, which about halves them.
        let scout = *self.scout.get_or_insert(open[open.len() / 2]);
        if self.missing(scout) == 0 {
            (self.scout, self.dealt) = (None, 0);
            return Ok(Progress::Tasks);
        }
        let lifted = self.task(vec![self.strand(scout, self.stride)]).run(&Control::unlimited())?;
        let stop = lifted.iter().find_map(|lifted| lifted.stop);
        self.stride = if stop.is_some() {
            16
        } else {
            (4 * self.stride).min(LIFT_TASK_SIZE.div_ceil(self.images.len()))
        };
        self.absorb(lifted);
        Ok(stop.map_or(Progress::Busy, Progress::Stopped))
    }

    /// Some polynomials that have not been dealt out since [`Progress::Tasks`].
    pub fn next_task(&mut self) -> Option<LiftTask> {
        let (mut strands, mut size) = (Vec::new(), 0);
        while self.dealt < self.support.len() && size < LIFT_TASK_SIZE {
            size += self.missing(self.dealt) * self.images.len();
            strands.extend((self.missing(self.dealt) > 0).then(|| self.strand(self.dealt, usize::MAX)));
            self.dealt += 1;
        }
        (!strands.is_empty()).then(|| self.task(strands))
    }

    /// Takes in the result of a task.
    pub fn absorb(&mut self, lifted: Vec<Lifted>) {
        for Lifted { poly, coefficients, denominator, stop } in lifted {
            self.found[poly].0.extend(coefficients.into_iter().map(|c| Q(c.0)));
            self.found[poly].1 = denominator;
            self.is_refuted |= stop == Some(Stop::Refuted);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::{Algebra, Order};

    /// Lifts polynomials of which the last is the easiest. Image number `spoiled` is wrong; the check is number 1.
    fn lift_with(spoiled: usize) -> (Progress, Vec<Poly<Rationals>>) {
        let ring = Algebra::commutative(Rationals, Order::degrevlex(1));
        let values = ["1", "-3", "-123456789012345678901234567890/7", "5/98765432109876543210987654321"];
        let terms = |count| {
            (0..count).zip(values).map(|(e, q)| (ring.monomial(&[(0, 9 - e)]), Q(q.parse().unwrap())))
        };
        let polys = [4, 0, 3, 2].map(|count| ring.poly(terms(count))).to_vec();
        let mut rng = ChaCha8Rng::seed_from_u64(3);
        let mut images = (0..30).map(|index| {
            let field = PrimeField::random(&mut rng);
            let scale = field.integer(if index == spoiled { 2 } else { 1 });
            (
                field,
                polys
                    .iter()
                    .map(|poly| poly.over(Rationals, field).unwrap().scaled(field, &scale))
                    .collect::<Vec<_>>(),
            )
        });
        let (first, check) = (images.next().unwrap(), images.next().unwrap());
        let mut lift = Lift::new(first, (check.0, &check.1)).unwrap();
        loop {
            match lift.attempt().unwrap() {
                Progress::Busy => {}
                Progress::Tasks => {
                    while let Some(task) = lift.next_task() {
                        lift.absorb(task.run(&Control::unlimited()).unwrap());
                    }
                }
                Progress::Stopped(Stop::NeedsPrimes) => {
                    let (field, image) = images.next().expect("30 primes are enough");
                    assert!(lift.add(field, &image));
                }
                end => return (end, polys),
            }
        }
    }

    #[test]
    fn lifts_despite_an_unlucky_image() {
        for spoiled in [0, 3, usize::MAX] {
            let (end, expected) = lift_with(spoiled);
            assert_eq!(end, Progress::Done(expected));
        }
    }

    #[test]
    fn an_unlucky_check_refutes() {
        assert_eq!(lift_with(1).0, Progress::Stopped(Stop::Refuted));
    }
}
