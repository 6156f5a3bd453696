//! What other systems and books call the orders.

/// Singular's name, and the others in lower case.
const NAMES: [(&str, &str); 8] = [
    ("lp", "lp lex plex lexicographic lexicographical"),
    ("Dp", "deglex grlex glex degreelexicographic gradedlex"),
    ("dp", "degrevlex grevlex drl tdeg degreereverselexicographic gradedrevlex"),
    ("ls", "ls neglex negativelexicographic"),
    ("ds", "negdegrevlex"),
    ("Ds", "negdeglex"),
    ("a", "a"),
    ("M", "m"),
];

/// Singular's name of an order, unless it is one that only its case tells from another.
pub(crate) fn in_singular(name: &str) -> Option<&'static str> {
    NAMES
        .iter()
        .find(|(_, others)| others.split(' ').any(|other| other.eq_ignore_ascii_case(name)))
        .map(|(own, _)| *own)
}
