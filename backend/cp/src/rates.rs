//! How often one address or one account may call. Each replica counts for itself.

use std::hash::Hash;
use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU32, Ordering};

use axum::extract::ConnectInfo;
use axum::http::request::Parts;
use governor::clock::Clock;
use governor::{DefaultKeyedRateLimiter, Quota};
use pmed_server::subscriber;
use uuid::Uuid;

use crate::error::{Error, Result};
use crate::settings::Limits;

const CALLS_BETWEEN_TIDYING: u32 = 4_096;

pub(crate) struct Rates {
    pub(crate) address: Rate<IpAddr>,
    pub(crate) sign_up: Rate<IpAddr>,
    pub(crate) account: Rate<Uuid>,
}

pub(crate) struct Rate<Key: Clone + Eq + Hash> {
    limiter: DefaultKeyedRateLimiter<Key>,
    refusal: String,
    calls: AtomicU32,
}

impl Rates {
    pub(crate) fn new(limits: &Limits) -> Self {
        let (minute, hour) = (Quota::per_minute, Quota::per_hour);
        Self {
            address: Rate::new(limits.address_rate, minute, "requests a minute from one address"),
            sign_up: Rate::new(limits.sign_ups, hour, "sign-ups an hour from one address"),
            account: Rate::new(limits.account_rate, minute, "requests a minute from one account"),
        }
    }
}

impl<Key: Clone + Eq + Hash> Rate<Key> {
    fn new(limit: u32, per: fn(NonZeroU32) -> Quota, what: &str) -> Self {
        Self {
            limiter: DefaultKeyedRateLimiter::keyed(per(limit
                .try_into()
                .unwrap_or(NonZeroU32::MIN))),
            refusal: format!("the limit of {limit} {what} is reached; try again shortly"),
            calls: AtomicU32::new(0),
        }
    }

    pub(crate) fn check(&self, key: &Key) -> Result<()> {
        if self.calls.fetch_add(1, Ordering::Relaxed).is_multiple_of(CALLS_BETWEEN_TIDYING) {
            self.limiter.retain_recent();
        }
        self.limiter.check_key(key).map_err(|until| {
            let wait = until.wait_time_from(self.limiter.clock().now());
            Error::too_many(self.refusal.clone(), Some(wait.as_secs() + 1))
        })
    }
}

/// The caller's address. Entries of `X-Forwarded-For` before our own proxies' could be forged.
pub(crate) fn address(request: &Parts, trusted_proxies: usize) -> IpAddr {
    let forwarded = trusted_proxies.checked_sub(1).and_then(|from_last| {
        let headers = request.headers.get_all("x-forwarded-for").into_iter();
        let hops = headers.flat_map(|hops| hops.as_bytes().split(|&byte| byte == b','));
        let hop = str::from_utf8(hops.rev().nth(from_last)?).ok()?.trim();
        hop.parse().or_else(|_| hop.parse().map(|socket: SocketAddr| socket.ip())).ok()
    });
    let peer = request.extensions.get().map(|ConnectInfo::<SocketAddr>(peer)| peer.ip());
    subscriber(forwarded.or(peer).unwrap_or(Ipv6Addr::UNSPECIFIED.into()))
}
