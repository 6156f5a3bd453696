//! The stratification by b-functions: a recursion over closed sets of parameters, Leykin's algorithm 17.

mod annihilators;
mod branch;
mod family;

use std::{cell::RefCell, pin::pin};

use futures::{
    StreamExt,
    future::{Either, select},
    stream::FuturesUnordered,
};
use weyl_commutative::{Closed, Difference, Piece, Space, is_empty};
use weyl_coordinator::{Error, Job, Result};
use weyl_engine::{Poly, Rationals};
use weyl_ideals::{Univariate, dimension};

use crate::bfunction::{BFunctionMethod, RootSet, b_function};
use branch::{Branch, Finding};

pub use annihilators::annihilator_system;
pub use family::Family;

/// The parameters at which one b-function occurs.
#[derive(Clone, Debug, PartialEq)]
pub struct Stratum {
    /// The b-function.
    pub b: Univariate<Rationals>,
    /// The set, as a union of differences.
    pub locus: Vec<Difference>,
    /// The same set, as a union of pieces.
    pub pieces: Vec<Piece>,
}

/// Every b-function of a family, or those found before the job had to stop.
#[derive(Clone, Debug, PartialEq)]
pub struct Stratification {
    /// Disjoint, the generic one first.
    pub strata: Vec<Stratum>,
    /// The equations of closed sets that cover all that is undecided.
    pub open: Vec<Vec<Poly<Rationals>>>,
    /// Whether the job ran to its end. If not, the sets are right but not simplified.
    pub complete: bool,
}

/// Cells may overlap, since a closed set can be reached in several ways. They then agree.
type Cells = Vec<(Finding, Difference)>;

/// Explores closed sets side by side, each once. `open` lists those that have been met but not finished.
async fn explore(
    space: &Space,
    family: &Family,
    cells: &RefCell<Cells>,
    open: &RefCell<Vec<Closed>>,
) -> Result<()> {
    let (family, job) = (family.without_summands(), space.job_for(&"summands"));
    let (family, summand) = match &family {
        (rest, Some(sum)) => (
            rest,
            Some(RootSet::of(&b_function(&job, std::slice::from_ref(sum), BFunctionMethod::Auto).await?)),
        ),
        (whole, None) => (whole, None),
    };
    let follow = async |zero: Closed| {
        let mut branch = Branch { space, family, zero: &zero, exceptions: Vec::new() };
        let finding = match (branch.run().await?, &summand) {
            (Finding::B(b), Some(summand)) => {
                Finding::B(RootSet::of(&b).plus(summand, &job).await?.polynomial()?)
            }
            (Finding::Zero, Some(summand)) => Finding::B(summand.polynomial()?),
            (finding, _) => finding,
        };
        let removed = space.union(branch.exceptions).await?;
        let has_points = finding != Finding::Nothing && !is_empty(&space.without_all(&zero, &removed).await?);
        let finding = if has_points { finding } else { Finding::Nothing };
        Ok::<_, Error>((finding, Difference { closed: vec![zero], removed }))
    };
    let mut seen = vec![Closed::new()];
    let mut running = FuturesUnordered::from_iter([follow(Closed::new())]);
    while let Some((finding, cell)) = running.next().await.transpose()? {
        tracing::info!(equations = cell.closed[0].len(), exceptions = cell.removed.len(), "a branch is done");
        open.borrow_mut().retain(|zero| *zero != cell.closed[0]);
        let unseen: Vec<_> = cell.removed.iter().filter(|smaller| !seen.contains(smaller)).cloned().collect();
        for smaller in unseen {
            seen.push(smaller.clone());
            open.borrow_mut().push(smaller.clone());
            running.push(follow(smaller));
        }
        cells.borrow_mut().extend((finding != Finding::Nothing).then_some((finding, cell)));
    }
    Ok(())
}

/// The b-functions of the cells, from the cells of the highest dimension down.
fn b_functions(cells: &mut Cells) -> Vec<Univariate<Rationals>> {
    let dimension = |zero: &Closed| {
        zero.first().map_or(Some(usize::MAX), |g| dimension::of_basis(g.monomials().variables(), zero))
    };
    cells
        .sort_by_cached_key(|(_, cell)| (std::cmp::Reverse(dimension(&cell.closed[0])), format!("{cell:?}")));
    let mut found = Vec::new();
    for (finding, _) in cells.iter() {
        if let Finding::B(b) = finding
            && !found.contains(b)
        {
            found.push(b.clone());
        }
    }
    found
}

/// The cells with this b-function, and the others.
fn partition<'a>(cells: &'a Cells, b: &Univariate<Rationals>) -> [Vec<&'a Difference>; 2] {
    [true, false].map(|inside| {
        cells
            .iter()
            .filter(|(finding, _)| matches!(finding, Finding::B(own) if own == b) == inside)
            .map(|(_, cell)| cell)
            .collect()
    })
}

/// Stratifies the family. If the job is told to wrap up, the result has what is known by then.
pub async fn stratify(job: &Job, family: &Family) -> Result<Stratification> {
    let space = Space::new(job, family.parameters);
    let (cells, open) = (RefCell::new(Cells::new()), RefCell::new(vec![Closed::new()]));
    let whole = async {
        explore(&space, family, &cells, &open).await?;
        let mut cells = cells.borrow().clone();
        let mut strata = Vec::new();
        for b in b_functions(&mut cells) {
            let [inside, outside] = partition(&cells, &b);
            let locus = space.canonical(&inside, &outside).await?;
            let mut pieces = Vec::new();
            for difference in &locus {
                pieces.extend(space.pieces(difference).await?);
            }
            strata.push(Stratum { b, locus, pieces });
        }
        Ok(Stratification { strata, open: Vec::new(), complete: true })
    };
    if let Either::Left((result, _)) = select(pin!(whole), pin!(job.told_to_wrap_up())).await {
        return result;
    }
    let mut cells = cells.take();
    let found = b_functions(&mut cells);
    let raw = |b| {
        let [inside, _] = partition(&cells, &b);
        let pieces = inside.iter().map(|cell| space.raw_pieces(cell)).collect::<Result<Vec<_>>>()?.concat();
        Ok(Stratum { b, locus: inside.into_iter().cloned().collect(), pieces })
    };
    Ok(Stratification {
        strata: found.into_iter().map(raw).collect::<Result<_>>()?,
        open: open.take(),
        complete: false,
    })
}
