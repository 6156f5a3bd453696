//! The routes to a b-function.

use serde::Serialize;
use weyl_coordinator::{Ground, Ideal, Result, Scope};
use weyl_engine::{Algebra, Field, Order, Poly};
use weyl_ideals::{Univariate, groebner, polys};

use crate::{
    annihilator::{briancon_maisonobe, chain_rule},
    initial::{Homogenization, euler_operator},
    layout::Layout,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(super) enum Kind {
    /// The initial ideal of the Malgrange ideal.
    Initial,
    /// The annihilator of f^s, plus f.
    Annihilator,
}

/// A route, with the choices that decide its speed but not its result.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(super) struct Route {
    pub kind: Kind,
    /// The variables of f, from the largest in the order to the smallest.
    pub variables: Vec<usize>,
    /// A positive degree for each, in that order.
    pub degrees: Vec<i32>,
    /// Whether the derivatives get Noro's degrees, or all get 1. For the annihilator of several
    /// polynomials, whether the order compares the sᵢⱼ first.
    pub dual: bool,
}

/// The b-function is `known`, which is 1 or s + 1, times the minimal polynomial of `s` modulo the ideal.
pub(super) struct Presentation<F: Field> {
    pub ideal: Ideal<F>,
    pub s: Poly<F>,
    pub known: Univariate<F>,
}

impl Route {
    pub async fn present<F: Ground>(&self, scope: &mut Scope<F>, f: &[Poly<F>]) -> Result<Presentation<F>> {
        let ring = Algebra::commutative(scope.field(), Order::degrevlex(self.variables.len()));
        let places = polys::places_in(&self.variables, Layout::for_powers(f).pairs);
        let f: Vec<_> = f.iter().map(|f| polys::relabel(&ring, f, &places)).collect();
        match self.kind {
            Kind::Initial => self.initial(scope, &f).await,
            Kind::Annihilator if f.len() == 1 => self.annihilator(scope, &f).await,
            Kind::Annihilator => self.variety_annihilator(scope, &f).await,
        }
    }

    /// The degree of each polynomial, and Noro's degree for each ∂: that of the largest, plus 1, less that of x.
    fn dual_degrees<F: Field>(&self, f: &[Poly<F>]) -> (Vec<i32>, Vec<i32>) {
        let weights: Vec<_> = self.degrees.iter().map(|d| i64::from(*d)).collect();
        let of_f: Vec<_> = f.iter().map(|f| f.degree(&weights).unwrap_or(1).min(1 << 29) as i32).collect();
        let top = of_f.iter().copied().max().unwrap_or(1);
        (of_f, self.degrees.iter().map(|degree| top + 1 - degree).collect())
    }

    /// in(tⱼ - fⱼ, ∂ᵢ + Σ ∂fⱼ/∂xᵢ·∂tⱼ) for the V-filtration, with s = -Σ ∂tⱼ·tⱼ.
    async fn initial<F: Ground>(&self, scope: &mut Scope<F>, f: &[Poly<F>]) -> Result<Presentation<F>> {
        let (field, n, r) = (scope.field(), self.variables.len(), f.len());
        let layout = Layout { pairs: n + r, extra: 0 };
        let (of_f, of_d) = self.dual_degrees(f);
        let of_dt = of_f.iter().map(|degree| of_d[0] + self.degrees[0] - degree);
        let degrees: Vec<_> = self.degrees.iter().chain(&of_f).chain(&of_d).copied().chain(of_dt).collect();
        let w: Vec<_> = (0..n + r).map(|i| i32::from(i >= n)).collect();
        let t_first: Vec<_> = (n..n + r).chain(0..n).collect();
        let places: Vec<_> = t_first.iter().copied().chain(t_first.iter().map(|i| layout.d(*i))).collect();
        let in_places: Vec<_> = places.iter().map(|v| degrees[*v]).collect();
        let ties = Order::weighted(layout.variables(), &[in_places]).embedded(layout.variables(), &places);
        let homogenization = Homogenization { degrees, ties, ..Homogenization::plain(layout, &w) };

        let algebra = layout.algebra(field)?;
        let f = polys::embed(&algebra, f);
        let dt: Vec<_> = (n..n + r).map(|t| algebra.variable(layout.d(t))).collect();
        let mut generators = chain_rule(&algebra, layout, n, &f, &dt)?;
        generators.extend((n..).zip(&f).map(|(t, f)| algebra.sub(&algebra.variable(t), f)));
        let ideal = homogenization.initial_ideal(scope, &generators).await?;
        let theta = euler_operator(&ideal.algebra, layout, w.iter().map(|w| field.integer((*w).into())));
        let s = ideal.algebra.sub(&ideal.algebra.constant(field.integer(-(r as i64))), &theta);
        Ok(Presentation { ideal, s, known: Univariate::one(field) })
    }

