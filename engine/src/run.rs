//! The state of one F4 computation between rounds. Whoever holds it decides where blocks are reduced.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use crate::{
    Algebra, Block, Control, Crew, Error, Field, Grading, KernelField, Origin, PairQueue, Pieces, Poly,
    Preference, Replica, Result, Sheet, Source, Span, Step, Strategy, Trace,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Plan {
    /// Take pairs from a queue, and note the useful ones.
    Search { queue: Box<PairQueue>, grading: Grading, rounds: Vec<Vec<Step>> },
    /// Repeat a trace.
    Replay { trace: Arc<Trace>, elements: usize },
}

/// Everything about an F4 computation but the basis elements themselves.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Run<F: Field> {
    generators: Vec<Arc<Poly<F>>>,
    plan: Plan,
    mix_seed: Option<u64>,
    mixed: bool,
    rounds: usize,
    reductions: u64,
    /// The work of each class of the last round. It is not kept, since it only guides the sharing of the next.
    #[serde(skip)]
    works: Works,
    /// A checkpoint has this in an entry of its own, and a message has it through [`in_flight`](crate::in_flight).
    #[serde(skip)]
    pub pieces: Pieces<F>,
}

/// Work units by class. Runs that differ in nothing else are equal.
#[derive(Clone, Debug, Default)]
struct Works(BTreeMap<u64, u64>);

impl PartialEq for Works {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Where a run stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Standing {
    /// The degree of the next pairs; in a replay, the round.
    pub degree: i64,
    /// The pairs that wait.
    pub pairs: usize,
    /// The elements of the intermediate basis.
    pub elements: usize,
    /// The pairs and generators reduced so far.
    pub reductions: u64,
}

impl<F: KernelField> Run<F> {
    /// A run that finds its own way. With a `mix_seed` it may use random linear algebra.
    pub fn search(
        algebra: &Algebra<F>,
        generators: &[Poly<F>],
        strategy: Strategy,
        weights: Vec<i64>,
        mix_seed: Option<u64>,
    ) -> Self {
        let queue = Box::new(PairQueue::new(algebra, generators, strategy, weights));
        let grading = Grading::new(algebra, generators);
        Self::new(generators, Plan::Search { queue, grading, rounds: Vec::new() }, mix_seed)
    }

    /// A run that starts with `basis` as its first elements, and completes it with the generators.
    pub fn complete(
        algebra: &Algebra<F>,
        basis: &[Poly<F>],
        generators: &[Poly<F>],
        weights: Vec<i64>,
    ) -> Self {
        let mut queue = Box::new(PairQueue::new(algebra, generators, Strategy::Normal, weights));
        for element in basis.iter().filter(|element| !element.is_zero()) {
            queue.insert(element, 0);
        }
        let grading = Grading::new(algebra, &[basis, generators].concat());
        Self::new(generators, Plan::Search { queue, grading, rounds: Vec::new() }, None)
    }

    /// A run that repeats a trace, and fails with [`Error::UnluckyPrime`] if the leads differ.
    pub fn replay(generators: &[Poly<F>], trace: Arc<Trace>) -> Self {
        Self::new(generators, Plan::Replay { trace, elements: 0 }, None)
    }

    fn new(generators: &[Poly<F>], plan: Plan, mix_seed: Option<u64>) -> Self {
        let generators = generators.iter().cloned().map(Arc::new).collect();
        let (works, pieces) = Default::default();
        Self { generators, plan, mix_seed, mixed: false, rounds: 0, reductions: 0, works, pieces }
    }

    /// Whether the basis is complete.
    pub fn is_done(&self) -> bool {
        match &self.plan {
            Plan::Search { queue, .. } => queue.pairs().is_empty(),
            Plan::Replay { trace, .. } => self.rounds >= trace.rounds.len(),
        }
    }

    /// Whether any block was reduced by random combinations.
    pub fn mixed(&self) -> bool {
        self.mixed
    }

    /// Where the run stands.
    pub fn standing(&self) -> Standing {
        let (degree, pairs, elements) = match &self.plan {
            Plan::Search { queue, .. } => (least_degree(queue), queue.pairs().len(), queue.leads().len()),
            Plan::Replay { trace, elements } => {
                let left =
                    trace.rounds.iter().skip(self.rounds).flatten().map(|step| step.origins.len()).sum();
                (self.rounds as i64, left, *elements)
            }
        };
        Standing { degree, pairs, elements, reductions: self.reductions }
    }

    /// The trace of a finished run. Only its leads are of use if the run was [`Self::mixed`].
    pub fn into_trace(self) -> Arc<Trace> {
        match self.plan {
            Plan::Replay { trace, .. } => trace,
            Plan::Search { queue, rounds, grading } => Arc::new(Trace {
                grading,
                preference: Preference::Shortest,
                rounds,
                leads: queue.leads().clone(),
                minimal: queue.minimal(),
            }),
        }
    }

    /// The next round: all pairs of the least degree, one group for each class of the grading.
    fn next_groups(&self) -> Vec<Vec<Origin>> {
        match &self.plan {
            Plan::Replay { trace, .. } => {
                trace.rounds[self.rounds].iter().map(|step| step.origins.clone()).collect()
            }
            Plan::Search { queue, grading, .. } => {
                let degree = least_degree(queue);
                let mut classes = BTreeMap::<u64, Vec<Origin>>::new();
                for pair in queue.pairs().iter().filter(|pair| pair.degree == degree) {
                    classes.entry(grading.class(&pair.lcm)).or_default().push(pair.origin);
                }
                classes.into_values().collect()
            }
        }
    }

