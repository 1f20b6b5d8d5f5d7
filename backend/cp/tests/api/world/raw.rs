//! Requests that the client would never make.

use pmed_client::Session;
use pmed_client::api::{Code, IDEMPOTENCY_KEY, PREFIX, Problem};
use reqwest::RequestBuilder;
use reqwest::header::{CONTENT_TYPE, HeaderMap};
use serde::Serialize;
use serde_json::Value;
use uuid::Uuid;

use super::World;

#[derive(Debug)]
pub(crate) struct Raw {
    pub(crate) status: u16,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Value,
}

impl World {
    /// `route` is a method and a path, such as `GET /system`.
    pub(crate) async fn request(&self, who: Option<&Session>, route: &str) -> RequestBuilder {
        let (method, path) = route.split_once(' ').unwrap();
        let request =
            self.http.request(method.parse().unwrap(), [&self.url, PREFIX, path].concat());
        match who {
            Some(session) => request.bearer_auth(session.access_token().await.unwrap()),
            None => request,
        }
    }

    pub(crate) async fn send(
        &self,
        who: Option<&Session>,
        route: &str,
        key: Uuid,
        body: &impl Serialize,
    ) -> Raw {
        let request = self.request(who, route).await.header(IDEMPOTENCY_KEY, key.to_string());
        let body = serde_json::to_value(body).unwrap();
        Raw::of(if body.is_null() { request } else { request.json(&body) }).await
    }
}

impl Raw {
    /// Sends a request, and asserts that any error is a problem document.
    pub(crate) async fn of(request: RequestBuilder) -> Self {
        let response = request.send().await.unwrap();
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        let body = serde_json::from_slice(&response.bytes().await.unwrap()).unwrap_or(Value::Null);
        let raw = Self { status, headers, body };
        if status >= 400 {
            let kind = raw.headers.get(CONTENT_TYPE);
            assert!(kind.is_some_and(|kind| kind == "application/problem+json"), "{raw:?}");
            assert_eq!(raw.body["status"], status, "{raw:?}");
        }
        raw
    }

    pub(crate) fn code(&self) -> Option<Code> {
        serde_json::from_value::<Problem>(self.body.clone()).ok()?.code()
    }

    /// Asserts this code and returns the detail.
    #[track_caller]
    pub(crate) fn is(&self, code: Code) -> &str {
        assert_eq!(self.code(), Some(code), "{self:?}");
        self.body["detail"].as_str().unwrap()
    }
}
