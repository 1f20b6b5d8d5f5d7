use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use chrono::{DateTime, TimeDelta, Utc};

/// The CP's only source of the date. It is the system's clock until a test moves it.
#[derive(Clone, Debug, Default)]
pub struct Clock {
    seconds_ahead: Arc<AtomicI64>,
    file: Option<Arc<Path>>,
}

impl Clock {
    /// For a test in another process, which writes in `file` how many seconds ahead it is.
    pub fn following(file: &Path) -> Self {
        Self { file: Some(file.into()), ..Self::default() }
    }

    pub fn now(&self) -> DateTime<Utc> {
        let written =
            || std::fs::read_to_string(self.file.as_ref()?).ok()?.trim().parse::<i32>().ok();
        let ahead = self.seconds_ahead.load(Ordering::Relaxed) + written().map_or(0, i64::from);
        Utc::now() + TimeDelta::seconds(ahead)
    }

    /// Moves this clock and its clones.
    pub fn advance(&self, by: TimeDelta) {
        self.seconds_ahead.fetch_add(by.num_seconds(), Ordering::Relaxed);
    }
}
