//! One HTTP round with the CSP, whose request is sent while it is still being computed.

use std::convert::Infallible;
use std::io;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use pmed_engine::EngineError;
use pmed_link::messages;
use reqwest::header::{AUTHORIZATION, HeaderValue};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::runtime::Handle;
use tokio::sync::mpsc;

use super::{Link, LinkError, Meter};

/// Above the oblivious transfer for the largest model.
const MAX_RESPONSE_BYTES: usize = 64 << 20;
/// Pieces of a request that may wait to be sent. It bounds the garbler's memory.
const PIECES_IN_FLIGHT: usize = 16;

/// The body of a request, which ends when this is dropped.
pub(super) struct Outbox {
    pieces: mpsc::Sender<Vec<u8>>,
    sent: Arc<AtomicU64>,
    patience: Duration,
    runtime: Handle,
}

impl Outbox {
    pub(super) fn frame(
        &self,
        message: &impl Serialize,
    ) -> impl Future<Output = Result<(), LinkError>> {
        let frame = messages::frame(message);
        async { Ok(self.send(frame).await.map_err(EngineError::Stream)?) }
    }

    async fn send(&self, piece: Vec<u8>) -> io::Result<()> {
        self.sent.fetch_add(piece.len() as u64, Ordering::Relaxed);
        let sent = self.pieces.send_timeout(piece, self.patience).await;
        sent.map_err(|_| io::Error::other("the CSP stopped reading"))
    }
}

/// For blocking threads only.
impl io::Write for Outbox {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.runtime.block_on(self.send(bytes.to_vec())).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Link {
    /// Posts what `send` writes. Gives what `send` returned, and the CSP's answer, for which it waits
    /// up to `wait` after the request has ended.
    pub(super) async fn exchange<Sent, Answer: DeserializeOwned, F>(
        &self,
        route: &str,
        meter: &mut Meter,
        wait: Duration,
        send: impl FnOnce(Outbox) -> F,
    ) -> Result<(Sent, Answer), LinkError>
    where
        F: Future<Output = Result<Sent, LinkError>>,
    {
        let (pieces, mut body) = mpsc::channel(PIECES_IN_FLIGHT);
        let body = futures_util::stream::poll_fn(move |context| {
            body.poll_recv(context).map(|piece| piece.map(Ok::<Vec<u8>, Infallible>))
        });
        let count = Arc::new(AtomicU64::new(0));
        let outbox = Outbox {
            pieces,
            sent: count.clone(),
            patience: self.patience,
            runtime: Handle::current(),
        };
        let mut sending = pin!(send(outbox));
        let mut posting = pin!(self.post(route, reqwest::Body::wrap_stream(body)));
        let (sent, response) = tokio::select! {
            sent = &mut sending => match sent {
                // When the CSP stops reading, its own reason says more.
                Ok(_) | Err(LinkError::Engine(EngineError::Stream(_))) => {
                    let silent = |_| LinkError::Unreachable(format!("no answer in {} s", wait.as_secs()));
                    let response = tokio::time::timeout(wait, posting).await.map_err(silent)??;
                    (sent?, response)
                }
                Err(error) => return Err(error),
            },
            response = &mut posting => {
                let response = response?;
                (sending.await?, response)
            }
        };
        meter.stats.messages.extend([count.load(Ordering::Relaxed), response.len() as u64]);
        let answer = response.get(4..).and_then(messages::decode);
        Ok((sent, answer.ok_or(EngineError::Mismatch("the CSP's answer"))?))
    }

    async fn post(&self, route: &str, body: reqwest::Body) -> Result<Vec<u8>, LinkError> {
        let unreachable =
            |error| LinkError::Unreachable(format!("{:#}", anyhow::Error::from(error)));
        let mut token =
            HeaderValue::from_str(&messages::authorization(&self.keys)).expect("it is base64");
        token.set_sensitive(true);
        let request = self.http.post(format!("{}{route}", self.url)).header(AUTHORIZATION, token);
        let mut response = request.body(body).send().await.map_err(unreachable)?;
        let mut bytes = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(unreachable)? {
            if bytes.len() + chunk.len() > MAX_RESPONSE_BYTES {
                return Err(EngineError::Mismatch("the size of the CSP's answer").into());
            }
            bytes.extend_from_slice(&chunk);
        }
        if response.status().is_success() {
            return Ok(bytes);
        }
        let other =
            |_| LinkError::Unreachable(format!("{} answered {}", self.url, response.status()));
        Err(serde_json::from_slice(&bytes).map_or_else(other, LinkError::Refused))
    }
}
