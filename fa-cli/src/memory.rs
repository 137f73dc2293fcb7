//! How much memory there is, and sizes as people write them.

use std::path::Path;

/// What is assumed where the system does not say.
const FALLBACK: usize = (1_usize << 31).saturating_mul(4);

/// The least of the machine's memory, the limits of its cgroups, `ulimit -v` and `ulimit -d`.
pub fn available() -> usize {
    let memberships = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let hierarchies =
        memberships.lines().filter_map(|line| match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => Some((format!("/sys/fs/cgroup{group}"), "memory.max")),
            [_, "memory", group] => {
                Some((format!("/sys/fs/cgroup/memory{group}"), "memory.limit_in_bytes"))
            }
            _ => None,
        });
    let limit_in =
        |folder: &Path, file| std::fs::read_to_string(folder.join(file)).ok()?.trim().parse().ok();
    let limits = hierarchies.filter_map(|(group, file)| {
        Path::new(&group)
            .ancestors()
            .take_while(|folder| folder.starts_with("/sys/fs/cgroup"))
            .filter_map(|folder| limit_in(folder, file))
            .min()
    });
    limits.fold(of_process().unwrap_or(FALLBACK), usize::min)
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn of_process() -> Option<usize> {
    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit =
            libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: it only reads a setting, into a struct that we own.
        unsafe { libc::getrlimit(resource, &raw mut limit) };
        limit.rlim_cur.try_into().unwrap_or(usize::MAX)
    });
    // SAFETY: these only read the system's settings.
    let (pages, page) =
        unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    let physical = usize::try_from(pages).ok()?.saturating_mul(page.try_into().ok()?);
    Some(limits.into_iter().fold(physical, usize::min))
}

#[cfg(not(unix))]
fn of_process() -> Option<usize> {
    None
}

/// `200M`, `1.5G` or `4096`, in powers of 1024.
pub fn parse_size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.trim_end_matches('B').trim_end_matches('I');
    let unit = ['K', 'M', 'G', 'T']
        .into_iter()
        .zip(1..)
        .find_map(|(unit, power)| Some((text.strip_suffix(unit)?, power)));
    let (number, power) = unit.unwrap_or((text, 0));
    let number = number.trim().parse::<f64>().ok().filter(|number| *number > 0.0);
    number
        .map(|number| (number * 1024_f64.powi(power)) as usize)
        .ok_or("write a size like 200M or 4G")
}

/// A size for people.
pub fn show_size(bytes: usize) -> String {
    if bytes < 1 << 20 {
        format!("{} KiB", bytes >> 10)
    } else {
        format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
    }
}
