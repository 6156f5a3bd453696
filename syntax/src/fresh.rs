//! Names for added variables that clash with none of the user's.

/// The names that `make` gives for `letter`, repeated as often as it takes to avoid those taken.
pub fn names(taken: &[String], letter: &str, make: impl Fn(&str) -> Vec<String>) -> Vec<String> {
    let mut stem = letter.to_owned();
    while make(&stem).iter().any(|name| taken.contains(name)) {
        stem += letter;
    }
    make(&stem)
}

/// `s`, or `ss` if that is taken, and so on.
pub fn name(taken: &[String], letter: &str) -> String {
    names(taken, letter, |stem| vec![stem.into()]).remove(0)
}
