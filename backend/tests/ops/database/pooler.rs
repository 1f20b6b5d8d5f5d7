use std::fs;
use std::net::TcpStream;
use std::process::Command;

use reqwest::Url;

use crate::people::{Clinic, connect};
use crate::site::Site;
use crate::support::{Run, Server, eventually, free_port};

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PgBouncer: make proxies"]
async fn pgbouncer_works_in_session_mode_and_is_refused_in_transaction_mode() {
    let mut site = Site::new().await;
    let (mut url, port) = (Url::parse(&site.database).unwrap(), free_port());
    let server = format!(
        "host=127.0.0.1 port={} dbname={} user=pmed password={}",
        url.port().unwrap(),
        &url.path()[1..],
        url.password().unwrap()
    );
    let settings = format!(
        "[databases]\nsession = {server} pool_mode=session\n\
         transaction = {server} pool_mode=transaction\n\
         [pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n\
         auth_type = any\n"
    );
    fs::write(site.path("pgbouncer.ini"), settings).unwrap();
    let mut pooler = Command::new("pgbouncer");
    if nix::unistd::geteuid().is_root() {
        pooler.args(["--user", "nobody"]);
    }
    let _pooler = Server::spawn(pooler.arg(site.path("pgbouncer.ini")), &site.path("pooler.log"));
    eventually("PgBouncer", async || TcpStream::connect(("127.0.0.1", port)).ok()).await;
    url.set_port(Some(port)).unwrap();

    url.set_path("session");
    site.database = url.to_string();
    let (cp, csp) = site.start_both(&[]).await;
    let clinic = Clinic::open(&site, &connect(&cp.url).await).await;
    clinic.expect_answer(clinic.submit().await).await;

    url.set_path("transaction");
    site.database = url.to_string();
    site.platform("worker", &csp.url).run().fails(1, "set PgBouncer's pool_mode to session");
}
