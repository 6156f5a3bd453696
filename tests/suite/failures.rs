//! A worker or a link that fails ends the job with an error.

use std::time::Duration;

use weyl_coordinator::{Coordinator, Error};
use weyl_protocol::{ChannelLink, Fault, Link, LinkError, Reply, Request, Traffic};

use crate::support::{jobs::*, problems::*};

#[derive(Clone, Copy, Debug)]
enum Mishap {
    Lost,
    CannotSend,
    CannotReceive,
}

/// Works until `replies` have passed.
struct Failing {
    inner: ChannelLink,
    replies: usize,
    mishap: Mishap,
}

impl Link for Failing {
    fn threads(&self) -> Vec<usize> {
        self.inner.threads()
    }

    fn send(&mut self, worker: usize, request: Request) -> Result<(), LinkError> {
        match (self.replies, self.mishap) {
            (0, Mishap::CannotSend) => Err(LinkError::Disconnected),
            _ => self.inner.send(worker, request),
        }
    }

    fn receive(&mut self, timeout: Duration) -> Result<Option<(usize, Reply)>, LinkError> {
        match (self.replies, self.mishap) {
            (0, Mishap::Lost) => Ok(Some((1, Reply::Lost(Fault::Broken("it has gone".into()))))),
            (0, Mishap::CannotReceive) => Err(LinkError::Disconnected),
            _ => {
                let reply = self.inner.receive(timeout)?;
                self.replies = self.replies.saturating_sub(reply.iter().count());
                Ok(reply)
            }
        }
    }

    fn now(&self) -> Duration {
        self.inner.now()
    }

    fn traffic(&self) -> Vec<Traffic> {
        self.inner.traffic()
    }
}

#[test]
fn a_failure_at_any_stage_ends_the_job() {
    let ideal = rational(&bench("long-coefficients-qq"));
    for mishap in [Mishap::Lost, Mishap::CannotSend, Mishap::CannotReceive] {
        for (options, replies) in [F4, SUGAR, CERTIFY].into_iter().flat_map(|o| (0..5).map(move |n| (o, n))) {
            let on = Coordinator::new(Box::new(Failing { inner: link(2), replies, mishap }));
            let error = solve(&on, options, &ideal).err();
            let expected =
                if let Mishap::Lost = mishap { "worker 2: it has gone" } else { "a worker has gone" };
            assert_eq!(
                error,
                Some(Error::Broken(expected.into())),
                "{mishap:?} after {replies}, {options:?}"
            );
        }
    }
}

#[test]
fn workers_that_never_started_end_the_job() {
    let on = Coordinator::new(Box::new(ChannelLink::new(2, 1).0));
    assert!(matches!(solve(&on, F4, &modular(&bench("cyclic6"))), Err(Error::Broken(_))));
}

#[test]
fn a_stopped_job_frees_its_workers() {
    let on = coordinator(2);
    let endless = modular(&endless());
    let small = modular(&bench("lauricella-c3"));
    for options in [F4, SUGAR] {
        let (job, mut ticks) = (on.job(options, b""), 0..5);
        let watch = || ticks.next().map(drop).ok_or(Error::Interrupted);
        assert_eq!(on.run(weyl_ideals::reduced_basis(&job, &endless), watch), Err(Error::Interrupted));
        assert_eq!(basis(&on, options, &small), basis(&coordinator(1), F4, &small));
    }
}
