//! One job, computed by this process and its workers.

use crate::terminal;

use weyl_commands::{Failure, Inputs, Question, Settings};
use weyl_service::{Place, with_examples};
use weyl_watch::{Film, Subject};

use crate::{context::Context, output, terminal::ProgressLine, watchdog::Watchdog};

const ONLY_JOB: u64 = 0;

pub fn compute(question: Question, mut context: Context) -> Result<(), Failure> {
    let (&Settings { memory_limit, format, .. }, process) = (&question.settings, context.process);
    let filmed = question.command.plain_basis_of().filter(|_| process.report.is_some());
    let filmed = filmed.map(|file| (file.to_owned(), question.inputs.clone()));
    let strategy = question.settings.options().strategy;
    let mut session = context.start()?;
    // A run that saves is left to end by itself, so that the last save is not lost.
    let watch = || Watchdog::start(&question.settings, context.launcher.signals.clone());
    let watchdog = process.checkpoint.is_none().then(watch).transpose()?;
    let (scheduler, mut line) = (&session.scheduler, ProgressLine::new());
    // A warning is of most use before the wait.
    let (warnings, mut shown) = (question.inputs.warnings.clone(), 0);
    let mut show_warnings = || {
        warnings.list()[shown..].iter().for_each(|warning| {
            terminal::warn(warning);
            shown += 1;
        })
    };
    let work = scheduler.execute(ONLY_JOB, question, process.checkpoint.clone().map(Place::Named));
    let answer = scheduler.run(work, || {
        scheduler.enforce_memory(ONLY_JOB, memory_limit);
        watchdog.iter().for_each(Watchdog::feed);
        show_warnings();
        line.show(|| scheduler.progress(ONLY_JOB));
        Ok(())
    });
    show_warnings();
    let film = |(file, inputs): (String, Inputs)| {
        Film::of(&with_examples(inputs, &[&file])?.problem(&file)?, strategy)
    };
    session.finish(&answer, |answer| Subject::of(answer, filmed.map(film)));
    drop((line, watchdog));
    let answer = answer?;
    output::print(|out| answer.write(format, out)).and(answer.completeness())
}
