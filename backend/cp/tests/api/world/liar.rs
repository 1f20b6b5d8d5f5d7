use std::sync::{Arc, Mutex};

use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use pmed_client::{Client, ClientError, Session, Trust};
use serde_json::Value;

use super::{World, serve};

type Edit = Box<dyn Fn(&mut Value) + Send>;

/// The real CP, with some of its answers changed on their way out.
#[derive(Clone, Default)]
pub(crate) struct Liar {
    url: String,
    lie: Arc<Mutex<Option<(&'static str, Edit)>>>,
    /// The route and the size of each request.
    heard: Arc<Mutex<Vec<(String, usize)>>>,
    last_body: Arc<Mutex<Value>>,
}

impl Liar {
    pub(crate) async fn before(world: &World) -> Self {
        let liar = Self::default();
        let layer = liar.clone();
        let layer = from_fn(move |request, next| layer.clone().pass(request, next));
        Self { url: serve(world.cp.router().layer(layer)).await, ..liar }
    }

    /// Edits the answers of the routes whose path has `part`, in place of any earlier lie.
    pub(crate) fn lies(&self, part: &'static str, edit: impl Fn(&mut Value) + Send + 'static) {
        *self.lie.lock().unwrap() = Some((part, Box::new(edit)));
    }

    pub(crate) async fn client(&self, trust: &Trust) -> Result<Client, ClientError> {
        Client::connect_with(pmed_testing::http(), &self.url, trust).await
    }

    /// The same user on a new device, which has no pin.
    pub(crate) async fn session(&self, user: &Session) -> Session {
        self.client(&Trust::default()).await.unwrap().restore(&user.save()).await.unwrap()
    }

    /// The requests since the last call.
    pub(crate) fn heard(&self) -> Vec<(String, usize)> {
        std::mem::take(&mut self.heard.lock().unwrap())
    }

    pub(crate) fn last_body(&self) -> Value {
        self.last_body.lock().unwrap().clone()
    }

    async fn pass(self, request: Request, next: Next) -> Response {
        let (head, body) = request.into_parts();
        let (path, body) = (head.uri.path().to_owned(), to_bytes(body, usize::MAX).await.unwrap());
        let words = path.split('/').filter(|word| word.parse::<uuid::Uuid>().is_err());
        let route = format!("{} {}", head.method, words.collect::<Vec<_>>().join("/"));
        self.heard.lock().unwrap().push((route, body.len()));
        *self.last_body.lock().unwrap() = serde_json::from_slice(&body).unwrap_or_default();
        let (mut head, body) = next.run(Request::from_parts(head, body.into())).await.into_parts();
        let mut body = to_bytes(body, usize::MAX).await.unwrap();
        if let Some((_, edit)) = self.lie.lock().unwrap().as_ref().filter(|it| path.contains(it.0))
            && head.status.is_success()
            && let Ok(mut json) = serde_json::from_slice(&body)
        {
            edit(&mut json);
            body = json.to_string().into();
            head.headers.remove("content-length");
        }
        Response::from_parts(head, Body::from(body))
    }
}
