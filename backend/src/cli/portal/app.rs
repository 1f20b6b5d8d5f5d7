//! `pmed app`: the web app from the user's own binary, against someone else's server.

use std::net::Ipv4Addr;
use std::sync::Arc;

use anyhow::{Context, Result};
use axum::extract::{Request, State};
use axum::http::header::{HOST, ORIGIN};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::Response;
use pmed_client::api::{Code, Problem};
use pmed_server::{Shutdown, problem};
use reqwest::Url;
use serde_json::json;
use tokio::net::TcpListener;

use super::connection::{Common, Connection};
use super::relay;
use crate::web;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The port on 127.0.0.1, or 0 for any that is free
    #[arg(long, value_name = "N", default_value_t = 8090)]
    port: u16,
    /// The address that users open, when your own web server passes it on to this port
    #[arg(long, value_name = "URL", value_parser = site)]
    site: Option<String>,
    #[command(flatten)]
    common: Common,
}

pub(super) fn site(typed: &str) -> Result<String, &'static str> {
    let url = Url::parse(typed).ok().filter(|url| url.scheme() == "https" && url.path() == "/");
    let origin = url.map(|url| url.origin().ascii_serialization());
    origin.ok_or("give an https address with no path, such as https://care.example.org")
}

pub(crate) async fn run(args: Args) -> Result<()> {
    let connection = Connection::new(args.common)?;
    let pin = connection.client().await?.pin();
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, args.port)).await;
    let listener = listener.with_context(|| {
        format!("cannot listen on port {}; choose another with --port", args.port)
    })?;
    let port = listener.local_addr()?.port();
    let local = ["127.0.0.1", "localhost"].map(|host| format!("http://{host}:{port}"));
    let site = args.site.clone().unwrap_or_else(|| connection.server.clone());
    let origins: Arc<[String]> = args.site.into_iter().chain(local).collect();

    let (url, server) = (&origins[0], &connection.server);
    let shutdown = Shutdown::on_signals()?;
    connection.output.done(
        &json!({ "url": url, "server": server, "fingerprint": pin }),
        format_args!("Open {url} to use {server}, whose keys are {pin}. Ctrl-C stops this."),
    )?;
    let trust = connection.known()?;
    let router = relay::router(connection.http, connection.server, trust, site)
        .merge(web::router())
        .layer(from_fn_with_state(origins, only_our_page));
    shutdown.unless_asked(axum::serve(listener, router).into_future()).await.transpose()?;
    Ok(())
}

/// Any site can send requests to loopback, or point a name of its own at it.
async fn only_our_page(
    State(ours): State<Arc<[String]>>,
    request: Request,
    next: Next,
) -> Response {
    let (host, origin) = (request.headers().get(HOST), request.headers().get(ORIGIN));
    let is_meant = |ours: &String| {
        ours.split_once("://").zip(host).is_some_and(|((_, own), host)| host == own)
            && origin.is_none_or(|origin| origin == ours)
    };
    if ours.iter().any(is_meant) {
        return next.run(request).await;
    }
    problem::response(Problem::new(Code::Forbidden, format!("open this at {}", ours[0])))
}