    /// The number of rounds so far.
    pub fn rounds(&self) -> usize {
        self.rounds
    }

    /// The grading, and the class of what an origin reduces.
    fn class(&self, origin: Origin) -> (&Grading, u64) {
        let (grading, leads) = match &self.plan {
            Plan::Search { queue, grading, .. } => (grading, queue.leads()),
            Plan::Replay { trace, .. } => (&trace.grading, &trace.leads),
        };
        let class = match origin {
            Origin::Pair(a, b) => grading.class(&crate::lcm(&leads[a as usize], &leads[b as usize])),
            Origin::Generator(index) => {
                self.generators[index as usize].lead().map_or(0, |(lead, _)| grading.class(lead))
            }
        };
        (grading, class)
    }

    /// A class costs about as much more than those just below it as the others do.
    fn likely_work(&self, group: &[Origin]) -> Option<u64> {
        let (grading, class) = self.class(*group.first()?);
        let below: Vec<_> =
            grading.below(class).filter_map(|class| self.works.0.get(&class)).copied().collect();
        below.iter().sum::<u64>().checked_div(below.len() as u64).or(self.works.0.values().min().copied())
    }

    /// The blocks of a round.
    fn blocks(&self, groups: &[Vec<Origin>]) -> Vec<Block<F>> {
        let source = |origin: &Origin| match *origin {
            Origin::Pair(a, b) => Source::Pair(a, b),
            Origin::Generator(index) => Source::Poly(self.generators[index as usize].clone()),
        };
        // The share of useful rows falls slowly from one round to the next.
        let last = if let Plan::Search { rounds, .. } = &self.plan { rounds.last() } else { None };
        let (rank, rows) = last
            .into_iter()
            .flatten()
            .fold((0, 1), |(rank, rows), step| (rank + step.rank as usize, rows + step.origins.len()));
        let block = |(index, group): (u64, &Vec<Origin>)| Block {
            sources: group.iter().map(source).collect(),
            mix_seed: self.mix_seed.map(|seed| seed.wrapping_add(self.reductions + index)),
            likely_rank: (group.len() * rank / rows).min(2 * rank) * 2 / 3,
            likely_work: self.likely_work(group),
            begun: None,
            most_lanes: usize::MAX,
        };
        (0..).zip(groups).map(block).collect()
    }

    /// Takes in the span of each group, and returns the new basis elements.
    fn commit(
        &mut self,
        groups: Vec<Vec<Origin>>,
        spans: Vec<Span<F>>,
        crew: &Crew<F>,
    ) -> Result<Vec<Arc<Sheet<F>>>> {
        let classes = groups.iter().filter_map(|group| Some(self.class(*group.first()?).1));
        self.works = Works(classes.zip(spans.iter().map(|span| span.work)).collect());
        self.rounds += 1;
        self.reductions += groups.iter().map(|group| group.len() as u64).sum::<u64>();
        self.mixed |= spans.iter().any(|span| span.useful.is_none());
        match &mut self.plan {
            Plan::Replay { trace, elements } => {
                for (step, Span { sheet, .. }) in trace.rounds[self.rounds - 1].iter().zip(&spans) {
                    let expected = trace.leads.iter().skip(*elements).take(step.rank as usize);
                    if !sheet.leads().eq(expected) {
                        return Err(Error::UnluckyPrime);
                    }
                    *elements += step.rank as usize;
                }
                Ok(spans.into_iter().map(|span| Arc::new(span.sheet)).collect())
            }
            Plan::Search { queue, rounds, .. } => {
                let degree = least_degree(queue);
                queue.remove(|pair| pair.degree == degree);
                let (mut steps, mut sheets) = (Vec::new(), Vec::new());
                for (mut origins, Span { sheet, useful, .. }) in
                    groups.into_iter().zip(spans).filter(|(_, s)| !s.sheet.is_empty())
                {
                    let mut useful = useful.into_iter().flatten();
                    origins.retain(|_| useful.next().unwrap_or(true));
                    steps.push(Step { origins, rank: sheet.leads().len() as u32 });
                    sheets.push(Arc::new(sheet));
                }
                let envelopes: Vec<_> = sheets.iter().map(|sheet| sheet.monomials.envelope()).collect();
                let new = sheets
                    .iter()
                    .zip(&envelopes)
                    .flat_map(|(sheet, top)| sheet.leads().map(|lead| (lead, &top[..])));
                queue.insert_all(&new.collect::<Vec<_>>(), degree, crew)?;
                rounds.extend((!steps.is_empty()).then_some(steps));
                Ok(sheets)
            }
        }
    }

    /// Does one round on `replica`, or its next [piece](Pieces), and returns the elements that it added there.
    ///
    /// If a crew of one fails for its budget, the run is unchanged. Each member of a team has its own run.
    pub fn advance(
        &mut self,
        replica: &Replica<F>,
        crew: &Crew<F>,
        control: &Control,
    ) -> Result<Vec<Arc<Sheet<F>>>> {
        let groups = self.next_groups();
        let Some(spans) = self.pieces.advance(self.blocks(&groups), replica, crew, control)? else {
            return Ok(Vec::new());
        };
        Ok(replica.extend(self.commit(groups, spans, crew)?))
    }
}

fn least_degree(queue: &PairQueue) -> i64 {
    queue.pairs().iter().map(|pair| pair.degree).min().unwrap_or(0)
}
