//! The Bernstein operator: P with P·f^(s+1) = b(s)·f^s.

use serde::Serialize;
use weyl_coordinator::{Error, Ground, Ideal, Job, Pipeline, Result, Scope};
use weyl_engine::{Field, ModuleOrder, Order, Poly, Rationals};
use weyl_ideals::{Free, Univariate, polys};

use crate::{
    annihilator::{briancon_maisonobe, briancon_maisonobe_ideal},
    layout::Layout,
};

#[derive(Serialize)]
struct Operator<'a> {
    f: &'a [Poly<Rationals>],
    /// b(s) / (s + 1), by its coefficients.
    reduced_b: Vec<Poly<Rationals>>,
}

impl Pipeline for Operator<'_> {
    const NAME: &'static str = "Bernstein operator";

    /// Works in the module of pairs (A, P) with (s + 1)·A·f^s = P·f^(s+1), and reduces A = b / (s + 1) to zero.
    async fn run<F: Ground>(&self, scope: &mut Scope<F>) -> Result<Vec<Poly<F>>> {
        let field = scope.field();
        let layout = Layout::for_powers(self.f);
        let f = scope.import_polys(Rationals, self.f)?;
        let s = 2 * layout.pairs;

        let Ideal { algebra, generators: annihilator, .. } =
            briancon_maisonobe(scope, &f, &layout.extras_first(), None).await?;
        let (f, zero) = (polys::embed(&algebra, &f).remove(0), Poly::zero(layout.variables()));
        let mut shift: Vec<_> = (0..=s).map(|v| algebra.variable(v)).collect();
        shift[s] = algebra.sum([&shift[s], &algebra.constant(field.one())]);
        let shifted = polys::substitute(scope.job(), &algebra, &annihilator, &shift).await?;

        let mut rows = vec![[f.clone(), shift[s].clone()]];
        rows.extend(
            (0..layout.pairs).map(|i| [polys::derivative(&algebra, &f, i), algebra.variable(layout.d(i))]),
        );
        rows.extend(annihilator.into_iter().map(|a| [a, zero.clone()]));
        rows.extend(shifted.iter().map(|a| [zero.clone(), a.clone()]));
        let free = Free::new(&algebra, 1, 2, ModuleOrder::default())?;
        let basis = free.basis(scope, rows).await?;
        let b = Univariate::from_result(field, &scope.import_polys(Rationals, &self.reduced_b)?)
            .at(&algebra, &algebra.variable(s))?;
        let left = free.normal_form(&basis, &[algebra.sub(&zero, &b)]).await?;
        if !left[0].is_zero() {
            return Err(Error::Broken("the b-function is not in its ideal; try another --seed".into()));
        }
        let graded = layout.algebra(field)?;
        let shifted = shifted.iter().map(|a| graded.adopt(a)).collect();
        let modulo = scope.basis(&Ideal::new(graded.clone(), shifted)).await?;
        modulo.normal_forms(&[graded.adopt(&left[1])]).await
    }
}

/// Whether P·f^(s+1) = b·f^s, in exact arithmetic.
///
/// For an order with ∂ and s first, the generators of Briançon and Maisonobe are a basis, and reducing
/// by them is applying an operator to f^s.
async fn satisfies_equation(
    job: &Job,
    f: &[Poly<Rationals>],
    b: &Univariate<Rationals>,
    operator: &Poly<Rationals>,
) -> Result<bool> {
    let layout = Layout::for_powers(f);
    let s = 2 * layout.pairs;
    let weyl = layout.algebra(Rationals)?;
    let difference =
        weyl.sub(&weyl.mul(operator, &polys::embed(&weyl, f)[0])?, &b.at(&weyl, &weyl.variable(s))?);
    let acting: Vec<_> = (0..s + 2).map(|v| i32::from(v >= layout.pairs && v != s)).collect();
    let ideal = briancon_maisonobe_ideal(Rationals, f, 0, Order::degrevlex(s + 2).refining(&acting))?;
    let places = [polys::same_places(s), vec![Some(s + 1)]].concat();
    let action = Scope::new(job, Rationals).basis(&ideal).await?;
    Ok(action.normal_forms(&[polys::relabel(&ideal.algebra, &difference, &places)]).await?[0].is_zero())
}

/// The operator for the b-function `b` of `f` that is reduced, for `dp` on x, ∂ and s, by the
/// annihilator of f^(s+1). It is applied to f^(s+1) before it is returned.
pub async fn bernstein_operator(
    job: &Job,
    f: &Poly<Rationals>,
    b: &Univariate<Rationals>,
) -> Result<Poly<Rationals>> {
    let f = std::slice::from_ref(f);
    let operator = if f[0].is_constant() {
        Layout::for_powers(f).algebra(Rationals)?.constant(Rationals.inv(&f[0].coefficients()[0]))
    } else {
        let reduced_b = b.divide(&Univariate::s_plus_one(Rationals)).0.into_result();
        Rationals.solve(job, &Operator { f, reduced_b }).await?.remove(0)
    };
    match satisfies_equation(job, f, b, &operator).await? {
        true => Ok(operator),
        false => Err(Error::Broken("the operator fails its check; try another --seed".into())),
    }
}
