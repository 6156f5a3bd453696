//! Clients that misbehave, and the requests as other languages send them.

use std::{
    io::{BufRead, BufReader, Write},
    os::unix::net::UnixStream,
};

use serde_json::{Value, json};
use weyl_client::State::*;

use crate::support::{PATIENCE, binary::*, problems::HARD, scratch::Scratch, server::*};

fn connect(server: &Server, bytes: &[u8]) -> UnixStream {
    let mut stream = UnixStream::connect(&server.socket).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.write_all(bytes).unwrap();
    stream
}

fn responses(stream: UnixStream) -> impl Iterator<Item = Value> {
    let all = BufReader::new(stream).lines().map(|line| serde_json::from_str(&line.unwrap()).unwrap());
    all.filter(|response: &Value| response["response"] != "progress")
}

#[test]
fn the_documented_requests_work() {
    let home = Scratch::new();
    let server = Server::start(&home, &[]);
    let requests = br#"{"request":"submit","args":["gb","f"],"files":{"f":"variables: x\nideal: 2*x"}}
        {"request":"watch","id":1}
        {"request":"list"}
        {"request":"cancel","id":1}
        {"request":"stop"}
    "#;
    let seen: Vec<_> = responses(connect(&server, requests)).take(5).collect();
    assert_eq!(seen[0], json!({"response": "accepted", "id": 1}));
    assert!(seen[1]["response"] == "ended" && seen[1]["status"] == 0 && seen[1]["text"].is_string());
    assert_eq!(seen[1]["answer"]["basis"], json!(["x"]));
    let job = json!({"id": 1, "state": "done", "command": "gb f", "progress": ""});
    assert_eq!(seen[2], json!({"response": "jobs", "jobs": [job]}));
    assert_eq!(seen[3], json!({"response": "refused", "status": 2, "error": "job 1 has already ended"}));
    assert_eq!(seen[4], json!({"response": "done"}));
}

#[test]
fn malformed_requests_are_refused() {
    let home = Scratch::new();
    let server = Server::start(&home, &[]);
    let on_disk =
        json!({"request": "submit", "args": ["gb", home.write("own.weyl", "variables: x\nideal: x")]});
    let requests = [
        b"".to_vec(),
        b"\xff\0garbage".into(),
        b"[".repeat(100_000),
        br#"{"request":"dance"}"#.into(),
        br#"{"request":"watch","id":-1}"#.into(),
        br#"{"request":"submit","args":[]}"#.into(),
        br#"{"request":"submit","args":["--help"]}"#.into(),
        br#"{"request":"submit","args":["stop"]}"#.into(),
        on_disk.to_string().into(),
    ];
    let stream = connect(&server, &[requests.join(&b'\n'), vec![b'\n']].concat());
    let statuses: Vec<_> =
        responses(stream).take(requests.len()).map(|response| response["status"].clone()).collect();
    assert_eq!(statuses, vec![2; requests.len()]);
    server.assert_answers();
    assert_eq!(server.states(), [Done]);
}

#[test]
fn slow_and_vanished_clients_harm_nobody() {
    let home = Scratch::new();
    let mut server = Server::start(&home, &[]);
    let client = server.command(&["bfunction", HARD]).start();
    server.wait_for_progress(1);
    client.kill();
    drop(connect(&server, b"{\"request\":\"watch\",\"id\":1}\n"));
    drop(connect(&server, b"{\"request\":\"sub"));
    // The last one asks for more than its socket holds, and never reads.
    let _slow = [&b""[..], b"{\"request\":", &b"{\"request\":\"list\"}\n".repeat(3000)]
        .map(|bytes| connect(&server, bytes));
    server.assert_answers();
    assert_eq!(server.states(), [Running, Done]);
    server.client.stop().unwrap();
    server.process.finish().success();
}

#[test]
fn interrupting_a_client_cancels_its_job() {
    let home = Scratch::new();
    let mut server = Server::start(&home, &[]);
    let client = server.command(&["bfunction", HARD]).start();
    server.wait_for_progress(1);
    assert!(signal(client.pid(), "INT"));
    client.finish().assert_failure(130, "interrupted");
    assert_eq!(server.states(), [Cancelled]);
}

#[test]
fn idle_clients_lock_nobody_out() {
    let home = Scratch::new();
    // With few descriptors it has few seats, and the test needs few too.
    let server = Server::start_as(limited("-n 128").args(&["serve"]), &home);
    server.client.submit(endless_job(&[])).unwrap();
    let watch = || connect(&server, b"{\"request\":\"watch\",\"id\":1}\n");
    let first_word = |stream: &UnixStream| BufReader::new(stream).lines().next().unwrap().unwrap();
    let watchers: Vec<_> = (0..64).map(|_| watch()).collect();
    assert!(watchers.iter().all(|stream| first_word(stream).contains("progress")));
    assert!(first_word(&watch()).contains("64 clients that wait"));
    let _idle: Vec<_> = (0..600).map(|_| connect(&server, b"")).collect();
    assert_eq!(server.states(), [Running]);
    server.client.stop().unwrap();
    server.process.finish().success();
}

#[test]
fn a_client_gives_up_on_a_suspended_server() {
    let home = Scratch::new();
    let mut server = Server::start(&home, &[]);
    let waiting = server.command(&["bfunction", HARD, "--heartbeat", "3"]).start();
    server.wait_for_progress(1);
    assert!(signal(server.process.pid(), "STOP"));
    server.command(&["stop", "--heartbeat", "0.1"]).run().assert_failure(1, "silent for 100ms");
    waiting.finish().assert_failure(1, "silent for 3s");
}

#[test]
fn a_token_makes_no_second_job_unless_the_first_has_failed() {
    let home = Scratch::new();
    let server = Server::start(&home, &[]);
    let submit = |job: &weyl_client::Submission, token: &str| {
        server.client.submit(job.clone().with_token(token)).unwrap()
    };
    let (long, short) = (endless_job(&[]), cusp());
    assert_eq!([submit(&long, "a"), submit(&long, "a"), submit(&short, "b")], [1, 1, 2]);
    server.client.wait(2).unwrap();
    server.client.cancel(1).unwrap();
    assert_eq!([submit(&short, "b"), submit(&long, "a"), submit(&short, "a")], [2, 3, 4]);
}
