//! The KGC's certificates: JWTs signed with Ed25519.

use chrono::{DateTime, Utc};
use jsonwebtoken::{Algorithm, DecodingKey, EncodingKey, Header, Validation};
use serde::{Deserialize, Serialize};
use uuid::Uuid;
use zeroize::Zeroizing;

use crate::secret::Seed;
use crate::{Bytes, Context, PublicKey, VerifyingKey, install_jwt_provider, signing};

/// The JWT's `typ`, which is also the format's version.
const TYPE: &str = "pmed-certificate-1+jwt";
/// What goes before an Ed25519 seed to make it a PKCS #8 document (RFC 8410).
const PKCS8_PREFIX: [u8; 16] = [48, 46, 2, 1, 0, 48, 5, 6, 3, 43, 101, 112, 4, 34, 4, 32];

/// What a certificate says. Times count in whole seconds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Claims {
    #[serde(rename = "jti")]
    pub number: Uuid,
    pub hospital: Uuid,
    #[serde(rename = "sub")]
    pub patient: Uuid,
    pub model: Uuid,
    #[serde(rename = "nbf", with = "chrono::serde::ts_seconds")]
    pub not_before: DateTime<Utc>,
    #[serde(rename = "exp", with = "chrono::serde::ts_seconds")]
    pub expires: DateTime<Utc>,
    /// How many queries it allows.
    pub quota: u32,
    /// The paper's pk_σ: results are sealed to it.
    pub result_key: PublicKey,
}

/// All that a certificate says.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Certified {
    #[serde(flatten)]
    pub claims: Claims,
    /// The key that signs the service's versions. A certificate that names one is for a bound
    /// service, so its holder accepts nothing less.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hospital_key: Option<VerifyingKey>,
}

impl Certified {
    pub fn new(claims: Claims, hospital_key: Option<VerifyingKey>) -> Self {
        Self { claims, hospital_key }
    }

    pub fn check_period(&self, now: DateTime<Utc>) -> Result<(), CertificateError> {
        if now < self.claims.not_before {
            Err(CertificateError::NotYetValid(self.claims.not_before))
        } else if now >= self.claims.expires {
            Err(CertificateError::Expired(self.claims.expires))
        } else {
            Ok(())
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CertificateError {
    #[error("the certificate was not signed by this system's key generation centre")]
    Forged,
    #[error("the certificate is not valid until {}", .0.format("%Y-%m-%d %H:%M UTC"))]
    NotYetValid(DateTime<Utc>),
    #[error("the certificate expired on {}", .0.format("%Y-%m-%d at %H:%M UTC"))]
    Expired(DateTime<Utc>),
}

/// The key that signs certificates. No server has it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct KgcKey(Seed);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct KgcPublicKey(pub(crate) Bytes);

impl KgcKey {
    pub fn generate() -> Self {
        Self(Seed::generate())
    }

    pub fn public(&self) -> KgcPublicKey {
        KgcPublicKey(VerifyingKey::of(&self.0).as_ref().into())
    }

    pub fn sign(&self, claims: &Claims) -> String {
        self.certify(&Certified::new(claims.clone(), None))
    }

    pub fn certify(&self, certified: &Certified) -> String {
        install_jwt_provider();
        let mut header = Header::new(Algorithm::EdDSA);
        header.typ = Some(TYPE.into());
        let document = Zeroizing::new([PKCS8_PREFIX.as_slice(), &*self.0.0].concat());
        jsonwebtoken::encode(&header, certified, &EncodingKey::from_ed_der(&document))
            .expect("any seed is a key, and claims are JSON")
    }

    /// Signs a statement. It cannot pass for a certificate, since no JWT starts as a context does.
    pub fn prove(&self, statement: &Context) -> Bytes {
        signing::sign(&self.0, statement)
    }
}

impl KgcPublicKey {
    /// Checks the signature and the service period.
    pub fn verify(
        &self,
        certificate: &str,
        now: DateTime<Utc>,
    ) -> Result<Claims, CertificateError> {
        let certified = self.read(certificate)?;
        certified.check_period(now).map(|()| certified.claims)
    }

    /// Checks the signature alone.
    pub fn verify_signature(&self, certificate: &str) -> Result<Claims, CertificateError> {
        Ok(self.read(certificate)?.claims)
    }

    /// [`Self::verify_signature`], with all that it says.
    pub fn read(&self, certificate: &str) -> Result<Certified, CertificateError> {
        ed25519_dalek::VerifyingKey::try_from(&*self.0).map_err(|_| CertificateError::Forged)?;
        install_jwt_provider();
        let mut validation = Validation::new(Algorithm::EdDSA);
        validation.validate_exp = false;
        validation.required_spec_claims.clear();
        match jsonwebtoken::decode(certificate, &DecodingKey::from_ed_der(&self.0), &validation) {
            Ok(token) if token.header.typ.as_deref() == Some(TYPE) => Ok(token.claims),
            _ => Err(CertificateError::Forged),
        }
    }

    /// Whether `proof` is [`KgcKey::prove`] of this statement.
    pub fn is_proof(&self, statement: &Context, proof: &[u8]) -> bool {
        signing::verifies(&self.0, statement, proof)
    }
}
