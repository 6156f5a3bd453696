//! The files and the ready-made problems that a command names.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs::File,
    io::{self, Read},
};

use weyl_coordinator::{Coordinator, Job, Options};
use weyl_syntax::{AnyProblem, MAX_FILE_BYTES, Source};

use crate::{
    catalog::{self, Example},
    failure::Failure,
    launch,
};

#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// The text of each file, by the name that the command gives it.
    files: BTreeMap<String, String>,
    /// Ready-made problems, once they have been built.
    examples: BTreeMap<String, Example>,
}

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
    result.map_err(|error| {
        let hint =
            if catalog::has(name) { format!("; the ready-made problem is @{name}") } else { String::new() };
        Failure::BadInput(format!("cannot read {}: {error}{hint}", shown(name)))
    })?;
    Ok(Source::decode(shown(name), &bytes)?.text().into())
}

impl Inputs {
    fn of_files(names: &[&str], text: impl Fn(&str) -> Result<String, Failure>) -> Result<Self, Failure> {
        let names: BTreeSet<_> = names.iter().filter(|name| !catalog::is_name(name)).collect();
        let files = names.into_iter().map(|name| Ok((name.to_string(), text(name)?)));
        Ok(Self { files: files.collect::<Result<_, Failure>>()?, examples: BTreeMap::new() })
    }

    /// Reads the files. Ready-made problems are left to the job, under whose limits they are built.
    pub fn read(names: &[&str]) -> Result<Self, Failure> {
        Self::of_files(names, read_text)
    }

    /// The files that a client has sent.
    pub fn supplied(names: &[&str], files: &BTreeMap<String, String>) -> Result<Self, Failure> {
        Self::of_files(names, |name| {
            let text = files.get(name).ok_or_else(|| missing(name))?;
            Ok(Source::decode(shown(name), text.as_bytes())?.text().into())
        })
    }

    /// Builds the ready-made problems among `names`.
    pub async fn with_examples(mut self, names: &[&str], job: &Job) -> Result<Self, Failure> {
        for name in names.iter().filter(|name| catalog::is_name(name)) {
            self.examples.insert(name.to_string(), catalog::build(name, job).await?);
        }
        Ok(self)
    }

    /// The same outside any job, on a thread of its own.
    pub fn with_examples_now(self, names: &[&str]) -> Result<Self, Failure> {
        let coordinator = Coordinator::new(launch::one_thread()?);
        let job = coordinator.job(Options { certify: true, ..Options::default() }, &[]);
        coordinator.run(async { Ok(self.with_examples(names, &job).await) }, || Ok(()))?
    }

    fn file(&self, name: &str) -> Result<Source, Failure> {
        Ok(Source::new(shown(name), self.text(name).ok_or_else(|| missing(name))?))
    }

    /// The polynomial that `-` or `@NAME` stands for.
    pub fn polynomial(&self, name: &str) -> Result<Source, Failure> {
        match self.examples.get(name) {
            Some(Example::Polynomial(text)) => Ok(Source::new(name, text)),
            Some(Example::Problem(_)) => {
                Err(Failure::BadInput(format!("{name} is an ideal, but this command takes a polynomial")))
            }
            None => self.file(name),
        }
    }

    pub fn problem(&self, name: &str) -> Result<AnyProblem, Failure> {
        let source = match self.examples.get(name) {
            Some(Example::Problem(text)) => Source::new(name, text),
            Some(Example::Polynomial(_)) => {
                return Err(Failure::BadInput(format!(
                    "{name} is a polynomial, but this command takes an ideal, such as @bm:{}",
                    &name[1..]
                )));
            }
            None => self.file(name)?,
        };
        Ok(weyl_syntax::read_problem(&source)?)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.files.get(name).map(String::as_str)
    }

    pub fn into_texts(self) -> BTreeMap<String, String> {
        self.files
    }
}

fn missing(name: &str) -> Failure {
    Failure::BadInput(format!("the file {name} was not supplied"))
}
