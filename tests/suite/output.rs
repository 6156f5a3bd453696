//! `--output FILE` gets the result, whole or not at all.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::support::{binary::*, problems::*, scratch::Scratch, server::Server};

#[test]
fn every_kind_of_command_writes_what_it_would_print() {
    let home = Scratch::new();
    let file = home.path("a result");
    let commands: [&[&str]; 4] = [
        &["gb", "@exponential"],
        &["bfunction", "x^2 + y^3", "--json"],
        &["examples"],
        &["example", "gauss"],
    ];
    for command in commands {
        assert_eq!(weyl(command).args(&["--output", &file]).run().success(), "");
        assert_eq!(home.read("a result"), weyl(command).run().success().as_bytes());
    }
    assert_eq!(home.contents().len(), 1);
    assert!(weyl(&["examples", "--output", "-"]).run().success().contains("gauss"));

    weyl(&["batch", "-", "--output", &file])
        .stdin("x*y\n0\nx^2")
        .run()
        .assert_failure(2, "1 of 3 jobs failed");
    assert_eq!(String::from_utf8(home.read("a result")).unwrap().lines().count(), 3);
}

#[test]
fn a_client_writes_the_answer_of_a_server() {
    let home = Scratch::new();
    let server = Server::start(&home, &[]);
    assert_eq!(server.command(&["bfunction", "x*y", "--output", &home.path("b")]).run().success(), "");
    assert_eq!(home.read("b"), weyl(&["bfunction", "x*y"]).run().success().as_bytes());
}

#[test]
fn a_failure_leaves_the_earlier_file() {
    let home = Scratch::new();
    let file = home.write("result", "earlier");
    weyl(&["bfunction", "x +", "--output", &file]).run().assert_failure(2, "x +");
    gb(&endless(), &["--output", &file, "--time-limit", "0.1"]).run().assert_failure(3, "time limit");
    let small_disk = ["-c", "ulimit -f 8 && exec \"$@\"", "sh", WEYL, "gb", "@cyclic:6", "--output", &file];
    Invocation::of("sh").args(&small_disk).run().assert_failure(1, "cannot write");
    assert_eq!(home.contents(), [("result".into(), b"earlier".to_vec())]);
}

#[test]
fn a_bad_path_costs_no_computation() {
    let home = Scratch::new();
    for path in [home.path("missing/result"), home.root().into(), home.path("folder/")] {
        gb(&endless(), &["--output", &path]).run().assert_failure(1, "cannot write");
    }
    let input = home.write("problem.weyl", endless());
    weyl(&["gb", &input, "--output", &input]).run().assert_failure(2, "would be overwritten");
    for same in ["a", "./a"] {
        weyl(&["gb", &input, "--output", "a", "--stats", same]).run().assert_failure(2, "another file");
    }
}

#[test]
fn links_permissions_and_devices_stay() {
    let home = Scratch::new();
    let (file, link) = (home.write("result", "earlier"), home.path("link"));
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    std::os::unix::fs::symlink("result", &link).unwrap();
    weyl(&["bfunction", "x", "--output", &link]).run().success();
    assert!(fs::read_to_string(&file).unwrap().contains("s + 1") && fs::read_link(&link).is_ok());
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o600);
    weyl(&["bfunction", "x", "--output", "/dev/full"]).run().assert_failure(1, "No space left");
}
