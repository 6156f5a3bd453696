//! What the binary carries with it, so that an installed one needs no other file.

use std::io::{self, Write};

use clap::{Command, Subcommand, ValueEnum};
use clap_complete::Shell;
use clap_mangen::Man;
use serde_json::{Map, Value};
use weyl_commands::{Failure, catalog};

use crate::output;

const MAN_START: &str = r".SH SYNOPSIS
\fBweyl\fR \fICOMMAND\fR [\fIARGUMENTS\fR] [\fIOPTIONS\fR]
.SH DESCRIPTION
A command reads polynomials from its arguments or an ideal from a problem file, and prints its result on standard
output. In place of either, \fB\-\fR reads standard input, and \fB@\fR\fINAME\fR is a ready-made problem.
Every result says whether it is proved or probable. Under \fBmpirun\fR, rank 0 coordinates and the others work.
.SH PROBLEM FILES
The keys are \fBfield\fR (QQ or GF(p)), \fBvariables\fR, \fBparameters\fR, \fBrelations\fR, \fBorder\fR (as in Singular),
and \fBideal\fR or \fBmodule\fR. The relation \fBweyl\fR pairs each variable x with Dx.
.PP
.EX
";

const MAN_END: &str = r".SH EXIT STATUS
0 when done, 2 for bad input, 3 when a limit was reached, 130 when interrupted, and 1 for anything else.
.SH SEE ALSO
\fBmpirun\fR(1), \fBSingular\fR(1), \fBM2\fR(1). The full manual is the folder docs of the source,
which the Debian package has in /usr/share/doc/weyl.
";

#[derive(Clone, Debug, Subcommand)]
pub enum Manual {
    /// List the ready-made problems: @NAME stands for a file or a polynomial
    #[command(after_help = "Example: weyl examples")]
    Examples,
    /// Print the library that calls weyl from Singular, or the package for Macaulay2
    #[command(after_help = "Example: weyl library singular > weylgb.lib")]
    Library {
        /// Save singular as weylgb.lib, and macaulay2 as Weyl.m2
        #[arg(ignore_case = true)]
        system: System,
    },
    /// Print the completions for a shell
    #[command(
        after_help = "Example: weyl completions bash > ~/.local/share/bash-completion/completions/weyl"
    )]
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Print the man page
    #[command(after_help = "Example: weyl man | man -l -")]
    Man,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum System {
    Singular,
    #[value(alias = "m2")]
    Macaulay2,
}

impl Manual {
    pub fn print(&self, whole: Command, as_json: bool) -> Result<(), Failure> {
        output::print(|out| match self {
            Self::Examples if as_json => {
                let examples: Map<_, _> =
                    catalog::listing().map(|(name, text)| (name.into(), text.into())).collect();
                writeln!(out, "{}", Value::from(examples))
            }
            Self::Examples => {
                catalog::listing().try_for_each(|(name, text)| writeln!(out, "@{name:<17} {text}"))
            }
            Self::Completions { shell } => {
                // The generator panics if it cannot write.
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut with_example_names(whole), "weyl", &mut script);
                out.write_all(&script)
            }
            Self::Library { system: System::Singular } => {
                out.write_all(include_bytes!("../../integrations/weylgb.lib"))
            }
            Self::Library { system: System::Macaulay2 } => {
                out.write_all(include_bytes!("../../integrations/Weyl.m2"))
            }
            Self::Man => write_man_page(whole, out),
        })
    }
}

fn with_example_names(whole: Command) -> Command {
    let names = catalog::listing().map(|(name, _)| name.split_inclusive(':').next().unwrap_or(name));
    whole.mut_subcommand("example", |example| {
        example.mut_arg("name", |name| name.value_parser(names.collect::<Vec<_>>()))
    })
}

/// One page, with a part for each command.
fn write_man_page(whole: Command, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Vec::new();
    let man = Man::new(whole.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    page.extend([MAN_START, include_str!("../../examples/cusp.weyl"), ".EE\n"].concat().bytes());
    man.render_options_section(&mut page)?;
    page.extend(b".SH COMMANDS\n");
    for command in whole.get_subcommands() {
        writeln!(page, ".SS {}", command.get_name())?;
        page.extend(describe(command)?.bytes());
    }
    page.extend(MAN_END.bytes());
    // Not every formatter reads UTF-8.
    let escape = |c: char| if c.is_ascii() { c.to_string() } else { format!("\\[u{:04X}]", u32::from(c)) };
    out.write_all(String::from_utf8_lossy(&page).chars().map(escape).collect::<String>().as_bytes())
}

/// The sections of a command's own page, as paragraphs.
fn describe(command: &Command) -> io::Result<String> {
    let mut bare = command.clone().bin_name(format!("weyl {}", command.get_name())).disable_help_flag(true);
    let usage = bare.render_usage().to_string().replace('-', "\\-");
    let (man, mut sections) = (Man::new(bare), Vec::new());
    man.render_description_section(&mut sections)?;
    writeln!(sections, ".PP\n{usage}")?;
    man.render_options_section(&mut sections)?;
    man.render_extra_section(&mut sections)?;
    let sections = String::from_utf8_lossy(&sections);
    Ok(sections.lines().flat_map(|line| [if line.starts_with(".SH") { ".PP" } else { line }, "\n"]).collect())
}
