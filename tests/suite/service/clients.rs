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
