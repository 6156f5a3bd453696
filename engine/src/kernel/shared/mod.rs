//! One pass on a crew. A round may have a dozen rows and a million columns, so the columns are shared.
//!
//! Each thread of each member is a shard, and owns the monomials that the [`Partition`] gives it, with an
//! accumulator of its own. The pass moves down in windows:
//!
//! 1. Each shard gives up its largest columns, and names their reducers (`shard.rs`).
//! 2. The members exchange these columns. No row travels, since each has the basis.
//! 3. Each member eliminates them in order, to find the factors of the reducers. That needs only their
//!    heads, the few terms that fall within the window (`window.rs`).
//! 4. Each shard subtracts its group of each reducer's other terms.
//!
//! Step 3 is the same on every member, and is the only one that more shards do not shorten. Its threads
//! take it in turns. Whoever has to wait, for that or for a slower shard, meanwhile subtracts terms that
//! lie beyond the next window. So step 3 of one window overlaps step 4 of the one before.

mod closed;
mod setting;
mod shard;
mod window;

use std::{
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    time::Instant,
};

use super::{halt::Halt, key::Key, rows::Rows, seeds::Start, snapshot::Snapshot};
use crate::{
    Control, Crew, KernelField,
    tuning::{GRACE, VIGIL},
};
use setting::Setting;
use shard::Shard;
use window::Window;

/// This member's columns of the remainders. `counts` has the number of shards of each member.
pub(super) fn run<K: Key, F: KernelField>(
    basis: &Snapshot<K, F>,
    start: &Start<K, F>,
    counts: &[usize],
    crew: &Crew<F>,
    control: &Control,
) -> Result<Rows<K, F>, Halt> {
    let (first, total) = (counts[..crew.place()].iter().sum::<usize>(), counts.iter().sum());
    let (own, partition) = (first..first + counts[crew.place()], basis.partition(total));
    let long = total * crew.tuning.terms_per_slice;
    let setting = Setting { basis, partition: &partition, width: start.width, long, control };
    let mut window = Window::new(&setting, own.clone(), crew);
    let mut shards: Vec<_> = own.clone().map(|index| Shard::new(&setting, index, own.len())).collect();
    let mut turn = 0;
    while !window.is_last {
        let step = |shard: &mut Shard<K, F>| {
            if turn == 0 { shard.sow(start) } else { shard.follow(&window.owed) }?;
            shard.give_up(window.size.div_ceil(total))
        };
        let fronts =
            side_by_side(crew, shards.iter_mut().map(|shard| (shard, Some(()))), |shard, ()| step(shard))?;
        let mut job = Some((&mut window, fronts));
        let jobs =
            shards.iter_mut().enumerate().map(|(at, shard)| (shard, job.take_if(|_| at == turn % own.len())));
        side_by_side(crew, jobs, |shard, (window, fronts)| {
            let fronts = crew.gather_while(fronts, &mut || shard.work_ahead())?;
            window.eliminate(&fronts.iter().flatten().collect::<Vec<_>>())
        })?;
        turn += 1;
    }
    let pieces = crew.map_here(shards, u64::MAX, |shard| shard.finish(&window.owed));
    window.finish()?;
    Ok(Rows::interleave(pieces.into_iter().collect::<Result<_, _>>()?, crew))
}

/// Does the job of each shard that has one. Then a shard works ahead, for as long as others have theirs in hand.
fn side_by_side<'s, 'a: 's, K: Key, F: KernelField, J: Send, T: Send>(
    crew: &Crew<F>,
    jobs: impl Iterator<Item = (&'s mut Shard<'a, K, F>, Option<J>)>,
    work: impl Fn(&mut Shard<K, F>, J) -> Result<T, Halt> + Sync,
) -> Result<Vec<T>, Halt> {
    let (in_hand, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let each = |(shard, job): (&mut Shard<K, F>, Option<J>)| {
        let result = job.map(|job| {
            in_hand.fetch_add(1, Relaxed);
            let result = work(shard, job);
            done.fetch_add(1, Relaxed);
            in_hand.fetch_sub(1, Relaxed);
            result
        });
        let start = Instant::now();
        while in_hand.load(Relaxed) > 0
            || done.load(Relaxed) == 0 && crew.threads > 1 && start.elapsed() < GRACE
        {
            if !shard.work_ahead() {
                if start.elapsed() > VIGIL {
                    break;
                }
                std::thread::yield_now();
            }
        }
        result
    };
    crew.map_here(jobs.collect(), u64::MAX, each).into_iter().flatten().collect()
}
