//! Commands written as in a shell, on problems put together from a header and a body.

use super::binary::{Invocation, weyl};

/// The start of a problem file, for one pair of variables and for two.
pub const D1: &str = "variables: x, Dx\nrelations: weyl\n";
pub const D2: &str = "variables: x, y, Dx, Dy\nrelations: weyl\n";
pub const SL2: &str = "variables: e, f, h\nrelations: [e, f] = h, [h, e] = 2*e, [h, f] = -2*f\n";

/// A command line, written as in a shell, on the problem that `header` and `body` make.
pub fn on(header: &str, body: &str, command: &str) -> Invocation {
    shell(command).args(&["-"]).stdin(&format!("{header}{body}"))
}

pub fn shell(command: &str) -> Invocation {
    weyl(&shlex::split(command).unwrap().iter().map(String::as_str).collect::<Vec<_>>())
}
