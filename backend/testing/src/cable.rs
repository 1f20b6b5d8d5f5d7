//! A way to a database whose connections can go silent, as when a firewall forgets them.

use std::time::Duration;

use reqwest::Url;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;

pub struct Cable {
    /// The database's address by way of the cable.
    pub url: String,
    silence: watch::Sender<()>,
}

impl Cable {
    /// The database must be on loopback.
    pub async fn to(database: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let mut url = Url::parse(database).unwrap();
        let (port, silence) = (url.port().unwrap(), watch::Sender::new(()));
        url.set_port(Some(listener.local_addr().unwrap().port())).unwrap();
        let signals = silence.clone();
        tokio::spawn(async move {
            while let Ok((near, _)) = listener.accept().await {
                tokio::spawn(carry(near, port, signals.subscribe()));
            }
        });
        Self { url: url.into(), silence }
    }

    /// The connections that are open stay so, and carry nothing more. New ones work.
    pub fn silence(&self) {
        self.silence.send_replace(());
    }
}

async fn carry(mut near: TcpStream, port: u16, mut silence: watch::Receiver<()>) {
    let Ok(mut far) = TcpStream::connect(("127.0.0.1", port)).await else { return };
    [&near, &far].iter().for_each(|socket| _ = socket.set_nodelay(true));
    tokio::select! {
        biased;
        _ = silence.changed() => {}
        _ = tokio::io::copy_bidirectional(&mut near, &mut far) => return,
    }
    // Long past any deadline, but not for ever: Postgres has only so many connections.
    tokio::time::sleep(Duration::from_mins(6)).await;
}
