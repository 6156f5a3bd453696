//! One job: a command with its options and its files.

use std::{collections::BTreeMap, iter};

use clap::{ArgMatches, CommandFactory, parser::ValueSource};
use weyl_client::Submission;

use crate::{
    args::{Action, Cli, Settings},
    commands::Command,
    failure::Failure,
    inputs::Inputs,
};

#[derive(Clone)]
pub struct Question {
    pub command: Command,
    pub settings: Settings,
    pub inputs: Inputs,
    /// The same for the same mathematics, whatever the workers, the limits and the names of the files.
    /// Checkpoints and batch results are filed under it, so it must never change.
    pub identity: [u8; 32],
}

impl Question {
    pub fn new(command: Command, settings: Settings, inputs: Inputs, matches: &ArgMatches) -> Self {
        let mut hasher = blake3::Hasher::new();
        let mut add = |word: &str| {
            hasher.update(&(word.len() as u64).to_le_bytes()).update(word.as_bytes());
        };
        if let Some((name, given)) = matches.subcommand() {
            add(name);
            let definition = Cli::command();
            let own =
                definition.find_subcommand(name).into_iter().flat_map(|command| command.get_arguments());
            let own =
                own.filter(|arg| given.value_source(arg.get_id().as_str()) == Some(ValueSource::CommandLine));
            // By their public names; the positional ones have none, and keep their order.
            let mut values = BTreeMap::<_, Vec<_>>::new();
            for arg in own {
                values
                    .entry(arg.get_long().unwrap_or(""))
                    .or_default()
                    .extend(given.get_raw(arg.get_id().as_str()).into_iter().flatten());
            }
            for (option, values) in values {
                add(&format!("--{option}"));
                values
                    .iter()
                    .map(|value| value.to_string_lossy())
                    .for_each(|value| add(inputs.text(&value).unwrap_or(&value)));
            }
        }
        Self { command, settings, inputs, identity: hasher.finalize().into() }
    }

    /// A job from the words after `weyl`. `inputs` is asked for the files that they name.
    pub fn parse(
        words: &[String],
        inputs: impl FnOnce(&Command) -> Result<Inputs, Failure>,
    ) -> Result<Self, Failure> {
        let (cli, matches) = Cli::from_words(iter::once("weyl").chain(words.iter().map(String::as_str)))?;
        let Action::Compute(command) = cli.action else {
            return Err(Failure::BadInput(
                "a job must be a command that computes, such as gb or bfunction".into(),
            ));
        };
        if cli.process.checkpoint.is_some()
            || cli.process.output.is_some()
            || cli.process.outputs().next().is_some()
        {
            return Err(Failure::BadInput(
                "--checkpoint, --output, --stats and --report belong to the batch or the server, not to one job".into(),
            ));
        }
        let inputs = inputs(&command)?;
        Ok(Self::new(command, cli.settings, inputs, &matches))
    }

    pub fn submitted(submission: &Submission) -> Result<Self, Failure> {
        Self::parse(&submission.args, |command| Inputs::supplied(&command.files(), &submission.files))
    }
}
