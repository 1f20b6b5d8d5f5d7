//! A link between the servers that counts messages and can damage one.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::middleware::{self, Next};
use axum::response::Response;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Cut,
    Lengthen,
    /// Sends the same message of the first attempt again.
    Replay,
    /// Changes all of the second half.
    Scramble,
    /// Spoils half of a late gate, which only some inputs use, and mends the checksum.
    SpoilGate,
}

/// Counts messages, and does to one of them what it is told.
#[derive(Default)]
pub(crate) struct Wire {
    pub(crate) count: AtomicUsize,
    pub(crate) first_attempt: Mutex<Vec<Vec<u8>>>,
    fault: Mutex<Option<(usize, Fault)>>,
}

impl Wire {
    /// Passes every request to `router`, and every response from it, over this wire.
    pub(crate) fn tap(self: &Arc<Self>, router: Router) -> Router {
        let between = self.clone();
        let carry = move |request: Request, next: Next| {
            let wire = between.clone();
            async move {
                let (head, body) = request.into_parts();
                let response = next.run(Request::from_parts(head, wire.carry(body).await)).await;
                let (mut head, body) = response.into_parts();
                head.headers.remove("content-length");
                Response::from_parts(head, wire.carry(body).await)
            }
        };
        router.layer(middleware::from_fn(carry))
    }

    async fn carry(&self, body: Body) -> Body {
        let mut bytes = to_bytes(body, usize::MAX).await.unwrap_or_default().to_vec();
        let (index, half) = (self.count.fetch_add(1, Ordering::SeqCst), bytes.len() / 2);
        let mut first_attempt = self.first_attempt.lock().unwrap();
        match self.fault.lock().unwrap().filter(|&(at, _)| at == index) {
            None => first_attempt.push(bytes.clone()),
            Some((_, Fault::Cut)) => bytes.truncate(half),
            Some((_, Fault::Lengthen)) => bytes.push(0),
            Some((_, Fault::Replay)) => bytes.clone_from(&first_attempt[index]),
            Some((_, Fault::Scramble)) => bytes[half..].iter_mut().for_each(|byte| *byte ^= 0x5a),
            Some((_, Fault::SpoilGate)) => {
                let tables = 4 + u32::from_be_bytes(bytes.as_chunks().0[0]) as usize;
                let (body, crc) = bytes[tables..].split_last_chunk_mut().unwrap();
                body[body.len() - 80] ^= 1;
                *crc = crc32fast::hash(body).to_le_bytes();
            }
        }
        bytes.into()
    }

    pub(crate) fn start_attempt(&self, fault: Option<(usize, Fault)>) {
        self.count.store(0, Ordering::SeqCst);
        *self.fault.lock().unwrap() = fault;
    }
}
