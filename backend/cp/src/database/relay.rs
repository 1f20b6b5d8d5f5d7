//! Carries the driver's connections to the database, inside this process.
//!
//! The driver takes no socket from outside, and would wait on a silent one for ever. With the bytes
//! passing through here, one deadline covers every wait, and TLS can follow libpq's rules.

use std::os::unix::fs::DirBuilderExt;
use std::sync::Arc;
use std::time::Duration;
use std::{fs, io};

use anyhow::Result;
use sqlx::postgres::{PgConnectOptions, PgSslMode};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::{UnixListener, UnixStream};
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};
use tokio_util::task::AbortOnDropHandle;

use super::server::{Server, read_counted};

/// Linux's abstract sockets need no file, so a container needs nowhere to write.
const IS_ABSTRACT: bool = cfg!(target_os = "linux");
const PORT: u16 = 5432;

pub(super) struct Relay {
    folder: String,
    _accepting: AbortOnDropHandle<()>,
}

struct Route {
    server: Server,
    patience: Duration,
    silence: Duration,
}

impl Relay {
    /// `patience` is for connecting. A connection is closed once no byte has moved for `silence`.
    pub(super) fn start(server: Server, patience: Duration, silence: Duration) -> io::Result<Self> {
        let root = if IS_ABSTRACT { "\0" } else { "/tmp/" };
        let folder = format!("{root}pmed-{}", uuid::Uuid::new_v4().simple());
        if !IS_ABSTRACT {
            fs::DirBuilder::new().mode(0o700).create(&folder)?;
        }
        let listener = UnixListener::bind(format!("{folder}/.s.PGSQL.{PORT}"))?;
        let accepting = tokio::spawn(accept(listener, Route { server, patience, silence }.into()));
        Ok(Self { folder, _accepting: AbortOnDropHandle::new(accepting) })
    }

    pub(super) fn leading_here(&self, driver: PgConnectOptions) -> PgConnectOptions {
        driver.socket(&self.folder).port(PORT).ssl_mode(PgSslMode::Disable)
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        if !IS_ABSTRACT {
            fs::remove_dir_all(&self.folder).ok();
        }
    }
}

async fn accept(listener: UnixListener, route: Arc<Route>) {
    loop {
        match listener.accept().await {
            Ok((driver, _)) if is_this_process(&driver) => {
                let route = route.clone();
                tokio::spawn(async move { route.carry(driver).await.ok() });
            }
            Ok(_) => {}
            Err(error) => {
                tracing::warn!(%error, "cannot open a connection to the database");
                sleep(Duration::from_secs(1)).await;
            }
        }
    }
}

/// Any other would reach the database with our certificate and our user's identity.
fn is_this_process(peer: &UnixStream) -> bool {
    peer.peer_cred().is_ok_and(|peer| peer.pid() == Some(std::process::id().cast_signed()))
}

impl Route {
    async fn carry(&self, mut driver: UnixStream) -> Result<()> {
        let startup = read_counted(&mut driver).await?;
        let (server, answer) = match self.server.greet(&startup, self.patience).await {
            Ok(greeted) => greeted,
            Err(error) => return Ok(driver.write_all(&failure(&error)).await?),
        };
        driver.write_all(&answer).await?;
        let ((from_driver, to_driver), (from_server, to_server)) =
            (driver.split(), tokio::io::split(server));
        let moved = Notify::new();
        let silent = async { while timeout(self.silence, moved.notified()).await.is_ok() {} };
        tokio::select! {
            ended = pass(from_driver, to_server, &moved) => ended?,
            ended = pass(from_server, to_driver, &moved) => ended?,
            () = silent => tracing::warn!("a connection to the database went silent, and is closed"),
        }
        Ok(())
    }
}

async fn pass(
    mut from: impl AsyncRead + Unpin,
    mut to: impl AsyncWrite + Unpin,
    moved: &Notify,
) -> io::Result<()> {
    let mut buffer = vec![0; 64 * 1024];
    while let count @ 1.. = from.read(&mut buffer).await? {
        to.write_all(&buffer[..count]).await?;
        moved.notify_one();
    }
    Ok(())
}

/// Postgres's own message for "unable to connect", so that the driver passes the cause on.
fn failure(error: &anyhow::Error) -> Vec<u8> {
    let fields = format!("SFATAL\0C08001\0M{error:#}\0\0");
    [b"E".as_slice(), &(fields.len() as u32 + 4).to_be_bytes(), fields.as_bytes()].concat()
}
