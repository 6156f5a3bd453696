//! Constructible sets in the canonical form of section 2.1.1 of Leykin's thesis.

use weyl_coordinator::Result;
use weyl_engine::{Poly, Rationals};
use weyl_ideals::polys;

use crate::{
    linear::is_linear,
    space::{Closed, Space, is_empty},
};

/// The points where all of `zero` vanish and not all of `nonzero` do.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// The equations.
    pub zero: Vec<Poly<Rationals>>,
    /// The inequations.
    pub nonzero: Vec<Poly<Rationals>>,
}

/// A union of closed sets, less another. Each closed set is given by its equations.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    /// The sets of the union.
    pub closed: Vec<Vec<Poly<Rationals>>>,
    /// The sets that are taken out.
    pub removed: Vec<Vec<Poly<Rationals>>>,
}

impl Space {
    /// The closure of the part of a union of closed sets that lies in the cells.
    async fn closure_within(&self, union: &[Closed], cells: &[&Difference]) -> Result<Vec<Closed>> {
        let mut closure: Vec<Closed> = Vec::new();
        'cells: for (cell, own) in
            cells.iter().flat_map(|cell| cell.closed.iter().map(move |own| (cell, own)))
        {
            // Most cells lie in one that came before.
            for known in closure.iter().filter(|known| known.len() <= own.len() && is_linear(own)) {
                if self.contains(known, own).await? {
                    continue 'cells;
                }
            }
            let mut commons = Vec::new();
            for set in union {
                commons.push(self.meet(own, set).await?);
                if commons.last() == Some(own) {
                    commons = vec![own.clone()];
                    break;
                }
            }
            'sets: for common in commons {
                if is_empty(&common)
                    || is_linear(&common) && is_empty(&self.without_all(&common, &cell.removed).await?)
                {
                    continue;
                }
                for known in &closure {
                    if self.meet(&common, known).await? == common {
                        continue 'sets;
                    }
                }
                for component in
                    self.irreducible_components(&self.without_all(&common, &cell.removed).await?).await?
                {
                    self.include(&mut closure, component).await?;
                }
            }
        }
        closure.sort_by_cached_key(|set| (set.len(), format!("{set:?}")));
        Ok(closure)
    }

    /// The union of the cells `inside`, where the cells `outside` cover the rest of the space.
    ///
    /// It is its closure, less the closure of what that has too much, plus the closure of what was
    /// then taken out wrongly, and so on. The result depends on the set alone, not on its cells.
    pub async fn canonical(
        &self,
        inside: &[&Difference],
        outside: &[&Difference],
    ) -> Result<Vec<Difference>> {
        let (mut levels, mut removed) = (Vec::new(), vec![Closed::new()]);
        loop {
            let closed = self.closure_within(&removed, inside).await?;
            if closed.is_empty() {
                return Ok(levels);
            }
            removed = self.closure_within(&closed, outside).await?;
            levels.push(Difference { closed, removed: removed.clone() });
        }
    }

    /// One piece for each closed set of the difference, with few and short inequations.
    pub async fn pieces(&self, difference: &Difference) -> Result<Vec<Piece>> {
        let mut pieces = Vec::new();
        for zero in &difference.closed {
            let mut parts = Vec::new();
            for removed in &difference.removed {
                parts.push(self.meet(zero, removed).await?);
            }
            let parts = self.union(parts).await?;
            if is_linear(zero) && parts.iter().all(|part| is_linear(part) && part.len() == zero.len() + 1) {
                let is_new = |g: &&Poly<Rationals>| {
                    zero.iter().all(|own| own.leading_monomial() != g.leading_monomial())
                };
                let product =
                    polys::product(&self.job_for(zero), &self.ring, parts.iter().flatten().filter(is_new))
                        .await?;
                pieces.push(Piece { zero: zero.clone(), nonzero: vec![product] });
                continue;
            }
            let mut nonzero = self.join_all(parts).await?;
            for index in (0..nonzero.len()).rev() {
                let others = [&nonzero[..index], &nonzero[index + 1..]].concat();
                if self.contains(&nonzero[index..=index], &self.meet(zero, &others).await?).await? {
                    nonzero = others;
                }
            }
            pieces.push(Piece { zero: zero.clone(), nonzero });
        }
        Ok(pieces)
    }

    /// As [`Self::pieces`], but without any basis computation.
    pub fn raw_pieces(&self, difference: &Difference) -> Result<Vec<Piece>> {
        let piece = |zero: &Closed| {
            let own =
                |removed: &Closed| removed.iter().filter(|g| !zero.contains(g)).cloned().collect::<Vec<_>>();
            let nonzero = difference.removed.iter().try_fold(vec![self.one()], |so_far, removed| {
                polys::products(&self.ring, &so_far, &own(removed))
            })?;
            Ok(Piece { zero: zero.clone(), nonzero })
        };
        difference.closed.iter().map(piece).collect()
    }
}
