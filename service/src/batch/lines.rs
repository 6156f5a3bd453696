//! The jobs that the lines of a batch stand for.

use weyl_commands::Failure;

/// What other systems call the commands.
const SHORT_COMMANDS: [&str; 9] = ["bfct", "bfun", "bfn", "ann", "std", "gb", "dim", "syz", "rank"];

/// A misspelt command would be a valid product of one-letter variables, so whatever looks like one counts.
fn is_command(line: &str, commands: &[String]) -> bool {
    let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let is_word = first.len() >= 5 && first.chars().all(|c| c.is_ascii_alphabetic())
        || SHORT_COMMANDS.contains(&&*first.to_lowercase());
    commands.iter().any(|name| name == first)
        || is_word && rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || "@'\"".contains(c))
}

/// The words after `weyl` that a line stands for.
pub fn words(line: &str, commands: &[String]) -> Result<Vec<String>, Failure> {
    if line.starts_with('[') && line.contains('"') {
        serde_json::from_str(line)
            .map_err(|error| Failure::BadInput(format!("this is no JSON list of words: {error}")))
    } else if line.starts_with("weyl ") || is_command(line, commands) {
        shlex::split(line.strip_prefix("weyl ").unwrap_or(line))
            .ok_or_else(|| Failure::BadInput("a quotation mark is never closed".into()))
    } else {
        let polynomial = line.split('#').next().unwrap_or(line).trim().trim_end_matches([',', ';']);
        Ok(["bfunction", "--", polynomial].map(String::from).into())
    }
}
