//! The algebra of weyl: fields, monomials, orders, G-algebras, the reduction kernel, pair criteria
//! and lifting. It knows nothing of ranks or files.

mod algebra;
mod control;
mod error;
mod field;
mod linear;
mod monomial;
mod order;
mod poly;

pub use algebra::{Algebra, AlgebraError, MAX_VARIABLES, Multiplier, Relation};
pub use control::Control;
pub use error::{Error, Result};
pub use field::{Field, PrimeField, Q, Rationals};
pub use monomial::{Exponent, Monomial, Monomials, divides, weighted_degree};
pub use order::{Order, OrderBlock, OrderError};
pub use poly::Poly;
