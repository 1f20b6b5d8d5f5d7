use pmed_api::sealed::{Cards, EncryptedQuery, SealingError};
use pmed_crypto::{CryptoError, Encryptor, Packed, PublicParams, SealedResult, SecretKey};
use pmed_model::{Answer, Input, Intake};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::cards::read_plan;

/// Checks and encrypts an input. `progress` hears how many ciphertexts are done, of how many.
pub fn seal_query(
    params: &PublicParams,
    patient: &SecretKey,
    intake: &Intake,
    input: &Input,
    mut progress: impl FnMut(usize, usize),
) -> Result<EncryptedQuery, SealingError> {
    let (shape, slots, widths) = intake.slots(input)?;
    let slots = Zeroizing::new(slots);
    let encryptor = Encryptor::new(params, &patient.public(params))?;
    Ok(EncryptedQuery {
        shape,
        numbers: Packed::encrypt(&encryptor, &slots, &widths, &mut progress)?,
    })
}

/// Joins the two servers' shares and puts the answer into words.
pub fn open_result(
    result_key: &SecretKey,
    query: Uuid,
    result: &SealedResult,
    cards: &Cards,
) -> Result<Answer, SealingError> {
    read_answer(&result.open(result_key, query)?, cards)
}

/// Puts a protocol's rows into words. For a pathway there is a row for each plan asked for and a
/// row of card keys; for a pattern, one number: the errors plus 1, or 0 for no match.
pub fn read_answer(rows: &[Vec<u128>], cards: &Cards) -> Result<Answer, SealingError> {
    match rows {
        [row] if cards.0.is_empty() && row.len() == 1 && row[0] <= u128::from(u8::MAX) => {
            Ok(Answer::Gene((row[0] as usize).checked_sub(1).into()))
        }
        [plans @ .., keys] if !plans.is_empty() && keys.len() == cards.0.len() => {
            let plans = plans.iter().filter_map(|row| read_plan(cards, row, keys).transpose());
            Ok(Answer::Plans { plans: plans.collect::<Result<_, _>>()? })
        }
        _ => Err(CryptoError::Malformed("the result").into()),
    }
}
