//! Clients that hold connections and do little with them.

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpSocket, TcpStream};
use tokio::time::timeout;

use crate::site::{Node, Site};
use crate::support::PATIENCE;

const REQUEST: &str = "GET /healthz HTTP/1.1\r\nhost: pmed\r\n\r\n";

/// Sends `text`, and returns all that comes back before the server closes the connection.
async fn until_closed(mut stream: TcpStream, text: &str) -> String {
    let mut answer = String::new();
    let _ = stream.write_all(text.as_bytes()).await;
    let _ = timeout(PATIENCE, stream.read_to_string(&mut answer)).await.expect("it is closed");
    answer
}

#[tokio::test]
async fn a_silent_connection_is_closed() {
    let site = Site::on(String::new());
    let csp = site.start(site.csp(), &["--limit-idle-seconds=2"]).await;
    let send =
        async |text| until_closed(TcpStream::connect(&csp.address).await.unwrap(), text).await;
    let (nothing, half, whole) = tokio::join!(send(""), send(&REQUEST[..30]), send(REQUEST));
    assert!(!nothing.contains("200") && !half.contains("200"));
    assert!(whole.starts_with("HTTP/1.1 200"), "{whole}");
    csp.metric_becomes("pmed_connections", 0.0).await;
}

/// Linux answers on all of 127.0.0.0/8.
#[cfg(target_os = "linux")]
#[tokio::test]
async fn one_address_cannot_take_every_connection() {
    async fn connect_from(host: u8, node: &Node) -> TcpStream {
        let socket = TcpSocket::new_v4().unwrap();
        socket.bind(([127, 0, 0, host], 0).into()).unwrap();
        socket.connect(node.address.parse().unwrap()).await.unwrap()
    }
    let site = Site::on(String::new());
    let limits =
        ["--limit-address-connections=2", "--limit-connections=3", "--limit-idle-seconds=600"];
    let csp = site.start(site.csp(), &limits).await;
    let last = REQUEST.replace("host:", "connection: close\r\nhost:");
    let is_served =
        async |host| until_closed(connect_from(host, &csp).await, &last).await.contains("200 OK");

    let mut held = vec![connect_from(1, &csp).await, connect_from(1, &csp).await];
    csp.metric_becomes("pmed_connections", 2.0).await;
    assert!(!is_served(1).await && is_served(2).await);
    csp.metric_becomes("pmed_connections", 2.0).await;
    held.push(connect_from(2, &csp).await);
    csp.metric_becomes("pmed_connections", 3.0).await;
    assert!(!is_served(3).await);
    assert_eq!(csp.metric("pmed_connections_refused_total").await, Some(2.0));

    held.clear();
    csp.metric_becomes("pmed_connections", 0.0).await;
    assert!(is_served(1).await);
}
