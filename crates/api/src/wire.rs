//! How the lower crates' types look in JSON, for the OpenAPI document. Nothing here is ever built.
//!
//! The API's tests hold real requests and responses against these.
#![expect(dead_code, reason = "only their schemas are used")]

use utoipa::ToSchema;

/// Bytes in unpadded base64url.
#[derive(ToSchema)]
#[schema(pattern = "^[A-Za-z0-9_-]*$")]
pub(super) struct Bytes(String);

/// 32 secret bytes in unpadded base64url.
#[derive(ToSchema)]
#[schema(pattern = "^[A-Za-z0-9_-]{42}[AEIMQUYcgkosw048]$")]
pub(super) struct Token(String);

#[derive(ToSchema)]
pub(super) struct SystemKeys {
    #[schema(inline)]
    paillier: PublicParams,
    /// Ed25519.
    kgc: Bytes,
}

/// The modulus and the generator, big-endian.
#[derive(ToSchema)]
struct PublicParams {
    n: Bytes,
    g: Bytes,
}

#[derive(ToSchema)]
pub(super) struct PublicKey {
    /// g^sk mod N², big-endian.
    paillier: Bytes,
    /// X25519.
    hpke: Bytes,
}

/// A user's keys, sealed on their device.
#[derive(ToSchema)]
pub(super) struct Vault {
    version: u8,
    sealed: Bytes,
}

/// What the CP is given for a password or a recovery code.
#[derive(ToSchema)]
pub(super) struct Lock {
    login_key: Token,
    vault: Vault,
}

/// Two numbers modulo N², big-endian and as long as N².
#[derive(ToSchema)]
pub(super) struct Ciphertext {
    c1: Bytes,
    c2: Bytes,
}

#[derive(ToSchema)]
pub(super) struct EncryptedModel {
    shape: ModelShape,
    numbers: Vec<Ciphertext>,
    /// The words of each state, transition, score and alert, in that order. A pattern has none.
    cards: Vec<Bytes>,
    form: Bytes,
    source: Bytes,
}

/// All that the servers see of a model.
#[derive(ToSchema)]
#[schema(rename_all = "snake_case")]
enum ModelShape {
    Pathway(#[schema(inline)] Graph),
    Pattern {
        bases: u32,
        max_errors: u32,
        #[schema(pattern = "^(whole|search)$")]
        mode: String,
        both_strands: bool,
    },
    Pathway2 {
        #[schema(inline)]
        graph: Graph,
        #[schema(inline)]
        rules: Rules,
    },
}

#[derive(ToSchema)]
struct Graph {
    measurements: u32,
    findings: u32,
    max_visits: u32,
    max_states: u32,
    start: u32,
    states: Vec<StateShape>,
    /// From and to, by position in `states`.
    transitions: Vec<[u32; 2]>,
}

#[derive(ToSchema)]
struct Rules {
    days: u32,
    /// The number of cases of each transition.
    steps: Vec<u32>,
    /// The number of cases of each item of each score.
    scores: Vec<Vec<u32>>,
    /// The number of cases of each alert.
    alerts: Vec<u32>,
}

#[derive(ToSchema)]
struct StateShape {
    cases: u32,
    r#final: bool,
    stay: bool,
}

#[derive(ToSchema)]
pub(super) struct EncryptedQuery {
    shape: QueryShape,
    numbers: Vec<Ciphertext>,
}

/// All that the servers see of a query.
#[derive(ToSchema)]
#[schema(rename_all = "snake_case")]
enum QueryShape {
    Reports { days: u32, top: u32 },
    Sample { bases: u32 },
}

/// Each server's share of the answer, sealed to the certificate's key.
#[derive(ToSchema)]
pub(super) struct SealedResult {
    cp: Bytes,
    csp: Bytes,
}
