//! The codec on the messages of real jobs.

use std::fmt::Debug;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::{Serialize, de::DeserializeOwned};
use weyl_protocol::{Reply, Request, codec::*};

use crate::support::{jobs::*, mutation::*, problems::rational, tap::tapped};

fn traffic() -> (Vec<Request>, Vec<Reply>) {
    let ideal = rational(
        "variables: x, y, Dx, Dy\nrelations: weyl\norder: (a(1,2), dp)
         ideal: 2*x*Dy - 3*y^2*Dx, 3*x*Dx + 2*y*Dy - 98765432109876543210987/12345678901234567890123",
    );
    let (on, log) = tapped(1, None);
    for options in [CERTIFY, F4, SUGAR] {
        basis(&on, options, &ideal);
    }
    let log = log.take();
    assert!(log.requests.iter().any(|(_, request)| matches!(request, Request::Exact(..))));
    (log.requests.into_iter().map(|m| m.1).collect(), log.replies.into_iter().map(|m| m.1).collect())
}

fn check_frames<T: Serialize + DeserializeOwned + PartialEq + Debug>(messages: &[T]) {
    for message in messages {
        let frame = encode(message).unwrap();
        assert_eq!(decode::<T>(&frame).as_ref(), Ok(message));
        assert_eq!(frame_length(message), frame.len());
        assert!(
            (0..frame.len()).all(|end| decode::<T>(&frame[..end]).is_err()),
            "a truncated frame was read"
        );
    }
}

#[test]
fn whole_frames_give_their_messages_back_and_cut_ones_do_not() {
    let (requests, replies) = traffic();
    check_frames(&requests);
    check_frames(&replies);
}

fn check_mutations<T: Serialize + DeserializeOwned + PartialEq + Debug>(messages: &[T]) {
    let (mut rng, mut refused) = (ChaCha8Rng::seed_from_u64(5), 0);
    let count = 20_000 * fuzz_scale();
    for message in messages.iter().cycle().take(count) {
        let mut frame = encode(message).unwrap();
        mutate(&mut rng, &mut frame);
        match decode::<T>(&frame) {
            Ok(other) => assert_eq!(decode(&encode(&other).unwrap()), Ok(other)),
            Err(_) => refused += 1,
        }
    }
    assert!((1..count).contains(&refused), "the mutations reach only one of the two outcomes");
}

#[test]
fn damaged_frames_never_crash_the_decoder() {
    let (requests, replies) = traffic();
    check_mutations(&requests);
    check_mutations(&replies);
}
