#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CryptoError {
    #[error("a key of {0} bits is not supported; use a multiple of 256 from 512 to 4096")]
    KeySize(usize),
    #[error("{0} is malformed")]
    Malformed(&'static str),
    #[error("a ciphertext is out of range for this system's key")]
    OutOfRange,
    #[error("{found} ciphertexts were sent where the shape needs {expected}")]
    CiphertextCount { expected: usize, found: usize },
    #[error("a value is too large for its place in a ciphertext")]
    TooLarge,
    #[error("it cannot be decrypted: the key is wrong or the data is damaged")]
    Undecryptable,
    #[error("it is in format {0}, which this version of P-Med does not read; upgrade P-Med")]
    Version(u8),
    #[error("there is not enough free memory to check the password; it takes 64 MiB")]
    OutOfMemory,
}
