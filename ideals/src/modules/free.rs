//! Vectors as polynomials of the engine's free modules.

use weyl_coordinator::{Basis, Error, Ground, Ideal, Result, Scope};
use weyl_engine::{Algebra, Exponent, Field, ModuleOrder, Monomial, Poly};

use crate::{lazard::lazard, polys};

/// A free module whose first `dominant` components are larger than all the others.
///
/// It has two variables more than its ring: the component, and a flag that is 1 in the dominant ones.
pub struct Free<F: Field> {
    /// The algebra of the entries.
    pub ring: Algebra<F>,
    algebra: Algebra<F>,
    dominant: usize,
    rank: usize,
}

impl<F: Ground> Free<F> {
    /// The free module of this rank.
    pub fn new(ring: &Algebra<F>, dominant: usize, rank: usize, order: ModuleOrder) -> Result<Self> {
        if rank > usize::from(Exponent::MAX) {
            return Err(Error::Limit(format!(
                "this needs a free module of rank {rank}, and the limit is 65535"
            )));
        }
        let component = ring.variables();
        let flag = polys::indicator(component + 2, [component + 1]);
        let algebra =
            polys::with_central(ring, ring.order().with_component(order).extended(1).refining(&flag))?;
        Ok(Self { ring: ring.clone(), algebra: algebra.into_module(component), dominant, rank })
    }

    /// The vector with these entries.
    pub fn vector(&self, entries: &[Poly<F>]) -> Poly<F> {
        self.sparse_vector(entries.iter().enumerate())
    }

    /// The vector with these entries in these components.
    pub fn sparse_vector<'a>(&self, entries: impl Iterator<Item = (usize, &'a Poly<F>)>) -> Poly<F> {
        let terms = entries.flat_map(|(index, entry)| {
            let place = [index as Exponent, (index < self.dominant).into()];
            entry
                .terms()
                .map(move |(monomial, c)| (monomial.iter().copied().chain(place).collect(), c.clone()))
        });
        self.algebra.poly(terms)
    }

    /// The inverse of [`Self::vector`].
    pub fn entries(&self, vector: &Poly<F>) -> Vec<Poly<F>> {
        let (n, mut terms) = (self.ring.variables(), vec![Vec::new(); self.rank]);
        for (m, c) in vector.terms() {
            terms[usize::from(m[n])].push((Monomial::from_slice(&m[..n]), c.clone()));
        }
        terms.into_iter().map(|terms| self.ring.poly(terms)).collect()
    }

    /// A basis of the submodule that the rows generate.
    pub async fn basis<R: AsRef<[Poly<F>]>>(
        &self,
        scope: &mut Scope<F>,
        rows: impl IntoIterator<Item = R>,
    ) -> Result<Basis<F>> {
        self.basis_of_vectors(scope, rows.into_iter().map(|row| self.vector(row.as_ref())).collect()).await
    }

    /// A basis of the submodule that the vectors generate.
    pub async fn basis_of_vectors(&self, scope: &mut Scope<F>, vectors: Vec<Poly<F>>) -> Result<Basis<F>> {
        let mut ideal = Ideal::new(self.algebra.clone(), vectors);
        ideal.weights[self.ring.variables() + 1] = 0;
        scope.basis(&ideal).await
    }

    /// A basis from the entries of one for a graded order, which bounds the degrees once it is homogenized.
    pub(crate) async fn basis_from_graded(
        &self,
        scope: &mut Scope<F>,
        entries: &[Poly<F>],
    ) -> Result<Basis<F>> {
        let vectors: Vec<_> = entries.chunks(self.rank).map(|row| self.vector(row)).collect();
        let degrees = polys::indicator(self.algebra.variables(), 0..self.ring.variables());
        let minimal = lazard(scope, &self.algebra, &vectors, &[], &degrees).await?;
        Ok(scope.known_basis(&self.algebra, &minimal))
    }

    /// The reduced basis of the vectors that are zero in the dominant components: their other entries, in turn.
    pub async fn eliminated(&self, basis: &Basis<F>) -> Result<Vec<Poly<F>>> {
        let vectors = basis.reduced_where(&|lead| lead.last() == Some(&0)).await?;
        Ok(vectors.iter().flat_map(|vector| self.entries(vector).split_off(self.dominant)).collect())
    }

    /// The entries of the normal form of a vector.
    pub async fn normal_form(&self, basis: &Basis<F>, entries: &[Poly<F>]) -> Result<Vec<Poly<F>>> {
        let forms = basis.normal_forms(&[self.vector(entries)]).await?;
        Ok(self.entries(&forms[0]))
    }
}

/// The unit vector number `index` of this length; zero if there is none such.
pub fn unit<F: Field>(ring: &Algebra<F>, length: usize, index: usize) -> Vec<Poly<F>> {
    (0..length).map(|i| ring.constant(ring.field().integer((i == index).into()))).collect()
}
