use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

/// What this process has done.
pub(crate) struct Metrics {
    pub(crate) submitted: Counter,
    pub(crate) done: Counter,
    pub(crate) failed: Counter,
    pub(crate) retries: Counter,
    pub(crate) seconds: Histogram,
}

impl Metrics {
    pub(crate) fn new() -> Self {
        Self {
            submitted: Counter::default(),
            done: Counter::default(),
            failed: Counter::default(),
            retries: Counter::default(),
            seconds: Histogram::new(exponential_buckets(0.025, 2.0, 16)),
        }
    }

    pub(crate) fn register(&self, registry: &mut Registry) {
        for (name, help, counter) in [
            ("queries_submitted", "Queries accepted", &self.submitted),
            ("queries_done", "Queries that a worker ended with a result", &self.done),
            ("queries_failed", "Queries that a worker ended with a failure", &self.failed),
            ("query_retries", "Attempts that failed and were made again", &self.retries),
        ] {
            registry.register(name, help, counter.clone());
        }
        registry.register("query_seconds", "Time to compute a result", self.seconds.clone());
    }
}
