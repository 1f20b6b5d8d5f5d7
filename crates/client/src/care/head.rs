//! The few numbers of a result that rank it, so that an inbox need not fetch the rest.
//!
//! The patient's device copies them out without looking: it opens no card, and no step of
//! [`write`] depends on a value.

use std::collections::HashMap;

use chrono::{Datelike, Days, NaiveDate};
use pmed_api::sealed::Cards;
use pmed_model::v2::{Card, Form, Sent, limits};
use zeroize::Zeroizing;

use super::triage::{Flag, Triage};
use crate::sealing::cards::{self, Pledge};

/// Four counts and flags, the date, the pledge, the state's card, and each alert's age and key.
const BYTES: usize = 4 + 4 + 32 + (4 + 16) + limits::ALERTS * (1 + 16);

/// `rows` are as `pmed_model::v2::Answer::from_rows` reads them.
pub(super) fn write(
    rows: &[Vec<u128>],
    is_sound: bool,
    (form, sent): (&Form, &Sent),
    pledge: &Pledge,
) -> Zeroizing<Vec<u8>> {
    let parts = match (rows, form.is_format_2()) {
        ([best, .., keys], false) => Some((&best[..], &keys[..], &[][..], 0)),
        ([best, .., keys, _, alerts, last], true) if last.len() == 2 => {
            Some((&best[..], &keys[..], &alerts[..], last[1]))
        }
        _ => None,
    };
    let parts = parts.filter(|(best, keys, alerts, _)| {
        !best.is_empty() && alerts.len() <= limits::ALERTS.min(keys.len())
    });
    let is_sound = is_sound & parts.is_some();
    let (best, keys, alerts, withheld) = parts.unwrap_or((&[0], &[], &[], 0));
    let masked = |(number, key): (u128, &u128)| key & u128::from(number == best[0]).wrapping_neg();
    let state_key = (1..).zip(keys).map(masked).fold(0, |all, key| all | key);
    let digest = pledge.0.as_deref().and_then(|digest| <[u8; 32]>::try_from(digest).ok());

    let mut head = Zeroizing::new(Vec::with_capacity(BYTES));
    head.extend([is_sound, withheld != 0, pledge.0.is_some()].map(u8::from));
    head.push(alerts.len() as u8);
    head.extend(sent.newest().date.num_days_from_ce().to_le_bytes());
    head.extend(digest.unwrap_or_default());
    head.extend((best[0].min(u32::MAX.into()) as u32).to_le_bytes());
    head.extend(state_key.to_le_bytes());
    for (&raised, key) in alerts.iter().zip(&keys[keys.len() - alerts.len()..]) {
        head.push(raised.min(u8::MAX.into()) as u8);
        head.extend(key.to_le_bytes());
    }
    head.resize(BYTES, 0);
    head
}

/// One version's cards. Thousands of heads name the same few, so each is opened once.
pub(super) struct Deck {
    cards: Cards,
    digest: [u8; 32],
    opened: HashMap<(usize, u128), Option<Card>>,
}

impl Deck {
    pub(super) fn new(cards: Cards) -> Self {
        Self { digest: cards.digest(), cards, opened: HashMap::new() }
    }

    fn card(&mut self, index: usize, key: [u8; 16]) -> Option<&Card> {
        let key = u128::from_le_bytes(key);
        let open = || cards::open(&self.cards, index, key);
        self.opened.entry((index, key)).or_insert_with(open).as_ref()
    }

    /// None if the result is damaged, or these are not the cards that the hospital signed.
    pub(super) fn read(&mut self, mut head: &[u8]) -> Option<Triage> {
        let [is_sound, withheld, is_pledged, alerts] = take(&mut head)?;
        let as_of = NaiveDate::from_num_days_from_ce_opt(i32::from_le_bytes(take(&mut head)?))?;
        let is_kept = take(&mut head)? == self.digest || is_pledged == 0;
        if is_sound == 0 || !is_kept {
            return None;
        }
        let (number, key) = (u32::from_le_bytes(take(&mut head)?) as usize, take(&mut head)?);
        let state = match number.checked_sub(1).map(|index| self.card(index, key)) {
            None => None,
            Some(Some(Card::Named { label, .. })) => Some(label.clone()),
            Some(_) => return None,
        };
        let (count, mut flags) = (self.cards.0.len(), Vec::new());
        for index in count.checked_sub(alerts.into())?..count {
            let ([raised], key) = (take(&mut head)?, take(&mut head)?);
            let Some(age) = raised.checked_sub(1) else { continue };
            let Card::Alert { level, label, .. } = self.card(index, key)? else { return None };
            let date = as_of.checked_sub_days(Days::new(age.into()))?;
            flags.push(Flag { level: *level, label: label.clone(), date });
        }
        Some(Triage::of(flags, state, withheld != 0, as_of))
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (taken, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*taken)
}

#[cfg(test)]
mod tests {
    use pmed_model::testing::v2::{pressure, saved_patient};
    use pmed_model::v2::Input;

    use super::super::triage::Urgency;
    use super::*;

    #[test]
    fn no_plan_is_referred_and_shares_that_do_not_join_are_never_read() {
        let Input::Reports(question) = saved_patient("On target") else { unreachable!() };
        let form = pressure().form();
        let sent = form.prepare(&question).unwrap();
        let read = |rows: &[Vec<u128>], is_sound| {
            let head = write(rows, is_sound, (&form, &sent), &Pledge::default());
            assert_eq!(head.len(), BYTES);
            Deck::new(Cards(vec![Default::default(); 2])).read(&head).map(|triage| triage.urgency)
        };
        let blank = [vec![0; 4], vec![0; 2], vec![], vec![0], vec![0; 2]];
        assert_eq!(read(&blank, true), Some(Urgency::Referred));
        assert_eq!(read(&blank, false), None);
        assert_eq!(read(&blank[..2], true), None);
        assert_eq!(read(&blank.map(|row| vec![u128::MAX; row.len()]), true), None);
    }
}
