//! Whether a variety is smooth, or a singularity isolated.

use std::collections::BTreeMap;

use rug::{Integer, Rational};
use serde::Serialize;
use weyl_coordinator::{Ground, Ideal, Job, Pipeline, Result, Scope, until_lucky};
use weyl_engine::{Algebra, Field, Order, Poly, Rationals};
use weyl_ideals::{dimension, polys};

use super::root_set::RootSet;

/// With more minors than this, the Jacobian criterion is not tried.
const MOST_MINORS: u32 = 2000;

#[derive(Serialize)]
struct Leads<'a>(&'a [Poly<Rationals>]);

impl Pipeline for Leads<'_> {
    const NAME: &'static str = "leads of a commutative basis";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let ring = Algebra::commutative(scope.field(), Order::degrevlex(self.0[0].monomials().variables()));
        let basis = scope.basis(&Ideal::new(ring.clone(), scope.import_polys(Rationals, self.0)?)).await?;
        Ok(basis.leads().map(|lead| ring.poly([(lead.into(), ring.field().one())])).collect())
    }
}

/// The dimension of the zeros modulo one prime, which is only a hint.
async fn likely_dimension(job: &Job, equations: &[Poly<Rationals>]) -> Result<Option<usize>> {
    let leads = until_lucky(async || job.fresh_prime().solve(job, &Leads(equations)).await).await?;
    Ok(dimension::of_basis(equations[0].monomials().variables(), &leads))
}

/// Whether the zeros have at most this dimension, where `None` is that of no point. Only a yes is certain.
pub(super) async fn is_within(job: &Job, equations: &[Poly<Rationals>], most: Option<usize>) -> Result<bool> {
    let n = equations[0].monomials().variables();
    Ok(likely_dimension(job, equations).await? <= most
        && dimension::of_basis(n, &Rationals.solve(job, &Leads(equations)).await?) <= most)
}

/// For each size up to `size`, all minors of the Jacobian matrix. Each is expanded along its last row.
async fn minors(
    job: &Job,
    ring: &Algebra<Rationals>,
    f: &[Poly<Rationals>],
    size: usize,
) -> Result<Vec<Vec<Poly<Rationals>>>> {
    let mut levels = vec![BTreeMap::from([((Vec::new(), Vec::new()), ring.constant(Rationals.one()))])];
    for _ in 0..size {
        let mut larger = BTreeMap::<(Vec<usize>, Vec<usize>), Poly<Rationals>>::new();
        for ((rows, columns), minor) in &levels[levels.len() - 1] {
            for (row, f) in f.iter().enumerate().skip(rows.last().map_or(0, |last| last + 1)) {
                for column in (0..ring.variables()).filter(|column| !columns.contains(column)) {
                    let term =
                        polys::product(job, ring, [&polys::derivative(ring, f, column), minor]).await?;
                    let place = columns.partition_point(|other| *other < column);
                    let key = (
                        [rows, &[row][..]].concat(),
                        [&columns[..place], &[column], &columns[place..]].concat(),
                    );
                    let sum = larger.entry(key).or_insert_with(|| Poly::zero(ring.variables()));
                    *sum = if (columns.len() - place) % 2 == 0 {
                        ring.sum([&*sum, &term])
                    } else {
                        ring.sub(sum, &term)
                    };
                }
            }
            job.breathe().await;
        }
        larger.retain(|_, minor| !minor.is_zero());
        levels.push(larger);
    }
    Ok(levels.into_iter().map(|level| level.into_values().collect()).collect())
}

/// The b-function s + c of an ideal whose Jacobian matrix has the rank c all over it, or 1 if it has no zeros.
pub(super) async fn of_smooth_variety(
    job: &Job,
    ring: &Algebra<Rationals>,
    f: &[Poly<Rationals>],
) -> Result<Option<RootSet>> {
    let n = ring.variables();
    let Some(dimension) = likely_dimension(job, f).await? else {
        return Ok(is_within(job, f, None).await?.then(RootSet::default));
    };
    let c = n - dimension;
    let count =
        |size: usize| Integer::from(n).binomial(size as u32) * Integer::from(f.len()).binomial(size as u32);
    // Without linear terms, a common zero at the origin is a singular point.
    if (1..=c + 1).any(|size| count(size) > MOST_MINORS)
        || f.iter().flat_map(|f| f.monomials().iter()).all(|m| polys::degree(m) > 1)
    {
        return Ok(None);
    }
    let minors = minors(job, ring, f, c + 1).await?;
    if !is_within(job, &[f, &minors[c]].concat(), None).await? || is_within(job, f, None).await? {
        return Ok(None);
    }
    let rank_is_exact = minors[c + 1].is_empty()
        || Rationals.solve(job, &Leads(f)).await?
            == Rationals.solve(job, &Leads(&[f, &minors[c + 1]].concat())).await?;
    Ok(rank_is_exact.then(|| RootSet([(-Rational::from(c), 1)].into())))
}
