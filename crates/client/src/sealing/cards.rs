//! A pathway's words. Each state and transition has a card under its own key, and a result holds
//! the keys of only those cards that its plans use.

use pmed_api::sealed::Cards;
use pmed_crypto::{Context, CryptoError, SymmetricKey, random_bytes};
use pmed_model::{CheckedPathway, Plan, Step};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use super::padding::{self, Text};

const LEAST_BYTES: usize = 256;
const DAMAGED: CryptoError = CryptoError::Malformed("the result");

#[derive(Serialize, Deserialize)]
struct StateCard {
    label: String,
    advice: Option<String>,
}

/// Seals each card under a fresh key, and returns the keys too.
pub(super) fn seal(checked: &CheckedPathway<'_>) -> (Cards, Zeroizing<Vec<u128>>) {
    let pathway = checked.pathway();
    let states = pathway.states.iter().map(|state| {
        Text::of(&StateCard { label: state.label.clone(), advice: state.advice.clone() })
    });
    let steps = (0..pathway.transitions.len()).map(|index| Text::of(&checked.step(index)));
    let texts: Vec<Text> = states.chain(steps).collect();
    let length = texts.iter().map(|text| text.padded_length(LEAST_BYTES)).max().unwrap_or(0);
    let random = random_bytes(16 * texts.len());
    let keys = random.as_chunks().0.iter().copied().map(u128::from_le_bytes);
    let keys = Zeroizing::new(keys.collect::<Vec<_>>());
    let seal =
        |(index, text): (usize, &Text)| text.seal(&card_key(keys[index]), &context(index), length);
    (Cards(texts.iter().enumerate().map(seal).collect()), keys)
}

/// Reads a row of a result: a state's card, a weight, then the steps' cards. Cards count from
/// 1, and 0 is a blank.
pub(super) fn read_plan(
    cards: &Cards,
    row: &[u128],
    keys: &[u128],
) -> Result<Option<Plan>, CryptoError> {
    let [state, weight, steps @ ..] = row else { return Err(DAMAGED) };
    if *state == 0 {
        return Ok(None);
    }
    let StateCard { label, advice } = open(cards, *state, keys)?;
    let steps = steps.iter().take_while(|&&card| card != 0);
    Ok(Some(Plan {
        weight: u32::try_from(*weight).map_err(|_| DAMAGED)?,
        state: label,
        advice,
        steps: steps.map(|&card| open::<Step>(cards, card, keys)).collect::<Result<_, _>>()?,
    }))
}

fn open<T: DeserializeOwned>(cards: &Cards, number: u128, keys: &[u128]) -> Result<T, CryptoError> {
    let index = usize::try_from(number - 1).map_err(|_| DAMAGED)?;
    let (card, &key) = cards.0.get(index).zip(keys.get(index)).ok_or(DAMAGED)?;
    padding::open(&card_key(key), &context(index), card)
}

fn card_key(key: u128) -> SymmetricKey {
    let mut bytes = Zeroizing::new([0; 32]);
    bytes[..16].copy_from_slice(&key.to_le_bytes());
    SymmetricKey::from_bytes(*bytes).derive("card")
}

fn context(index: usize) -> Context {
    Context::new("card 1").with((index as u64).to_be_bytes())
}
