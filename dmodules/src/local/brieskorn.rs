//! The b-function of an isolated singularity at the origin, from its Brieskorn lattice. It needs no
//! operators, and sees nothing of f away from the point.
//!
//! The lattice H is free over the power series in σ = ∂t⁻¹, with the standard monomials of the Jacobian
//! ideal as a basis, where Σ aᵢ·∂f/∂xᵢ = σ·Σ ∂aᵢ/∂xᵢ. Let H̃ be the least lattice above it that T = σ⁻¹·t
//! keeps; it lies in σ^(1-n)·H. By Malgrange, b(s)/(s + 1) is the minimal polynomial of -T on H̃/σ·H̃.

use std::collections::HashMap;

use serde::Serialize;
use weyl_commutative::standard_monomials;
use weyl_coordinator::{Error, Ground, Ideal, Pipeline, Result, Scope};
use weyl_engine::{Algebra, Control, Dependence, Field, LocalGoal, Monomial, Order, Poly, Rationals};
use weyl_ideals::{Submodule, Univariate, lazard, local::lowest_degree_first, polys};

#[derive(Debug, Serialize)]
pub(super) struct Brieskorn(pub Poly<Rationals>);

/// The Jacobian ideal for the order `ds`.
pub(super) fn jacobian<F: Field>(field: F, f: &Poly<F>) -> Ideal<F> {
    let ring = Algebra::commutative(field, lowest_degree_first(f.monomials().variables()));
    let partials = (0..ring.variables()).map(|i| polys::derivative(&ring, f, i)).collect();
    Ideal::new(ring, partials)
}

/// A standard basis, each element followed by its cofactors for the generators.
async fn basis_with_cofactors<F: Ground>(
    scope: &mut Scope<F>,
    ideal: &Ideal<F>,
) -> Result<Vec<Vec<Poly<F>>>> {
    let (ring, n) = (&ideal.algebra, ideal.algebra.variables());
    let graded = Algebra::commutative(scope.field(), ring.order().extended(1).refining(&vec![1; n + 1]));
    let generators = ideal
        .generators
        .iter()
        .map(|g| lazard::homogenize(&graded, g, &vec![1; n]))
        .collect::<Result<_>>()?;
    let rows = Submodule::new(&graded, 1, generators).expressed(scope).await?;
    let dehomogenized = |row: &[Poly<F>]| {
        row.iter().map(|entry| polys::relabel(ring, entry, &polys::same_places(n))).collect()
    };
    Ok(rows.chunks(1 + n).map(dehomogenized).collect())
}

/// An element of σ^-n·H / σ·H. Its monomials are a pole order and the index of a basis vector.
type Vector<F> = Poly<F>;

/// The action of T.
struct Connection<F: Field> {
    space: Algebra<F>,
    /// For each basis vector m, t·m as terms: the power of σ, a basis vector and a coefficient.
    times_t: Vec<Vec<(u16, u16, F::Elem)>>,
}

impl<F: Ground> Connection<F> {
    async fn new(scope: &mut Scope<F>, f: &Poly<F>) -> Result<Self> {
        let (field, jacobian) = (scope.field(), jacobian(scope.field(), f));
        let (ring, n) = (&jacobian.algebra, jacobian.algebra.variables());
        let rows = basis_with_cofactors(scope, &jacobian).await?;
        let basis: Vec<_> = rows.iter().map(|row| row[0].clone()).collect();
        let standard = standard_monomials(n, &basis)?.ok_or(Error::UNLUCKY)?;
        let index_of = |(index, m): (usize, &Monomial)| {
            let index =
                u16::try_from(index).map_err(|_| Error::Limit("the Milnor number is above 65535".into()))?;
            Ok((m.clone(), index))
        };
        let indices = standard.iter().enumerate().map(index_of).collect::<Result<HashMap<_, _>>>()?;

        // A term of degree d gives cofactors of degree d - top - 1 or more, and differentiating takes one more.
        let step = standard.last().map_or(0, |monomial| polys::degree(monomial)) + 2;
        let times_f =
            |monomial: &Monomial| ring.mul(&ring.poly([(monomial.clone(), field.one())]), &ring.adopt(f));
        let mut rests = standard.iter().map(times_f).collect::<weyl_engine::Result<Vec<_>>>()?;
        let mut times_t = vec![Vec::new(); standard.len()];
        for power in 0..=n as u16 {
            let exact_to = step * (n as u32 - u32::from(power) + 1);
            let goal = LocalGoal::Approximate(std::mem::take(&mut rests), exact_to);
            let divisions = scope.divide(ring, &basis, goal).await?;
            for (terms, division) in times_t.iter_mut().zip(divisions.chunks(1 + basis.len())) {
                terms.extend(
                    division[0].terms().filter_map(|(m, c)| Some((power, *indices.get(m)?, c.clone()))),
                );
                let mut parts = Vec::new();
                for (quotient, row) in division[1..].iter().zip(&rows).filter(|_| usize::from(power) < n) {
                    let exact = quotient.terms().filter(|(m, _)| polys::degree(m) <= exact_to - step);
                    let quotient = ring.poly(exact.map(|(m, c)| (m.into(), c.clone())));
                    for (i, cofactor) in row[1..].iter().enumerate() {
                        parts.push(polys::derivative(ring, &ring.mul(&quotient, cofactor)?, i));
                    }
                }
                rests.push(ring.sum(&parts));
                scope.job().breathe().await;
            }
        }
        Ok(Self { space: Algebra::commutative(field, Order::degrevlex(2)), times_t })
    }

