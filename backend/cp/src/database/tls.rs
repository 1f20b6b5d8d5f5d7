//! TLS to the database by libpq's rules, and with libpq's library: the driver's own takes neither
//! kind of certificate that the Postgres manual makes, and trusts public authorities beside a named one.

use std::fs;
use std::net::IpAddr;
use std::path::PathBuf;
use std::pin::Pin;

use anyhow::{Context, Result, bail, ensure};
use openssl::nid::Nid;
use openssl::pkey::PKey;
use openssl::ssl::{Ssl, SslContext, SslContextBuilder, SslMethod, SslVerifyMode, SslVersion};
use openssl::x509::verify::X509CheckFlags;
use openssl::x509::{X509, X509Ref, X509VerifyResult};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio_openssl::SslStream;

use super::address::Address;

pub(super) struct Tls {
    context: SslContext,
    host: String,
    checks_name: bool,
}

/// The `sslmode` that is in force.
pub(super) fn mode(address: &Address) -> &str {
    let is_system = address.option("sslrootcert") == Some("system");
    address.option("sslmode").unwrap_or(if is_system { "verify-full" } else { "prefer" })
}

impl Tls {
    pub(super) fn new(address: &Address) -> Result<Self> {
        let mut context = SslContext::builder(SslMethod::tls_client())?;
        context.set_min_proto_version(Some(SslVersion::TLS1_2))?;
        trust(&mut context, address)?;
        identify(&mut context, address)?;
        let checks_name = mode(address) == "verify-full";
        Ok(Self { context: context.build(), host: address.host().into(), checks_name })
    }

    pub(super) async fn handshake<S>(&self, socket: S) -> Result<SslStream<S>>
    where
        S: AsyncRead + AsyncWrite + Unpin,
    {
        let (mut ssl, ip) = (Ssl::new(&self.context)?, self.host.parse::<IpAddr>().ok());
        if ip.is_none() {
            ssl.set_hostname(&self.host)?;
            if self.checks_name {
                ssl.param_mut().set_hostflags(X509CheckFlags::NO_PARTIAL_WILDCARDS);
                ssl.param_mut().set_host(&self.host)?;
            }
        }
        let mut stream = SslStream::new(ssl, socket)?;
        if let Err(error) = Pin::new(&mut stream).connect().await {
            let (verdict, verifies) = (stream.ssl().verify_result(), stream.ssl().verify_mode());
            ensure!(
                verdict == X509VerifyResult::OK || verifies == SslVerifyMode::NONE,
                "its certificate is refused: {}",
                verdict.error_string()
            );
            bail!("TLS failed: {error}");
        }
        if let Some(ip) = ip.filter(|_| self.checks_name) {
            let is_named = stream.ssl().peer_certificate().is_some_and(|own| names(&own, ip));
            ensure!(is_named, "its certificate is refused: it is not for {ip}");
        }
        Ok(stream)
    }
}

/// With an authority at hand the certificate is checked in every mode, and against it alone.
fn trust(context: &mut SslContextBuilder, address: &Address) -> Result<()> {
    let is_full = mode(address) == "verify-full";
    if address.option("sslrootcert") == Some("system") {
        ensure!(is_full, "sslrootcert=system needs sslmode=verify-full");
        context.set_default_verify_paths()?;
    } else if let Some(pem) = read(address, "sslrootcert", "root.crt")? {
        for authority in certificates(&pem, "sslrootcert")? {
            context.cert_store_mut().add_cert(authority)?;
        }
    } else if is_full {
        context.set_default_verify_paths()?;
    } else {
        ensure!(mode(address) != "verify-ca", "sslmode=verify-ca needs sslrootcert");
        return Ok(());
    }
    context.set_verify(SslVerifyMode::PEER);
    Ok(())
}

fn identify(context: &mut SslContextBuilder, address: &Address) -> Result<()> {
    let Some(pem) = read(address, "sslcert", "postgresql.crt")? else {
        ensure!(address.option("sslkey").is_none(), "sslkey needs sslcert");
        return Ok(());
    };
    let mut chain = certificates(&pem, "sslcert")?;
    context.set_certificate(&chain.remove(0))?;
    chain.into_iter().try_for_each(|issuer| context.add_extra_chain_cert(issuer))?;
    let key = read(address, "sslkey", "postgresql.key")?.context("sslcert needs sslkey")?;
    // A callback, since OpenSSL would otherwise ask on the terminal.
    let password = address.option("sslpassword").unwrap_or_default().as_bytes();
    let key = PKey::private_key_from_pem_callback(&key, |room| {
        Ok(room.iter_mut().zip(password).map(|(to, from)| *to = *from).count())
    });
    let key = key.ok().context("sslkey holds no PEM key, or sslpassword does not open it")?;
    context
        .set_private_key(&key)
        .and_then(|()| context.check_private_key())
        .ok()
        .context("sslkey is not the key of sslcert")
}

/// The PEM that an option holds or names, or else the user's default file if there is one.
fn read(address: &Address, option: &str, default: &str) -> Result<Option<Vec<u8>>> {
    let path = match address.option(option) {
        Some(pem) if pem.contains("-----BEGIN") => return Ok(Some(pem.into())),
        Some(path) => Some(PathBuf::from(path)),
        None => (std::env::home_dir().map(|home| home.join(".postgresql").join(default)))
            .filter(|path| path.exists()),
    };
    path.map(fs::read).transpose().with_context(|| format!("cannot read the file of {option}"))
}

fn certificates(pem: &[u8], option: &str) -> Result<Vec<X509>> {
    let all = X509::stack_from_pem(pem).unwrap_or_default();
    ensure!(!all.is_empty(), "{option} holds no PEM certificate");
    Ok(all)
}

/// Unlike OpenSSL, libpq also takes an address written as a name, or as the common name if the
/// certificate lists no addresses.
fn names(certificate: &X509Ref, ip: IpAddr) -> bool {
    let octets = match ip {
        IpAddr::V4(ip) => ip.octets().to_vec(),
        IpAddr::V6(ip) => ip.octets().to_vec(),
    };
    let others: Vec<_> = certificate.subject_alt_names().into_iter().flatten().collect();
    let text = ip.to_string();
    let common = certificate.subject_name().entries_by_nid(Nid::COMMONNAME).next();
    others.iter().any(|name| name.ipaddress() == Some(&octets) || name.dnsname() == Some(&text))
        || others.iter().all(|name| name.ipaddress().is_none())
            && common.is_some_and(|name| name.data().as_slice() == text.as_bytes())
}
