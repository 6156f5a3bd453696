//! Deals independent jobs out to groups of a crew: many members for a long job, and one for a short one.

use std::{
    cmp::Reverse,
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use super::{Cargo, Crew};
use crate::{
    Error, Field, Result,
    tuning::{DOMINANT, HEAVY},
};

/// Members that do some jobs together.
#[derive(Debug, PartialEq)]
struct Group {
    places: Range<usize>,
    jobs: Vec<usize>,
}

/// The number of jobs that dominate, of these, which are sorted from the longest.
fn dominant(jobs: &[usize], costs: &[u64]) -> usize {
    let mut left: u64 = jobs.iter().map(|job| costs[*job]).sum();
    let dominates = |job: &&usize| {
        let before = left;
        left -= costs[**job];
        costs[**job] * DOMINANT > before || costs[**job] >= HEAVY
    };
    jobs.iter().take_while(dominates).count()
}

/// Groups of at most `largest` of the members, for jobs that are sorted from the longest.
fn groups(jobs: &[usize], costs: &[u64], members: usize, largest: usize) -> Vec<Group> {
    let mut lists = vec![(0, Vec::new()); members.min(jobs.len())];
    for job in jobs {
        if let Some((load, list)) = lists.iter_mut().min_by_key(|(load, _)| *load) {
            *load += costs[*job].max(1);
            list.push(*job);
        }
    }
    // Sizes double, since each size of a group has its own slices of the multiples.
    let (mut sizes, mut idle) = (vec![1; lists.len()], members - lists.len());
    while let Some(busiest) = (0..sizes.len())
        .filter(|group| sizes[*group] <= idle && 2 * sizes[*group] <= largest)
        .max_by_key(|group| lists[*group].0 / sizes[*group] as u64)
    {
        idle -= sizes[busiest];
        sizes[busiest] *= 2;
    }
    let mut end = 0;
    let group = |((_, jobs), size)| {
        end += size;
        Group { places: end - size..end, jobs }
    };
    lists.into_iter().zip(sizes).map(group).collect()
}

type Job<'j, F, T> = &'j (dyn Fn(usize, &Crew<F>) -> Result<T> + Sync);

impl<F: Field> Crew<'_, F> {
    /// The most shards that a pass repays, by a basis of this many coefficients.
    pub(crate) fn most_shards(&self, basis_size: usize) -> usize {
        basis_size
            .checked_div(self.tuning.basis_per_shard)
            .map_or(usize::MAX, |most| 1 << most.max(1).ilog2())
    }

    /// Two stages, in each of which the groups work side by side.
    fn stages(&self, costs: &[u64], basis_size: usize) -> [Vec<Group>; 2] {
        let mut jobs: Vec<_> = (0..costs.len()).collect();
        jobs.sort_by_key(|job| Reverse(costs[*job]));
        let largest = self.most_shards(basis_size).min(self.size());
        let rest = jobs.split_off(if largest > 1 { dominant(&jobs, costs) } else { 0 });
        let first = (!jobs.is_empty()).then_some(Group { places: 0..largest, jobs });
        [first.into_iter().collect(), groups(&rest, costs, self.size(), largest)]
    }

    fn work_in<T: Send>(&self, group: &Group, costs: &[u64], job: Job<F, T>) -> Result<Vec<T>> {
        let (crew, jobs) = (self.part(&group.places), &group.jobs);
        let in_turn = if crew.size() > 1 || crew.threads == 1 { jobs.len() } else { dominant(jobs, costs) };
        let mut done = jobs[..in_turn].iter().map(|index| job(*index, &crew)).collect::<Result<Vec<_>>>()?;

        // Threads take the others as they come free, the longest first.
        let (next, takers) = (AtomicUsize::new(in_turn), crew.threads.min(jobs.len() - in_turn));
        let take = |_| {
            let crew = crew.solo(crew.threads / takers);
            let places =
                std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|at| *at < jobs.len());
            places.map(|at| Ok((at, job(jobs[at], &crew)?))).collect::<Result<Vec<_>>>()
        };
        let mut taken = Vec::new();
        for some in crew.map_here(vec![(); takers], u64::MAX, take) {
            taken.extend(some?);
        }
        taken.sort_by_key(|(at, _)| *at);
        done.extend(taken.into_iter().map(|(_, result)| result));
        Ok(done)
    }

    /// Does a job for each guessed cost, and returns the results of those in which this member took part.
    pub(crate) fn deal<T: Send>(
        &self,
        costs: &[u64],
        basis_size: usize,
        job: Job<F, T>,
    ) -> Result<Vec<Option<T>>> {
        let mut results: Vec<_> = costs.iter().map(|_| None).collect();
        let stages = self.stages(costs, basis_size);
        for group in stages.iter().flatten().filter(|group| group.places.contains(&self.place())) {
            let done = self.work_in(group, costs, job)?;
            group.jobs.iter().zip(done).for_each(|(index, result)| results[*index] = Some(result));
        }
        Ok(results)
    }

    /// As [`Self::deal`], for jobs that give each member of a group the same. Every member gets every result.
    pub(crate) fn deal_and_tell<T: Send>(
        &self,
        costs: &[u64],
        basis_size: usize,
        job: Job<F, T>,
    ) -> Result<Vec<T>>
    where
        Vec<T>: Cargo<F>,
    {
        let mut results: Vec<_> = costs.iter().map(|_| None).collect();
        let teller = |group: &Group, hearer: usize| group.places.start + hearer % group.places.len();
        for stage in self.stages(costs, basis_size) {
            let (own, others): (Vec<_>, Vec<_>) =
                stage.into_iter().partition(|group| group.places.contains(&self.place()));
            let mut told = Vec::new();
            for group in &own {
                let is_mine = |at: &usize| !group.places.contains(at) && teller(group, *at) == self.place();
                told.push(self.send((0..self.size()).filter(is_mine), self.work_in(group, costs, job)?)?);
            }
            told.extend(self.receive::<Vec<T>>(others.iter().map(|group| teller(group, self.place())))?);
            for (group, done) in own.iter().chain(&others).zip(told) {
                group.jobs.iter().zip(done).for_each(|(index, result)| results[*index] = Some(result));
            }
        }
        results.into_iter().collect::<Option<_>>().ok_or(Error::OutOfStep)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_jobs_get_more_members_and_short_ones_share_one() {
        let group = |places, jobs: &[usize]| Group { places, jobs: jobs.to_vec() };
        let costs = [40, 20, 11, 10];
        let expected = [group(0..4, &[0]), group(4..6, &[1]), group(6..7, &[2]), group(7..8, &[3])];
        assert_eq!(groups(&[0, 1, 2, 3], &costs, 8, 8), expected);
        assert_eq!(groups(&[0, 1, 2, 3], &costs, 2, 2), [group(0..1, &[0]), group(1..2, &[1, 2, 3])]);
        assert_eq!(groups(&[0], &costs, 64, 2), [group(0..2, &[0])]);
        assert_eq!(dominant(&[0, 1, 1, 1, 1, 1], &costs), 1);
    }
}
