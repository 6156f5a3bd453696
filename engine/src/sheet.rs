//! Basis elements as they are stored and sent.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Exponent, Field, Monomials, Poly};

/// Monic polynomials over one list of monomials, largest lead first.
///
/// The elements that one block of pairs yields have nearly the same monomials, so each monomial is
/// stored, sent and packed once for all of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "", remote = "Self")]
pub struct Sheet<F: Field> {
    pub(crate) monomials: Monomials,
    /// Each row runs from its lead to the last monomial.
    #[serde(serialize_with = "serialize_rows::<F, _>", deserialize_with = "deserialize_rows::<F, _>")]
    pub(crate) rows: Vec<Vec<F::Elem>>,
}

crate::bulk::checked_serde!(Sheet<F>, |sheet| sheet
    .rows
    .iter()
    .all(|row| (1..=sheet.monomials.len()).contains(&row.len())));

pub(crate) fn serialize_rows<F: Field, S: Serializer>(
    rows: &[Vec<F::Elem>],
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    #[serde(bound = "")]
    struct Row<'a, F: Field>(#[serde(serialize_with = "F::serialize_all")] &'a [F::Elem]);
    serializer.collect_seq(rows.iter().map(|row| Row::<F>(row)))
}

pub(crate) fn deserialize_rows<'de, F: Field, D: Deserializer<'de>>(
    deserializer: D,
) -> std::result::Result<Vec<Vec<F::Elem>>, D::Error> {
    #[derive(Deserialize)]
    #[serde(bound = "")]
    struct Row<F: Field>(#[serde(deserialize_with = "F::deserialize_all")] Vec<F::Elem>);
    Ok(Vec::<Row<F>>::deserialize(deserializer)?.into_iter().map(|row| row.0).collect())
}

impl<F: Field> Sheet<F> {
    /// The sheet that holds one polynomial, made monic; it is empty for zero.
    pub fn single(field: F, poly: &Poly<F>) -> Self {
        let row = (!poly.is_zero()).then(|| poly.monic(field).coefficients().to_vec());
        Self { monomials: poly.monomials().clone(), rows: row.into_iter().collect() }
    }

    /// Whether there is no polynomial.
    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The number of coefficients that are stored.
    pub fn size(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// The leading monomial of each polynomial.
    pub(crate) fn leads(&self) -> impl ExactSizeIterator<Item = &[Exponent]> {
        self.rows.iter().map(|row| &self.monomials[self.monomials.len() - row.len()])
    }

    /// The non-zero coefficients of a polynomial, each with the index of its monomial.
    pub(crate) fn entries(&self, field: F, row: usize) -> impl Iterator<Item = (usize, &F::Elem)> + Clone {
        let row = &self.rows[row];
        (self.monomials.len() - row.len()..).zip(row).filter(move |(_, c)| !field.is_zero(c))
    }
}
