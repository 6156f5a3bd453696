//! Submodules of free modules: bases, normal forms, cofactors, kernels and intersections.

mod free;

use serde::Serialize;
use weyl_coordinator::{Basis, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Field, ModuleOrder, Order, Poly};

use crate::{groebner, ungraded};

pub use free::{Free, unit};

/// A left submodule of a free module. With rank 1, a left ideal.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(bound = "")]
pub struct Submodule<F: Field> {
    /// The ring, and the entries of the generators, `rank` for each in turn. Results have the same form.
    pub entries: Ideal<F>,
    /// The rank of the free module, at least 1.
    pub rank: usize,
    /// How components are compared.
    pub order: ModuleOrder,
}

impl<F: Field> Submodule<F> {
    /// The submodule with these entries, for the default order.
    pub fn new(ring: &Algebra<F>, rank: usize, entries: Vec<Poly<F>>) -> Self {
        Self { entries: Ideal::new(ring.clone(), entries), rank, order: ModuleOrder::default() }
    }

    /// The algebra of the entries.
    pub fn ring(&self) -> &Algebra<F> {
        &self.entries.algebra
    }

    /// The generators.
    pub fn rows(&self) -> std::slice::Chunks<'_, Poly<F>> {
        self.entries.generators.chunks(self.rank)
    }

    /// The image over the scope's field.
    pub fn imported<G: Ground>(&self, scope: &Scope<G>) -> Result<Submodule<G>> {
        Ok(Submodule { entries: scope.import(&self.entries)?, rank: self.rank, order: self.order })
    }
}

impl<F: Ground> Submodule<F> {
    /// A basis, and the free module that it lies in.
    pub async fn basis(&self, scope: &mut Scope<F>) -> Result<(Free<F>, Basis<F>)> {
        let free = Free::new(self.ring(), 0, self.rank, self.order)?;
        let basis = free.basis(scope, self.rows()).await?;
        Ok((free, basis))
    }

    /// A basis of the vectors (Σ cᵢ·gᵢ + n, c), for the generators g and any n in `modulo`.
    async fn graph(&self, scope: &mut Scope<F>, modulo: &[Poly<F>]) -> Result<(Free<F>, Basis<F>)> {
        let count = self.rows().len();
        let free = Free::new(self.ring(), self.rank, self.rank + count, self.order)?;
        let tagged =
            self.rows().enumerate().map(|(index, row)| [row, &unit(self.ring(), count, index)].concat());
        let basis = free.basis(scope, tagged.chain(modulo.chunks(self.rank).map(<[_]>::to_vec))).await?;
        Ok((free, basis))
    }

    /// The reduced basis of the c for which Σ cᵢ·gᵢ lies in the submodule with the entries `modulo`.
    pub async fn kernel(&self, scope: &mut Scope<F>, modulo: &[Poly<F>]) -> Result<Vec<Poly<F>>> {
        let (free, basis) = self.graph(scope, modulo).await?;
        free.eliminated(&basis).await
    }

    /// The reduced basis, each element followed by its cofactors for the generators.
    pub async fn expressed(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let (free, basis) = self.graph(scope, &[]).await?;
        let vectors = basis.reduced_where(&|lead| lead.last() == Some(&1)).await?;
        Ok(vectors.iter().flat_map(|vector| free.entries(vector)).collect())
    }

    /// The reduced basis of the intersection with the submodule that has the entries `other`.
    pub async fn intersect(&self, scope: &mut Scope<F>, other: &[Poly<F>]) -> Result<Vec<Poly<F>>> {
        let free = Free::new(self.ring(), self.rank, 2 * self.rank, self.order)?;
        let doubled = self.rows().map(|row| [row, row].concat());
        let basis = free.basis(scope, doubled.chain(other.chunks(self.rank).map(<[_]>::to_vec))).await?;
        free.eliminated(&basis).await
    }
}

