//! Reduced bases and elimination, within a pipeline.

use weyl_coordinator::{Error, Ground, Ideal, Result, Scope};
use weyl_engine::{Field, Order, Poly};

use crate::polys;

/// The reduced basis, within a pipeline.
pub async fn reduced<F: Ground>(scope: &mut Scope<F>, ideal: &Ideal<F>) -> Result<Vec<Poly<F>>> {
    scope.basis(ideal).await?.reduced().await
}

/// The elements of the reduced basis that have none of `variables`, which the order must eliminate.
pub async fn eliminated<F: Ground>(
    scope: &mut Scope<F>,
    ideal: &Ideal<F>,
    variables: &[usize],
) -> Result<Vec<Poly<F>>> {
    scope.basis(ideal).await?.reduced_where(&|lead| polys::avoids(lead, variables)).await
}

/// The same ideal for another order.
pub fn reordered<F: Field>(ideal: &Ideal<F>, order: Order) -> Result<Ideal<F>> {
    let algebra = ideal.algebra.with_order(order).map_err(|error| Error::Refused(error.to_string()))?;
    let generators = ideal.generators.iter().map(|g| algebra.adopt(g)).collect();
    Ok(Ideal::new(algebra, generators))
}
