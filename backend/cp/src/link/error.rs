use pmed_api::{Code, Problem};
use pmed_crypto::{CertificateError, CryptoError};
use pmed_engine::EngineError;
use pmed_model::InputError;

#[derive(Debug, thiserror::Error)]
pub enum LinkError {
    /// The model or the query is past a limit, or they do not suit each other.
    #[error("{0}")]
    Input(#[from] InputError),
    #[error(transparent)]
    Certificate(#[from] CertificateError),
    /// No answer came, or not a whole one.
    #[error("the CSP cannot be reached: {0}")]
    Unreachable(String),
    #[error("the CSP refused: {}", .0.detail)]
    Refused(Problem),
    #[error(transparent)]
    Engine(#[from] EngineError),
}

impl LinkError {
    /// Whether another attempt could succeed.
    pub fn is_transient(&self) -> bool {
        match self {
            Self::Input(_) | Self::Certificate(_) | Self::Engine(EngineError::Crypto(_)) => false,
            Self::Unreachable(_) | Self::Engine(_) => true,
            Self::Refused(problem) => {
                problem.status >= 500
                    || matches!(
                        problem.code(),
                        Some(Code::Timeout | Code::Conflict | Code::TooMany)
                    )
            }
        }
    }
}

impl From<CryptoError> for LinkError {
    fn from(error: CryptoError) -> Self {
        Self::Engine(error.into())
    }
}
