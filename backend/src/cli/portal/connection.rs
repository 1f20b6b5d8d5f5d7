//! Which server a command talks to, and as whom.

use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use pmed_client::api::{Code, DEVICE_COOKIE, Role};
use pmed_client::{Client, ClientError, Session, Trust};
use reqwest::Url;
use reqwest::header::{COOKIE, HeaderMap};
use uuid::Uuid;

use super::home::{Home, SignIn};
use super::output::{Output, word};
use crate::cli::{bad_input, files, terminal};

/// Where the demo serves, and so where the other commands look first.
pub(crate) const DEMO_PORT: u16 = 8080;

/// The flags that all of these commands take.
#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub(super) struct Common {
    /// Print the result as JSON
    #[arg(long, global = true)]
    json: bool,
    /// The P-Med server [default: the last one signed in to, or else the demo's]
    #[arg(long, global = true, env = "PMED_SERVER", value_name = "URL", hide_env_values = true)]
    server: Option<String>,
    /// Who to act as, when several accounts are signed in
    #[arg(long = "as", global = true, env = "PMED_USER", hide_env_values = true)]
    user: Option<String>,
    /// Trust only this certificate authority (PEM) for https
    #[arg(
        long,
        global = true,
        env = "PMED_SERVER_CA",
        value_name = "FILE",
        hide_env_values = true
    )]
    server_ca: Option<PathBuf>,
    /// Allow http:// to another machine, where others can read and change the traffic
    #[arg(long, global = true, env = "PMED_ALLOW_PLAIN_HTTP")]
    #[arg(value_parser = clap::builder::BoolishValueParser::new(), hide_env_values = true)]
    allow_plain_http: bool,
    /// Send nothing that someone who broke into the main server could read
    #[arg(long, global = true, env = "PMED_REQUIRE_BOUND")]
    #[arg(value_parser = clap::builder::BoolishValueParser::new(), hide_env_values = true)]
    require_bound: bool,
}

pub(super) struct Connection {
    pub(super) server: String,
    pub(super) output: Output,
    pub(super) home: Home,
    user: Option<String>,
    device: Uuid,
    require_bound: bool,
    pub(super) http: reqwest::Client,
}

impl Connection {
    /// Checks the flags. Nothing is sent yet.
    pub(super) fn new(common: Common) -> Result<Self> {
        let home = Home::locate()?;
        let typed = match common.server {
            Some(server) => server,
            None => home.last_server()?.unwrap_or(format!("http://127.0.0.1:{DEMO_PORT}")),
        };
        let url = address(&typed, common.allow_plain_http)?;
        let server = url.as_str().trim_end_matches('/').to_owned();
        let device = home.device(&server)?.unwrap_or_else(Uuid::new_v4);
        let cookie = HeaderMap::from_iter([(COOKIE, format!("{DEVICE_COOKIE}={device}").parse()?)]);
        Ok(Self {
            http: builder(&url, common.server_ca.as_deref())?.default_headers(cookie).build()?,
            server,
            device,
            output: Output { json: common.json },
            user: common.user,
            require_bound: common.require_bound,
            home,
        })
    }

    pub(super) fn act_as(&mut self, username: String) {
        self.user = Some(username);
    }

    /// Connects. The system's keys are pinned the first time and must be the same ever after.
    pub(super) async fn client(&self) -> Result<Client> {
        let (server, trust) = (&self.server, self.known()?);
        let client = match Client::connect_with(self.http.clone(), server, &trust).await {
            Err(ClientError::SystemChanged { pinned, offered }) => bail!(
                "the keys of {server} have changed, so nothing was sent.\n  \
                 pinned:  {pinned}\n  offered: {offered}\n\
                 Someone may be posing as the server. If its operators confirm the new \
                 fingerprint, or you have started a new demo, run:\n  \
                 pmed account trust --server {server} FINGERPRINT",
                offered = terminal::one_line(&offered),
            ),
            other => other.map_err(unreachable)?,
        };
        if trust.pin.is_none() || trust.binds != client.binds() {
            self.home.save_pin(server, &client)?;
        }
        if trust.pin.is_none() {
            terminal::note(format_args!(
                "First use of {server}: its keys, {}, are now pinned.",
                client.pin()
            ));
        }
        Ok(client)
    }

    /// What this device has pinned, and what its flags demand.
    pub(super) fn known(&self) -> Result<Trust> {
        let mut trust = self.home.trust(&self.server)?;
        trust.require_bound = self.require_bound;
        Ok(trust)
    }

    /// Says what a break-in could reach. With `--require-bound` the client refuses instead.
    pub(super) fn warn_of(&self, weakness: Option<&str>) {
        if let Some(weakness) = weakness.filter(|_| !self.require_bound) {
            terminal::warn(format_args!("{weakness} (--require-bound refuses this)"));
        }
    }

    /// Pins the system's keys if they have this fingerprint.
    pub(super) async fn trust(&self, fingerprint: &str) -> Result<Client> {
        let (server, fingerprint) = (&self.server, fingerprint.trim().to_ascii_lowercase());
        let mut trust = self.known().unwrap_or_default();
        let old = trust.pin.replace(fingerprint.clone());
        let is_another = old.is_some_and(|old| old != fingerprint);
        trust.binds &= !is_another;
        let client = match Client::connect_with(self.http.clone(), server, &trust).await {
            Err(ClientError::SystemChanged { offered, .. }) => {
                bail!("the keys of {server} are {offered}, not {fingerprint}; nothing was pinned")
            }
            other => other.map_err(unreachable)?,
        };
        if is_another {
            for sign_in in self.sign_ins()? {
                self.forget(&sign_in.username)?;
            }
        }
        self.home.save_pin(server, &client)?;
        Ok(client)
    }

