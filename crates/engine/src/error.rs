use pmed_crypto::CryptoError;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EngineError {
    #[error(transparent)]
    Crypto(#[from] CryptoError),
    /// The other server's message does not fit this query.
    #[error("{0} does not fit this query")]
    Mismatch(&'static str),
    /// The garbled tables could not be written or read to their end.
    #[error("the stream of garbled tables broke off: {0}")]
    Stream(#[from] std::io::Error),
}
