//! `weyl cyclic` and `weyl stafford`.

use weyl_coordinator::Job;
use weyl_engine::Rationals;
use weyl_syntax::{Problem, write_poly};

use super::problem::{File, graded, ideal_of, module_of, rational};
use crate::{
    answer::{Answer, Datum},
    failure::Failure,
    inputs::Inputs,
};

impl File {
    pub async fn cyclic(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        let problem = graded(rational(inputs, &self.file, "a cyclic generator")?);
        let (generator, generators) = weyl_dmodules::cyclic_generator(job, &module_of(&problem)?).await?;
        let generator: Vec<_> =
            generator.iter().map(|entry| write_poly(entry, Rationals, &problem.names)).collect();
        let mut answer = Answer::default();
        answer.remark(format!("cyclic generator: [{}]", generator.join(", ")));
        answer.bind("generator", Datum::Vector(generator.clone())).key("generator", generator);
        answer.basis("its annihilator", Problem { generators, shape: None, ..problem });
        Ok(answer)
    }

    pub async fn stafford(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        let problem = graded(rational(inputs, &self.file, "Stafford's theorem")?);
        let generators = weyl_dmodules::two_generators(job, &ideal_of(&problem)?).await?;
        let mut answer = Answer::default();
        answer.generators("generators of the same ideal", "generators", Problem { generators, ..problem });
        Ok(answer)
    }
}
