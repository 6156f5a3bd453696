//! The b-function at points that are given by equations.

use std::pin::pin;

use futures::future::select;
use rug::Rational;
use weyl_commutative::{Roots, Space, germ, is_empty, rational_point, translated};
use weyl_coordinator::{Contender, Error, Job, Result};
use weyl_engine::{Algebra, Control, Dependence, Poly, Q, Rationals};
use weyl_ideals::{Univariate, dimension, polys};

use super::{
    brieskorn::{Brieskorn, jacobian},
    loci,
    nakayama::Nakayama,
    standard::standard_basis,
};
use crate::bfunction::{
    BFunctionMethod, RootSet, b_function, closed_form_at_origin, quasi_homogeneous_weights,
    root_multiplicity, settle,
};

/// How to find a local b-function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LocalMethod {
    /// The Brieskorn lattice at an isolated rational singular point, and otherwise the root check.
    #[default]
    Auto,
    /// Nakayama's search among the factors of the global b-function.
    Exhaustive,
    /// Nakayama's approximate normal forms.
    Approximate,
    /// Kruff's check of each global root.
    RootCheck,
}

/// Points with the same local b-function.
#[derive(Clone, Debug, PartialEq)]
pub struct LocalB {
    /// Their equations.
    pub points: Vec<Poly<Rationals>>,
    /// The b-function, or its factor for the one root that was asked for.
    pub b: Univariate<Rationals>,
}

/// s - root.
fn linear(root: &Rational) -> Univariate<Rationals> {
    Univariate::with_root(Rationals, &Q(root.clone()))
}

/// Whether the origin is a singular point with an invertible Hessian, and so looks like a sum of squares.
fn is_morse_point(ring: &Algebra<Rationals>, f: &Poly<Rationals>) -> Result<bool> {
    let low = ring.poly(f.terms().filter(|(m, _)| polys::degree(m) <= 2).map(|(m, c)| (m.into(), c.clone())));
    let mut rows = Dependence::new(Rationals);
    for v in 0..ring.variables() {
        rows.add(&polys::derivative(ring, &low, v), &Control::unlimited())?;
    }
    Ok(rows.rank() == ring.variables() && low.monomials().iter().all(|m| polys::degree(m) == 2))
}

/// The b-function at the origin of a polynomial that vanishes there. With `only`, other roots may be missing.
async fn at_origin(
    job: &Job,
    space: &Space,
    f: &Poly<Rationals>,
    method: LocalMethod,
    only: Option<&Rational>,
) -> Result<Univariate<Rationals>> {
    let (n, given) = (f.monomials().variables(), std::slice::from_ref(f));
    let by_nakayama = async |global_roots| {
        settle(job, &[Contender { pipeline: Nakayama { f: f.clone(), global_roots }, handicap: 1 }]).await
    };
    let root_check = async {
        let origin = space.meet(&(0..n).map(|v| space.ring.variable(v)).collect::<Vec<_>>(), &[]).await?;
        Ok(by_root_check(job, space, f, vec![origin], only).await?.remove(0).b)
    };
    match method {
        LocalMethod::RootCheck => return root_check.await,
        LocalMethod::Approximate => return by_nakayama(None).await,
        LocalMethod::Exhaustive => {
            let global = b_function(job, given, BFunctionMethod::Auto).await?;
            let (reduced, _) = global.divide(&Univariate::s_plus_one(Rationals));
            let repeated = |(root, multiplicity)| vec![Q(root); multiplicity];
            return by_nakayama(Some(Roots::of(&reduced).roots.into_iter().flat_map(repeated).collect()))
                .await;
        }
        LocalMethod::Auto => {}
    }
    if is_morse_point(&space.ring, f)? {
        return RootSet::of_squares(n).polynomial();
    } else if let Some(b) = closed_form_at_origin(job, f).await? {
        return Ok(b);
    } else if dimension::is_finite(n, &standard_basis(job, &jacobian(Rationals, f), None).await?) {
        return settle(job, &[Contender { pipeline: Brieskorn(f.clone()), handicap: 1 }]).await;
    } else if quasi_homogeneous_weights(given, &(0..n).collect::<Vec<_>>()).is_some() {
        // The torus takes every point as close to the origin as one likes.
        return b_function(job, given, BFunctionMethod::Auto).await;
    }
    let of_germ = async {
        let job = job.fork(b"germ");
        if let Ok(germ) = germ(&job, &space.ring, f).await
            && germ != f.monic(Rationals)
            && let Ok(b) = Box::pin(at_origin(&job, space, &germ, method, only)).await
        {
            return Ok(b);
        }
        // The shortcut is no use, and the root check decides.
        std::future::pending().await
    };
    select(pin!(root_check), pin!(of_germ)).await.factor_first().0
}

