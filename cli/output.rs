//! Standard output, and the files that options name for writing.

use std::{
    fs::File,
    io::{self, BufWriter, ErrorKind, Write},
    path::Path,
};

use crate::failure::Failure;

/// Writes to standard output. A reader that has seen enough is no failure.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

/// Creates an output file now, so that a bad path costs no computation.
pub fn create(path: &Path) -> Result<File, Failure> {
    if path == Path::new("-") {
        return Err(Failure::BadInput(
            "standard output is for the result, so `-` names no file to write".into(),
        ));
    }
    File::create(path).map_err(|error| Failure::BadInput(format!("cannot write {}: {error}", path.display())))
}

/// Refuses an output file that is one of the inputs, as in `weyl gb a.weyl --report a.weyl`.
pub fn spare_inputs(output: &Path, inputs: &[&str]) -> Result<(), Failure> {
    let Ok(output) = output.canonicalize() else { return Ok(()) };
    match inputs.iter().find(|input| Path::new(input).canonicalize().is_ok_and(|input| input == output)) {
        Some(input) => Err(Failure::BadInput(format!("{input} is an input, and would be overwritten"))),
        None => Ok(()),
    }
}
