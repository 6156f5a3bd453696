//! One job: a command with its options and its files.

use std::{collections::BTreeMap, sync::LazyLock};

use clap::{ArgMatches, Subcommand, parser::ValueSource};

use crate::{command::Command, inputs::Inputs, settings::Settings};

static COMMANDS: LazyLock<clap::Command> =
    LazyLock::new(|| Command::augment_subcommands(clap::Command::new("weyl")));

/// All that a job needs.
#[derive(Clone)]
pub struct Question {
    /// What to compute.
    pub command: Command,
    /// How.
    pub settings: Settings,
    /// The files that the command names.
    pub inputs: Inputs,
    /// The same for the same mathematics, whatever the workers, the limits and the names of the files.
    /// Checkpoints and batch results are filed under it, so it must never change.
    pub identity: [u8; 32],
}

impl Question {
    /// `matches` are those of the command line that gave the command.
    pub fn new(command: Command, settings: Settings, inputs: Inputs, matches: &ArgMatches) -> Self {
        let mut hasher = blake3::Hasher::new();
        let mut add = |word: &str| {
            hasher.update(&(word.len() as u64).to_le_bytes()).update(word.as_bytes());
        };
        if let Some((name, given)) = matches.subcommand() {
            add(name);
            let own = COMMANDS.find_subcommand(name).into_iter().flat_map(|command| command.get_arguments());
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

    /// Names the result: the same mathematics, with the same `--certify` and `--seed`. It must never change.
    pub fn key(&self) -> String {
        let (mut hasher, options) = (blake3::Hasher::new(), self.settings.options());
        hasher.update(&self.identity).update(&[options.certify.into()]);
        // Stored keys of the default seed have none.
        if options.seed != 0 {
            hasher.update(&options.seed.to_le_bytes());
        }
        hasher.finalize().to_hex()[..32].into()
    }
}
