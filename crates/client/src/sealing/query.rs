use pmed_api::sealed::{Cards, EncryptedQuery, SealingError};
use pmed_crypto::{CryptoError, Encryptor, Packed, PublicParams, SealedResult, SecretKey};
use pmed_model::v2::{Answer, EncodedInput, Form, Input, Intake, Sent};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::cards;

/// Checks and encrypts an input. `progress` hears how many ciphertexts are done, of how many.
///
/// For reports it also returns the days that are sent, which are needed to read the result.
pub fn seal_query(
    params: &PublicParams,
    patient: &SecretKey,
    intake: &Intake,
    input: &Input,
    mut progress: impl FnMut(usize, usize),
) -> Result<(EncryptedQuery, Option<Sent>), SealingError> {
    let EncodedInput { shape, slots, widths, sent, .. } = intake.encode(input)?;
    let slots = Zeroizing::new(slots);
    let encryptor = Encryptor::new(params, &patient.public(params))?;
    let numbers = Packed::encrypt(&encryptor, &slots, &widths, &mut progress)?;
    Ok((EncryptedQuery { shape, numbers }, sent))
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
