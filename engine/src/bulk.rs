//! Serde forms of the long lists: one run of bytes, not one call for each number, with lengths checked.

use serde::{Deserialize, Deserializer, Serializer, de::Error};

/// Writes the width in bytes that the largest number needs, then each number in that width.
pub(crate) fn serialize<T: Copy + Into<u32>, S: Serializer>(
    numbers: &[T],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let numbers = numbers.iter().map(|n| (*n).into());
    let mut bytes = Vec::new();
    match numbers.clone().fold(0, |all, n: u32| all | n) {
        0..0x100 => bytes.extend([1].into_iter().chain(numbers.map(|n| n as u8))),
        0x100..0x1_0000 => {
            bytes.extend([2].into_iter().chain(numbers.flat_map(|n| (n as u16).to_le_bytes())))
        }
        _ => bytes.extend([4].into_iter().chain(numbers.flat_map(u32::to_le_bytes))),
    }
    serializer.serialize_bytes(&bytes)
}

pub(crate) fn deserialize<'de, T, D>(deserializer: D) -> Result<Vec<T>, D::Error>
where
    T: From<u8> + From<u16> + TryFrom<u32>,
    D: Deserializer<'de>,
{
    let numbers = match Borrowed::deserialize(deserializer)?.split_first() {
        Some((1, bytes)) => Some(bytes.iter().map(|byte| T::from(*byte)).collect()),
        Some((2, bytes)) if bytes.len() % 2 == 0 => {
            Some(bytes.as_chunks().0.iter().map(|n| u16::from_le_bytes(*n).into()).collect())
        }
        Some((4, bytes)) if bytes.len() % 4 == 0 => {
            bytes.as_chunks().0.iter().map(|n| u32::from_le_bytes(*n).try_into().ok()).collect()
        }
        _ => None,
    };
    numbers.ok_or_else(|| D::Error::custom("a list of numbers is malformed"))
}

/// Borrowed from the frame, so that a damaged length cannot ask for memory.
type Borrowed<'de> = &'de [u8];

/// Completes a type that derives serde with `remote = "Self"`: a value that fails the check is refused.
macro_rules! checked_serde {
    ($type:ident $(<$field:ident>)?, |$value:ident| $check:expr) => {
        impl$(<$field: crate::Field>)? serde::Serialize for $type$(<$field>)? {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                Self::serialize(self, serializer)
            }
        }

        impl<'de $(, $field: crate::Field)?> serde::Deserialize<'de> for $type$(<$field>)? {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                let $value = Self::deserialize(deserializer)?;
                let inconsistent = || serde::de::Error::custom(concat!("the lengths in a ", stringify!($type), " disagree"));
                if $check { Ok($value) } else { Err(inconsistent()) }
            }
        }
    };
}
pub(crate) use checked_serde;
