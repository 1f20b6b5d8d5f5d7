use std::time::Duration;

use pmed_api::Engine;
use pmed_server::flags::{count, seconds, switch};

use crate::clock::Clock;

#[derive(Clone, Debug)]
pub struct Settings {
    pub engine: Engine,
    pub demo: bool,
    /// Days after which a query and its result are deleted.
    pub retention_days: u32,
    /// Queries that one worker runs at a time.
    pub worker_concurrency: usize,
    /// Proxies in front of the CP that each append to `X-Forwarded-For`.
    pub trusted_proxies: usize,
    /// How long a worker may be silent before its jobs go to another.
    pub worker_silence: Duration,
    /// How long a draining worker lets its queries run before it hands them back to the queue.
    pub drain_grace: Duration,
    pub limits: Limits,
    pub clock: Clock,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            engine: Engine::default(),
            demo: false,
            retention_days: 365,
            worker_concurrency: std::thread::available_parallelism().map_or(2, |n| n.get().max(2)),
            trusted_proxies: 0,
            worker_silence: Duration::from_secs(15),
            drain_grace: Duration::from_secs(20),
            limits: Limits::default(),
            clock: Clock::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::Args)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct Deadlines {
    /// How long after it was sent a query fails if it has no answer. Set it alike everywhere
    #[arg(long, env = "PMED_QUERY_DEADLINE_SECONDS", value_name = "N", value_parser = count())]
    #[arg(default_value_t = Self::default().query_deadline_seconds)]
    pub query_deadline_seconds: u32,
    /// How long a connection to the database may be silent. A statement gets two thirds of it
    #[arg(long, env = "PMED_DATABASE_SILENCE_SECONDS", value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(6..=3_600))]
    #[arg(default_value_t = Self::default().database_silence_seconds)]
    pub database_silence_seconds: u32,
}

impl Deadlines {
    pub fn database_silence(&self) -> Duration {
        seconds(self.database_silence_seconds)
    }
}

impl Default for Deadlines {
    fn default() -> Self {
        Self { query_deadline_seconds: 3_600, database_silence_seconds: 30 }
    }
}

/// What an operator demands of users.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::Args)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct Policy {
    /// Let hospitals' staff and admins do no work until they have two-step sign-in
    #[arg(long, env = "PMED_REQUIRE_TWO_STEP", value_parser = switch())]
    pub require_two_step: bool,
    /// Refuse queries, publications and grants that are not bound, as release 0.1.0's are not
    #[arg(long, env = "PMED_REFUSE_UNBOUND", value_parser = pmed_server::flags::switch())]
    pub refuse_unbound: bool,
}

/// Gives each limit a field, a default, a flag and an environment variable.
macro_rules! limits {
    ($(#[doc = $doc:literal] $field:ident = $default:literal, $flag:literal, $env:literal;)*) => {
        #[derive(Clone, Debug, PartialEq, Eq, clap::Args)]
        #[command(next_help_heading = "Limits", about = None, long_about = None)]
        pub struct Limits {
            $(
                #[doc = $doc]
                #[arg(id = $flag, long = $flag, env = $env, value_name = "N")]
                #[arg(default_value_t = $default)]
                #[arg(value_parser = clap::value_parser!(u32).range(1..))]
                pub $field: u32,
            )*
        }

        impl Default for Limits {
            fn default() -> Self {
                Self { $($field: $default),* }
            }
        }
    };
}

limits! {
    /// KiB in a request body, other than the three below
    body_kib = 64, "limit-body-kib", "PMED_LIMIT_BODY_KIB";
    /// KiB in a submitted query
    query_kib = 2_048, "limit-query-kib", "PMED_LIMIT_QUERY_KIB";
    /// KiB in a saved draft or diary
    draft_kib = 12_288, "limit-draft-kib", "PMED_LIMIT_DRAFT_KIB";
    /// KiB in a published model
    model_kib = 32_768, "limit-model-kib", "PMED_LIMIT_MODEL_KIB";
    /// Seconds in which a request body must arrive
    upload_seconds = 120, "limit-upload-seconds", "PMED_LIMIT_UPLOAD_SECONDS";
    /// Drafts, diaries or queries that one account is sending to one replica at a time
    uploads = 16, "limit-uploads", "PMED_LIMIT_UPLOADS";
    /// KiB of large bodies that one replica is receiving at a time
    receiving_kib = 262_144, "limit-receiving-kib", "PMED_LIMIT_RECEIVING_KIB";
    /// Requests a minute from one address to the routes that need no sign-in
    address_rate = 600, "limit-address-rate", "PMED_LIMIT_ADDRESS_RATE";
    /// Requests a minute from one account
    account_rate = 1_200, "limit-account-rate", "PMED_LIMIT_ACCOUNT_RATE";
    /// Sign-ups an hour from one address
    sign_ups = 60, "limit-sign-ups", "PMED_LIMIT_SIGN_UPS";
    /// Wrong passwords for one username in 15 minutes; the same again for recovery codes
    sign_in_attempts = 10, "limit-sign-in-attempts", "PMED_LIMIT_SIGN_IN_ATTEMPTS";
    /// Drafts that a hospital keeps
    drafts = 50, "limit-drafts", "PMED_LIMIT_DRAFTS";
    /// Models that a hospital has published and not retired
    models = 200, "limit-models", "PMED_LIMIT_MODELS";
    /// Publications that one hospital has under way on one replica
    publications = 2, "limit-publications", "PMED_LIMIT_PUBLICATIONS";
    /// Requests of one patient that wait for a hospital
    waiting_requests = 20, "limit-waiting-requests", "PMED_LIMIT_WAITING_REQUESTS";
    /// Queries of one patient that are queued or running
    open_queries = 8, "limit-open-queries", "PMED_LIMIT_OPEN_QUERIES";
    /// Queries of one patient in 24 hours
    daily_queries = 1_000, "limit-daily-queries", "PMED_LIMIT_DAILY_QUERIES";
    /// Queries of all patients that are queued or running
    queue = 10_000, "limit-queue", "PMED_LIMIT_QUEUE";
    /// Attempts at a query before it fails
    query_attempts = 8, "limit-query-attempts", "PMED_LIMIT_QUERY_ATTEMPTS";
    /// Seconds that one round with the CSP may take
    round_seconds = 600, "limit-round-seconds", "PMED_LIMIT_ROUND_SECONDS";
}

impl Limits {
    /// Rates and counts that no benchmark reaches. Sizes and sign-in attempts stay as they are.
    pub fn generous() -> Self {
        const PLENTY: u32 = 10_000_000;
        Self {
            address_rate: PLENTY,
            account_rate: PLENTY,
            sign_ups: PLENTY,
            uploads: PLENTY,
            publications: PLENTY,
            waiting_requests: PLENTY,
            open_queries: PLENTY,
            daily_queries: PLENTY,
            queue: PLENTY,
            ..Self::default()
        }
    }
}
