//! Time and memory.

use std::hint::black_box;
use std::time::Instant;

/// The least time that `work` takes in at least three runs and about a second, in seconds. The
/// peers are timed by their best run too.
pub fn best_time<T>(mut work: impl FnMut() -> T) -> f64 {
    let (start, mut best, mut runs) = (Instant::now(), f64::INFINITY, 0);
    while runs < 3 || start.elapsed().as_secs_f64() < 1.0 {
        let begun = Instant::now();
        let result = black_box(work());
        (best, runs) = (best.min(begun.elapsed().as_secs_f64()), runs + 1);
        drop(result);
    }
    best
}

/// The time for each item, when `work` is done on all of them in turn.
pub fn time_each<I, T>(items: &[I], work: impl Fn(&I) -> T) -> f64 {
    best_time(|| items.iter().for_each(|item| drop(black_box(work(black_box(item))))))
        / items.len() as f64
}

/// Runs `work` with rayon held to this many threads.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .expect("a thread pool")
        .install(work)
}

/// A process's peak resident memory in MB, where the system reports it.
pub fn peak_memory(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(kilobytes.trim().trim_end_matches(" kB").parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// A time in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    let (unit, name) = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
        .into_iter()
        .find(|&(unit, _)| seconds >= unit)
        .unwrap_or((1e-9, "ns"));
    format!("{} {name}", metapool::core::display::significant(seconds / unit, 3))
}
