//! What the tests share.

pub mod algebras;
pub mod binary;
pub mod jobs;
pub mod mutation;
pub mod naive;
pub mod problems;
pub mod scratch;
pub mod server;
pub mod tap;

use std::time::Duration;

/// Turns a hang into a failure. It is far above what any test needs, so that none depends on speed.
pub const PATIENCE: Duration = Duration::from_secs(180);

use weyl_coordinator::Ideal;
use weyl_engine::{PrimeField, Rationals};

/// The image of an ideal modulo a prime that may well divide some of its coefficients.
pub fn image(ideal: &Ideal<Rationals>, field: PrimeField) -> Ideal<PrimeField> {
    let generators = ideal.generators.iter().map(|g| g.over(Rationals, field).unwrap()).collect();
    Ideal::new(ideal.algebra.over(field).unwrap(), generators)
}
