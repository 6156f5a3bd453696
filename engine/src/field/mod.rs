//! The coefficient fields.

mod prime;
mod rational;

use std::fmt::Debug;

use rug::Rational;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::DeserializeOwned};

pub use prime::PrimeField;
pub(crate) use rational::Lowest;
pub use rational::{Q, Rationals};

/// What can be copied, compared, shared between threads and sent between ranks.
pub trait Data: Clone + Debug + PartialEq + Send + Sync + Serialize + DeserializeOwned + 'static {}

impl<T: Clone + Debug + PartialEq + Send + Sync + Serialize + DeserializeOwned + 'static> Data for T {}

/// GF(p) or QQ.
pub trait Field: Data + Copy {
    /// An element. The default is zero.
    type Elem: Data + Default;

    /// p, or 0 for QQ.
    fn characteristic(self) -> u32;
    /// The image of an integer.
    fn integer(self, n: i64) -> Self::Elem;
    /// The image of a fraction, unless the characteristic divides its denominator.
    fn fraction(self, q: &Rational) -> Option<Self::Elem>;
    /// The element as a fraction; in GF(p), the integer of least absolute value.
    fn to_rational(self, a: &Self::Elem) -> Rational;
    /// Whether `a` is 0.
    fn is_zero(self, a: &Self::Elem) -> bool;
    /// a + b.
    fn add(self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// -a.
    fn neg(self, a: &Self::Elem) -> Self::Elem;
    /// a · b.
    fn mul(self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// 1 / a, for non-zero `a`.
    fn inv(self, a: &Self::Elem) -> Self::Elem;
    /// The machine words that `a` takes: the measure of what arithmetic with it costs.
    fn words(self, a: &Self::Elem) -> u64;

    /// Writes a list of elements.
    fn serialize_all<S: Serializer>(list: &[Self::Elem], serializer: S) -> Result<S::Ok, S::Error> {
        list.serialize(serializer)
    }

    /// Reads what [`Self::serialize_all`] wrote.
    fn deserialize_all<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Self::Elem>, D::Error> {
        Vec::deserialize(deserializer)
    }

    /// 1.
    fn one(self) -> Self::Elem {
        self.integer(1)
    }

    /// a - b.
    fn sub(self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add(a, &self.neg(b))
    }
}
