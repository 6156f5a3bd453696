//! The algebra of weyl: fields, monomials, orders, G-algebras, the reduction kernel, pair criteria
//! and lifting. It knows nothing of ranks or files.

mod algebra;
mod bulk;
mod control;
mod dependence;
mod echelon;
mod error;
mod field;
mod grading;
mod kernel;
mod krylov;
mod lanes;
mod lift;
mod linear;
mod local;
mod monomial;
mod order;
mod pairs;
mod poly;
mod run;
mod sheet;
mod trace;

pub use algebra::{Algebra, AlgebraError, MAX_VARIABLES, Multiplier, Relation};
pub use control::Control;
pub use dependence::Dependence;
pub use error::{Error, Result};
pub use field::{Field, PrimeField, Q, Rationals};
pub use grading::{Grading, homogenizing_weights};
pub use kernel::{Block, Depth, Preference, Replica, Source, Span};
pub use krylov::minimal_polynomial;
pub use lanes::KernelField;
pub use lift::{Lift, Progress};
pub use local::{LocalGoal, LocalTask, suits_approximation};
pub use monomial::{Exponent, Monomial, Monomials, divides, lcm, quotient, weighted_degree};
pub use order::{ModuleOrder, Order, OrderBlock, OrderError};
pub use pairs::{Origin, Pair, PairQueue, Strategy};
pub use poly::Poly;
pub use run::{Run, Standing};
pub use sheet::Sheet;
pub use trace::{Step, Trace};
