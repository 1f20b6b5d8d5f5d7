use std::time::Instant;

/// What a query or a publication took, from the CP's receipt of it to the sealed answer.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub seconds: f64,
    /// The size of each request's body and then its response's, in order.
    pub messages: Vec<u64>,
    /// Seconds by phase, in order.
    pub phases: Vec<(&'static str, f64)>,
    /// Partial decryptions, on both servers together.
    pub decryptions: u64,
    pub and_gates: u64,
}

impl Stats {
    /// HTTP rounds between the CP and the CSP.
    pub fn rounds(&self) -> usize {
        self.messages.len() / 2
    }

    /// In both directions.
    pub fn bytes(&self) -> u64 {
        self.messages.iter().sum()
    }
}

pub(super) struct Meter {
    pub(super) stats: Stats,
    started: Instant,
}

impl Meter {
    pub(super) fn start() -> Self {
        Self { stats: Stats::default(), started: Instant::now() }
    }

    /// Counts the time since the last phase ended to this one.
    pub(super) fn end_phase(&mut self, name: &'static str) {
        let now = self.started.elapsed().as_secs_f64();
        let seconds = now - std::mem::replace(&mut self.stats.seconds, now);
        match self.stats.phases.iter_mut().find(|(phase, _)| *phase == name) {
            Some((_, total)) => *total += seconds,
            None => self.stats.phases.push((name, seconds)),
        }
    }

    pub(super) fn finish(self) -> Stats {
        Stats { seconds: self.started.elapsed().as_secs_f64(), ..self.stats }
    }
}
