//! The change of order of Faugère, Gianni, Lazard and Mora, for a quotient of finite dimension.
//!
//! Only those rows of the multiplication matrices are found that a product needs, and a row that is one
//! monomial, as most are, is kept as that.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{
    Algebra, Control, Crew, Dependence, KernelField, Monomial, Multiplier, Order, Poly, Replica, Result,
    Source, divides,
};

/// The normal form of a variable times a standard monomial.
enum Image<F: KernelField> {
    Term(usize, F::Elem),
    Dense(Vec<F::Elem>),
}

/// The quotient, with its standard monomials numbered as they appear.
struct Quotient<'a, F: KernelField> {
    replica: &'a Replica<F>,
    crew: &'a Crew<'a, F>,
    control: &'a Control,
    monomials: Vec<Monomial>,
    columns: FxHashMap<Monomial, usize>,
    /// By variable and column.
    images: FxHashMap<(usize, usize), Image<F>>,
}

impl<F: KernelField> Quotient<'_, F> {
    fn column(&mut self, monomial: Monomial) -> usize {
        *self.columns.entry(monomial).or_insert_with_key(|monomial| {
            self.monomials.push(monomial.clone());
            self.monomials.len() - 1
        })
    }

    fn vector(&mut self, poly: &Poly<F>) -> Vec<F::Elem> {
        let columns: Vec<_> = poly.monomials().iter().map(|monomial| self.column(monomial.into())).collect();
        let mut vector = vec![F::Elem::default(); self.monomials.len()];
        columns.into_iter().zip(poly.coefficients()).for_each(|(column, c)| vector[column] = c.clone());
        vector
    }

    fn normal_forms(&self, polys: Vec<Poly<F>>) -> Result<Vec<Poly<F>>> {
        let sources: Vec<_> = polys.into_iter().map(|poly| Source::Poly(Arc::new(poly))).collect();
        if sources.is_empty() {
            Ok(Vec::new())
        } else {
            self.replica.remainders(&sources, self.crew, self.control)
        }
    }

    /// The variable times a class.
    fn multiply(&mut self, variable: usize, vector: &[F::Elem]) -> Result<Vec<F::Elem>> {
        let algebra = self.replica.algebra();
        let (field, mut multiplier) = (algebra.field(), Multiplier::new(algebra));
        let support = || vector.iter().enumerate().filter(|(_, c)| !field.is_zero(c));
        let missing: Vec<_> = support()
            .map(|(column, _)| column)
            .filter(|column| !self.images.contains_key(&(variable, *column)))
            .collect();
        let product = |column: &usize| {
            let monomial = algebra.poly([(self.monomials[*column].clone(), field.one())]);
            multiplier.mul(&algebra.variable(variable), &monomial, self.control)
        };
        let forms = self.normal_forms(missing.iter().map(product).collect::<Result<_>>()?)?;
        for (column, form) in missing.into_iter().zip(forms) {
            let image = match form.coefficients() {
                [c] => Image::Term(self.column(form.leading_monomial().into()), c.clone()),
                _ => Image::Dense(self.vector(&form)),
            };
            self.images.insert((variable, column), image);
        }
        let mut product = vec![F::Elem::default(); self.monomials.len()];
        for (column, c) in support() {
            match &self.images[&(variable, column)] {
                Image::Term(to, scale) => product[*to] = field.add(&product[*to], &field.mul(c, scale)),
                Image::Dense(row) => {
                    field.subtract_multiple(&mut product, &field.neg(c), row);
                    self.control.spend(row.len() as u64 * field.cost(std::slice::from_ref(c)))?;
                }
            }
        }
        Ok(product)
    }
}

/// The reduced basis for another order, smallest lead first. The replica must hold a Gröbner basis whose
/// quotient has finite dimension, and the crew be one worker.
pub fn change_order<F: KernelField>(
    replica: &Replica<F>,
    order: &Order,
    crew: &Crew<F>,
    control: &Control,
) -> Result<Vec<Poly<F>>> {
    let field = replica.algebra().field();
    let target = Algebra::commutative(field, order.clone());
    let mut quotient = Quotient {
        replica,
        crew,
        control,
        monomials: Vec::new(),
        columns: Default::default(),
        images: Default::default(),
    };
    let (mut dependence, mut basis) = (Dependence::new(field), Vec::<Poly<F>>::new());
    let mut standard: Vec<(Monomial, Vec<F::Elem>)> = Vec::new();
    // Largest first, each with the variable and the standard monomial whose product it is.
    let mut candidates = vec![(target.monomial(&[]), None::<(usize, usize)>)];
    while let Some((monomial, origin)) = candidates.pop() {
        if basis.iter().any(|g| divides(g.leading_monomial(), &monomial)) {
            continue;
        }
        let class = match origin {
            Some((variable, parent)) => quotient.multiply(variable, &standard[parent].1)?,
            None => quotient.vector(&quotient.normal_forms(vec![target.constant(field.one())])?[0]),
        };
        if let Some(relation) = dependence.add_vector(class.clone(), control)? {
            basis.push(target.poly(standard.iter().map(|(m, _)| m.clone()).chain([monomial]).zip(relation)));
            continue;
        }
        // A factor on the left keeps a monomial standard only up to its first variable.
        for variable in 0..monomial.iter().position(|e| *e > 0).map_or(monomial.len(), |first| first + 1) {
            let mut next = monomial.clone();
            next[variable] = next[variable].checked_add(1).ok_or(crate::Error::ExponentOverflow)?;
            let place = candidates.partition_point(|(other, _)| order.compare(other, &next).is_gt());
            candidates.insert(place, (next, Some((variable, standard.len()))));
        }
        standard.push((monomial, class));
    }
    Ok(basis)
}