/// What to compute from a submodule. Each variant holds the entries of further vectors of the same rank.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(bound = "")]
pub enum Operation<'a, F: Field> {
    /// The reduced basis.
    Basis,
    /// The normal form of one vector, which is zero exactly for members.
    NormalForm(&'a [Poly<F>]),
    /// The normal form r of one vector v, followed by cofactors c with v = Σ cᵢ·gᵢ + r, reduced by the syzygies.
    Cofactors(&'a [Poly<F>]),
    /// The kernel of the map that sends the unit vectors to the generators, modulo these vectors. With
    /// none, the syzygies. Its rank is the number of generators.
    Kernel(&'a [Poly<F>]),
    /// The intersection with the submodule that these vectors generate.
    Intersection(&'a [Poly<F>]),
}

impl<'a, F: Field> Operation<'a, F> {
    fn given(self) -> &'a [Poly<F>] {
        match self {
            Self::Basis => &[],
            Self::NormalForm(v) | Self::Cofactors(v) | Self::Kernel(v) | Self::Intersection(v) => v,
        }
    }
}

/// An operation on a submodule, as a pipeline.
#[derive(Serialize)]
#[serde(bound = "")]
pub struct Applied<'a, S: Field>(pub &'a Submodule<S>, pub Operation<'a, S>);

impl<S: Field> Pipeline for Applied<'_, S> {
    const NAME: &'static str = "module operation";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        use Operation::*;
        let module = self.0.imported(scope)?;
        let field = scope.field();
        let given = scope.import_polys(self.0.ring().field(), self.1.given())?;
        match self.1 {
            Kernel(_) => module.kernel(scope, &given).await,
            Intersection(_) => module.intersect(scope, &given).await,
            Basis => {
                let (free, basis) = module.basis(scope).await?;
                free.eliminated(&basis).await
            }
            NormalForm(_) => {
                let (free, basis) = module.basis(scope).await?;
                free.normal_form(&basis, &given).await
            }
            Cofactors(_) => {
                let (free, basis) = module.graph(scope, &[]).await?;
                let mut result = free.normal_form(&basis, &given).await?;
                result[module.rank..].iter_mut().for_each(|c| *c = c.scaled(field, &field.integer(-1)));
                Ok(result)
            }
        }
    }
}

/// The same for an order that is not graded: the operation is done for `dp`, and its basis is converted.
#[derive(Serialize)]
#[serde(bound = "")]
struct ThroughDegree<'a, S: Field>(&'a Applied<'a, S>);

impl<S: Field> Pipeline for ThroughDegree<'_, S> {
    const NAME: &'static str = "module operation through a graded basis";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let Applied(module, operation) = *self.0;
        let entries = groebner::reordered(&module.entries, Order::degrevlex(module.ring().variables()))?;
        let given: Vec<_> = operation.given().iter().map(|entry| entries.algebra.adopt(entry)).collect();
        let (graded_operation, rank) = match operation {
            Operation::Kernel(_) => (Operation::Kernel(&given), module.rows().len()),
            Operation::Intersection(_) => (Operation::Intersection(&given), module.rank),
            _ => (Operation::Basis, module.rank),
        };
        let graded = Submodule { entries, rank: module.rank, order: ModuleOrder::default() };
        let entries = Applied(&graded, graded_operation).run(scope).await?;
        let free = Free::new(module.imported(scope)?.ring(), 0, rank.max(1), module.order)?;
        let basis = free.basis_from_graded(scope, &entries).await?;
        match operation {
            Operation::NormalForm(vector) => {
                free.normal_form(&basis, &scope.import_polys(module.ring().field(), vector)?).await
            }
            _ => free.eliminated(&basis).await,
        }
    }
}

/// Computes an [`Operation`].
pub async fn operate<F: Ground>(
    job: &Job,
    module: &Submodule<F>,
    operation: Operation<'_, F>,
) -> Result<Vec<Poly<F>>> {
    let (field, direct) = (module.ring().field(), Applied(module, operation));
    match ungraded::is_worth_racing(job, module.ring()) && !matches!(operation, Operation::Cofactors(_)) {
        true => ungraded::race(job, field, &direct, &ThroughDegree(&direct)).await,
        false => field.solve(job, &direct).await,
    }
}
