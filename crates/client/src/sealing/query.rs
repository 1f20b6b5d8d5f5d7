use pmed_api::ModelVersion;
use pmed_api::binding::{query_record, split_record};
use pmed_api::sealed::{Cards, EncryptedQuery, SealingError};
use pmed_crypto::{
    Bytes, CryptoError, Encryptor, Layout, Packed, Pad, PublicParams, SealedResult, SecretKey,
};
use pmed_model::v2::{Answer, EncodedInput, Form, Input, Intake, QueryShape, Sent};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::binder::Binder;
use super::cards;

/// The one query that some numbers may serve.
#[derive(Clone, Copy, Debug)]
pub struct Purpose<'a> {
    pub binder: &'a Binder,
    pub query: Uuid,
    pub model: ModelVersion,
    /// As the KGC signed it.
    pub certificate: &'a str,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SealedInput {
    pub query: EncryptedQuery,
    /// If it is bound.
    pub envelope: Option<Bytes>,
    /// The CP's share, if it is split and `query` has no numbers.
    pub share: Option<Bytes>,
    /// The days of reports that are sent, which are needed to read the result.
    pub sent: Option<Sent>,
}

/// Checks and encrypts an input, and binds it if it has a `purpose`. `progress` hears how many
/// ciphertexts are done, of how many.
pub fn seal_query(
    params: &PublicParams,
    patient: &SecretKey,
    intake: &Intake,
    input: &Input,
    purpose: Option<Purpose<'_>>,
    mut progress: impl FnMut(usize, usize),
) -> Result<SealedInput, SealingError> {
    let EncodedInput { shape, slots, widths, sent, .. } = intake.encode(input)?;
    let (slots, pad) = (Zeroizing::new(slots), purpose.map(|_| Pad::generate()));
    // Decrypting a genome would take longer than matching it.
    let is_long = matches!(shape, QueryShape::Sample { .. })
        && Layout::new(params, &widths).ciphertexts().len() > 1;
    let splits = is_long && purpose.is_some_and(|purpose| purpose.binder.can_split());
    let (numbers, share) = match &pad {
        Some(pad) if splits => {
            (Packed(Vec::new()), Some(pad.cp_share(&slots, &widths).to_vec().into()))
        }
        pad => {
            let encryptor = Encryptor::own(params, patient);
            (
                Packed::encrypt_padded(&encryptor, &slots, &widths, pad.as_ref(), &mut progress)?,
                None,
            )
        }
    };
    let envelope = purpose.zip(pad).map(|(Purpose { binder, query, model, certificate }, pad)| {
        let record = query_record(query, model, shape, &widths, certificate);
        binder.envelope(&pad, &if splits { split_record(&record) } else { record })
    });
    let (query, envelope) = (EncryptedQuery { shape, numbers }, envelope.transpose()?);
    Ok(SealedInput { query, envelope, share, sent })
}

/// Joins the two servers' shares and puts the answer into words.
pub fn open_result(
    result_key: &SecretKey,
    query: Uuid,
    result: &SealedResult,
    cards: &Cards,
    asked: Option<(&Form, &Sent)>,
) -> Result<Answer, SealingError> {
    read_answer(&result.open(result_key, query)?, cards, asked)
}

/// Puts a protocol's rows into words. Format 2's are refused without what was `asked`.
pub fn read_answer(
    rows: &[Vec<u128>],
    cards: &Cards,
    asked: Option<(&Form, &Sent)>,
) -> Result<Answer, SealingError> {
    Answer::from_rows(rows, asked, cards.0.len(), |index, key| cards::open(cards, index, key))
        .ok_or(CryptoError::Malformed("the result").into())
}
