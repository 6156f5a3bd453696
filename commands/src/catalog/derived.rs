//! The ideals that the algorithms for b-functions derive from a polynomial.

use weyl_engine::Rationals;
use weyl_syntax::{Source, fresh, write_poly};

use super::text::file;
use crate::failure::Failure;

pub struct Polynomial {
    text: String,
    variables: Vec<String>,
}

impl Polynomial {
    pub fn read(text: &str) -> Result<Self, Failure> {
        let problem = weyl_syntax::read_arguments(&[Source::new("<argument>", text)], None)?;
        if problem.names.is_empty() {
            return Err(Failure::BadInput(format!("the polynomial {text} has no variable")));
        }
        Ok(Self {
            text: write_poly(&problem.generators[0], Rationals, &problem.names),
            variables: problem.names,
        })
    }

    /// The variables `first`, then each of `paired` and the polynomial's, then their derivatives.
    fn names(&self, first: &[&String], paired: &[&String]) -> Vec<String> {
        let paired = || paired.iter().copied().chain(&self.variables);
        first.iter().copied().chain(paired()).cloned().chain(paired().map(|x| format!("D{x}"))).collect()
    }

    /// `Dx + factor·∂f/∂x` for each x. The derivative is the commutator of Dx and f.
    fn lifted_derivatives(&self, factor: String) -> impl Iterator<Item = String> {
        let f = &self.text;
        self.variables.iter().map(move |x| format!("D{x} + {factor}*(D{x}*({f}) - ({f})*D{x})"))
    }

    pub fn briancon_maisonobe(&self) -> String {
        let (t, s, f) = (fresh::name(&self.variables, "t"), fresh::name(&self.variables, "s"), &self.text);
        let blocks = format!("(dp(1), dp(1), dp({}))", 2 * self.variables.len());
        file(
            &format!("The Briançon-Maisonobe ideal of {f}"),
            &self.names(&[&t, &s], &[]),
            &format!("relations: weyl, [{s}, {t}] = {t}\norder: {blocks}\n"),
            [format!("{s} + {t}*({f})")].into_iter().chain(self.lifted_derivatives(t)),
        )
    }

    pub fn malgrange(&self) -> String {
        let (t, f) = (fresh::name(&self.variables, "t"), &self.text);
        file(
            &format!("The Malgrange ideal of {f}"),
            &self.names(&[], &[&t]),
            "relations: weyl\n",
            [format!("{t} - ({f})")].into_iter().chain(self.lifted_derivatives(format!("D{t}"))),
        )
    }

    pub fn oaku_takayama(&self) -> String {
        let ([u, v, t], f) = (["u", "v", "t"].map(|letter| fresh::name(&self.variables, letter)), &self.text);
        let derivatives = self.lifted_derivatives(format!("{u}*D{t}"));
        file(
            &format!("The Oaku-Takayama ideal of {f}"),
            &self.names(&[&u, &v], &[&t]),
            "relations: weyl\norder: (a(1,1), dp)\n",
            [format!("{t} - {u}*({f})")].into_iter().chain(derivatives).chain([format!("{u}*{v} - 1")]),
        )
    }
}
