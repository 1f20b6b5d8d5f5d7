//! The example in docker/nginx.conf, with only its addresses and files changed.

use std::fs;
use std::net::TcpStream;
use std::process::Command;

use pmed_client::api::Code;
use pmed_client::{Client, Draft};
use pmed_model::Model;

use crate::people::{Clinic, paper};
use crate::site::Site;
use crate::support::{Server, checkout, eventually, free_port};

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nginx: make proxies"]
async fn the_example_carries_a_query_and_a_large_draft_and_the_default_limit_is_explained() {
    let site = Site::new().await;
    let (cp, _csp) = site.start_both(&["--trusted-proxies=1"]).await;
    let own = rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap();
    fs::write(site.path("tls.crt"), own.cert.pem()).unwrap();
    fs::write(site.path("tls.key"), own.signing_key.serialize_pem()).unwrap();
    let (folder, ports) = (site.dir.path().display(), [free_port(), free_port()]);
    let [example, careless] = ports.map(|port| {
        (fs::read_to_string(checkout("docker/nginx.conf")).unwrap())
            .replace("listen 443", &format!("listen 127.0.0.1:{port}"))
            .replace("127.0.0.1:8080", &cp.address)
            .replace("/etc/pmed", &folder.to_string())
    });
    let careless = careless.replace("client_max_body_size 32m;", "");
    let scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|kind| format!("{kind}_temp_path {folder}/{kind};"))
        .concat();
    let settings = format!(
        "daemon off; master_process off; pid {folder}/nginx.pid; events {{}}
         http {{ access_log off; {scratch}\n{example}{careless} }}"
    );
    fs::write(site.path("nginx.conf"), settings).unwrap();
    let mut nginx = Command::new("nginx");
    nginx.args(["-e", "stderr", "-c"]).arg(site.path("nginx.conf"));
    let _nginx = Server::spawn(&mut nginx, &site.path("nginx.log"));
    eventually("nginx", async || TcpStream::connect(("127.0.0.1", ports[1])).ok()).await;
    let connect = async |port| {
        let root = reqwest::Certificate::from_der(own.cert.der()).unwrap();
        let http = reqwest::Client::builder().no_proxy().tls_certs_only([root]).build().unwrap();
        Client::connect(http, &format!("https://127.0.0.1:{port}"), None).await.unwrap()
    };

    let clinic = Clinic::open(&site, &connect(ports[0]).await).await;
    clinic.expect_answer(clinic.submit().await).await;
    let Model::Pathway(mut large) = paper().model else { panic!("it is a pathway") };
    large.states[0].advice = Some("Rest. ".repeat(200_000));
    let (hospital, draft) = (&clinic.staff.hospital, Draft::new(Model::Pathway(large)));
    hospital.save_draft(&draft).await.unwrap();

    let hospital = connect(ports[1]).await.restore(&hospital.save()).await.unwrap();
    let refusal = hospital.save_draft(&draft).await.unwrap_err();
    assert_eq!(refusal.code(), Some(Code::TooLarge), "{refusal}");
    assert!(refusal.to_string().contains("a proxy in front of"), "{refusal}");
}
