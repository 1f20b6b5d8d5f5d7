//! How many connections are kept, and for whom.

use std::collections::HashMap;
use std::future::{Ready, ready};
use std::io;
use std::net::{IpAddr, Ipv6Addr};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use axum::Extension;
use axum::middleware::AddExtension;
use axum_server::accept::Accept;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::registry::Registry;
use tokio::net::TcpStream;
use tower::Layer;

/// Open files that clients must leave to the database, the link and the rest.
const FILES_KEPT_BACK: u64 = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Caps {
    pub(crate) total: u32,
    pub(crate) per_address: u32,
    /// How long a client may take over a handshake or a request's head, or leave a response unread.
    pub(crate) silence: Duration,
}

impl Caps {
    /// Enough for probes and scrapers.
    pub(crate) const FEW: Self =
        Self { total: 64, per_address: 64, silence: Duration::from_secs(30) };
}

/// Lets a connection in if it is within the caps, and closes it at once if not.
#[derive(Clone)]
pub(crate) struct Gate {
    pub(crate) caps: Caps,
    by_address: Arc<Mutex<HashMap<IpAddr, u32>>>,
    open: Gauge,
    refused: Counter,
}

/// One connection's place, which is free again when this is dropped.
pub(crate) struct Place(Gate, IpAddr);

impl Gate {
    pub(crate) fn new(mut caps: Caps) -> Self {
        let room = room_for(caps.total);
        if room < caps.total {
            tracing::warn!(connections = room, "the limit on open files allows fewer connections");
            caps.total = room;
        }
        Self {
            caps,
            by_address: Arc::default(),
            open: Gauge::default(),
            refused: Counter::default(),
        }
    }

    pub(crate) fn register(&self, registry: &mut Registry) {
        registry.register("connections", "Open connections", self.open.clone());
        registry.register("connections_refused", "Connections past a limit", self.refused.clone());
    }

    fn counts(&self) -> MutexGuard<'_, HashMap<IpAddr, u32>> {
        self.by_address.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn admit(&self, stream: &TcpStream) -> io::Result<Place> {
        stream.set_nodelay(true)?;
        #[cfg(target_os = "linux")]
        socket2::SockRef::from(stream).set_tcp_user_timeout(Some(self.caps.silence))?;
        let address = subscriber(stream.peer_addr()?.ip());
        let mut counts = self.counts();
        let theirs = counts.get(&address).copied().unwrap_or(0);
        if theirs >= self.caps.per_address || self.open.get() >= i64::from(self.caps.total) {
            self.refused.inc();
            return Err(io::Error::other("too many connections"));
        }
        counts.insert(address, theirs + 1);
        self.open.inc();
        Ok(Place(self.clone(), address))
    }
}

impl<S> Accept<TcpStream, S> for Gate {
    type Stream = TcpStream;
    type Service = AddExtension<S, Arc<Place>>;
    type Future = Ready<io::Result<(TcpStream, Self::Service)>>;

    fn accept(&self, stream: TcpStream, service: S) -> Self::Future {
        // The service lives as long as its connection, so it carries the place.
        let place = self.admit(&stream);
        ready(place.map(|place| (stream, Extension(Arc::new(place)).layer(service))))
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        let Self(gate, address) = self;
        let mut counts = gate.counts();
        if let Some(theirs @ 2..) = counts.remove(address) {
            counts.insert(*address, theirs - 1);
        }
        gate.open.dec();
    }
}

/// The part of an address that one subscriber has: all of an IPv4 address, or an IPv6 /64.
pub fn subscriber(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

/// Raises the limit on open files if need be, and returns how many of these connections fit.
fn room_for(connections: u32) -> u32 {
    let Ok((soft, hard)) = getrlimit(Resource::RLIMIT_NOFILE) else { return connections };
    let wanted = (u64::from(connections) + FILES_KEPT_BACK).clamp(soft, hard);
    let files = setrlimit(Resource::RLIMIT_NOFILE, wanted, hard).map_or(soft, |()| wanted);
    let room = files.saturating_sub(FILES_KEPT_BACK).max(files / 2);
    room.try_into().map_or(connections, |room| connections.min(room))
}
