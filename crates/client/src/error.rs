use pmed_api::sealed::SealingError;
use pmed_api::{Code, Problem};
use pmed_crypto::CryptoError;
use pmed_model::InputError;

pub(crate) type Result<T> = std::result::Result<T, ClientError>;

const TAMPERED: &str =
    "Someone may have tampered with the server, so nothing was sent; tell its operator";

/// Every message is fit to show to a user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ClientError {
    /// Found on this device, before anything was sent.
    #[error("{0}")]
    Input(#[from] InputError),
    #[error("{}", .0.detail)]
    Refused(Problem),
    /// The query was accepted, and ended without a result. It used none of the quota.
    #[error("{}", .0.detail)]
    QueryFailed(Problem),
    #[error("the query was cancelled")]
    Cancelled,
    #[error("{0}")]
    Unreachable(String),
    #[error(
        "the server's keys have changed from {pinned} to {offered}, so nothing was sent; go on \
         only if its operator confirms the new fingerprint"
    )]
    SystemChanged { pinned: String, offered: String },
    /// The server's answer does not parse or does not decrypt.
    #[error("{0}")]
    Unreadable(String),
}

impl ClientError {
    pub fn code(&self) -> Option<Code> {
        match self {
            Self::Refused(problem) | Self::QueryFailed(problem) => problem.code(),
            _ => None,
        }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        InputError::Value(message.into()).into()
    }

    /// This device will not go on.
    pub(crate) fn refusal(detail: impl Into<String>) -> Self {
        Self::Refused(Problem::new(Code::Forbidden, detail))
    }

    /// The server sent what an honest one would not.
    pub(crate) fn distrust(what: &str) -> Self {
        Self::Unreadable(format!("{what}. {TAMPERED}"))
    }

    /// Whether this device stopped because the server sent what an honest one would not.
    pub fn is_distrust(&self) -> bool {
        matches!(self, Self::Unreadable(why) if why.ends_with(TAMPERED))
    }

    /// Whether the same request may well succeed in a moment.
    pub fn is_transient(&self) -> bool {
        matches!(self, Self::Unreachable(_)) || self.code() == Some(Code::Unavailable)
    }
}

impl From<CryptoError> for ClientError {
    fn from(error: CryptoError) -> Self {
        Self::Unreadable(match error {
            CryptoError::OutOfMemory => error.to_string(),
            _ => format!("what the server sent is not usable: {error}"),
        })
    }
}

impl From<SealingError> for ClientError {
    fn from(error: SealingError) -> Self {
        match error {
            SealingError::Input(error) => error.into(),
            SealingError::Crypto(error) => error.into(),
        }
    }
}
