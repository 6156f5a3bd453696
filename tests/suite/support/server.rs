//! A `weyl serve` of the test's own.

use weyl_client::{Client, JobId, State, Submission};

use super::{binary::*, problems::*, scratch::Scratch};

/// Dropping it ends the server.
pub struct Server {
    pub process: Running,
    pub socket: String,
    pub client: Client,
}

pub fn cusp() -> Submission {
    Submission::new(["bfunction", "x^2 + y^3"])
}

pub fn hard_job() -> Submission {
    Submission::new(["bfunction", HARD])
}

/// Its rounds soon grow very long.
pub fn endless_job(options: &[&str]) -> Submission {
    Submission::new(["gb", "endless.weyl"].iter().chain(options).copied())
        .with_file("endless.weyl", endless())
}

impl Server {
    /// A server of one thread, with its socket and its state in `home`.
    pub fn start(home: &Scratch, options: &[&str]) -> Self {
        Self::start_as(weyl(&["serve"]).args(options), home)
    }

    pub fn start_as(serve: Invocation, home: &Scratch) -> Self {
        let socket = home.path("socket");
        let mut process =
            serve.args(&["--threads", "1", "--socket", &socket, "--state", home.root()]).start();
        process.wait_for("serving on");
        Self { process, client: Client::new(&socket), socket }
    }

    /// A command with `--server`.
    pub fn command(&self, args: &[&str]) -> Invocation {
        weyl(args).args(&["--server", &self.socket])
    }

    pub fn states(&self) -> Vec<State> {
        self.client.list().unwrap().iter().map(|job| job.state).collect()
    }

    /// Waits until the job has a basis under way.
    pub fn wait_for_progress(&mut self, id: JobId) {
        self.process.wait_until(|_| {
            let job = self.client.list().unwrap().into_iter().find(|job| job.id == id);
            job.is_some_and(|job| job.progress.contains("basis") && !job.progress.contains("basis 0"))
        });
    }

    #[track_caller]
    pub fn assert_answers(&self) {
        let outcome = self.client.wait(self.client.submit(cusp()).unwrap()).unwrap();
        assert_eq!(
            outcome.into_answer().unwrap()["roots"],
            serde_json::json!({"-5/6": 1, "-1": 1, "-7/6": 1})
        );
    }
}
