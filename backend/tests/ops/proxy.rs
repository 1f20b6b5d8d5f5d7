//! Stands between the CP and its CSPs on loopback, and does to each message what it is told.

use std::collections::{HashMap, VecDeque};
use std::io;
use std::sync::{Arc, Mutex};

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::State;
use axum::http::header::AUTHORIZATION;
use axum::http::{HeaderMap, HeaderValue, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use pmed::trial::LocalCsp;
use tokio::sync::watch;

use crate::support::{PATIENCE, http};

/// How many earlier messages of a route are kept for replaying.
const KEPT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fault {
    DropRequest,
    DropAnswer,
    /// The answer never comes, and the connection stays open.
    Silence,
    CutRequest,
    CutAnswer,
    /// The CSP gets the request twice.
    Repeat,
    /// The CSP gets an earlier request in this one's place.
    ReplayRequest,
    /// The CP gets an earlier answer in this one's place.
    ReplayAnswer,
}

/// What becomes of one message.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fate {
    pub(crate) fault: Option<Fault>,
    /// Picks the CSP, where to cut and what to replay.
    pub(crate) dice: [usize; 2],
}

pub(crate) struct Proxy {
    pub(crate) url: String,
    shared: Arc<Shared>,
    _serving: LocalCsp,
}

struct Shared {
    csps: Vec<String>,
    http: reqwest::Client,
    state: Mutex<Memory>,
    is_holding: watch::Sender<bool>,
    /// How many messages of queries have arrived.
    arrivals: watch::Sender<usize>,
}

#[derive(Default)]
struct Memory {
    /// Used in turn, and then again.
    fates: VecDeque<Fate>,
    done: HashMap<Fault, usize>,
    earlier: HashMap<String, VecDeque<(Bytes, Bytes)>>,
    token: Option<HeaderValue>,
}

impl Proxy {
    pub(crate) async fn to(csps: &[&str]) -> Self {
        let shared = Arc::new(Shared {
            csps: csps.iter().map(|&url| url.into()).collect(),
            http: http(),
            state: Mutex::default(),
            is_holding: watch::Sender::new(false),
            arrivals: watch::Sender::new(0),
        });
        let routes = Router::new().fallback(relay).with_state(shared.clone());
        let routes = routes.layer(axum::extract::DefaultBodyLimit::disable());
        let serving = LocalCsp::serve(routes).await.unwrap();
        Self { url: serving.url.clone(), shared, _serving: serving }
    }

    pub(crate) fn follow(&self, fates: Vec<Fate>) {
        self.shared.state.lock().unwrap().fates = fates.into();
    }

    /// While it holds, no message of a query goes on.
    pub(crate) fn hold(&self, is_holding: bool) {
        self.shared.is_holding.send_replace(is_holding);
    }

    /// Ready once another message of a query has arrived, counting from this call.
    pub(crate) fn next_message(&self) -> impl Future<Output = ()> + use<> {
        let mut arrivals = self.shared.arrivals.subscribe();
        async move {
            tokio::time::timeout(PATIENCE, arrivals.changed()).await.expect("a message").unwrap();
        }
    }

    pub(crate) fn faults_done(&self) -> HashMap<Fault, usize> {
        self.shared.state.lock().unwrap().done.clone()
    }

    /// What the CP signs in to the CSP with.
    pub(crate) fn token(&self) -> String {
        let header = self.shared.state.lock().unwrap().token.clone().unwrap();
        header.to_str().unwrap().trim_start_matches("Bearer ").into()
    }
}

async fn relay(
    State(proxy): State<Arc<Shared>>,
    uri: Uri,
    headers: HeaderMap,
    body: Bytes,
) -> Response {
    let (route, token) = (uri.path(), &headers[AUTHORIZATION]);
    if route.contains("garbled") {
        proxy.arrivals.send_modify(|count| *count += 1);
        proxy.is_holding.subscribe().wait_for(|is_holding| !is_holding).await.unwrap();
    }
    let (Fate { fault, dice: [csp, roll] }, earlier) = proxy.draw(route, token);
    let cut = |bytes: &Bytes| bytes.slice(..roll % bytes.len().max(1));
    let send = async |body: Bytes| {
        let url = format!("{}{route}", proxy.csps[csp % proxy.csps.len()]);
        let response =
            proxy.http.post(url).header(AUTHORIZATION, token).body(body).send().await.ok()?;
        Some((response.status(), response.bytes().await.ok()?))
    };
    let answer = match fault {
        None => send(body.clone()).await.inspect(|(status, answer)| {
            if status.is_success() {
                proxy.remember(route, &body, answer);
            }
        }),
        Some(Fault::DropRequest) => None,
        Some(Fault::DropAnswer) => {
            // The retry may then be given this very answer, which is the most tempting replay.
            if let Some((StatusCode::OK, answer)) = send(body.clone()).await {
                proxy.remember(route, &body, &answer);
            }
            None
        }
        Some(Fault::Silence) => std::future::pending().await,
        Some(Fault::CutRequest) => send(cut(&body)).await,
        Some(Fault::CutAnswer) => send(body).await.map(|(status, answer)| (status, cut(&answer))),
        Some(Fault::Repeat) => tokio::join!(send(body.clone()), send(body)).1,
        Some(Fault::ReplayRequest) => send(earlier.0).await,
        Some(Fault::ReplayAnswer) => Some((StatusCode::OK, earlier.1)),
    };
    answer.map_or_else(hang_up, IntoResponse::into_response)
}

/// A body that fails makes the server close the connection.
fn hang_up() -> Response {
    let failure = futures_util::stream::iter([Err::<Bytes, _>(io::Error::other("dropped"))]);
    Body::from_stream(failure).into_response()
}

impl Shared {
    /// The next fate, and an earlier request and answer. The first of a route always get through.
    fn draw(&self, route: &str, token: &HeaderValue) -> (Fate, (Bytes, Bytes)) {
        let memory = &mut *self.state.lock().unwrap();
        memory.token = Some(token.clone());
        let earlier = memory.earlier.get(route).filter(|_| !route.ends_with("status"));
        let (Some(earlier), Some(&fate)) = (earlier, memory.fates.front()) else {
            let dice = [*self.arrivals.borrow(), 0];
            return (Fate { fault: None, dice }, Default::default());
        };
        memory.fates.rotate_left(1);
        if let Some(fault) = fate.fault {
            *memory.done.entry(fault).or_default() += 1;
        }
        (fate, earlier[fate.dice[1] % earlier.len()].clone())
    }

    fn remember(&self, route: &str, request: &Bytes, answer: &Bytes) {
        let mut memory = self.state.lock().unwrap();
        let earlier = memory.earlier.entry(route.into()).or_default();
        earlier.push_front((request.clone(), answer.clone()));
        earlier.truncate(KEPT);
    }
}
