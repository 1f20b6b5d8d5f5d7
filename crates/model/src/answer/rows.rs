//! The numbers of a result, put into words.
//!
//! A pathway gives a row for each plan asked for: its state's card, its weight, then its steps'
//! cards. Cards count from 1, and 0 is a blank. The next row has the key of each card that was used,
//! and 0 for the others. Format 2 adds three rows:
//!
//! - for each score: whether it is shown, its value, and whether it is complete;
//! - for each alert: 1 plus the age of the newest report that raises it, or 0;
//! - the days used, and whether a plan was withheld.
//!
//! That last row is too short to be taken for keys, so a format 1 reader refuses the whole result.
//! A pattern gives one number: the errors plus 1, or 0 for no match.

use serde::{Deserialize, Serialize};

use super::assessment::{Answer, Assessment, Level, Plan, RaisedAlert, ShownScore, Step};
use crate::form::Form;
use crate::reports::Sent;

/// The words of one part of a pathway. A result holds the keys of only those that it uses.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Card {
    Alert {
        level: Level,
        label: String,
        advice: String,
    },
    /// A state's or a score's.
    Named {
        label: String,
        advice: Option<String>,
    },
    Step(Step),
}

impl Answer {
    /// Reads a result. None if it is damaged.
    ///
    /// `asked` is needed for format 2. `open` gives the card with an index, from its key.
    pub fn from_rows(
        rows: &[Vec<u128>],
        asked: Option<(&Form, &Sent)>,
        cards: usize,
        open: impl Fn(usize, u128) -> Option<Card>,
    ) -> Option<Self> {
        match (rows, asked.filter(|(form, _)| form.is_format_2())) {
            ([row], None) if cards == 0 && row.len() == 1 => {
                Some(Self::Gene(usize::from(u8::try_from(row[0]).ok()?).checked_sub(1).into()))
            }
            ([plans @ .., keys], None) if keys.len() == cards => {
                Some(Self::Plans { plans: Deck { keys, open }.plans(plans)? })
            }
            ([plans @ .., keys, scores, alerts, last], Some((form, sent)))
                if keys.len() == cards =>
            {
                let deck = Deck { keys, open };
                let &[days_used, withheld] = last.as_slice() else { return None };
                let first_alert = cards.checked_sub(alerts.len())?;
                Some(Self::Assessment(Assessment {
                    alerts: deck.alerts(first_alert, alerts, sent)?,
                    scores: deck.scores(first_alert.checked_sub(scores.len() / 3)?, scores)?,
                    as_of: sent.newest().date,
                    missing: form.missing(sent.newest()),
                    days_used: usize::try_from(days_used).ok().filter(|&n| n <= sent.days.len())?,
                    withheld: withheld != 0,
                    plans: deck.plans(plans)?,
                }))
            }
            _ => None,
        }
    }
}

struct Deck<'a, Open> {
    keys: &'a [u128],
    open: Open,
}

impl<Open: Fn(usize, u128) -> Option<Card>> Deck<'_, Open> {
    fn card(&self, index: usize) -> Option<Card> {
        (self.open)(index, *self.keys.get(index)?)
    }

    fn numbered(&self, number: u128) -> Option<Card> {
        self.card(usize::try_from(number - 1).ok()?)
    }

    fn plans(&self, rows: &[Vec<u128>]) -> Option<Vec<Plan>> {
        rows.first()?;
        rows.iter().filter(|row| row.first() != Some(&0)).map(|row| self.plan(row)).collect()
    }

    fn plan(&self, row: &[u128]) -> Option<Plan> {
        let [state, weight, steps @ ..] = row else { return None };
        let Card::Named { label, advice } = self.numbered(*state)? else { return None };
        let step = |&number: &u128| match self.numbered(number)? {
            Card::Step(step) => Some(step),
            _ => None,
        };
        let steps = steps.iter().take_while(|&&number| number != 0).map(step);
        let weight = u32::try_from(*weight).ok()?;
        Some(Plan { weight, state: label, advice, steps: steps.collect::<Option<_>>()? })
    }

    fn scores(&self, first_card: usize, row: &[u128]) -> Option<Vec<ShownScore>> {
        let shown =
            (first_card..).zip(row.as_chunks::<3>().0).filter(|(_, [shown, ..])| *shown != 0);
        let score = |(card, &[_, value, complete]): (usize, &[u128; 3])| {
            let Card::Named { label, .. } = self.card(card)? else { return None };
            Some(ShownScore { label, value: value.try_into().ok()?, complete: complete != 0 })
        };
        shown.map(score).collect()
    }

    fn alerts(&self, first_card: usize, row: &[u128], sent: &Sent) -> Option<Vec<RaisedAlert>> {
        let mut alerts = Vec::new();
        for (card, &raised) in (first_card..).zip(row).filter(|(_, raised)| **raised != 0) {
            let Card::Alert { level, label, advice } = self.card(card)? else { return None };
            let day = sent.days.iter().find(|day| day.age(sent.newest()) as u128 == raised - 1)?;
            alerts.push(RaisedAlert { level, label, advice, date: day.date });
        }
        alerts.sort_by_key(|alert| alert.level);
        Some(alerts)
    }
}
