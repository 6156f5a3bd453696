//! Standard bases, for orders in which some variables are below 1.

use weyl_coordinator::{AnyPipeline, Ground, Ideal, Job, Result, Scope, solve_quickest};
use weyl_engine::{Algebra, Field, LocalGoal, Order, Poly};

use crate::{lazard, polys};

/// The work units for Lazard's way, then Mora's, then Lazard's again. Small bases are so found without a
/// race, and have the same tails on any workers.
const HEAD_STARTS: [(usize, u64); 3] = [(0, 1_000_000), (1, 200_000), (0, 50_000_000)];

/// A way to a standard basis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Way {
    /// Homogenize, and use the kernel. High tails make that long, even where the leads tell all.
    #[default]
    Lazard,
    /// Mora's division, which drops the terms below the highest corner.
    Mora,
}

/// `ds`.
pub fn lowest_degree_first(variables: usize) -> Order {
    Order::weighted(variables, &[vec![-1; variables]])
}

/// Whether the elements with the lead 1 are units, so that one can divide.
pub fn has_division<F: Field>(algebra: &Algebra<F>) -> bool {
    algebra.relations().is_empty() || algebra.order().puts_global_first()
}

impl Way {
    /// A minimal standard basis, smallest lead first.
    pub async fn basis<F: Ground>(self, scope: &mut Scope<F>, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
        let Ideal { algebra, generators, .. } = ideal;
        let has_unit = |polys: &[Poly<F>]| {
            has_division(algebra)
                && polys.iter().filter_map(Poly::lead).any(|(lead, _)| polys::degree(lead) == 0)
        };
        let mut basis = match self {
            _ if has_unit(generators) => generators.clone(),
            Self::Lazard => {
                lazard::lazard(scope, algebra, generators, &[], &vec![1; algebra.variables()]).await?
            }
            Self::Mora => scope.divide(algebra, generators, LocalGoal::Complete).await?,
        };
        if has_unit(&basis) {
            basis = vec![algebra.constant(scope.field().one())];
        }
        basis.sort_by(|a, b| algebra.order().compare(a.leading_monomial(), b.leading_monomial()));
        Ok(basis)
    }
}

/// The result of the quicker of two pipelines, which take Lazard's way and Mora's.
pub async fn race<F: Ground>(
    job: &Job,
    algebra: &Algebra<F>,
    lazard: &dyn AnyPipeline,
    mora: &dyn AnyPipeline,
) -> Result<Vec<Poly<F>>> {
    match has_division(algebra) {
        true => solve_quickest(job, algebra.field(), &[(lazard, 1), (mora, 2)], &HEAD_STARTS).await,
        false => algebra.field().solve(job, lazard).await,
    }
}
