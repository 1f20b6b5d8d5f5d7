//! A query's result: two shares that mean nothing apart, each sealed to the certificate's key.

use serde::{Deserialize, Serialize};
use uuid::Uuid;
use zeroize::Zeroizing;

use crate::{Bytes, Context, CryptoError, PublicKey, SecretKey};

const VALUE_BYTES: usize = 16;
/// What sealing adds: the version, the encapsulated key and the tag.
const SEAL_BYTES: usize = 1 + 32 + 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Server {
    Cp,
    Csp,
}

impl Server {
    pub fn name(self) -> &'static str {
        match self {
            Self::Cp => "CP",
            Self::Csp => "CSP",
        }
    }
}

/// How two shares make a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sharing {
    Xor,
    /// The CSP's less the CP's, modulo 2^128.
    Additive,
}

/// One server's share of the rows of numbers that a protocol gives.
pub struct ResultShare {
    /// Drawn afresh for each attempt at a query, so that shares of two attempts never join.
    pub attempt: Uuid,
    pub sharing: Sharing,
    pub rows: Zeroizing<Vec<Vec<u128>>>,
}

/// Values have a fixed length, so that a share's size depends on the shape alone.
#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    attempt: Uuid,
    sharing: Sharing,
    #[serde(borrow)]
    rows: Vec<&'a [u8]>,
}

impl ResultShare {
    pub fn seal(&self, key: &PublicKey, query: Uuid, from: Server) -> Result<Bytes, CryptoError> {
        let row = |row: &Vec<u128>| row.iter().flat_map(|value| value.to_le_bytes()).collect();
        let rows = Zeroizing::new(self.rows.iter().map(row).collect::<Vec<Vec<u8>>>());
        let rows = rows.iter().map(Vec::as_slice).collect();
        let stored = Stored { attempt: self.attempt, sharing: self.sharing, rows };
        let bytes = Zeroizing::new(postcard::to_stdvec(&stored).expect("it is plain data"));
        key.seal(&context(query, from), &bytes)
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        let Ok((Stored { attempt, sharing, rows }, [])) = postcard::take_from_bytes(bytes) else {
            return None;
        };
        let row = |row: &[u8]| {
            row.as_chunks::<VALUE_BYTES>().0.iter().copied().map(u128::from_le_bytes).collect()
        };
        Some(Self { attempt, sharing, rows: Zeroizing::new(rows.into_iter().map(row).collect()) })
    }
}

fn context(query: Uuid, from: Server) -> Context {
    Context::new("result share 1").with(query).with(from.name())
}

/// What the CP stores and the patient fetches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SealedResult {
    pub cp: Bytes,
    pub csp: Bytes,
}

impl SealedResult {
    /// Opens both shares and joins them.
    pub fn open(
        &self,
        key: &SecretKey,
        query: Uuid,
    ) -> Result<Zeroizing<Vec<Vec<u128>>>, CryptoError> {
        let cp = key.open(&context(query, Server::Cp), &self.cp)?;
        let csp = key.open(&context(query, Server::Csp), &self.csp)?;
        let (rows, is_sound) = Self::join(&cp, &csp);
        is_sound.then_some(rows).ok_or(CryptoError::Malformed("the result"))
    }

    /// The CP's share and the CSP's, opened and not joined. One that does not open is as many zeros.
    pub fn unseal(&self, key: &SecretKey, query: Uuid) -> [Zeroizing<Vec<u8>>; 2] {
        [(Server::Cp, &self.cp), (Server::Csp, &self.csp)].map(|(from, sealed)| {
            let zeros = Zeroizing::new(vec![0; sealed.len().saturating_sub(SEAL_BYTES)]);
            key.open(&context(query, from), sealed).unwrap_or(zeros)
        })
    }

    /// Joins opened shares, and says whether they belong together. If not, the rows mean nothing.
    ///
    /// A wrong attempt takes the same steps as a right one, since it can stand for a secret.
    pub fn join(cp: &[u8], csp: &[u8]) -> (Zeroizing<Vec<Vec<u128>>>, bool) {
        let (Some(cp), Some(mut csp)) = (ResultShare::read(cp), ResultShare::read(csp)) else {
            return (Zeroizing::default(), false);
        };
        let same_lengths = cp.rows.iter().map(Vec::len).eq(csp.rows.iter().map(Vec::len));
        let same_attempt = cp.attempt.as_u128() == csp.attempt.as_u128();
        for (value, &other) in csp.rows.iter_mut().flatten().zip(cp.rows.iter().flatten()) {
            *value = match cp.sharing {
                Sharing::Xor => *value ^ other,
                Sharing::Additive => value.wrapping_sub(other),
            };
        }
        (csp.rows, same_attempt & same_lengths & (cp.sharing == csp.sharing))
    }
}
