//! One socket that serves HTTP/1.1, with or without TLS.

use std::net::{SocketAddr, TcpListener};

use anyhow::{Context, Result};
use axum::Router;
use axum::http::{HeaderValue, header};
use axum_server::tls_rustls::RustlsAcceptor;
use axum_server::{Handle, Server};
use prometheus_client::registry::Registry;
use tower_http::set_header::SetResponseHeaderLayer;

use crate::connections::{Caps, Gate};
use crate::tls::Tls;

pub struct Listener {
    socket: TcpListener,
    tls: Option<Tls>,
    gate: Gate,
}

impl Listener {
    pub(crate) async fn bind(address: SocketAddr, tls: Option<Tls>, caps: Caps) -> Result<Self> {
        let socket =
            tokio::net::TcpListener::bind(address).await.and_then(|bound| bound.into_std());
        let socket = socket.with_context(|| format!("cannot listen on {address}"))?;
        Ok(Self { socket, tls, gate: Gate::new(caps) })
    }

    pub fn register_metrics(&self, registry: &mut Registry) {
        self.gate.register(registry);
    }

    /// Once `stop` is ready it takes no more connections, and returns when all requests are answered.
    pub(crate) async fn serve(self, routes: Router, stop: impl Future<Output = ()>) -> Result<()> {
        let Self { socket, tls, gate } = self;
        let scheme = if tls.is_some() { "https" } else { "http" };
        tracing::info!(url = format!("{scheme}://{}", socket.local_addr()?), "listening");

        let (handle, silence) = (Handle::new(), gate.caps.silence);
        let mut server: Server<SocketAddr> = axum_server::from_tcp(socket)?.http1_only();
        server.http_builder().http1().header_read_timeout(silence);
        let server = server.first_request_timeout(silence).handle(handle.clone());
        let serving = async {
            let Some(tls) = tls else {
                return server.acceptor(gate).serve(with_peers(routes)).await;
            };
            let acceptor = RustlsAcceptor::new(tls.config.clone()).handshake_timeout(silence);
            let https_only = SetResponseHeaderLayer::overriding(
                header::STRICT_TRANSPORT_SECURITY,
                HeaderValue::from_static("max-age=31536000"),
            );
            let _renewing =
                tokio_util::task::AbortOnDropHandle::new(tokio::spawn(tls.follow_files()));
            server
                .acceptor(acceptor.acceptor(gate))
                .serve(with_peers(routes.layer(https_only)))
                .await
        };
        let stopping = async {
            stop.await;
            handle.graceful_shutdown(None);
            std::future::pending().await
        };
        Ok(tokio::select! { served = serving => served, never = stopping => never }?)
    }
}

fn with_peers(
    routes: Router,
) -> axum::extract::connect_info::IntoMakeServiceWithConnectInfo<Router, SocketAddr> {
    routes.into_make_service_with_connect_info()
}