/// Splits sets of points by the local multiplicity of every global root, or of `only`.
async fn by_root_check(
    job: &Job,
    space: &Space,
    f: &Poly<Rationals>,
    sets: Vec<Vec<Poly<Rationals>>>,
    only: Option<&Rational>,
) -> Result<Vec<LocalB>> {
    let given = std::slice::from_ref(f);
    let mut roots = match only {
        Some(root) => vec![(root.clone(), root_multiplicity(job, given, root, BFunctionMethod::Auto).await?)],
        None => Roots::of(&b_function(job, given, BFunctionMethod::Auto).await?).roots,
    };
    roots.retain(|(_, multiplicity)| *multiplicity > 0);
    let mut found: Vec<_> =
        sets.into_iter().map(|points| LocalB { points, b: Univariate::one(Rationals) }).collect();
    for loci::RootLocus { root, loci } in loci::of_roots(job, f, &roots).await? {
        for locus in loci {
            for LocalB { points, b } in std::mem::take(&mut found) {
                let off = space.without(&points, &locus).await?;
                found.push(LocalB { points: space.without(&points, &off).await?, b: b.mul(&linear(&root)) });
                found.push(LocalB { points: off, b });
            }
            found.retain(|set| !is_empty(&set.points));
        }
    }
    Ok(found)
}

/// The local b-functions at the finitely many complex zeros of `equations`: one entry for each that
/// occurs. With `only`, just the factor of that root.
pub async fn local_b_function(
    job: &Job,
    f: &Poly<Rationals>,
    equations: &[Poly<Rationals>],
    method: LocalMethod,
    only: Option<&Rational>,
) -> Result<Vec<LocalB>> {
    polys::require_nonzero(std::slice::from_ref(f), "b-function")?;
    let n = f.monomials().variables();
    let space = Space::new(job, n);
    let all = space.meet(equations, &[]).await?;
    match dimension::of_basis(n, &all) {
        Some(0) => {}
        None => return Err(Error::Refused("no point satisfies these equations".into())),
        Some(_) => {
            return Err(Error::Refused(
                "these equations describe infinitely many points; give one for each variable".into(),
            ));
        }
    }
    let partials: Vec<_> = (0..n).map(|v| polys::derivative(&space.ring, f, v)).collect();
    let is_smooth = async |points: &[Poly<Rationals>]| -> Result<bool> {
        Ok(is_empty(&space.meet(points, &partials).await?)
            && space.contains(std::slice::from_ref(f), points).await?)
    };
    let (mut found, mut left) = (Vec::new(), Vec::new());
    for points in space.components(&all).await? {
        let b = if is_empty(&space.meet(&points, std::slice::from_ref(f)).await?) {
            Some(Univariate::one(Rationals))
        } else if method == LocalMethod::Auto && is_smooth(&points).await? {
            Some(Univariate::s_plus_one(Rationals))
        } else if let Some(point) = rational_point(&points, n) {
            let moved = translated(job, &space.ring, std::slice::from_ref(f), &point).await?;
            Some(at_origin(job, &space, &moved[0], method, only).await?)
        } else if matches!(method, LocalMethod::Exhaustive | LocalMethod::Approximate) {
            return Err(Error::Refused("Nakayama's methods need rational points; use the root check".into()));
        } else {
            None
        };
        match (b, only) {
            (None, _) => left.push(points),
            (Some(b), None) => found.push(LocalB { points, b }),
            (Some(mut b), Some(root)) => {
                let power = (0..b.deflate(&Q(root.clone())))
                    .fold(Univariate::one(Rationals), |power, _| power.mul(&linear(root)));
                found.push(LocalB { points, b: power });
            }
        }
    }
    if !left.is_empty() {
        found.extend(by_root_check(job, &space, f, left, only).await?);
    }
    let mut merged: Vec<LocalB> = Vec::new();
    for set in found {
        match merged.iter_mut().find(|other| other.b == set.b) {
            Some(other) => other.points = space.join(&other.points, &set.points).await?,
            None => merged.push(set),
        }
    }
    Ok(merged)
}
