//! The one place that knows whether there are threads.

#[cfg(feature = "rayon")]
use rayon::prelude::*;

/// Below this many steps of work, waking or starting a thread pool costs more than it saves.
#[cfg(feature = "rayon")]
const WORTH_THREADS: usize = 1 << 17;

/// Maps `items`, keeping their order. `work` estimates the steps of all calls together.
pub(crate) fn map<T: Send, R: Send>(
    items: Vec<T>,
    work: usize,
    each: impl Fn(T) -> R + Send + Sync,
) -> Vec<R> {
    #[cfg(feature = "rayon")]
    if work >= WORTH_THREADS && rayon::current_num_threads() > 1 {
        return items.into_par_iter().with_max_len(1).map(each).collect();
    }
    let _ = work;
    items.into_iter().map(each).collect()
}

/// Whether [`join`] runs its two sides at once.
#[cfg(feature = "nfa")]
pub(crate) fn has_threads() -> bool {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads() > 1;
    #[cfg(not(feature = "rayon"))]
    false
}

/// Runs both. The first stays on this thread, where its data is in the cache.
#[cfg(feature = "nfa")]
pub(crate) fn join<A, B: Send>(
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "rayon")]
    {
        let mut of_second = None;
        let of_first = rayon::in_place_scope(|scope| {
            scope.spawn(|_| of_second = Some(second()));
            first()
        });
        (of_first, of_second.expect("a scope waits for what it spawned"))
    }
    #[cfg(not(feature = "rayon"))]
    (first(), second())
}
