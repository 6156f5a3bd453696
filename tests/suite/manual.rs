//! Runs the `console` blocks of the README and the docs, and compares the output that they show.
//!
//! A block holds commands `$ weyl ..`, each followed by its standard output and then its standard
//! error. A line `...` stands for any lines.

use std::{fs, path::PathBuf};

use crate::support::binary::{Invocation, WEYL};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

struct Example<'a> {
    line: usize,
    command: &'a str,
    shown: Vec<&'a str>,
}

fn pages() -> Vec<PathBuf> {
    let listed =
        |directory| fs::read_dir(format!("{ROOT}/{directory}")).unwrap().map(|entry| entry.unwrap().path());
    let readme = listed(".").filter(|path| path.ends_with("README.md"));
    readme.chain(listed("docs").filter(|path| path.extension().is_some_and(|end| end == "md"))).collect()
}

fn examples(page: &str) -> Vec<Example<'_>> {
    let (mut examples, mut lines) = (Vec::new(), page.lines().zip(1..));
    while let Some((_, start)) = lines.find(|(text, _)| text.trim() == "```console") {
        let mut block = Vec::<Example>::new();
        for (text, line) in lines.by_ref().take_while(|(text, _)| text.trim() != "```") {
            match (text.strip_prefix("$ "), block.last_mut()) {
                (Some(command), _) => block.push(Example { line, command, shown: Vec::new() }),
                (None, Some(example)) => example.shown.push(text),
                (None, None) => panic!("the console block at line {start} must start with `$ weyl`"),
            }
        }
        examples.extend(block);
    }
    examples
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// What is wrong with an example, if anything.
fn fault(Example { command, shown, .. }: &Example) -> Option<String> {
    let words = shlex::split(command).unwrap_or_default();
    let ["weyl", args @ ..] = &words.iter().map(String::as_str).collect::<Vec<_>>()[..] else {
        return Some("is not a weyl command: mark its block `sh`".into());
    };
    let run = Invocation::of("env").args(&["-C", ROOT, WEYL]).args(args).run();
    let printed: Vec<_> = run.stdout.lines().chain(run.stderr.lines()).collect();
    // `...` must not hide a failure.
    let admitted = run.status == Some(0) || run.stderr.lines().any(|line| shown.contains(&line));
    (!admitted || !matches(shown, &printed))
        .then(|| format!("ends with {:?} and prints\n{}", run.status, printed.join("\n")))
}

#[test]
fn every_example_prints_what_it_shows() {
    let (mut count, mut faults) = (0, Vec::new());
    for page in pages() {
        for example in examples(&fs::read_to_string(&page).unwrap()) {
            let place = format!("{}:{}: `{}`", page.display(), example.line, example.command);
            faults.extend(fault(&example).map(|fault| format!("{place} {fault}")));
            count += 1;
        }
    }
    assert!(count > 0, "no page has an example");
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn wrong_examples_are_noticed() {
    let passes = |block: &str| fault(&examples(&format!("```console\n{block}\n```"))[0]).is_none();
    assert!(passes("$ weyl bfunction 'x * y'\n...\n(s + 1)^2\n..."));
    assert!(!passes("$ weyl bfunction 'x * y'\n...\n(s + 1)^3\n..."));
    assert!(!passes("$ weyl bfunction 'x * y'\n...\n(s + 1)^2"));
    assert!(!passes("$ weyl bfunction 0\n..."));
    assert!(!passes("$ true"));
}
