//! The framing of messages. The root package tests the codec on the traffic of real jobs.

use weyl_engine::{Error, PrimeField, Q};
use weyl_protocol::{
    Fault, Reply, Request,
    codec::{CodecError, decode, encode},
};

#[test]
fn rationals_survive_at_the_limb_boundaries() {
    let values = ["0", "-1", "18446744073709551615", "-18446744073709551616", "1/18446744073709551617"];
    for text in values.map(String::from).into_iter().chain([format!("-{}/7", "1234567891".repeat(500))]) {
        let value = Q(text.parse().unwrap());
        assert_eq!(decode(&encode(&value).unwrap()), Ok(value));
    }
}

#[test]
fn faults_survive() {
    for reply in [Fault::Engine(Error::ExponentOverflow), Fault::Broken("größer".into())].map(Reply::Lost) {
        assert_eq!(decode(&encode(&reply).unwrap()), Ok(reply));
    }
}

#[test]
fn another_version_is_named() {
    let mut frame = encode(&Request::Close(7)).unwrap();
    frame[4..6].copy_from_slice(&999u16.to_le_bytes());
    assert_eq!(decode::<Request>(&frame), Err(CodecError::Version(999)));
}

#[test]
fn foreign_bytes_are_refused() {
    for bytes in [&b""[..], b"weyl", b"something else"] {
        assert_eq!(decode::<Request>(bytes), Err(CodecError::Foreign));
    }
}

#[test]
fn a_frame_must_end_where_its_message_does() {
    let frame = encode(&Request::Close(u64::MAX)).unwrap();
    for wrong in [&frame[..frame.len() - 1], &[&frame[..], &[0]].concat()] {
        assert!(matches!(decode::<Request>(wrong), Err(CodecError::Damaged(_))));
    }
}

#[test]
fn impossible_numbers_are_refused() {
    let zero_denominator = encode(&(false, vec![1u64], vec![0u64])).unwrap();
    assert!(matches!(decode::<Q>(&zero_denominator), Err(CodecError::Damaged(_))));
    for modulus in [0, 1, 32001, u32::MAX - 4] {
        assert!(matches!(decode::<PrimeField>(&encode(&modulus).unwrap()), Err(CodecError::Damaged(_))));
    }
}
