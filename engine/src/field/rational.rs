//! QQ, on GMP.

use rug::{Integer, Rational, integer::Order::Lsf};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::Field;

/// The field of rational numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rationals;

/// A rational number. It travels as limbs, where rug's own form would be text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Q(pub Rational);

type Limbs = (bool, Vec<u64>, Vec<u64>);

impl Serialize for Q {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let limbs: Limbs =
            (self.0.is_negative(), self.0.numer().to_digits(Lsf), self.0.denom().to_digits(Lsf));
        limbs.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Q {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (negative, numerator, denominator) = Limbs::deserialize(deserializer)?;
        let denominator = Integer::from_digits(&denominator, Lsf);
        if denominator.is_zero() {
            return Err(D::Error::custom("a denominator is zero"));
        }
        let size = Rational::from((Integer::from_digits(&numerator, Lsf), denominator));
        Ok(Q(if negative { -size } else { size }))
    }
}

impl Field for Rationals {
    type Elem = Q;

    fn characteristic(self) -> u32 {
        0
    }

    fn integer(self, n: i64) -> Q {
        Q(n.into())
    }

    fn fraction(self, q: &Rational) -> Option<Q> {
        Some(Q(q.clone()))
    }

    fn to_rational(self, a: &Q) -> Rational {
        a.0.clone()
    }

    fn is_zero(self, a: &Q) -> bool {
        a.0.is_zero()
    }

    fn add(self, a: &Q, b: &Q) -> Q {
        Q((&a.0 + &b.0).into())
    }

    fn neg(self, a: &Q) -> Q {
        Q((-&a.0).into())
    }

    fn mul(self, a: &Q, b: &Q) -> Q {
        Q((&a.0 * &b.0).into())
    }

    fn inv(self, a: &Q) -> Q {
        Q(a.0.recip_ref().into())
    }

    fn words(self, a: &Q) -> u64 {
        (a.0.numer().significant_digits::<u64>() + a.0.denom().significant_digits::<u64>()) as u64
    }
}