    /// T·σ^-j·m = σ^(-j-1)·t·m - j·σ^-j·m.
    fn apply(&self, vector: &Vector<F>) -> Vector<F> {
        let field = self.space.field();
        self.space.poly(vector.terms().flat_map(|(at, c)| {
            let own = (at.into(), field.mul(c, &field.integer(-i64::from(at[0]))));
            let term = move |(power, index, a): &(u16, u16, F::Elem)| {
                Some(([(at[0] + 1).checked_sub(*power)?, *index][..].into(), field.mul(c, a)))
            };
            self.times_t[usize::from(at[1])].iter().filter_map(term).chain([own])
        }))
    }

    /// σ^shift times the polar part.
    fn polar(&self, vector: &Vector<F>, shift: u16) -> Vector<F> {
        let poles = vector.terms().filter(|(at, _)| at[0] > 0);
        self.space.poly(poles.map(|(at, c)| ([at[0] - shift, at[1]][..].into(), c.clone())))
    }
}

impl Pipeline for Brieskorn {
    const NAME: &'static str = "Brieskorn lattice";

    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let field = scope.field();
        let f = polys::import(scope, Rationals, &self.0)?;
        let connection = Connection::new(scope, &f).await?;
        let control = Control::unlimited();
        let space = &connection.space;
        let units: Vec<_> = (0..connection.times_t.len())
            .map(|index| space.poly([(space.monomial(&[(1, index as u16)]), field.one())]))
            .collect();

        // H̃/H is spanned by polar parts, and σ·H̃/σ·H by the same times σ.
        let (mut saturation, mut multiples) = (Dependence::new(field), Dependence::new(field));
        let mut pending: Vec<_> = units.iter().map(|unit| connection.apply(unit)).collect();
        while let Some(vector) = pending.pop().map(|vector| connection.polar(&vector, 0)) {
            if usize::from(vector.degrees()[0]) >= f.monomials().variables() {
                return Err(Error::UNLUCKY);
            } else if saturation.add(&vector, &control)?.is_none() {
                multiples.add(&connection.polar(&vector, 1), &control)?;
                pending.extend([connection.apply(&vector), connection.polar(&vector, 1)]);
                scope.job().breathe().await;
            }
        }

        let minus_t = |vector: &Vector<F>| connection.apply(vector).scaled(field, &field.integer(-1));
        let (known, mut b) = (multiples.rank(), Univariate::one(field));
        for unit in &units {
            // What b leaves of this generator is killed by the next factor.
            let horner = |sum: Vector<F>, c| space.sum([&minus_t(&sum), &unit.scaled(field, c)]);
            let mut power = b.coefficients().iter().rev().fold(Poly::zero(2), horner);
            let relation = loop {
                match multiples.add(&power, &control)? {
                    Some(relation) => break relation,
                    None => power = minus_t(&power),
                }
            };
            multiples.truncate(known);
            b = b.mul(&Univariate::new(field, relation[known..].to_vec()));
            scope.job().breathe().await;
        }
        Ok(b.mul(&Univariate::s_plus_one(field)).into_result())
    }
}
