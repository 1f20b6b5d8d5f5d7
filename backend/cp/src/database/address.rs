//! A database's URL, read as libpq reads it. Each option is honoured, or refused by name.
//!
//! No message quotes a value, since any of them could be part of a password.

use std::collections::BTreeMap;
use std::str::FromStr;

use anyhow::Result;
use pmed_server::bad_input;
use reqwest::Url;
use sqlx::ConnectOptions;
use sqlx::postgres::PgConnectOptions;

const ANY: Option<&[&str]> = None;
const NONE: Option<&[&str]> = Some(&[]);
const SSL_MODES: &[&str] = &["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];

/// An option, the variable that stands in for it, and the values that can be honoured.
const OPTIONS: [(&str, &str, Option<&[&str]>); 23] = [
    ("channel_binding", "PGCHANNELBINDING", Some(&["disable", "prefer"])),
    ("connect_timeout", "PGCONNECT_TIMEOUT", ANY),
    ("gssencmode", "PGGSSENCMODE", Some(&["disable", "prefer"])),
    ("hostaddr", "PGHOSTADDR", ANY),
    ("port", "PGPORT", ANY),
    ("require_auth", "PGREQUIREAUTH", NONE),
    ("requirepeer", "PGREQUIREPEER", NONE),
    ("requiressl", "PGREQUIRESSL", NONE),
    ("service", "PGSERVICE", NONE),
    ("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION", Some(&["TLSv1.3"])),
    ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION", Some(&["TLSv1.2"])),
    ("sslcert", "PGSSLCERT", ANY),
    ("sslcertmode", "PGSSLCERTMODE", Some(&["allow"])),
    ("sslcrl", "PGSSLCRL", NONE),
    ("sslcrldir", "PGSSLCRLDIR", NONE),
    ("sslkey", "PGSSLKEY", ANY),
    ("sslmode", "PGSSLMODE", Some(SSL_MODES)),
    ("sslnegotiation", "PGSSLNEGOTIATION", Some(&["postgres"])),
    ("sslpassword", "", ANY),
    ("sslrootcert", "PGSSLROOTCERT", ANY),
    ("sslsni", "PGSSLSNI", Some(&["1"])),
    ("client_encoding", "", Some(&["UTF8"])),
    ("target_session_attrs", "PGTARGETSESSIONATTRS", Some(&["any", "read-write", "primary"])),
];
/// What the driver honours by itself, with `options[NAME]`.
const DRIVERS: [&str; 8] = [
    "application_name",
    "dbname",
    "host",
    "options",
    "password",
    "port",
    "statement-cache-capacity",
    "user",
];

pub(super) struct Address {
    /// Who signs in, and to what.
    pub(super) driver: PgConnectOptions,
    options: BTreeMap<String, String>,
}

impl Address {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let malformed =
            || bad_input("DATABASE_URL must be such as postgres://USER:PASSWORD@HOST/DATABASE");
        let is_postgres = |url: &Url| matches!(url.scheme(), "postgres" | "postgresql");
        let mut url = Url::parse(text).ok().filter(is_postgres).ok_or_else(malformed)?;
        let is_drivers = |name: &str| DRIVERS.contains(&name) || name.starts_with("options[");
        let pairs: Vec<_> = url.query_pairs().into_owned().collect();
        url.query_pairs_mut().clear().extend_pairs(pairs.iter().filter(|pair| is_drivers(&pair.0)));

        let mut given: BTreeMap<_, _> =
            pairs.iter().map(|(name, value)| (libpq_name(name), value.clone())).collect();
        let mut options = BTreeMap::new();
        for (name, variable, values) in OPTIONS {
            let (source, value) = match given.remove(name) {
                Some(value) => (format!("{name} in DATABASE_URL"), value),
                None => (variable.into(), std::env::var(variable).unwrap_or_default()),
            };
            match values {
                _ if value.is_empty() => {}
                Some([]) => return Err(bad_input(format!("{source} is not supported"))),
                Some(values) if !values.iter().any(|one| one.eq_ignore_ascii_case(&value)) => {
                    return Err(bad_input(format!("{source} must be {}", values.join(" or "))));
                }
                Some(_) => _ = options.insert(name.into(), value.to_ascii_lowercase()),
                None => _ = options.insert(name.into(), value),
            }
        }
        if let Some(name) = given.into_keys().find(|name| !is_drivers(name)) {
            let is_word = name.chars().all(|c| c.is_ascii_alphabetic() || "_-".contains(c));
            let unknown = format!("{name} in DATABASE_URL is not supported");
            return Err(if is_word { bad_input(unknown) } else { malformed() });
        }
        let driver = PgConnectOptions::from_url(&url).map_err(|_| malformed())?;
        let address = Self { driver, options };
        address.parsed::<u16>("port")?;
        Ok(address)
    }

    pub(super) fn option(&self, name: &str) -> Option<&str> {
        self.options.get(name).map(String::as_str)
    }

    pub(super) fn parsed<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        let malformed = |_| bad_input(format!("the database's {name} is malformed"));
        self.option(name).map(str::parse).transpose().map_err(malformed)
    }

    /// A name, an IP address, or the folder of a Unix socket.
    pub(super) fn host(&self) -> &str {
        let folder = self.driver.get_socket().and_then(|folder| folder.to_str());
        folder.unwrap_or(self.driver.get_host().trim_matches(['[', ']']))
    }
}

/// The driver's own spellings were released too.
fn libpq_name(name: &str) -> &str {
    match name {
        "ssl-mode" => "sslmode",
        "ssl-root-cert" | "ssl-ca" => "sslrootcert",
        "ssl-cert" => "sslcert",
        "ssl-key" => "sslkey",
        name => name,
    }
}