    /// The session of the one account that fits `role` and `--as`.
    pub(super) async fn session(&self, role: Option<Role>) -> Result<Session> {
        self.restore(&self.sign_in(role)?).await?.with_context(
            || "this sign-in has ended; sign in again with `pmed account sign-in USERNAME`",
        )
    }

    /// None if the server has ended the session, which is then forgotten here too.
    pub(super) async fn restore(&self, sign_in: &SignIn) -> Result<Option<Session>> {
        match self.client().await?.restore(&sign_in.session).await {
            Err(error) if error.code() == Some(Code::SignedOut) => {
                self.forget(&sign_in.username).map(|()| None)
            }
            other => Ok(Some(other?)),
        }
    }

    pub(super) fn sign_in(&self, role: Option<Role>) -> Result<SignIn> {
        let mut fitting = self.sign_ins()?;
        fitting.retain(|sign_in| role.is_none_or(|role| role == sign_in.role));
        let (server, kind) = (&self.server, role.map_or("account".into(), |role| word(&role)));
        if fitting.len() > 1 {
            let names: Vec<_> = fitting.iter().map(|sign_in| sign_in.username.as_str()).collect();
            let names = names.join(", ");
            return Err(bad_input(format!(
                "several are signed in ({names}); choose one with --as"
            )));
        }
        let named = self.user.as_ref().map(|user| format!(" named {user:?}")).unwrap_or_default();
        fitting.pop().with_context(|| {
            format!(
                "no {kind}{named} is signed in to {server}; run `pmed account sign-in USERNAME`"
            )
        })
    }

    /// Everyone who is signed in to this server, or only the one that `--as` names.
    pub(super) fn sign_ins(&self) -> Result<Vec<SignIn>> {
        let mut sign_ins = self.home.sign_ins(&self.server)?;
        sign_ins.retain(|sign_in| self.may_be(&sign_in.username));
        Ok(sign_ins)
    }

    /// Whether `--as` allows this user.
    pub(super) fn may_be(&self, username: &str) -> bool {
        self.user.as_ref().is_none_or(|user| username.eq_ignore_ascii_case(user.trim()))
    }

    pub(super) fn remember(&self, session: &Session) -> Result<()> {
        let account = session.account();
        let (username, role) = (account.username, account.role);
        self.home.save_device(&self.server, self.device)?;
        self.home.save_sign_in(&self.server, &SignIn { username, role, session: session.save() })
    }

    pub(super) fn forget(&self, username: &str) -> Result<()> {
        self.home.forget(&self.server, username)
    }
}

fn unreachable(error: ClientError) -> anyhow::Error {
    if error.is_distrust() {
        return error.into();
    }
    anyhow!("{error}\nName your server with --server, or start one here with `pmed demo`.")
}

/// A client that follows no redirect, and uses no proxy to reach this machine.
pub(crate) fn http_client(server: &Url, authority: Option<&Path>) -> Result<reqwest::Client> {
    Ok(builder(server, authority)?.build()?)
}

fn builder(server: &Url, authority: Option<&Path>) -> Result<reqwest::ClientBuilder> {
    let mut builder = reqwest::Client::builder()
        .redirect(reqwest::redirect::Policy::none())
        .connect_timeout(Duration::from_secs(20))
        .read_timeout(Duration::from_mins(15));
    if is_loopback(server) {
        builder = builder.no_proxy();
    }
    trusting(builder, server, authority)
}

/// Has a client trust only `authority`, if there is one, and else the system's.
pub(crate) fn trusting(
    mut builder: reqwest::ClientBuilder,
    server: &Url,
    authority: Option<&Path>,
) -> Result<reqwest::ClientBuilder> {
    if let Some(path) = authority {
        let roots = reqwest::Certificate::from_pem_bundle(&files::read(path)?).unwrap_or_default();
        if roots.is_empty() {
            return Err(bad_input(format!("{} holds no PEM certificate", path.display())));
        }
        builder = builder.tls_certs_only(roots);
    } else if server.scheme() == "http" {
        // Loading the system's roots takes time, and fails where there are none.
        builder = builder.tls_certs_only([]);
    }
    Ok(builder)
}

fn address(typed: &str, allow_plain_http: bool) -> Result<Url> {
    let url = Url::parse(typed.trim()).ok().filter(|url| {
        matches!(url.scheme(), "http" | "https")
            && (url.username(), url.password(), url.query()) == ("", None, None)
    });
    let Some(mut url) = url else {
        return Err(bad_input("the server must be an address such as https://pmed.example.org"));
    };
    url.set_fragment(None);
    if url.scheme() == "http" && !is_loopback(&url) && !allow_plain_http {
        return Err(bad_input(format!(
            "{url} is plain HTTP to another machine; use https://, or pass --allow-plain-http"
        )));
    }
    Ok(url)
}

pub(crate) fn is_loopback(url: &Url) -> bool {
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
}

#[cfg(test)]
mod tests {
    use super::address;

    #[test]
    fn plain_http_is_for_loopback_unless_asked_for() {
        for local in ["http://localhost:1", "http://127.0.0.1:1/#demo=x", "http://[::1]:1"] {
            assert_eq!(address(local, false).unwrap().fragment(), None);
        }
        assert!(address("https://pmed.invalid", false).is_ok());
        assert!(address("http://pmed.invalid", true).is_ok());
        for refused in ["http://pmed.invalid", "localhost:8080", "https://me:pw@pmed.invalid", ""] {
            assert!(address(refused, false).is_err(), "{refused}");
        }
    }
}
