//! Writes the text of a ready-made problem.

/// `x1, x2, ..`.
pub fn numbered(stem: &str, numbers: impl Iterator<Item = usize>) -> Vec<String> {
    numbers.map(|i| format!("{stem}{i}")).collect()
}

/// A problem file, with `keys` between its variables and its generators.
pub fn file(
    title: &str,
    variables: &[String],
    keys: &str,
    generators: impl Iterator<Item = String>,
) -> String {
    let generators: String = generators.map(|generator| format!("  {generator},\n")).collect();
    format!("# {title}.\nvariables: {}\n{keys}ideal:\n{generators}", variables.join(", "))
}
