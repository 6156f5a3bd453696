//! Reduced bases and normal forms, as jobs.

use serde::Serialize;
use weyl_coordinator::{Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Field, Poly};

use crate::{
    groebner,
    modules::{Operation, Submodule, operate},
    powers, ungraded,
};

#[derive(Serialize)]
#[serde(bound = "")]
struct Reduced<'a, S: Field>(&'a Ideal<S>);

impl<S: Field> Pipeline for Reduced<'_, S> {
    const NAME: &'static str = "reduced basis";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        groebner::reduced(scope, &scope.import(self.0)?).await
    }
}

/// One of the two ways to the basis for an order that is not graded.
#[derive(Serialize)]
#[serde(bound = "")]
struct Ungraded<'a, S: Field> {
    ideal: &'a Ideal<S>,
    through_degree: bool,
}

impl<S: Field> Pipeline for Ungraded<'_, S> {
    const NAME: &'static str = "reduced basis for an ungraded order";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let ideal = scope.import(self.ideal)?;
        match self.through_degree {
            true => ungraded::through_degree(scope, &ideal, false).await,
            false => groebner::reduced(scope, &ideal).await,
        }
    }
}

/// The reduced Gröbner basis, smallest lead first.
pub async fn reduced_basis<F: Ground>(job: &Job, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
    let field = ideal.algebra.field();
    if !ungraded::is_worth_racing(job, &ideal.algebra) {
        return field.solve(job, &Reduced(ideal)).await;
    }
    let [direct, graded] = [false, true].map(|through_degree| Ungraded { ideal, through_degree });
    ungraded::race(job, field, &direct, &graded).await
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Remainder<'a, S: Field>(Ungraded<'a, S>, &'a [Poly<S>]);

impl<S: Field> Pipeline for Remainder<'_, S> {
    const NAME: &'static str = "normal form by a reduced basis";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let (algebra, elements) = (scope.import(self.0.ideal)?.algebra, self.0.run(scope).await?);
        let given = scope.import_polys(self.0.ideal.algebra.field(), self.1)?;
        let basis = scope.known_basis(&algebra, &elements);
        Ok(vec![powers::normal_form(scope.job(), &basis, &given[0]).await?])
    }
}

/// The entries of the normal form of a vector, which is zero exactly for members.
pub async fn normal_form<F: Ground>(
    job: &Job,
    module: &Submodule<F>,
    entries: &[Poly<F>],
) -> Result<Vec<Poly<F>>> {
    let ideal = &module.entries;
    let [direct, graded] =
        [false, true].map(|through_degree| Remainder(Ungraded { ideal, through_degree }, entries));
    match entries {
        [_] if ungraded::is_worth_racing(job, &ideal.algebra) => {
            ungraded::race(job, ideal.algebra.field(), &direct, &graded).await
        }
        [poly] if powers::is_high(&ideal.algebra, poly) => ideal.algebra.field().solve(job, &direct).await,
        _ => operate(job, module, Operation::NormalForm(entries)).await,
    }
}
