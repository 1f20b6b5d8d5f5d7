//! The flags that every role has, and those of the two that listen.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use clap::builder::{
    BoolishValueParser, PossibleValuesParser, RangedI64ValueParser, TypedValueParser,
};
use pmed_api::Engine;
use serde::de::DeserializeOwned;

use crate::connections::Caps;
use crate::keys::{Role, ServerKeys, ShortKeys};
use crate::listener::Listener;
use crate::logging;
use crate::process::bad_input;
use crate::tls::Tls;

/// A flag with no value, whose variable takes 1, true, yes, and their opposites.
pub fn switch() -> BoolishValueParser {
    BoolishValueParser::new()
}

/// From 1 to a million.
pub fn count() -> RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(1..=1_000_000)
}

/// Parses a flag's value as the API spells it, but with hyphens.
pub fn one_of<T>(words: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: DeserializeOwned + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(words)
        .try_map(|word| serde_json::from_value(word.replace('-', "_").into()))
}

pub fn seconds(count: u32) -> Duration {
    Duration::from_secs(count.into())
}

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct Common {
    /// This organisation's key file from `pmed kgc init`: cp.key, or csp.key for the CSP
    #[arg(long, env = "PMED_KEYS", value_name = "FILE")]
    keys: PathBuf,
    /// How the two servers compute. `paillier` is slower, leaks more, and must be set on both
    #[arg(long, env = "PMED_ENGINE", default_value = "garbled")]
    #[arg(value_parser = one_of::<Engine>(&["garbled", "paillier"]))]
    pub engine: Engine,
    /// How long requests and queries under way may go on after SIGTERM
    #[arg(long, env = "PMED_DRAIN_SECONDS", value_name = "N", default_value_t = 20)]
    drain_seconds: u32,
    /// Accept a key that is too short to protect anything. For tests
    #[arg(long, hide = true)]
    allow_short_keys: bool,

    /// Serve /metrics, /healthz and /readyz here, in plain HTTP, such as 127.0.0.1:9090
    #[arg(long, env = "PMED_METRICS_LISTEN", value_name = "IP:PORT", help_heading = "Monitoring")]
    metrics_listen: Option<SocketAddr>,
    /// Let --metrics-listen be an address that other machines can reach
    #[arg(long, env = "PMED_ALLOW_PLAIN_METRICS", value_parser = switch(), help_heading = "Monitoring")]
    allow_plain_metrics: bool,
    /// What to log: a level, or a list such as info,pmed_csp=debug
    #[arg(long, env = "PMED_LOG", value_name = "FILTER", default_value = "info")]
    #[arg(value_parser = logging::parse_filter, help_heading = "Monitoring")]
    log: String,
    /// How to write the log [default: text on a terminal, or else json]
    #[arg(long, env = "PMED_LOG_FORMAT", value_name = "FORMAT", help_heading = "Monitoring")]
    log_format: Option<logging::Format>,
}

impl Common {
    /// Starts the log and reads the key file.
    pub fn start(&self, role: Role) -> Result<Arc<ServerKeys>> {
        logging::start(&self.log, self.log_format);
        let keys = self.keys(role)?;
        tracing::info!(
            version = env!("CARGO_PKG_VERSION"),
            fingerprint = keys.system().fingerprint(),
            key_bits = keys.system().paillier.bits(),
            engine = ?self.engine,
            "starting"
        );
        Ok(Arc::new(keys))
    }

    pub fn keys(&self, role: Role) -> Result<ServerKeys> {
        let short = if self.allow_short_keys { ShortKeys::Allow } else { ShortKeys::Refuse };
        ServerKeys::load(&self.keys, role, short)
    }

    pub fn drain(&self) -> Duration {
        seconds(self.drain_seconds)
    }

    pub async fn metrics(&self) -> Result<Option<Listener>> {
        let Some(address) = self.metrics_listen else { return Ok(None) };
        if !address.ip().is_loopback() && !self.allow_plain_metrics {
            return Err(bad_input(format!(
                "other machines could read the metrics on {address}, in plain HTTP and with no \
                 sign-in; if only yours can reach it, pass --allow-plain-metrics"
            )));
        }
        Ok(Some(Listener::bind(address, None, Caps::FEW).await?))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Listening", about = None, long_about = None)]
pub struct Public {
    /// The address to serve on
    #[arg(long, env = "PMED_LISTEN", value_name = "IP:PORT", required = false)]
    listen: SocketAddr,
    /// Serve HTTPS with this PEM chain. A renewed file is taken up with no restart
    #[arg(long, env = "PMED_TLS_CERT", value_name = "FILE", requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// The certificate's PEM key
    #[arg(long, env = "PMED_TLS_KEY", value_name = "FILE", requires = "tls_cert")]
    tls_key: Option<PathBuf>,
    /// Serve other machines without TLS, as behind a proxy of yours that ends it
    #[arg(long, env = "PMED_ALLOW_PLAIN_HTTP", value_parser = switch())]
    allow_plain_http: bool,
    /// Open connections
    #[arg(long, env = "PMED_LIMIT_CONNECTIONS", value_name = "N", default_value_t = 10_000)]
    #[arg(value_parser = count())]
    limit_connections: u32,
    /// Open connections from one address, unless it is a trusted proxy
    #[arg(long, env = "PMED_LIMIT_ADDRESS_CONNECTIONS", value_name = "N", default_value_t = 512)]
    #[arg(value_parser = count())]
    limit_address_connections: u32,
    /// Seconds that a connection may idle, spend on a handshake or on headers, or not read
    #[arg(long, env = "PMED_LIMIT_IDLE_SECONDS", value_name = "N", default_value_t = 30)]
    #[arg(value_parser = count())]
    limit_idle_seconds: u32,
}

impl Public {
    pub async fn bind(&self, is_behind_proxy: bool) -> Result<Listener> {
        let Self { listen, limit_connections: total, .. } = *self;
        let files = self.tls_cert.as_deref().zip(self.tls_key.as_deref());
        let tls = files.map(|(certificate, key)| Tls::load(certificate, key)).transpose()?;
        if tls.is_none() && !listen.ip().is_loopback() && !self.allow_plain_http {
            return Err(bad_input(format!(
                "other machines would reach {listen} in plain HTTP; give --tls-cert and --tls-key, \
                 or pass --allow-plain-http if a proxy of yours ends TLS"
            )));
        }
        let per_address = if is_behind_proxy { total } else { self.limit_address_connections };
        let silence = seconds(self.limit_idle_seconds);
        Listener::bind(listen, tls, Caps { total, per_address, silence }).await
    }
}
