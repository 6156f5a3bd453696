//! Serializes a run together with its pieces, for `#[serde(with)]`.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Field, Run};

/// Writes both.
pub fn serialize<F: Field, S: Serializer>(run: &Run<F>, serializer: S) -> Result<S::Ok, S::Error> {
    (run, &run.pieces).serialize(serializer)
}

/// Reads both.
pub fn deserialize<'de, F: Field, D: Deserializer<'de>>(from: D) -> Result<Box<Run<F>>, D::Error> {
    let (mut run, pieces): (Box<Run<F>>, _) = Deserialize::deserialize(from)?;
    run.pieces = pieces;
    Ok(run)
}
