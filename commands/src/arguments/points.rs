//! The value of `--at`.

use weyl_engine::{Algebra, Poly, Q, Rationals};
use weyl_syntax::Source;

use crate::failure::Failure;

/// The two sides of each equation in turn. An item without `=` is set equal to 0.
pub fn sides(text: &str) -> Vec<Source> {
    let items = text.split([',', ';']).filter(|item| !item.trim().is_empty());
    items
        .flat_map(|item| <[&str; 2]>::from(item.split_once('=').unwrap_or((item, "0"))))
        .map(|side| Source::new("--at", side))
        .collect()
}

/// The equations, from their sides once those have been read.
pub fn equations(
    ring: &Algebra<Rationals>,
    sides: &[Poly<Rationals>],
) -> Result<Vec<Poly<Rationals>>, Failure> {
    if sides.iter().all(Poly::is_constant) {
        return Err(Failure::BadInput("--at needs equations, such as x=0,y=1/2".into()));
    }
    Ok(sides.chunks(2).map(|pair| ring.sub(&pair[0], &pair[1])).collect())
}

/// The coordinate of each of `variables`, from equations such as x = 1/2. Those in `optional` default to 0.
pub fn coordinates(
    equations: &[Poly<Rationals>],
    names: &[String],
    variables: &[usize],
    optional: &[usize],
) -> Result<Vec<Q>, Failure> {
    let mut given = vec![None; variables.len()];
    for equation in equations.iter().map(|equation| equation.monic(Rationals)) {
        let is_of = |v: &usize| equation.degrees().iter().enumerate().all(|(u, e)| *e == u16::from(u == *v));
        let Some(place) = variables.iter().position(is_of).filter(|place| given[*place].is_none()) else {
            return Err(Failure::BadInput(
                "here --at needs one rational point, with each coordinate once, such as x=0,y=1/2".into(),
            ));
        };
        given[place] = Some(equation.coefficients().get(1).map_or(Q::default(), |Q(c)| Q(-c.clone())));
    }
    let coordinate = |(value, v): (Option<Q>, &usize)| {
        value
            .or(optional.contains(v).then(Q::default))
            .ok_or_else(|| Failure::BadInput(format!("--at gives no coordinate for {}", names[*v])))
    };
    given.into_iter().zip(variables).map(coordinate).collect()
}
