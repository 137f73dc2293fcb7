//! The one place that knows whether there are threads.
//!
//! The calling thread always works too. Handing all of a job to rayon's pool would put it to sleep,
//! and waking it costs as much as many of the jobs here.

use std::sync::Mutex;

/// Below this many steps of work, waking or starting a thread pool costs more than it saves.
const WORTH_THREADS: usize = 1 << 17;

/// How many threads there are. Asking starts rayon's pool.
pub fn thread_count() -> usize {
    #[cfg(feature = "rayon")]
    if rayon::current_thread_index().is_some() || has_global_pool() {
        return rayon::current_num_threads();
    }
    1
}

/// Where the system refuses the threads, rayon would panic at its first use.
#[cfg(feature = "rayon")]
fn has_global_pool() -> bool {
    static HAS_STARTED: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
        // An error without a cause says that the pool is there already.
        let refusal = rayon::ThreadPoolBuilder::new().build_global().err();
        refusal.is_none_or(|error| std::error::Error::source(&error).is_none())
    });
    *HAS_STARTED
}

/// How many threads to use for `work` steps of a few nanoseconds each.
pub fn threads_for(work: usize) -> usize {
    if work < WORTH_THREADS { 1 } else { thread_count().min(2 * (work / WORTH_THREADS)) }
}

/// Maps `items`, keeping their order. `work` estimates the steps of all calls together.
pub fn map<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: usize,
    each: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let threads = threads_for(work);
    if threads == 1 {
        return items.into_iter().map(each).collect();
    }
    let items: Vec<T> = items.into_iter().collect();
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let workers = &mut vec![(); threads.min(items.len())];
    let tasks = items.into_iter().zip(&mut results);
    share_beside(|| (), workers, tasks, |(), (item, result)| *result = Some(each(item)));
    results.into_iter().flatten().collect()
}

/// Gives each of `workers` a thread, on which it takes the next of `tasks` until none is left. This
/// thread does a job of its own before it joins in.
pub fn share_beside<R, W: Send, T>(
    own_job: impl FnOnce() -> R,
    workers: &mut [W],
    tasks: impl Iterator<Item = T> + Send,
    each: impl Fn(&mut W, T) + Sync,
) -> R {
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().ok()?.next();
    let work = |worker: &mut W| {
        while let Some(task) = next() {
            each(worker, task);
        }
    };
    let (own, _others) = workers.split_at_mut(workers.len().min(1));
    let on_this_thread = || {
        let result = own_job();
        own.iter_mut().for_each(work);
        result
    };
    #[cfg(feature = "rayon")]
    if !_others.is_empty() {
        return rayon::in_place_scope(|scope| {
            for worker in _others {
                scope.spawn(|_| work(worker));
            }
            on_this_thread()
        });
    }
    on_this_thread()
}

/// Runs both. The first stays on this thread, where its data is in the cache.
pub fn join<A, B: Send>(first: impl FnOnce() -> A, second: impl FnOnce() -> B + Send) -> (A, B) {
    #[cfg(feature = "rayon")]
    if thread_count() > 1 {
        let mut of_second = None;
        let of_first = rayon::in_place_scope(|scope| {
            scope.spawn(|_| of_second = Some(second()));
            first()
        });
        return (of_first, of_second.expect("a scope waits for what it spawned"));
    }
    (first(), second())
}

/// Sorts on all threads if there are many items.
pub fn sort<T: Ord + Send>(items: &mut [T]) {
    const WORK_PER_ITEM: usize = 2;
    if threads_for(WORK_PER_ITEM * items.len()) > 1 {
        #[cfg(feature = "rayon")]
        return rayon::slice::ParallelSliceMut::par_sort_unstable(items);
    }
    items.sort_unstable();
}
