//! What Linux tells about the machine and this process. Elsewhere it is unknown.

use std::{env, fs, thread};

fn field(file: &str, name: &str) -> Option<String> {
    fs::read_to_string(file).ok()?.lines().find_map(|line| {
        let (key, value) = line.split_once(':')?;
        (key.trim() == name).then(|| value.trim().to_owned())
    })
}

fn gigabytes(file: &str, name: &str) -> Option<f64> {
    let kibibytes: f64 = field(file, name)?.strip_suffix(" kB")?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e9)
}

pub(super) fn describe() -> String {
    let parts = [
        field("/proc/cpuinfo", "model name"),
        (thread::available_parallelism().ok()).map(|count| format!("{count} logical cores")),
        gigabytes("/proc/meminfo", "MemTotal").map(|size| format!("{size:.1} GB")),
        Some(format!("{} {}", env::consts::OS, env::consts::ARCH)),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// The most memory that this process has held so far.
pub(super) fn peak_gigabytes() -> Option<f64> {
    gigabytes("/proc/self/status", "VmHWM")
}
