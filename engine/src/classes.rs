//! The quotient by a Gröbner basis as a vector space, and multiplication in it.
//!
//! Only those rows of a multiplication matrix are found that a product needs, and most are kept sparse.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{
    Control, Crew, KernelField, Monomial, Multiplier, Poly, Replica, Result, Source, tuning::DENSE_ROW,
};

/// The normal form of a factor times a standard monomial.
enum Image<F: KernelField> {
    Sparse(Vec<(usize, F::Elem)>),
    Dense(Vec<F::Elem>),
}

/// Classes are vectors, whose columns are the standard monomials in the order in which they appear.
pub(crate) struct Classes<'a, F: KernelField> {
    replica: &'a Replica<F>,
    crew: &'a Crew<'a, F>,
    control: &'a Control,
    /// The elements to multiply by, on the left.
    factors: &'a [Poly<F>],
    multiplier: Multiplier<F>,
    monomials: Vec<Monomial>,
    columns: FxHashMap<Monomial, usize>,
    /// By factor and column.
    images: FxHashMap<(usize, usize), Image<F>>,
}

impl<'a, F: KernelField> Classes<'a, F> {
    /// The replica must hold a Gröbner basis, and the crew be one worker.
    pub fn new(
        replica: &'a Replica<F>,
        factors: &'a [Poly<F>],
        crew: &'a Crew<'a, F>,
        control: &'a Control,
    ) -> Self {
        let (multiplier, columns, images) =
            (Multiplier::new(replica.algebra()), Default::default(), Default::default());
        Self { replica, crew, control, factors, multiplier, monomials: Vec::new(), columns, images }
    }

    fn entries(&mut self, normal: &Poly<F>) -> Vec<(usize, F::Elem)> {
        let mut column = |monomial: Monomial| {
            *self.columns.entry(monomial).or_insert_with_key(|monomial| {
                self.monomials.push(monomial.clone());
                self.monomials.len() - 1
            })
        };
        normal.terms().map(|(monomial, c)| (column(monomial.into()), c.clone())).collect()
    }

    /// The class of a normal form.
    pub fn vector(&mut self, normal: &Poly<F>) -> Vec<F::Elem> {
        let entries = self.entries(normal);
        let mut vector = vec![F::Elem::default(); self.monomials.len()];
        entries.into_iter().for_each(|(column, c)| vector[column] = c);
        vector
    }

    /// The normal form of 1.
    pub fn one(&self) -> Result<Poly<F>> {
        let one = self.replica.algebra().constant(self.replica.algebra().field().one());
        Ok(self.replica.remainders(&[Source::Poly(Arc::new(one))], self.crew, self.control)?.remove(0))
    }

    /// The normal form of a factor times each polynomial.
    pub fn products(&mut self, factor: usize, polys: &[Poly<F>]) -> Result<Vec<Poly<F>>> {
        let product = |poly| {
            Ok(Source::Poly(Arc::new(self.multiplier.mul(&self.factors[factor], poly, self.control)?)))
        };
        let sources = polys.iter().map(product).collect::<Result<Vec<_>>>()?;
        if sources.is_empty() {
            Ok(Vec::new())
        } else {
            self.replica.remainders(&sources, self.crew, self.control)
        }
    }

    /// A factor times a class. The ideal is a left one, so that does not depend on the representative.
    pub fn multiply(&mut self, factor: usize, vector: &[F::Elem]) -> Result<Vec<F::Elem>> {
        let algebra = self.replica.algebra();
        let field = algebra.field();
        let support = || vector.iter().enumerate().filter(|(_, c)| !field.is_zero(c));
        let missing: Vec<_> = support()
            .map(|(column, _)| column)
            .filter(|column| !self.images.contains_key(&(factor, *column)))
            .collect();
        let monomials: Vec<_> = missing
            .iter()
            .map(|column| algebra.poly([(self.monomials[*column].clone(), field.one())]))
            .collect();
        for (column, form) in missing.into_iter().zip(self.products(factor, &monomials)?) {
            let is_dense = form.terms().len() * DENSE_ROW > self.monomials.len();
            let image =
                if is_dense { Image::Dense(self.vector(&form)) } else { Image::Sparse(self.entries(&form)) };
            self.images.insert((factor, column), image);
        }
        let mut product = vec![F::Elem::default(); self.monomials.len()];
        for (column, c) in support() {
            let length = match &self.images[&(factor, column)] {
                Image::Sparse(entries) => {
                    entries.iter().for_each(|(to, scale)| {
                        product[*to] = field.add(&product[*to], &field.mul(c, scale))
                    });
                    entries.len() * DENSE_ROW
                }
                Image::Dense(row) => {
                    field.subtract_multiple(&mut product, &field.neg(c), row);
                    row.len()
                }
            };
            self.control.spend(length as u64 * field.cost(std::slice::from_ref(c)))?;
        }
        Ok(product)
    }
}
