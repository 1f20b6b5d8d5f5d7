//! A pathway's words. Each state, transition, score and alert has a card under its own key, and a
//! result holds the keys of only those cards that it uses.

use pmed_api::sealed::Cards;
use pmed_crypto::{Bytes, Context, CryptoError, SymmetricKey, random_bytes};
use pmed_model::v2::Card;
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use super::padding::{self, Text};

const LEAST_BYTES: usize = 256;

/// The hash of a version's cards, as its hospital signed it. An unbound version has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pledge(pub(crate) Option<Bytes>);

impl Pledge {
    /// All are checked before any is opened, or a CP could damage one and see who stumbles on it.
    pub(crate) fn check(&self, cards: &Cards) -> Result<(), CryptoError> {
        let is_kept = self.0.as_ref().is_none_or(|signed| **signed == cards.digest());
        is_kept.then_some(()).ok_or(CryptoError::Malformed("the set of cards"))
    }
}

pub(super) fn fresh_keys(count: usize) -> Zeroizing<Vec<u128>> {
    let random = random_bytes(16 * count);
    Zeroizing::new(random.as_chunks().0.iter().copied().map(u128::from_le_bytes).collect())
}

pub(super) fn seal(cards: &[Card], keys: &[u128]) -> Cards {
    let texts: Vec<Text> = cards.iter().map(Text::of).collect();
    let length = texts.iter().map(|text| text.padded_length(LEAST_BYTES)).max().unwrap_or(0);
    let seal =
        |(index, text): (usize, &Text)| text.seal(&card_key(keys[index]), &context(index), length);
    Cards(texts.iter().enumerate().map(seal).collect())
}

pub(crate) fn open(cards: &Cards, index: usize, key: u128) -> Option<Card> {
    padding::open(&card_key(key), &context(index), cards.0.get(index)?).ok()
}

fn card_key(key: u128) -> SymmetricKey {
    let mut bytes = Zeroizing::new([0; 32]);
    bytes[..16].copy_from_slice(&key.to_le_bytes());
    SymmetricKey::from_bytes(*bytes).derive("card")
}

fn context(index: usize) -> Context {
    Context::new("card 1").with((index as u64).to_be_bytes())
}
