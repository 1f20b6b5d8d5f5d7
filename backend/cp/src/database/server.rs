//! Reaching the database's server, up to its first answer.

use std::io::{self, ErrorKind};
use std::net::IpAddr;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use pmed_server::{bad_input, explain};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpStream, UnixStream};
use tokio::time::{Instant, sleep, timeout_at};

use super::address::Address;
use super::tls::{self, Tls};

const SSL_REQUEST: [u8; 8] = [0, 0, 0, 8, 4, 210, 22, 47];
/// In an error message: pg_hba.conf does not let this connection in.
const NOT_ADMITTED: &[u8] = b"\0C28000\0";
const RETRY_EVERY: Duration = Duration::from_millis(100);

pub(super) trait Socket: AsyncRead + AsyncWrite + Send + Unpin {}
impl<S: AsyncRead + AsyncWrite + Send + Unpin> Socket for S {}

/// A connection, and the server's answer to its first message.
type Greeted = (Box<dyn Socket>, Vec<u8>);

pub(super) struct Server {
    host: String,
    port: u16,
    /// To be tried in order: with TLS, or without.
    ways: Vec<Option<Tls>>,
}

impl Server {
    pub(super) fn new(address: &Address) -> Result<Self> {
        let ip: Option<IpAddr> = address.parsed("hostaddr")?;
        let host = ip.map_or(address.host().into(), |ip| ip.to_string());
        let secure = || Tls::new(address).map(Some).map_err(|error| bad_input(explain(&error)));
        let (mode, is_socket) = (tls::mode(address), host.starts_with('/'));
        let ways = match mode {
            _ if is_socket => vec![None],
            "disable" => vec![None],
            "allow" => vec![None, secure()?],
            "prefer" => vec![secure()?, None],
            _ => vec![secure()?],
        };
        let is_loopback =
            host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback());
        if !is_socket && !is_loopback && !mode.starts_with("verify") {
            tracing::warn!(
                "the database's identity is not checked; add sslmode=verify-full to its URL"
            );
        }
        Ok(Self { host, port: address.driver.get_port(), ways })
    }

    pub(super) async fn greet(&self, startup: &[u8], patience: Duration) -> Result<Greeted> {
        let deadline = Instant::now() + patience;
        let greeted = timeout_at(deadline, self.greet_any_way(startup, deadline)).await;
        let greeted = greeted.ok().context("it does not answer").flatten();
        greeted.with_context(|| format!("{}, port {}", self.host, self.port))
    }

    async fn greet_any_way(&self, startup: &[u8], deadline: Instant) -> Result<Greeted> {
        let is_turned_away = |answer: &[u8]| {
            answer[0] == b'E' && answer.windows(NOT_ADMITTED.len()).any(|at| at == NOT_ADMITTED)
        };
        let mut outcome = None;
        for way in &self.ways {
            match greet(self.dial(deadline).await?, way.as_ref(), startup).await {
                Ok(greeted) if !is_turned_away(&greeted.1) => return Ok(greeted),
                // The server's own refusal says more than a failure to set TLS up.
                _ if matches!(outcome, Some(Ok(_))) => {}
                other => outcome = Some(other),
            }
        }
        outcome.expect("there is always a way")
    }

    /// Waits for a server that is restarting.
    async fn dial(&self, deadline: Instant) -> io::Result<Box<dyn Socket>> {
        loop {
            match self.dial_once().await {
                Err(error)
                    if matches!(
                        error.kind(),
                        ErrorKind::ConnectionRefused | ErrorKind::NotFound
                    ) && Instant::now() + RETRY_EVERY * 5 < deadline => {}
                outcome => return outcome,
            }
            sleep(RETRY_EVERY).await;
        }
    }

    async fn dial_once(&self) -> io::Result<Box<dyn Socket>> {
        if self.host.starts_with('/') {
            let path = format!("{}/.s.PGSQL.{}", self.host, self.port);
            return Ok(Box::new(UnixStream::connect(path).await?));
        }
        let socket = TcpStream::connect((self.host.as_str(), self.port)).await?;
        socket.set_nodelay(true)?;
        Ok(Box::new(socket))
    }
}

async fn greet(mut socket: Box<dyn Socket>, tls: Option<&Tls>, startup: &[u8]) -> Result<Greeted> {
    if let Some(tls) = tls {
        socket.write_all(&SSL_REQUEST).await?;
        // One byte and no more: whatever followed it in the clear must not pass for encrypted.
        match socket.read_u8().await? {
            b'S' => socket = Box::new(tls.handshake(socket).await?),
            b'N' => bail!("it does not offer TLS"),
            _ => bail!("it does not answer as Postgres does"),
        }
    }
    socket.write_all(startup).await?;
    let kind = socket.read_u8().await?;
    let answer = [vec![kind], read_counted(&mut socket).await?].concat();
    Ok((socket, answer))
}

/// One of the first, short messages: a length that counts itself, and the rest.
pub(super) async fn read_counted(socket: &mut impl Socket) -> Result<Vec<u8>> {
    let length = socket.read_u32().await?;
    ensure!((4..=30_000).contains(&length), "it does not answer as Postgres does");
    let mut message = length.to_be_bytes().to_vec();
    message.resize(length as usize, 0);
    socket.read_exact(&mut message[4..]).await?;
    Ok(message)
}
