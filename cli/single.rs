//! One job, computed by this process and its workers.

use crate::{
    args::{Process, Settings},
    failure::Failure,
    inputs::Inputs,
    launch::Launcher,
    progress::ProgressLine,
    question::Question,
    report::Subject,
    saver::Place,
    scheduler::Scheduler,
    steps::Step,
    watchdog::Watchdog,
};

const ONLY_JOB: u64 = 0;

pub fn compute(question: Question, launcher: &mut Launcher, process: &Process) -> Result<(), Failure> {
    let Settings { memory_limit, format, .. } = question.settings;
    let reported = process.report.as_ref().map(|_| question.clone());
    let scheduler = Scheduler::start(launcher, process, memory_limit)?;
    // A run that saves is left to end by itself, so that the last save is not lost.
    let watch = || Watchdog::start(&question.settings, launcher.signals.clone());
    let watchdog = process.checkpoint.is_none().then(watch).transpose()?;
    let work = scheduler.execute(ONLY_JOB, question, process.checkpoint.clone().map(Place::Named));
    let mut line = ProgressLine::new();
    let tick = || {
        scheduler.enforce_memory(ONLY_JOB, memory_limit);
        watchdog.iter().for_each(Watchdog::feed);
        line.show(|| scheduler.describe(ONLY_JOB));
        Ok(())
    };
    let subject = |answer: &_| reported.map(|question| Subject::of(question, answer)).unwrap_or_default();
    let answer = scheduler.run_about(work, tick, subject);
    drop((line, watchdog));
    answer?.print(format)
}

/// Holds the dialogue, then leaves the rest of the basis and its reduction to the workers.
pub fn step(
    step: &Step,
    launcher: &mut Launcher,
    settings: Settings,
    process: &Process,
) -> Result<(), Failure> {
    if step.file == "-" {
        return Err(Failure::BadInput(
            "step reads its choices from standard input, and so needs a file".into(),
        ));
    }
    let reached = step.converse(
        &Inputs::read(&[&step.file])?.with_examples_now(&[&step.file])?,
        settings.options().strategy,
    )?;
    let files = [("-".to_owned(), reached.problem)].into();
    let mut question =
        Question::parse(&["gb".into(), "-".into()], |gb| Inputs::supplied(&gb.files(), &files))?;
    question.settings = settings;
    // The dialogue was exact, and its result should stay so.
    question.settings.certify |= reached.is_complete;
    compute(question, launcher, process)
}
