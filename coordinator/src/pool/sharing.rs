//! The fair choice of who gets the next slot, and of the workers in a team.

use std::cell::LazyCell;

use weyl_engine::tuning::{LONG_TASK, SMALL_JOB};
use weyl_protocol::TaskId;

use super::{
    Pool, Running,
    slot::{Claim, SPARE, Slot, Wish},
};

impl Pool {
    /// The workers that have no task.
    pub(super) fn idle_workers(&self) -> Vec<usize> {
        (0..self.workers()).filter(|worker| self.taken[*worker].get() == 0).collect()
    }

    /// How many more workers a team could have.
    pub fn recruits(&self) -> usize {
        self.borrowing
            .as_ref()
            .map_or_else(|| self.idle_workers().len(), |borrowing| borrowing.crowd.get().idle_workers)
    }

    /// The workers that fall to each F4 run.
    pub fn share(&self) -> usize {
        let others = self.borrowing.as_ref().map_or(0, |borrowing| borrowing.crowd.get().runs);
        self.workers() / (self.runs.get() + others).max(1)
    }

    /// Makes a team of whole workers, from the first slot's and idle ones, if it wishes for one and there can be one.
    fn recruit(&self, first: Slot) -> Vec<Slot> {
        let Wish::Team { least } = first.claim.wish else { return vec![first] };
        let (mut idle, claim, most) = (self.idle_workers(), first.claim.clone(), self.share().max(least));
        if most < 2 || idle.is_empty() || self.taken[first.worker].get() != 1 {
            return vec![first];
        }
        idle.sort_by_key(|worker| std::cmp::Reverse(claim.copies.borrow()[*worker]));
        idle.truncate(most - 1);
        idle.insert(0, first.worker);
        drop(first);
        let team = Some(self.fresh_id());
        let whole = |worker: usize| {
            let mut slot = Slot::new(&self.taken, claim.clone(), worker, self.threads[worker]);
            slot.team = team;
            slot
        };
        idle.into_iter().map(whole).collect()
    }

    fn team_members(&self) -> Vec<usize> {
        let running = self.running.borrow();
        running.values().filter(|task| task.slot.team.is_some()).map(|task| task.slot.worker).collect()
    }

    /// Makes every team give its workers back, so that they can be shared out anew.
    fn disband(&self) {
        let leads_a_team = |(task, running): (&TaskId, &Running)| running.leads_a_team.then_some(*task);
        let firsts: Vec<_> = self.running.borrow().iter().filter_map(leads_a_team).collect();
        firsts.into_iter().for_each(|task| self.ask_to_yield(task));
    }

    fn free(&self, worker: usize) -> usize {
        self.threads[worker].saturating_sub(self.taken[worker].get())
    }

    /// Hands out free slots. Returns whether any was.
    ///
    /// The job that holds the fewest goes first, then the one that has had the least work, and within
    /// a job the line that has. It gets the worker whose copy of its basis is the most complete.
    pub(super) fn share_out(&self) -> bool {
        let mut waiting = self.waiting.borrow_mut();
        waiting.retain(|(_, sender)| !sender.is_canceled());
        let (mut granted, in_teams) = (Vec::new(), LazyCell::new(|| self.team_members()));
        let precedence = |claim: &Claim| (claim.job.running.get(), claim.job.work.get(), claim.line.debt());
        while let Some(next) = (0..waiting.len()).min_by_key(|i| precedence(&waiting[*i].0)) {
            let Claim { copies, wish, .. } = waiting[next].0.clone();
            let room = |worker: usize| match wish == Wish::Place && !in_teams.contains(&worker) {
                true => (2 * self.threads[worker]).saturating_sub(self.taken[worker].get()),
                false => self.free(worker),
            };
            let free = (0..self.workers()).rev().filter(|worker| room(*worker) > 0);
            let Some(worker) = free.max_by_key(|worker| (room(*worker), copies.borrow()[*worker])) else {
                let claim = &waiting[next].0;
                self.disband();
                let is_starved =
                    granted.is_empty() && claim.job.running.get() == 0 && claim.job.work.get() < SMALL_JOB;
                let Some(worker) = is_starved.then(|| self.spare_thread()).flatten() else { break };
                let (claim, sender) = waiting.remove(next);
                let _ = sender.send(vec![Slot::new(&self.taken, claim, worker, SPARE)]);
                return true;
            };
            let (claim, sender) = waiting.remove(next);
            granted.push((Slot::new(&self.taken, claim, worker, 1), sender));
        }
        let any = !granted.is_empty();
        for (mut slot, sender) in granted {
            slot.threads += self.free(slot.worker) / self.taken[slot.worker].get().max(self.returning());
            // A slot that nobody takes is dropped, and so given back.
            let _ = sender.send(self.recruit(slot));
        }
        any
    }

    /// A worker whose spare thread is free, if no slot can be expected soon.
    fn spare_thread(&self) -> Option<usize> {
        let (running, now) = (self.running.borrow(), self.now());
        let long = running.values().filter(|task| task.slot.threads != SPARE && now - task.since > LONG_TASK);
        let is_free = |worker: &usize| {
            running.values().all(|task| task.slot.threads != SPARE || task.slot.worker != *worker)
        };
        (long.map(|task| task.slot.held).sum::<usize>() >= self.slots())
            .then(|| (0..self.workers()).find(is_free))
            .flatten()
    }
}
