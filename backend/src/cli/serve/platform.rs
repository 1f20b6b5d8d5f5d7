//! What a CP and a worker have in common: the database, the link to the CSP and the queue.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use pmed_client::api::Engine;
use pmed_server::flags::{Common, count, seconds, switch};
use pmed_server::{Dependencies, Shutdown};
use reqwest::Url;

use crate::cli::bad_input;
use crate::cli::portal::{is_loopback, trusting};
use crate::cp::{self, Cp, Deadlines, Limits, Settings};
use crate::keys::ServerKeys;
use crate::link::Link;

/// Below the time for which a CSP keeps an idle connection, so that none closes as it is reused.
const KEEP_IDLE: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
#[command(next_help_heading = "Database, CSP and queue", about = None, long_about = None)]
pub(super) struct Platform {
    /// Such as postgres://pmed:PASSWORD@db/pmed?sslmode=verify-full. Other users can see a flag,
    /// so prefer the variable
    #[arg(long, env = "DATABASE_URL", value_name = "URL", hide_env_values = true)]
    database_url: String,
    /// The most connections to the database from this process
    #[arg(long, env = "PMED_DATABASE_CONNECTIONS", value_name = "N", default_value_t = 16)]
    #[arg(value_parser = clap::value_parser!(u32).range(8..=1_000))]
    database_connections: u32,
    /// Such as https://csp.example.org:8443
    #[arg(long, env = "PMED_CSP_URL", value_name = "URL")]
    csp_url: String,
    /// Trust only this certificate authority (PEM) for the CSP [default: the system's]
    #[arg(long, env = "PMED_CSP_CA", value_name = "FILE")]
    csp_ca: Option<PathBuf>,
    /// Let --csp-url be http:// to another machine. Whoever is between can then act as either server
    #[arg(long, env = "PMED_ALLOW_PLAIN_CSP", value_parser = switch())]
    allow_plain_csp: bool,
    /// How long the CSP may be silent, beyond its decryptions, before an attempt is given up
    #[arg(long, env = "PMED_CSP_SILENCE_SECONDS", value_name = "N", default_value_t = 60)]
    #[arg(value_parser = count())]
    csp_silence_seconds: u32,
    /// Queries that a worker runs at a time [default: the number of cores, and at least 2]
    #[arg(long, env = "PMED_CONCURRENCY", value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1_000))]
    concurrency: Option<u16>,
    /// How long a worker may be silent before its queries go to another. Set it alike everywhere
    #[arg(long, env = "PMED_WORKER_SILENCE_SECONDS", value_name = "N", value_parser = count())]
    #[arg(default_value_t = Settings::default().worker_silence.as_secs() as u32)]
    worker_silence_seconds: u32,
    /// Days after which a query and its result are deleted. Set it alike everywhere
    #[arg(long, env = "PMED_RETENTION_DAYS", value_name = "N")]
    #[arg(default_value_t = Settings::default().retention_days)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=36_500))]
    retention_days: u32,
    #[command(flatten)]
    deadlines: Deadlines,
    #[command(flatten)]
    limits: Limits,
}

impl Platform {
    /// The link goes straight to the one address: through no proxy, and after no redirect.
    pub(super) fn link(&self, keys: &Arc<ServerKeys>) -> Result<Link> {
        let url = Url::parse(&self.csp_url).ok().filter(|url| {
            matches!(url.scheme(), "http" | "https")
                && (url.username(), url.password(), url.query(), url.fragment())
                    == ("", None, None, None)
        });
        let url =
            url.ok_or_else(|| bad_input("--csp-url must be such as https://csp.example.org"))?;
        if url.scheme() == "http" && !is_loopback(&url) && !self.allow_plain_csp {
            return Err(bad_input(format!(
                "{url} is plain HTTP to another machine; use https://, or pass --allow-plain-csp"
            )));
        }
        if url.scheme() == "http" && self.csp_ca.is_some() {
            return Err(bad_input(format!(
                "--csp-ca is given, but {url} is plain HTTP; use https://"
            )));
        }
        let silence = seconds(self.csp_silence_seconds);
        let http = reqwest::Client::builder()
            .no_proxy()
            .redirect(reqwest::redirect::Policy::none())
            .connect_timeout(silence.min(Duration::from_secs(10)))
            .pool_idle_timeout(KEEP_IDLE)
            .tcp_nodelay(true);
        let http = trusting(http, &url, self.csp_ca.as_deref())?.build()?;
        Ok(Link::new(keys.clone(), url.as_str(), http).with_patience(silence))
    }

    pub(super) fn settings(&self, common: &Common) -> Settings {
        let defaults = Settings::default();
        Settings {
            engine: common.engine,
            retention_days: self.retention_days,
            worker_concurrency: self.concurrency.map_or(defaults.worker_concurrency, usize::from),
            worker_silence: seconds(self.worker_silence_seconds),
            drain_grace: common.drain(),
            limits: self.limits.clone(),
            ..defaults
        }
    }

    /// Connects to the database and migrates it.
    pub(super) async fn start(
        &self,
        keys: Arc<ServerKeys>,
        link: Link,
        settings: Settings,
        is_worker: bool,
    ) -> Result<Running> {
        let (url, silence) = (&self.database_url, self.deadlines.database_silence());
        let pool = cp::connect_within(url, self.database_connections, silence).await?;
        // Building an index takes far longer than anything else that is asked of the database.
        let patient = cp::connect_within(url, 1, silence * 60).await?;
        cp::migrate(&patient).await?;
        patient.close().await;
        tokio::spawn(greet_csp(link.clone(), settings.engine));
        Ok(Running {
            cp: Cp::start_with(pool, keys, link, settings, self.deadlines).await?,
            is_worker,
        })
    }
}

pub(super) struct Running {
    pub(super) cp: Cp,
    is_worker: bool,
}

impl Running {
    pub(super) fn dependencies(&self) -> Arc<dyn Dependencies> {
        Arc::new(self.cp.clone())
    }

    /// Returns once a shutdown was asked for and the worker, if there is one, has drained.
    pub(super) async fn run(self, shutdown: &Shutdown) -> Result<()> {
        let drain = async {
            shutdown.asked().await;
            self.cp.drain();
            Ok(())
        };
        let work = async { if self.is_worker { self.cp.work().await } else { Ok(()) } };
        tokio::try_join!(drain, work).map(|_| ())
    }
}

/// Shows a wrong address, authority or key in the log at once. The CSP may just be starting later.
async fn greet_csp(link: Link, engine: Engine) {
    match link.health().await {
        Ok(csp) if engine == Engine::Paillier && !csp.paillier => {
            tracing::error!("queries will fail until the CSP runs with --engine paillier too");
        }
        Ok(csp) => tracing::info!(csp_version = csp.version, "the CSP answers"),
        Err(error) => tracing::warn!(%error, "queries cannot be computed yet"),
    }
}
