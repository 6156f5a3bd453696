//! The files that a command names, read before it starts.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs::File,
    io::{self, Read},
    path::Path,
};

use weyl_syntax::{AnyProblem, MAX_FILE_BYTES, Source};

use crate::failure::Failure;

/// The text of each file, by the name that the command gives it.
#[derive(Clone, Debug, Default)]
pub struct Inputs(BTreeMap<String, String>);

fn shown(name: &str) -> &str {
    if name == "-" { "<stdin>" } else { name }
}

/// The decoded text of a file, or of standard input for `-`.
pub fn read_text(name: &str) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    let mut read = |reader: &mut dyn Read| reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let result = if name == "-" {
        read(&mut io::stdin())
    } else {
        File::open(name).and_then(|mut file| read(&mut file))
    };
    result.map_err(|error| Failure::BadInput(format!("cannot read {}: {error}", shown(name))))?;
    Ok(Source::decode(shown(name), &bytes)?.text().into())
}

/// Creates an output file now, so that a bad path costs no computation.
pub fn create(path: &Path) -> Result<File, Failure> {
    File::create(path).map_err(|error| Failure::BadInput(format!("cannot write {}: {error}", path.display())))
}

impl Inputs {
    pub fn read<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<Self, Failure> {
        let names: BTreeSet<_> = names.into_iter().collect();
        names.into_iter().map(|name| Ok((name.into(), read_text(name)?))).collect::<Result<_, _>>().map(Self)
    }

    pub fn source(&self, name: &str) -> Result<Source, Failure> {
        let text = self.text(name).ok_or_else(|| missing(name))?;
        Ok(Source::new(shown(name), text))
    }

    pub fn problem(&self, name: &str) -> Result<AnyProblem, Failure> {
        Ok(weyl_syntax::read_problem(&self.source(name)?)?)
    }

    /// The files that a client has sent.
    pub fn supplied(names: Vec<&str>, files: &BTreeMap<String, String>) -> Result<Self, Failure> {
        let text = |name: &str| match files.get(name) {
            Some(text) => Ok((name.into(), Source::decode(shown(name), text.as_bytes())?.text().into())),
            None => Err(missing(name)),
        };
        names.into_iter().map(text).collect::<Result<_, _>>().map(Self)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub fn into_texts(self) -> BTreeMap<String, String> {
        self.0
    }
}

fn missing(name: &str) -> Failure {
    Failure::BadInput(format!("the file {name} was not supplied"))
}
