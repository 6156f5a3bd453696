//! The hypergeometric system of Gel'fand, Kapranov and Zelevinsky.

use rug::Rational;
use weyl_coordinator::{Ideal, Job};
use weyl_engine::{Algebra, Exponent, Field, MAX_VARIABLES, Order, PrimeField};
use weyl_syntax::write_poly;

use super::{
    families::primes,
    text::{file, numbered},
};
use crate::{arguments::numbers::numbers, failure::Failure};

pub struct System {
    rows: Vec<Vec<i16>>,
    beta: Vec<Rational>,
}

impl System {
    /// Reads `1,1,1:0,1,2=1/2,1/3`. Without a right side, β is 1/2, 1/3, 1/5, ...
    pub fn read(arguments: &str) -> Result<Self, String> {
        let (matrix, beta) = arguments.split_once('=').map_or((arguments, None), |(a, beta)| (a, Some(beta)));
        let row = |row: &str| row.split(',').map(|entry| entry.trim().parse().ok()).collect();
        let rows: Vec<Vec<_>> = matrix.split([':', ';']).map(row).collect::<Option<_>>().ok_or(
            "write the matrix by rows, with integers below 32,768 in size, as in @gkz:1,1,1:0,1,2=1/2,1/3",
        )?;
        let columns = rows[0].len();
        if rows.iter().any(|row| row.len() != columns) {
            return Err("the rows of the matrix differ in length".into());
        } else if (rows.len() + columns + 1).max(2 * columns) > MAX_VARIABLES {
            return Err(format!("the matrix needs more variables than the limit of {MAX_VARIABLES}"));
        }
        let beta: Vec<_> = match beta {
            Some(beta) => numbers("β", beta).map_err(|failure| failure.message())?,
            None => primes().take(rows.len()).map(|p| Rational::from((1, p))).collect(),
        };
        if beta.len() != rows.len() {
            return Err(format!("β needs one number for each of the {} rows", rows.len()));
        }
        Ok(Self { rows, beta })
    }

    /// The relations among the monomials t^a of the columns a: the kernel of ∂ⱼ ↦ t^aⱼ.
    async fn toric_ideal(&self, derivatives: &[String], job: &Job) -> Result<Vec<String>, Failure> {
        let (n, d) = (derivatives.len(), self.rows.len());
        let names = [derivatives, &numbered("t", 0..=d)].concat();
        // Differences of monomials reduce alike over every field. In so small a one, nothing is left to chance.
        let field = PrimeField::new(3).expect("3 is a prime");
        let algebra = Algebra::commutative(field, Order::degrevlex(names.len()));
        let binomial = |left: &[(usize, Exponent)], right: &[(usize, Exponent)]| {
            algebra.poly(
                [(left, 1), (right, -1)]
                    .map(|(powers, sign)| (algebra.monomial(powers), field.integer(sign))),
            )
        };
        let column = |j: usize| {
            let part = |sign: i16| {
                let entries = (n..).zip(&self.rows).filter(move |(_, row)| row[j].signum() == sign);
                entries.map(|(t, row)| (t, row[j].unsigned_abs())).collect::<Vec<_>>()
            };
            binomial(&[vec![(j, 1)], part(-1)].concat(), &part(1))
        };
        // Negative entries need the inverses of the t.
        let inverses = self.rows.iter().flatten().any(|entry| *entry < 0);
        let inverses = inverses.then(|| binomial(&(n..=n + d).map(|t| (t, 1)).collect::<Vec<_>>(), &[]));
        let ideal = Ideal::new(algebra.clone(), (0..n).map(column).chain(inverses).collect());
        let basis =
            weyl_ideals::eliminate(job, &ideal, &(n..=n + d).collect::<Vec<_>>(), false, &names).await?;
        Ok(basis.iter().map(|binomial| write_poly(binomial, field, &names)).collect())
    }

    pub async fn problem(&self, job: &Job) -> Result<String, Failure> {
        let n = self.rows[0].len();
        let derivatives = numbered("Dx", 1..=n);
        let euler = |(row, beta): (&Vec<i16>, &Rational)| {
            (1..).zip(row).map(|(j, a)| format!("({a})*x{j}*Dx{j} + ")).collect::<String>()
                + &format!("0 - ({beta})")
        };
        let toric = self.toric_ideal(&derivatives, job).await?;
        let beta: Vec<_> = self.beta.iter().map(Rational::to_string).collect();
        Ok(file(
            &format!("The GKZ system of A = {:?} and β = ({})", self.rows, beta.join(", ")),
            &[numbered("x", 1..=n), derivatives].concat(),
            "relations: weyl\n",
            toric.into_iter().chain(self.rows.iter().zip(&self.beta).map(euler)),
        ))
    }
}
