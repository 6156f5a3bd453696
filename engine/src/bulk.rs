//! Serde forms of the long lists: one run of bytes, not one call for each number, with lengths checked.

use serde::{Deserialize, Deserializer, Serializer, de::Error};

/// Writes the width in bytes that the largest number needs, then each number in that width.
pub(crate) fn serialize<T: Copy + Into<u32>, S: Serializer>(
    numbers: &[T],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    fn in_width<const WIDTH: usize>(numbers: &[impl Copy + Into<u32>]) -> Vec<u8> {
        let mut bytes = vec![0; 1 + WIDTH * numbers.len()];
        bytes[0] = WIDTH as u8;
        for (bytes, n) in bytes[1..].as_chunks_mut::<WIDTH>().0.iter_mut().zip(numbers) {
            bytes.copy_from_slice(&(*n).into().to_le_bytes()[..WIDTH]);
        }
        bytes
    }
    let bytes = match numbers.iter().fold(0, |all, n| all | (*n).into()) {
        0..0x100 => in_width::<1>(numbers),
        0x100..0x1_0000 => in_width::<2>(numbers),
        _ => in_width::<4>(numbers),
    };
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
            // Checked first, so that the copy is one plain loop.
            let numbers = bytes.as_chunks().0.iter().map(|n| T::try_from(u32::from_le_bytes(*n)));
            numbers.clone().all(|n| n.is_ok()).then(|| numbers.map(|n| n.unwrap_or(0u8.into())).collect())
        }
        _ => None,
    };
    numbers.ok_or_else(|| D::Error::custom("a list of numbers is malformed"))
}

/// Borrowed from the frame, so that a damaged length cannot ask for memory.
type Borrowed<'de> = &'de [u8];

/// The serde form of bytes.
pub(crate) mod bytes {
    use super::*;

    pub fn serialize<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(bytes)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
        Ok(Borrowed::deserialize(deserializer)?.to_vec())
    }
}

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
