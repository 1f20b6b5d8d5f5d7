//! A link of limited bandwidth and with a delay, between two ends on loopback.
//!
//! It loses nothing, and has none of TCP's slow start.

use std::io;
use std::net::Ipv4Addr;
use std::time::Duration;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep_until};
use tokio_util::task::AbortOnDropHandle;

const PIECE_BYTES: usize = 16 << 10;
/// Enough pieces under way to fill 1 Gbit/s at a round trip of 500 ms.
const PIECES_UNDER_WAY: usize = 2_048;

#[derive(Clone, Copy, clap::Args)]
pub(super) struct Line {
    /// For the part `link`: the bandwidth between the servers in each direction, in Mbit/s
    #[arg(long = "link-mbits", value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(10..=1_000))]
    pub(super) megabits: u16,
    /// For the part `link`: the round trip between the servers, in milliseconds
    #[arg(long = "link-ms", value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u16).range(..=500))]
    pub(super) round_trip: u16,
}

/// It stops accepting when dropped.
pub(super) struct NearEnd {
    pub(super) address: String,
    _accepting: AbortOnDropHandle<io::Result<()>>,
}

impl Line {
    pub(super) async fn to(self, far_end: String) -> io::Result<NearEnd> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let address = listener.local_addr()?.to_string();
        let accepting = tokio::spawn(async move {
            loop {
                let (near, _) = listener.accept().await?;
                // The far end may still be starting. The caller sees a closed connection, and tries again.
                let Ok(far) = TcpStream::connect(&far_end).await else { continue };
                near.set_nodelay(true).and(far.set_nodelay(true))?;
                let ((from_near, to_near), (from_far, to_far)) =
                    (near.into_split(), far.into_split());
                tokio::spawn(self.carry(from_near, to_far));
                tokio::spawn(self.carry(from_far, to_near));
            }
        });
        Ok(NearEnd { address, _accepting: AbortOnDropHandle::new(accepting) })
    }

    async fn carry(self, mut from: OwnedReadHalf, mut to: OwnedWriteHalf) -> io::Result<()> {
        let (departures, mut arrivals) = mpsc::channel(PIECES_UNDER_WAY);
        let send = async move {
            let mut free = Instant::now();
            loop {
                let mut piece = Vec::with_capacity(PIECE_BYTES);
                let bits = 8 * from.read_buf(&mut piece).await? as u64;
                let sending = Duration::from_nanos(1_000 * bits / u64::from(self.megabits));
                free = free.max(Instant::now()) + sending;
                let due = free + Duration::from_millis(self.round_trip.into()) / 2;
                if bits == 0 || departures.send((due, piece)).await.is_err() {
                    return Ok(());
                }
            }
        };
        let deliver = async move {
            while let Some((due, piece)) = arrivals.recv().await {
                sleep_until(due).await;
                to.write_all(&piece).await?;
            }
            Ok(())
        };
        tokio::try_join!(send, deliver).map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn bytes_arrive_whole_and_no_sooner_than_the_line_allows() {
        let far = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.unwrap();
        let line = Line { megabits: 10, round_trip: 100 };
        let near = line.to(far.local_addr().unwrap().to_string()).await.unwrap();
        let (sent, started) = (pmed_crypto::random_bytes(62_500), Instant::now());
        TcpStream::connect(&near.address).await.unwrap().write_all(&sent).await.unwrap();
        let mut received = Vec::new();
        far.accept().await.unwrap().0.read_to_end(&mut received).await.unwrap();
        assert!(received == *sent && started.elapsed() >= Duration::from_millis(50 + 50));
    }

    #[tokio::test]
    async fn a_far_end_that_starts_late_is_reached() {
        let address = format!("127.0.0.1:{}", crate::child::free_port().unwrap());
        let near = Line { megabits: 10, round_trip: 0 }.to(address.clone()).await.unwrap();
        let mut early = TcpStream::connect(&near.address).await.unwrap();
        assert!(early.read_u8().await.is_err());
        let far = TcpListener::bind(address).await.unwrap();
        TcpStream::connect(&near.address).await.unwrap().write_u8(7).await.unwrap();
        assert_eq!(far.accept().await.unwrap().0.read_u8().await.unwrap(), 7);
    }
}
