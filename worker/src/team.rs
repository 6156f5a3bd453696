//! Carries the notes of a task between the workers of its team.

use std::{sync::Arc, time::Duration};

use weyl_engine::{Control, Error, Meanwhile, Note, Peers, Result};
use weyl_protocol::{Post, Team, Wire, codec};

/// How often a member that waits for the others looks whether it has been stopped.
const PATIENCE: Duration = Duration::from_millis(20);

/// One worker's membership of a team. Dropping it leaves the team.
pub(crate) struct Member<'a> {
    pub team: &'a Team,
    pub post: &'a dyn Post,
    pub control: &'a Control,
}

impl Member<'_> {
    fn workers(&self, members: &[usize]) -> Vec<usize> {
        members.iter().map(|member| self.team.workers[*member]).collect()
    }
}

impl<F: Wire> Peers<F> for Member<'_> {
    fn send(&self, to: &[usize], note: &Note<F>) -> Result<()> {
        // Only its size can keep a note from being encoded.
        let frame = codec::encode(note).map_err(|_| Error::OutOfMemory)?;
        self.post.send(self.team.id, &self.workers(to), Arc::new(frame));
        Ok(())
    }

    fn receive(&self, from: &[usize], meanwhile: Meanwhile) -> Result<Vec<Note<F>>> {
        let workers = self.workers(from);
        loop {
            self.control.spend(0)?;
            if let Some(frames) = self.post.receive(self.team.id, &workers, PATIENCE, meanwhile) {
                return frames
                    .into_iter()
                    .map(|frame| codec::decode(&frame).map_err(|_| Error::OutOfStep))
                    .collect();
            }
        }
    }
}

impl Drop for Member<'_> {
    fn drop(&mut self) {
        self.post.leave(self.team.id);
    }
}
