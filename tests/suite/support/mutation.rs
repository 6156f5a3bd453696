//! Seeded damage to binary data.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// `WEYL_FUZZ=100` makes every mutation test a hundred times as long.
pub fn fuzz_scale() -> usize {
    std::env::var("WEYL_FUZZ").map_or(1, |scale| scale.parse().unwrap())
}

pub fn mutate(rng: &mut ChaCha8Rng, bytes: &mut Vec<u8>) {
    let at = rng.random_range(0..bytes.len());
    match rng.random_range(0..5) {
        0 => bytes[at] ^= 1 << rng.random_range(0..8),
        1 => bytes[at] = rng.random(),
        2 => bytes.insert(at, rng.random()),
        3 => drop(bytes.remove(at)),
        // A length of up to 2^64, which must not be allocated.
        _ => {
            let length = u64::MAX >> rng.random_range(0..36);
            bytes.splice(at..=at, [253].into_iter().chain(length.to_le_bytes()));
        }
    }
}
