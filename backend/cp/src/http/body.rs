//! JSON request bodies, bounded in size, depth and time.

use std::time::Duration;

use axum::extract::{FromRequest, Request};
use axum::http::header;
use futures_util::StreamExt;
use pmed_api::Code;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::app::App;
use crate::error::{Error, Result, off_thread};

const MAX_DEPTH: usize = 16;
/// A parser's message can quote the body, so it is cut here.
const MESSAGE_CHARS: usize = 300;

/// A body within the general size limit.
pub(super) struct Body<T>(pub(super) T);

impl<T: DeserializeOwned + Send + 'static> FromRequest<App> for Body<T> {
    type Rejection = Error;

    async fn from_request(request: Request, app: &App) -> Result<Self> {
        Ok(Self(read(app, request, app.settings.limits.body_kib).await?.0))
    }
}

/// Parses a body, and returns its digest too.
pub(super) async fn read<T: DeserializeOwned + Send + 'static>(
    app: &App,
    request: Request,
    limit_kib: u32,
) -> Result<(T, [u8; 32])> {
    let kind = request.headers().get(header::CONTENT_TYPE).and_then(|kind| kind.to_str().ok());
    let kind = kind.and_then(|kind| kind.split(';').next()).unwrap_or_default();
    if !kind.trim().eq_ignore_ascii_case("application/json") {
        return Err(Error::new(Code::NotJson, "send the body as Content-Type: application/json"));
    }
    let seconds = app.settings.limits.upload_seconds;
    let bytes =
        tokio::time::timeout(Duration::from_secs(seconds.into()), collect(app, request, limit_kib));
    let bytes = bytes.await.map_err(|_| {
        Error::new(
            Code::Timeout,
            format!("the body did not arrive within the limit of {seconds} s"),
        )
    })??;
    off_thread(move || Ok((parse(&bytes)?, Sha256::digest(&bytes).into()))).await?
}

async fn collect(app: &App, request: Request, limit_kib: u32) -> Result<Vec<u8>> {
    let limit = u64::from(limit_kib) * 1024;
    let too_large = || {
        Error::new(
            Code::TooLarge,
            format!("the request is larger than the limit of {limit_kib} KiB"),
        )
    };
    let announced = request.headers().get(header::CONTENT_LENGTH);
    if announced.and_then(|length| length.to_str().ok()?.parse().ok()) > Some(limit) {
        return Err(too_large());
    }
    let mut chunks = request.into_body().into_data_stream();
    let mut bytes = Vec::new();
    let mut room = app.uploads.room();
    while let Some(chunk) = chunks.next().await {
        let chunk = chunk.map_err(|_| Error::new(Code::Invalid, "the body was cut short"))?;
        if (bytes.len() + chunk.len()) as u64 > limit {
            return Err(too_large());
        }
        room.grow_to(bytes.len() + chunk.len())?;
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    if is_too_deep(bytes) {
        let detail = format!("the JSON is nested deeper than the limit of {MAX_DEPTH}");
        return Err(Error::new(Code::TooLarge, detail));
    }
    let invalid = |error: &dyn std::fmt::Display| {
        let message: String = error.to_string().chars().take(MESSAGE_CHARS).collect();
        Error::new(Code::Invalid, format!("the request's body is not valid: {message}"))
    };
    let mut parser = serde_json::Deserializer::from_slice(bytes);
    let value = serde_path_to_error::deserialize(&mut parser).map_err(|error| invalid(&error))?;
    parser.end().map_err(|error| invalid(&error))?;
    Ok(value)
}

fn is_too_deep(json: &[u8]) -> bool {
    let (mut depth, mut in_string) = (0_usize, false);
    let mut bytes = json.iter();
    while let Some(byte) = bytes.next() {
        match (byte, in_string) {
            (b'"', _) => in_string = !in_string,
            (b'\\', true) => _ = bytes.next(),
            (b'[' | b'{', false) if depth == MAX_DEPTH => return true,
            (b'[' | b'{', false) => depth += 1,
            (b']' | b'}', false) => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    false
}
