//! A request's frames, read as they arrive, and the frame that answers them.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use axum::response::{IntoResponse, Response};
use futures_util::stream::{self, BoxStream, StreamExt};
use pmed_api::Code;
use pmed_crypto::{Bytes, Layout, Pad};
use pmed_engine::conversion::{self, Shares};
use pmed_link::messages::{self, TIME_PER_DECRYPTION};
use pmed_server::blocking;
use pmed_server::keys::ServerKeys;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::io::AsyncReadExt;
use tokio_util::io::{StreamReader, SyncIoBridge};

use crate::refusal::{Refusal, Result};

/// How long the CP may be silent, unless it is decrypting.
pub(crate) const PATIENCE: Duration = Duration::from_secs(60);
/// Above the largest model's ciphertexts, and its share with its path set.
const MAX_FRAME_BYTES: u32 = 32 << 20;

type Chunks = BoxStream<'static, io::Result<bytes::Bytes>>;

pub(crate) struct Inbox(StreamReader<Chunks, bytes::Bytes>);

impl Inbox {
    pub(crate) fn new(body: Body) -> Self {
        Self(StreamReader::new(
            body.into_data_stream().map(|chunk| chunk.map_err(io::Error::other)).fuse().boxed(),
        ))
    }

    pub(crate) async fn frame<T: DeserializeOwned>(&mut self) -> Result<T> {
        decode(&self.raw_frame(PATIENCE).await?)
    }

    /// Does the CSP's partial decryptions while the CP does its own, which are the request's last
    /// frame, and joins them into the CSP's shares of slots of these widths.
    pub(crate) async fn shares(
        &mut self,
        keys: &Arc<ServerKeys>,
        masked: Vec<Bytes>,
        widths: Vec<u8>,
        pad: Option<Pad>,
    ) -> Result<Shares> {
        Layout::new(keys.group().params(), &widths).check_count(masked.len())?;
        let wait = PATIENCE + TIME_PER_DECRYPTION * masked.len() as u32;
        let (keys, worker_keys) = (keys.clone(), keys.clone());
        let ours = blocking(move || {
            conversion::partials(worker_keys.group(), worker_keys.share(), &masked)
        });
        let theirs = self.raw_frame(wait).await.and_then(|bytes| decode::<Vec<Bytes>>(&bytes));
        // Waited for even after a failure, so that the work keeps its place among those at once.
        let (ours, theirs) = (ours.await?, theirs?);
        let finish =
            move || conversion::finish_padded(keys.group(), &theirs, &ours, &widths, pad.as_ref());
        Ok(blocking(finish).await?)
    }

    /// Reads to the end before answering. A connection that is closed on unread bytes is reset, and
    /// the CP would not hear the answer.
    pub(crate) async fn answer<T>(mut self, outcome: Result<T>) -> Result<Reply<T>> {
        let (mut rest, mut nowhere) =
            ((&mut self.0).take(MAX_FRAME_BYTES.into()), tokio::io::sink());
        let _ =
            tokio::time::timeout(Duration::from_secs(2), tokio::io::copy(&mut rest, &mut nowhere))
                .await;
        outcome.map(Reply)
    }

    /// The rest of the request, for a blocking thread.
    pub(crate) fn into_reader(self) -> impl io::Read + Send {
        let (chunks, first) = self.0.into_inner_with_chunk();
        let patient = stream::unfold(chunks, |mut chunks| async {
            let chunk = tokio::time::timeout(PATIENCE, chunks.next()).await;
            Some((chunk.unwrap_or_else(|silence| Some(Err(silence.into())))?, chunks))
        });
        SyncIoBridge::new(StreamReader::new(
            stream::iter(first.map(Ok)).chain(patient).fuse().boxed(),
        ))
    }

    pub(crate) async fn raw_frame(&mut self, wait: Duration) -> Result<Vec<u8>> {
        let cut_short = || Refusal::new(Code::Timeout, "the request was cut short");
        let read = async {
            let length = self.0.read_u32().await.map_err(|_| cut_short())?;
            if length > MAX_FRAME_BYTES {
                let limit = MAX_FRAME_BYTES >> 20;
                return Err(Refusal::new(
                    Code::TooLarge,
                    format!("a frame is over the limit of {limit} MiB"),
                ));
            }
            let mut bytes = Vec::new();
            let read = (&mut self.0).take(length.into()).read_to_end(&mut bytes).await;
            read.ok().filter(|&read| read == length as usize).ok_or_else(cut_short)?;
            Ok(bytes)
        };
        tokio::time::timeout(wait, read).await.map_err(|_| cut_short())?
    }
}

pub(crate) fn decode<T: DeserializeOwned>(frame: &[u8]) -> Result<T> {
    messages::decode(frame).ok_or_else(|| Refusal::new(Code::Invalid, "a frame is malformed"))
}

pub(crate) struct Reply<T>(pub(crate) T);

impl<T: Serialize> IntoResponse for Reply<T> {
    fn into_response(self) -> Response {
        messages::frame(&self.0).into_response()
    }
}
