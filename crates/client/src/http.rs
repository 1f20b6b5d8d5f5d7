//! One request to the CP, and sending it again when that is safe.

use std::error::Error;
use std::time::Duration;

use pmed_api::{Code, IDEMPOTENCY_KEY, PATHWAY_FORMAT, PREFIX, Problem};
use reqwest::header::CONTENT_TYPE;
use reqwest::{Method, RequestBuilder, StatusCode, Url};
use serde::Serialize;
use serde::de::DeserializeOwned;
use uuid::Uuid;

use crate::error::{ClientError, Result};

const TIMEOUT: Duration = Duration::from_secs(150);
const RETRIES: u32 = 4;

#[derive(Clone)]
pub(crate) struct Endpoint {
    http: reqwest::Client,
    base: String,
}

pub(crate) struct Call {
    request: RequestBuilder,
    server: String,
    retries: u32,
}

impl Endpoint {
    pub(crate) fn new(http: reqwest::Client, url: &str) -> Result<Self> {
        let is_plain = |url: &Url| {
            matches!(url.scheme(), "http" | "https")
                && url.query().is_none()
                && url.password().is_none()
        };
        let mut url = Url::parse(url.trim()).ok().filter(is_plain).ok_or_else(|| {
            ClientError::input("the server's address must look like https://pmed.example.org")
        })?;
        url.set_fragment(None);
        Ok(Self { http, base: url.as_str().trim_end_matches('/').to_owned() })
    }

    pub(crate) fn call(&self, method: Method, path: &str) -> Call {
        let request = self.http.request(method, format!("{}{PREFIX}{path}", self.base));
        let request = request.header(PATHWAY_FORMAT, "2").timeout(TIMEOUT);
        Call { request, server: self.base.clone(), retries: RETRIES }
    }
}

impl Call {
    fn with(self, change: impl FnOnce(RequestBuilder) -> RequestBuilder) -> Self {
        Self { request: change(self.request), ..self }
    }

    pub(crate) fn json(self, body: &impl Serialize) -> Self {
        self.with(|request| request.json(body))
    }

    pub(crate) fn query(self, parameters: &impl Serialize) -> Self {
        self.with(|request| request.query(parameters))
    }

    pub(crate) fn idempotency_key(self, key: Uuid) -> Self {
        self.with(|request| request.header(IDEMPOTENCY_KEY, key.to_string()))
    }

    pub(crate) fn timeout(self, timeout: Duration) -> Self {
        self.with(|request| request.timeout(timeout))
    }

    /// 0 for a request that must not arrive twice.
    pub(crate) fn retries(self, retries: u32) -> Self {
        Self { retries, ..self }
    }

    pub(crate) async fn send<T: DeserializeOwned>(&self, token: Option<&str>) -> Result<T> {
        for attempt in 0..self.retries {
            match self.send_once(token).await {
                Err(error) if error.is_transient() => {}
                outcome => return outcome,
            }
            sleep(Duration::from_millis(250 << attempt.min(4))).await;
        }
        self.send_once(token).await
    }

    async fn send_once<T: DeserializeOwned>(&self, token: Option<&str>) -> Result<T> {
        let mut request = self.request.try_clone().expect("bodies are plain JSON in memory");
        if let Some(token) = token {
            request = request.bearer_auth(token);
        }
        let response = request.send().await.map_err(|error| self.unreachable(&error))?;
        let status = response.status();
        let is_problem = (response.headers().get(CONTENT_TYPE))
            .is_some_and(|kind| kind.as_bytes().starts_with(b"application/problem+json"));
        let body = response.bytes().await.map_err(|error| self.unreachable(&error))?;
        let body = if status == StatusCode::NO_CONTENT { b"null".as_slice() } else { &body };
        let server = &self.server;
        let unreadable = |what: &dyn std::fmt::Display| {
            ClientError::Unreadable(format!(
                "{server} did not answer as a P-Med server of this version does: {what}"
            ))
        };
        if status.is_success() {
            serde_json::from_slice(body).map_err(|error| unreadable(&error))
        } else if is_problem && let Ok(problem) = serde_json::from_slice::<Problem>(body) {
            Err(ClientError::Refused(problem))
        } else if status == StatusCode::PAYLOAD_TOO_LARGE {
            let detail = format!(
                "a proxy in front of {server} refused this as too large; ask the operator to raise \
                 its limit on request bodies"
            );
            Err(ClientError::Refused(Problem::new(Code::TooLarge, detail)))
        } else if status.is_server_error() {
            Err(ClientError::Unreachable(format!("{server} is not available: {status}")))
        } else {
            Err(unreadable(&status))
        }
    }

    fn unreachable(&self, error: &(dyn Error + 'static)) -> ClientError {
        let cause = std::iter::successors(Some(error), |&error| error.source()).last();
        // In a browser the cause is a script's stack trace.
        ClientError::Unreachable(match cause.filter(|_| cfg!(not(target_arch = "wasm32"))) {
            Some(cause) => format!("cannot reach {}: {cause}", self.server),
            None => format!("cannot reach {}; check the connection and try again", self.server),
        })
    }
}

pub(crate) async fn sleep(duration: Duration) {
    #[cfg(target_arch = "wasm32")]
    gloo_timers::future::sleep(duration).await;
    #[cfg(not(target_arch = "wasm32"))]
    tokio::time::sleep(duration).await;
}
