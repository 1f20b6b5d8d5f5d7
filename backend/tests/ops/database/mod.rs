//! Postgres as operators run it: their URLs, their certificates and their poolers.

mod pooler;
mod tls;

use std::net::TcpListener;

use crate::site::Site;
use crate::support::{Run, free_port};

#[test]
fn an_option_is_honoured_or_refused_by_name_and_no_value_is_shown() {
    // The test holds the port, so whatever is sent to it stays here.
    let socket = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = socket.local_addr().unwrap();
    let site = Site::on(String::new());
    let worker = |options: &str| {
        let mut worker = site.platform("worker", &format!("http://{address}"));
        worker.env("DATABASE_URL", format!("postgres://pmed:hush@{address}/pmed?{options}"));
        worker
    };
    for (options, words) in [
        ("sslmod=hush", "sslmod in DATABASE_URL is not supported"),
        ("sslcrl=hush", "sslcrl in DATABASE_URL is not supported"),
        ("sslmode=hush", "sslmode in DATABASE_URL must be disable or"),
        ("channel_binding=require", "channel_binding in DATABASE_URL must be"),
        ("connect_timeout=hush", "connect_timeout is malformed"),
        ("sslmode=verify-ca", "needs sslrootcert"),
        ("sslmode=require&sslrootcert=system", "needs sslmode=verify-full"),
        ("sslrootcert=/hush", "cannot read the file of sslrootcert"),
        ("hush@host/db", "DATABASE_URL must be such as"),
    ] {
        assert!(!worker(options).run().fails(2, words).contains("hush"), "{options}");
    }
    worker("").env("PGSSLMODE", "verify_full").run().fails(2, "PGSSLMODE must be");
    worker("").env("PGPORT", "five").run().fails(2, "port is malformed");
    let ran = worker("sslpassword=hush&connect_timeout=1").env("PMED_LOG", "trace").run();
    assert!(!ran.fails(1, "it does not answer").contains("hush"));
}

#[tokio::test]
async fn a_closed_port_is_called_one() {
    let url = format!("postgres://pmed@127.0.0.1:{}/pmed?connect_timeout=2", free_port());
    let error = format!("{:#}", pmed::cp::connect(&url, 1).await.unwrap_err());
    assert!(error.contains("127.0.0.1, port") && error.contains("refused"), "{error}");
}
