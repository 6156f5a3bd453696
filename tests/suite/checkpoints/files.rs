//! Checkpoint files: old, foreign, damaged, and without room.

use std::{fs, path::Path, sync::Arc};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use weyl_coordinator::{CheckpointDirectory, CheckpointError};
use weyl_engine::{PrimeField, Run, Sheet};
use weyl_protocol::codec;

use crate::support::{binary::*, mutation::*, scratch::Scratch};

/// Where the version, the problem's hash and the content of the first entry start.
const VERSION: usize = 8;
const PROBLEM: usize = 12;
const CONTENT: usize = 84;

fn modular() -> Scratch {
    Scratch::copy_of("version-1/modular")
}

fn resume(saved: &Scratch) -> Invocation {
    weyl(&["gb", &saved.path("problem.weyl"), "--checkpoint", saved.root(), "--stats", "stats.json"])
}

/// Gives a file the checksum of its content.
fn reseal(bytes: &mut [u8]) {
    let (content, checksum) = bytes.split_last_chunk_mut().unwrap();
    *checksum = blake3::hash(content).into();
}

/// If this fails, the format or the keys have changed. Keep reading version 1; do not remake the files.
#[test]
fn version_1_checkpoints_from_the_middle_of_a_run_are_used() {
    let cases: [(&str, &[&str]); 4] = [
        ("modular", &["gb", "-"]),
        ("rational", &["gb", "-"]),
        ("buchberger", &["gb", "-", "--algorithm", "buchberger"]),
        ("bfunction", &["bfunction", "x^5 + y^6 + x*y^5"]),
    ];
    for (name, args) in cases {
        let saved = Scratch::copy_of(&format!("version-1/{name}"));
        let problem = fs::read_to_string(saved.path("problem.weyl")).unwrap_or_default();
        let command = || weyl(args).args(&["--threads", "1", "--stats", "stats.json"]).stdin(&problem);
        let fresh = command().run();
        let resumed = command().args(&["--checkpoint", saved.root()]).run();
        assert!(resumed.success() == fresh.success() && resumed.stderr.contains("resumed"), "{name}");
        let (work, all) = (resumed.work(), fresh.work());
        assert!(0 < work && work < all * 9 / 10, "{name}: {work} of {all}");
    }
}

#[test]
fn a_damaged_file_falls_back_to_the_one_before_it() {
    let saved = modular();
    let (sound, expected) = (saved.read("checkpoint"), resume(&modular()).run());
    saved.write("checkpoint.previous", &sound);
    saved.write("checkpoint", &sound[..sound.len() / 2]);
    let run = resume(&saved).run();
    assert!(run.success() == expected.success());
    assert!(run.stderr.contains("is damaged") && run.stderr.contains("resumed"), "{}", run.stderr);
    assert!(saved.read("damaged-1") == sound[..sound.len() / 2]);

    saved.write("checkpoint", "");
    saved.write("checkpoint.previous", "some other file");
    let run = resume(&saved).run();
    assert!(run.success() == expected.success());
    assert!(
        run.stderr.matches("is damaged").count() == 2 && !run.stderr.contains("resumed"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_checkpoint_of_another_problem_or_release_is_refused_and_untouched() {
    let saved = modular();
    saved.write("lock", "");
    let before = saved.contents();
    gb("variables: x\nideal: x", &["--checkpoint", saved.root()]).run().assert_failure(2, "another problem");
    resume(&saved).args(&["--two-sided"]).run().assert_failure(2, "another problem");
    assert!(saved.contents() == before);

    let mut newer = saved.read("checkpoint");
    newer[VERSION] = 2;
    reseal(&mut newer);
    saved.write("checkpoint", &newer);
    resume(&saved).run().assert_failure(2, "needs a newer weyl");
    assert!(saved.read("checkpoint") == newer);
}

#[test]
fn a_full_disk_is_reported_and_destroys_nothing() {
    let saved = modular();
    saved.write("lock", "");
    saved.write("checkpoint.previous", "older");
    let before = saved.contents();
    std::os::unix::fs::symlink("/dev/full", saved.path("checkpoint.partial")).unwrap();
    let run = resume(&saved).run();
    assert!(run.stderr.contains("No space left on device"), "{}", run.stderr);
    assert!(!saved.has("checkpoint.partial") && saved.contents() == before);
    assert!(run.success() == resume(&saved).run().success());
}

/// Half of the files get a fitting checksum, so that the damage reaches what lies behind it.
#[test]
fn mutated_checkpoints_never_crash_the_reader() {
    let saved = modular();
    let sound = saved.read("checkpoint");
    let problem = *sound[PROBLEM..].first_chunk().unwrap();
    let (mut rng, mut accepted, mut decoded) = (ChaCha8Rng::seed_from_u64(6), 0, 0);
    let count = 2000 * fuzz_scale();
    for round in 0..count {
        // The few bytes of framing get as many mutations as all the rest.
        let (head, rest) = sound.split_at([CONTENT, sound.len()][rng.random_range(0..2)]);
        let mut bytes = head.to_vec();
        mutate(&mut rng, &mut bytes);
        bytes.extend(rest);
        let is_resealed = round % 2 == 1;
        if is_resealed {
            reseal(&mut bytes);
        }
        // Truncating a file would make some file systems flush it.
        let _ = fs::remove_file(saved.path("checkpoint"));
        saved.write("checkpoint", &bytes);
        match CheckpointDirectory::open(Path::new(saved.root()), problem, drop) {
            Ok(_) if saved.has("damaged-1") => fs::remove_file(saved.path("damaged-1")).unwrap(),
            Ok(_) => {
                assert!(is_resealed || bytes == sound, "damage passed in round {round}");
                let content = &bytes[CONTENT..bytes.len() - 32];
                accepted += 1;
                decoded += usize::from(
                    codec::decode_bare::<(Vec<Arc<Sheet<PrimeField>>>, Run<PrimeField>)>(content).is_ok(),
                );
            }
            // A child that another test has just forked holds the last round's lock for a moment.
            Err(CheckpointError::InUse(_)) => {}
            Err(CheckpointError::Newer(..) | CheckpointError::OtherProblem(_)) => assert!(is_resealed),
            Err(error) => panic!("{error}"),
        }
    }
    assert!(0 < decoded && decoded < accepted && accepted < count / 2, "{decoded} of {accepted} decode");
}
