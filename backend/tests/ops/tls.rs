//! HTTPS to users and between the servers, each organisation with an authority of its own.

use std::fs::{self, Permissions};
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use axum::Router;
use axum::response::Redirect;
use pmed::keys::write_private;
use pmed::trial::LocalCsp;
use pmed_client::Client;
use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};

use crate::people::Clinic;
use crate::site::Site;
use crate::support::{Run, eventually, http, pmed};

/// A new authority, and a certificate from it.
struct Identity {
    authority: PathBuf,
    certificate: PathBuf,
    key: PathBuf,
}

impl Identity {
    fn new(site: &Site, name: &str, host: &str) -> Self {
        let mut params = CertificateParams::default();
        params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
        params.distinguished_name.push(DnType::CommonName, name);
        let issuer = CertifiedIssuer::self_signed(params, KeyPair::generate().unwrap()).unwrap();
        let pair = KeyPair::generate().unwrap();
        let leaf =
            CertificateParams::new([host.into()]).unwrap().signed_by(&pair, &issuer).unwrap();
        let [authority, certificate, key] =
            [("ca", issuer.pem()), ("cert", leaf.pem()), ("key", pair.serialize_pem())].map(
                |(kind, pem)| {
                    let path = site.path(&format!("{name}-{kind}.pem"));
                    write_private(&path, pem.as_bytes()).unwrap();
                    path
                },
            );
        Self { authority, certificate, key }
    }

    fn serving(&self, mut command: Command) -> Command {
        command.env("PMED_TLS_CERT", &self.certificate).env("PMED_TLS_KEY", &self.key);
        command
    }

    fn trusted_by(&self, mut command: Command) -> Command {
        command.env("PMED_CSP_CA", &self.authority);
        command
    }

    fn client(&self) -> reqwest::Client {
        pmed::cli::install_tls_provider();
        let root = reqwest::Certificate::from_pem(&fs::read(&self.authority).unwrap()).unwrap();
        reqwest::Client::builder().no_proxy().tls_certs_only([root]).build().unwrap()
    }
}

/// A socket that must get no connection.
struct Trap(TcpListener, String);

impl Trap {
    fn new() -> Self {
        let socket = TcpListener::bind("127.0.0.1:0").unwrap();
        socket.set_nonblocking(true).unwrap();
        let url = format!("http://{}", socket.local_addr().unwrap());
        Self(socket, url)
    }

    fn is_untouched(&self) -> bool {
        self.0.accept().is_err()
    }
}

#[tokio::test]
async fn a_query_runs_over_tls_from_end_to_end_and_past_any_proxy() {
    let (site, trap) = (Site::new().await, Trap::new());
    let [front, back] = ["cp", "csp"].map(|name| Identity::new(&site, name, "127.0.0.1"));
    let csp = site.start(back.serving(site.csp()), &[]).await;
    let mut command =
        front.serving(back.trusted_by(site.platform("cp", &format!("https://{}", csp.address))));
    command.envs(["HTTPS_PROXY", "https_proxy", "ALL_PROXY"].map(|name| (name, &trap.1)));
    let cp = site.start(command, &[]).await;
    let url = format!("https://{}", cp.address);

    let clinic =
        Clinic::open(&site, &Client::connect(front.client(), &url, None).await.unwrap()).await;
    clinic.expect_answer(clinic.submit().await).await;
    assert!(trap.is_untouched());

    let health = front.client().get(format!("{url}/healthz")).send().await.unwrap();
    assert_eq!(health.headers()["strict-transport-security"], "max-age=31536000");
    for node in [&cp, &csp] {
        http().get(format!("{}/healthz", node.url)).send().await.unwrap_err();
    }
    let cli = |trusted: &Identity| {
        let mut command = pmed();
        command.args(["account", "server", "--server", &url]).env("PMED_HOME", site.path("home"));
        command.arg("--server-ca").arg(&trusted.authority).run()
    };
    cli(&back).fails(1, "certificate");
    assert!(cli(&front).ok().contains(&clinic.patient.client().pin()));
}

#[tokio::test]
async fn the_link_refuses_another_authority_another_name_and_a_redirect() {
    let (site, trap) = (Site::new().await, Trap::new());
    let misnamed = Identity::new(&site, "misnamed", "other.invalid");
    let stranger = Identity::new(&site, "stranger", "127.0.0.1");
    let csp = site.start(misnamed.serving(site.csp()), &[]).await;
    let worker = |trusted: &Identity| {
        trusted.trusted_by(site.platform("worker", &format!("https://{}", csp.address)))
    };
    site.start(worker(&stranger), &[]).await.logged("UnknownIssuer").await;
    site.start(worker(&misnamed), &[]).await.logged("not valid for name").await;

    let elsewhere = Redirect::to(&trap.1);
    let redirect = Router::new().fallback(async |_: axum::body::Bytes| elsewhere);
    let redirect = LocalCsp::serve(redirect).await.unwrap();
    let cp = site.start(site.platform("cp", &redirect.url), &[]).await;
    cp.logged("answered 303").await;
    assert!(trap.is_untouched());
}

#[tokio::test]
async fn a_renewed_certificate_is_served_with_no_restart() {
    let site = Site::on(String::new());
    let [old, new] = ["old", "new"].map(|name| Identity::new(&site, name, "127.0.0.1"));
    let csp = site.start(old.serving(site.csp()), &[]).await;
    let health = async |trusted: &Identity| {
        trusted.client().get(format!("https://{}/healthz", csp.address)).send().await.ok()
    };
    assert!(health(&old).await.is_some() && health(&new).await.is_none());
    fs::rename(&new.key, &old.key).unwrap();
    fs::rename(&new.certificate, &old.certificate).unwrap();
    eventually("the new certificate", async || health(&new).await).await;
}

#[test]
fn unusable_tls_files_are_named() {
    let site = Site::on(String::new());
    let [ours, other] = ["ours", "other"].map(|name| Identity::new(&site, name, "127.0.0.1"));
    let serve = || ours.serving(site.csp());
    serve().env("PMED_TLS_KEY", &other.key).run().fails(2, "does not go with the certificate");
    serve().env("PMED_TLS_KEY", &ours.certificate).run().fails(2, "no PEM private key");
    serve().env("PMED_TLS_CERT", &ours.key).run().fails(2, "no PEM certificate");
    serve().env_remove("PMED_TLS_KEY").run().fails(2, "--tls-key");
    fs::set_permissions(&ours.key, Permissions::from_mode(0o644)).unwrap();
    serve().run().fails(2, "chmod 600");
}
