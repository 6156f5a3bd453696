//! From the words of a command line to a question.

use std::{
    ffi::OsString,
    iter,
    sync::{Mutex, PoisonError},
};

use clap::{ArgMatches, Args, FromArgMatches, Subcommand};

use crate::{command::Command, failure::Failure, inputs::Inputs, question::Question, settings::Settings};

/// Definitions that are not in use, each with the address of its function. Building one takes as long as a small job.
static BUILT: Mutex<Vec<(usize, clap::Command)>> = Mutex::new(Vec::new());

/// The command line of a front end: the commands and the [`Settings`], with whatever it adds.
#[derive(Clone, Copy)]
pub struct Grammar {
    /// Its definition.
    pub definition: fn() -> clap::Command,
    /// Refuses those of its own options that one job among others cannot have, and warns of those without effect.
    pub admit: fn(&ArgMatches) -> Result<Vec<String>, Failure>,
}

/// Nothing is added.
impl Default for Grammar {
    fn default() -> Self {
        let definition = || Settings::augment_args(Command::augment_subcommands(clap::Command::new("weyl")));
        Self { definition, admit: |_| Ok(Vec::new()) }
    }
}

impl Grammar {
    /// Parses a whole command line, in which a polynomial or a number may begin with `-`.
    pub fn matches(
        &self,
        words: &mut dyn Iterator<Item = OsString>,
    ) -> Result<(ArgMatches, Settings), clap::Error> {
        // Every option but help and version is long, so any other word with one dash is a value.
        // The minus sign U+2212 hides it from clap, and every reader of values takes it for `-`.
        let shield = |word: OsString| match word.to_str().and_then(|word| word.strip_prefix('-')) {
            Some(rest) if !matches!(rest, "" | "h" | "V") && !rest.starts_with('-') => {
                format!("−{rest}").into()
            }
            _ => word,
        };
        let (name, built) =
            (self.definition as usize, || BUILT.lock().unwrap_or_else(PoisonError::into_inner));
        let known = built().pop_if(|(other, _)| *other == name);
        let mut definition = known.map_or_else(self.definition, |(_, definition)| definition);
        let matches = definition.try_get_matches_from_mut(words.map(shield))?;
        built().push((name, definition));
        let settings =
            Settings::from_matches(&matches).map_err(|error| error.format(&mut (self.definition)()))?;
        Ok((matches, settings))
    }

    /// The name of every command.
    pub fn commands(&self) -> Vec<String> {
        let definition = (self.definition)();
        let names = definition
            .get_subcommands()
            .flat_map(|command| iter::once(command.get_name()).chain(command.get_all_aliases()));
        names.map(String::from).collect()
    }

    /// A job from the words after `weyl`. `inputs` is asked for the files that they name.
    pub fn question(
        &self,
        words: &[String],
        inputs: &dyn Fn(&[&str]) -> Result<Inputs, Failure>,
    ) -> Result<Question, Failure> {
        let words = iter::once("weyl").chain(words.iter().map(String::as_str));
        let (matches, settings) = self.matches(&mut words.map(OsString::from))?;
        if !matches.subcommand_name().is_some_and(Command::has_subcommand) {
            return Err(Failure::BadInput(
                "a job must be a command that computes, such as gb or bfunction".into(),
            ));
        }
        let warnings = (self.admit)(&matches)?;
        let command = Command::from_arg_matches(&matches)?;
        let inputs = inputs(&command.files())?;
        warnings.into_iter().for_each(|warning| inputs.warnings.add(warning));
        Ok(Question::new(command, settings, inputs, &matches))
    }
}
