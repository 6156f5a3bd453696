//! `weyl integrate`.

use clap::Args;
use weyl_coordinator::Job;
use weyl_dmodules::Functor;

use super::restrict::Common;
use crate::{answer::Answer, compute::Compute, failure::Failure, inputs::Inputs};

/// The integral over some variables
#[derive(Clone, Debug, Args)]
#[command(after_help = "Example: weyl integrate @exponential --over t")]
pub struct Integrate {
    /// The variables of integration
    #[arg(long, value_name = "x,y,..")]
    over: String,
    #[command(flatten)]
    common: Common,
}

impl Compute for Integrate {
    fn files(&self) -> Vec<&str> {
        vec![&self.common.file]
    }

    async fn answer(&self, inputs: &Inputs, job: &Job) -> Result<Answer, Failure> {
        self.common.answer(Functor::Integration, ["integration", "--over", &self.over], inputs, job).await
    }
}
