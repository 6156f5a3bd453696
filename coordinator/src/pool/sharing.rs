//! The fair choice of who gets the next slot, and of the workers in a team.

use std::cell::LazyCell;

use weyl_engine::tuning::{LONG_TASK, SMALL_JOB};
use weyl_protocol::TaskId;

use super::{
    Pool, Running,
    slot::{Claim, SPARE, Slot},
};

impl Pool {
    /// The workers that have no task.
    pub fn idle_workers(&self) -> Vec<usize> {
        (0..self.workers()).filter(|worker| self.taken[*worker].get() == 0).collect()
    }

    /// Makes a team of at most `most` whole workers, from the first slot's and idle ones, if there can be one.
    pub fn recruit(&self, mut first: Slot, most: usize) -> Vec<Slot> {
        let (mut idle, claim) = (self.idle_workers(), first.claim.clone());
        if most < 2 || idle.is_empty() || first.held != 1 || self.taken[first.worker].get() != 1 {
            return vec![first];
        }
        idle.sort_by_key(|worker| std::cmp::Reverse(claim.copies.borrow()[*worker]));
        idle.truncate(most - 1);
        let whole = |worker: usize| {
            self.taken[worker].set(self.threads[worker]);
            self.threads[worker]
        };
        first.held = whole(first.worker);
        (first.threads, first.is_in_team) = (first.held, true);
        claim.job.running.update(|running| running + idle.len());
        let recruit = |worker| {
            let held = whole(worker);
            Slot {
                worker,
                threads: held,
                held,
                is_in_team: true,
                claim: claim.clone(),
                taken: self.taken.clone(),
            }
        };
        [first].into_iter().chain(idle.into_iter().map(recruit)).collect()
    }

    fn team_members(&self) -> Vec<usize> {
        self.running
            .borrow()
            .values()
            .filter(|task| task.slot.is_in_team)
            .map(|task| task.slot.worker)
            .collect()
    }

    /// Makes every team give its workers back, so that they can be shared out anew.
    fn disband(&self) {
        let leads_a_team = |(task, running): (&TaskId, &Running)| running.listener.is_some().then_some(*task);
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
    pub fn grant(&self) -> bool {
        let mut waiting = self.waiting.borrow_mut();
        waiting.retain(|(_, sender)| !sender.is_canceled());
        let (mut granted, in_teams) = (Vec::new(), LazyCell::new(|| self.team_members()));
        let precedence = |claim: &Claim| (claim.job.running.get(), claim.job.work.get(), claim.line.debt());
        while let Some(next) = (0..waiting.len()).min_by_key(|i| precedence(&waiting[*i].0)) {
            let Claim { copies, may_queue, .. } = waiting[next].0.clone();
            let room = |worker: usize| match may_queue && !in_teams.contains(&worker) {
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
                claim.job.running.set(1);
                let _ = sender.send(Slot {
                    worker,
                    threads: SPARE,
                    held: 0,
                    is_in_team: false,
                    claim,
                    taken: self.taken.clone(),
                });
                return true;
            };
            let (claim, sender) = waiting.remove(next);
            self.taken[worker].update(|taken| taken + 1);
            claim.job.running.update(|running| running + 1);
            granted.push((
                Slot { worker, threads: 1, held: 1, is_in_team: false, claim, taken: self.taken.clone() },
                sender,
            ));
        }
        let any = !granted.is_empty();
        for (mut slot, sender) in granted {
            slot.threads += self.free(slot.worker) / self.taken[slot.worker].get();
            // A slot that nobody takes is dropped, and so given back.
            let _ = sender.send(slot);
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
