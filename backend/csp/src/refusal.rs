use axum::response::{IntoResponse, Response};
use pmed_api::{Code, Problem};
use pmed_crypto::{CertificateError, CryptoError};
use pmed_engine::EngineError;
use pmed_model::InputError;

pub(crate) type Result<T> = std::result::Result<T, Refusal>;

/// Why the CSP did not do what was asked. The CP tries again after a timeout or a conflict.
#[derive(Debug)]
pub(crate) struct Refusal(Problem);

impl Refusal {
    pub(crate) fn new(code: Code, detail: impl ToString) -> Self {
        let problem = Problem::new(code, detail.to_string());
        tracing::warn!(reason = problem.detail, "refused a request");
        Self(problem)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        pmed_server::problem::response(self.0)
    }
}

impl From<InputError> for Refusal {
    fn from(error: InputError) -> Self {
        Self::new(Code::Invalid, error)
    }
}

impl From<CryptoError> for Refusal {
    fn from(error: CryptoError) -> Self {
        Self::new(Code::Invalid, error)
    }
}

impl From<EngineError> for Refusal {
    fn from(error: EngineError) -> Self {
        match error {
            EngineError::Crypto(error) => error.into(),
            EngineError::Stream(_) => Self::new(Code::Timeout, error),
            _ => Self::new(Code::Conflict, error),
        }
    }
}

impl From<CertificateError> for Refusal {
    fn from(error: CertificateError) -> Self {
        let code = match error {
            CertificateError::Forged => Code::CertificateInvalid,
            CertificateError::NotYetValid(_) => Code::CertificateNotYetValid,
            CertificateError::Expired(_) => Code::CertificateExpired,
        };
        Self::new(code, error)
    }
}
