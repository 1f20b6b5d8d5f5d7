//! A server's certificate, which can be replaced while it runs.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use axum_server::tls_rustls::RustlsConfig;
use pmed_model::InputError;
use rustls::ServerConfig;
use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use zeroize::Zeroizing;

use crate::private_file::{check_private, refusal};

const LOOK_EVERY: Duration = Duration::from_secs(5);

/// Chooses the cryptography behind every TLS connection of this process.
pub fn install_tls_provider() {
    #[expect(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but needs no large C build"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
}

pub(crate) struct Tls {
    pub(crate) config: RustlsConfig,
    certificate: PathBuf,
    key: PathBuf,
    chain: Chain,
}

type Chain = Vec<CertificateDer<'static>>;

impl Tls {
    /// Reads a PEM chain, leaf first, and its PEM key.
    pub(crate) fn load(certificate: &Path, key: &Path) -> Result<Self> {
        let chain = read_chain(certificate)?;
        let config = RustlsConfig::from_config(configure(chain.clone(), key)?);
        Ok(Self { config, certificate: certificate.into(), key: key.into(), chain })
    }

    /// Takes up a renewed certificate. The old one serves on while the files are unusable.
    pub(crate) async fn follow_files(mut self) {
        let mut complaint = None;
        loop {
            tokio::time::sleep(LOOK_EVERY).await;
            let latest = self.renew().err().map(|error| error.to_string());
            if latest.is_some() && latest != complaint {
                tracing::warn!(error = latest, "keeping the old TLS certificate");
            }
            complaint = latest;
        }
    }

    fn renew(&mut self) -> Result<(), InputError> {
        let chain = read_chain(&self.certificate)?;
        if chain != self.chain {
            self.config.reload_from_config(configure(chain.clone(), &self.key)?);
            self.chain = chain;
            tracing::info!("took up a new TLS certificate");
        }
        Ok(())
    }
}

fn read_chain(path: &Path) -> Result<Chain, InputError> {
    let pem = std::fs::read(path).map_err(|error| refusal(path, &error.to_string()))?;
    let chain = CertificateDer::pem_slice_iter(&pem).collect::<Result<Chain, _>>().ok();
    chain
        .filter(|chain| !chain.is_empty())
        .ok_or_else(|| refusal(path, "it holds no PEM certificate"))
}

fn configure(chain: Chain, key: &Path) -> Result<Arc<ServerConfig>, InputError> {
    let unreadable = |error: std::io::Error| refusal(key, &error.to_string());
    let pem = Zeroizing::new(std::fs::read(key).map_err(unreadable)?);
    let der = PrivateKeyDer::from_pem_slice(&pem)
        .map_err(|_| refusal(key, "it holds no PEM private key, or only an encrypted one"))?;
    check_private(key, &std::fs::metadata(key).map_err(unreadable)?)?;
    let provider = CryptoProvider::get_default().expect("it is installed at the start");
    let mut config = ServerConfig::builder_with_provider(provider.clone())
        .with_safe_default_protocol_versions()
        .expect("the provider has TLS 1.2 and 1.3")
        .with_no_client_auth()
        .with_single_cert(chain, der)
        .map_err(|error| refusal(key, &format!("it does not go with the certificate ({error})")))?;
    config.alpn_protocols = vec![b"http/1.1".to_vec()];
    Ok(Arc::new(config))
}
