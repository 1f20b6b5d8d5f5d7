//! What the operating system can tell. Only Linux tells it; elsewhere these figures are left out.

use std::fs;

use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Machine {
    pub(super) processor: Option<String>,
    pub(super) cores: usize,
    pub(super) release: &'static str,
    pub(super) optimised: bool,
}

impl Machine {
    pub(super) fn this() -> Self {
        Self {
            processor: field("/proc/cpuinfo", "model name"),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            release: env!("CARGO_PKG_VERSION"),
            optimised: !cfg!(debug_assertions),
        }
    }
}

/// Makes [`peak_megabytes`] count from now.
pub(super) fn reset_peak(process: u32) {
    let _ = fs::write(format!("/proc/{process}/clear_refs"), "5");
}

/// The most memory that the process has had resident.
pub(super) fn peak_megabytes(process: u32) -> Option<f64> {
    let kibibytes = field(&format!("/proc/{process}/status"), "VmHWM")?;
    Some(kibibytes.trim_end_matches(" kB").parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// The processor time that everything on this machine has used.
pub(super) fn busy_seconds() -> Option<f64> {
    const TICKS_PER_SECOND: f64 = 100.0;
    let stat = fs::read_to_string("/proc/stat").ok()?;
    let ticks: Vec<f64> = stat.lines().next()?.split(' ').flat_map(str::parse).collect();
    let [user, nice, system, _idle, _waiting, interrupts, soft_interrupts, ..] = ticks[..] else {
        return None;
    };
    Some((user + nice + system + interrupts + soft_interrupts) / TICKS_PER_SECOND)
}

fn field(file: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(name))?.split_once(':')?;
    Some(value.trim().into())
}
