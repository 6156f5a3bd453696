//! Buchberger's algorithm with the user picking each pair and each reducer.

use weyl_commands::{Failure, ideal_of};
use weyl_engine::{Control, Field, Strategy};
use weyl_syntax::{AnyProblem, Problem, over_its_field, write_problem};

use crate::{
    stepper::{PRODUCT_BUDGET, Stepper},
    words::{Words, element_name, pair_name},
};

const HELP: &str = "\
  NUMBER  take this pair, or reduce by this basis element
  Enter   take the first choice
  r       finish this reduction, or do the whole next one
  b       go back one step
  l       list the basis and the whole queue
  a       finish the basis without asking
  q       quit";
const SHOWN_PAIRS: usize = 12;

/// Where the dialogue ended.
pub struct Reached {
    /// A problem with the same ideal, which has the basis so far among its generators.
    pub problem: String,
    /// Whether those are a Gröbner basis already.
    pub is_complete: bool,
}

/// The user's end of a dialogue.
pub trait Console {
    /// Shows a line.
    fn say(&self, line: &str);

    /// The next choice; `None` if there are no more.
    fn ask(&self, prompt: &str) -> Option<String>;
}

macro_rules! say {
    ($console:expr, $($format:tt)*) => { $console.say(&format!($($format)*)) };
}

/// Goes through the problem until the queue is empty, or the user leaves the rest to the workers.
pub fn converse(
    problem: AnyProblem,
    strategy: Option<Strategy>,
    console: &dyn Console,
) -> Result<Reached, Failure> {
    over_its_field!(problem, problem => hold(problem, strategy, console))
}

fn hold<F: Field>(
    problem: Problem<F>,
    strategy: Option<Strategy>,
    console: &dyn Console,
) -> Result<Reached, Failure> {
    let ideal = ideal_of(&problem)?;
    let mut dialogue = Dialogue { now: Stepper::new(&ideal, strategy), words: Words(&problem), console };
    let mut history = Vec::new();
    for (i, generator) in (1..).zip(&ideal.generators) {
        say!(console, "f{i} = {}", dialogue.words.poly(generator));
    }
    say!(console, "Type a number or Enter to choose, and ? for help.");
    while !dialogue.now.is_done() {
        let before = dialogue.now.clone();
        let Some(choice) = console.ask(dialogue.show_choices()) else {
            say!(console, "\nThe choices have ended before the basis. `a` would have finished it.");
            return Err(Failure::Interrupted);
        };
        let moved = match choice.as_str() {
            "q" | "quit" => return Err(Failure::Interrupted),
            "a" => break,
            "b" => {
                history
                    .pop()
                    .map_or_else(|| say!(console, "This is the start."), |earlier| dialogue.now = earlier);
                continue;
            }
            "l" => {
                dialogue.list();
                continue;
            }
            "?" | "h" | "help" => {
                say!(console, "  {HELP}");
                continue;
            }
            "r" => dialogue.finish_reduction(),
            choice => dialogue.choose(choice),
        };
        match moved {
            Ok(()) => history.push(before),
            Err(why) => {
                dialogue.now = before;
                say!(console, "{why}");
            }
        }
    }
    let (generators, is_complete) = (dialogue.now.generators(), dialogue.now.is_done());
    if is_complete {
        say!(console, "\nThe queue is empty, so these elements are a Gröbner basis. Reduced, it is:");
    }
    Ok(Reached { problem: write_problem(&Problem { generators, ..problem.clone() }), is_complete })
}

struct Dialogue<'a, F: Field> {
    now: Stepper<'a, F>,
    words: Words<'a, F>,
    console: &'a dyn Console,
}

impl<F: Field> Dialogue<'_, F> {
    /// Shows what can be chosen, and gives the prompt.
    fn show_choices(&self) -> &'static str {
        say!(self.console, "");
        let Some((reduction, (term, reducers))) = self.now.reduction.as_ref().zip(self.now.reducers()) else {
            self.show_queue(SHOWN_PAIRS);
            return "pair";
        };
        say!(self.console, "Left to reduce: {}", self.words.poly(&reduction.poly));
        say!(
            self.console,
            "The term with {} can be reduced by",
            self.words.monomial(&reduction.poly.monomials()[term])
        );
        reducers.into_iter().for_each(|element| self.show_element(element));
        "reducer"
    }

    fn show_element(&self, element: usize) {
        say!(
            self.console,
            "{:>4}  {} = {}",
            element + 1,
            element_name(element),
            self.words.poly(&self.now.basis[element])
        );
    }

    fn show_queue(&self, most: usize) {
        say!(self.console, "The queue:");
        for (number, pair) in (1..).zip(self.now.pairs().take(most)) {
            let (name, lcm) = (pair_name(pair.origin), self.words.monomial(&pair.lcm));
            say!(self.console, "{number:>4}  {name:<12} degree {:<3} at {lcm}", pair.degree);
        }
        if let Some(more) = self.now.pairs().len().checked_sub(most).filter(|more| *more > 0) {
            say!(self.console, "      and {more} more");
        }
    }

    fn list(&self) {
        say!(self.console, "The basis:");
        (0..self.now.basis.len()).for_each(|element| self.show_element(element));
        // A short queue is shown with the next prompt anyway.
        if self.now.reduction.is_some() || self.now.pairs().len() > SHOWN_PAIRS {
            self.show_queue(usize::MAX);
        }
    }

    /// Takes a pair or a reducer by its number, or the first one for an empty choice.
    fn choose(&mut self, choice: &str) -> Result<(), String> {
        let wrong = || format!("`{choice}` is none of the choices. Type ? for help.");
        let too_large = |_| "That product is too large to show. Type `a` to finish.".to_owned();
        let index = |text: &str| text.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let control = Control::with_budget(PRODUCT_BUDGET);
        if let Some((term, reducers)) = self.now.reducers() {
            let chosen =
                if choice.is_empty() { Some(reducers[0]) } else { index(choice.trim_start_matches('g')) };
            let element = chosen.filter(|element| reducers.contains(element)).ok_or_else(wrong)?;
            if let Some(multiple) = self.now.reduce(term, element, &control).map_err(too_large)? {
                say!(self.console, "Subtract {}", self.words.multiple(&multiple));
            }
        } else {
            let chosen = if choice.is_empty() { Some(0) } else { index(choice) };
            let pair = chosen.and_then(|place| self.now.pairs().nth(place)).ok_or_else(wrong)?.clone();
            let name = pair_name(pair.origin);
            match self.now.select(pair, &control).map_err(too_large)? {
                Some(halves) => say!(self.console, "Take {name} = {}", self.words.s_polynomial(&halves)),
                None => say!(self.console, "Take {name}"),
            }
        }
        if self.now.reducers().is_none() {
            self.commit();
        }
        Ok(())
    }

    fn commit(&mut self) {
        if self.now.commit() {
            say!(self.console, "No term can be reduced. Made monic, it joins the basis:");
            self.show_element(self.now.basis.len() - 1);
        } else {
            say!(self.console, "Nothing is left, so this pair adds nothing.");
        }
    }

    fn finish_reduction(&mut self) -> Result<(), String> {
        self.choose("")?;
        while self.now.reduction.is_some() {
            self.choose("")?;
        }
        Ok(())
    }
}