    /// Ann f^s + ⟨f, ∂f/∂xᵢ⟩, which gives b(s) / (s + 1).
    async fn annihilator<F: Ground>(&self, scope: &mut Scope<F>, f: &[Poly<F>]) -> Result<Presentation<F>> {
        let (field, layout) = (scope.field(), Layout::for_powers(f));
        let s = 2 * layout.pairs;
        let (of_f, of_d) = self.dual_degrees(f);
        let weights = match self.dual {
            true => [&self.degrees[..], &of_d, &[of_f[0] + 1]].concat(),
            false => [&self.degrees[..], &vec![1; layout.pairs + 1]].concat(),
        };
        // With s first, most of the basis is soon free of it; other orders are slower by far.
        let order = Order::weighted(layout.variables(), std::slice::from_ref(&weights))
            .refining(&layout.indicator([s]));
        let degrees: Vec<_> = weights.iter().map(|w| i64::from(*w)).chain([1]).collect();
        let mut ideal = briancon_maisonobe(scope, f, &order, Some(&degrees)).await?;
        ideal.weights = degrees[..=s].to_vec();
        let f = polys::embed(&ideal.algebra, f).remove(0);
        ideal.generators.extend(polys::singular_equations(&ideal.algebra, &f, layout.pairs));
        Ok(Presentation { s: ideal.algebra.variable(s), ideal, known: Univariate::s_plus_one(field) })
    }

    /// Ann f^s + ⟨f₁, …, fᵣ⟩ in D ⊗ U(glᵣ), with s = Σ sᵢᵢ (Andres et al., theorem 10.2).
    async fn variety_annihilator<F: Ground>(
        &self,
        scope: &mut Scope<F>,
        f: &[Poly<F>],
    ) -> Result<Presentation<F>> {
        let (field, n, r) = (scope.field(), self.variables.len(), f.len());
        let layout = Layout { pairs: n, extra: r + r * r };
        let (dt, s) = (|k: usize| 2 * n + k, |i: usize, j: usize| 2 * n + r + i * r + j);
        let shifts: Vec<_> = (0..r).map(dt).collect();
        let mut order = Order::degrevlex(layout.variables());
        if self.dual {
            order = order.refining(&layout.indicator(s(0, 0)..layout.variables()));
        }
        let mut brackets = layout.brackets(field, order.refining(&layout.indicator(shifts.clone())));
        let ring = brackets.ring.clone();
        let when =
            |holds: bool, v: usize| if holds { ring.variable(v) } else { Poly::zero(ring.variables()) };
        let indices: Vec<_> = (0..r).flat_map(|i| (0..r).map(move |j| (i, j))).collect();
        for (position, &(i, j)) in indices.iter().enumerate() {
            brackets.set(s(i, j), dt(j), ring.variable(dt(i)));
            for &(k, l) in &indices[..position] {
                brackets.set(s(i, j), s(k, l), ring.sub(&when(j == k, s(i, l)), &when(i == l, s(k, j))));
            }
        }
        let algebra = brackets.build()?;

        let f = polys::embed(&algebra, f);
        let dt: Vec<_> = shifts.iter().map(|v| algebra.variable(*v)).collect();
        let mut generators = chain_rule(&algebra, layout, n, &f, &dt)?;
        for &(i, j) in &indices {
            generators.push(algebra.sum([&algebra.variable(s(i, j)), &algebra.mul(&dt[i], &f[j])?]));
        }
        let mut ideal = Ideal::new(algebra, generators);
        ideal.generators = [groebner::eliminated(scope, &ideal, &shifts).await?, f].concat();
        let trace = ideal.algebra.sum(&(0..r).map(|i| ideal.algebra.variable(s(i, i))).collect::<Vec<_>>());
        Ok(Presentation { ideal, s: trace, known: Univariate::one(field) })
    }
}
