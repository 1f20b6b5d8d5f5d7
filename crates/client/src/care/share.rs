//! A result as the care team gets it. Nothing here touches the network.

use pmed_api::care::NewShare;
use pmed_api::sealed::{Cards, SealedResult};
use pmed_crypto::{Agreement, Bytes, Context, CryptoError, SealingKey, SecretKey, SymmetricKey};
use pmed_model::v2::{Answer, Form, Input, Intake, Question, Sent};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::head::{self, Deck};
use super::triage::Triage;
use crate::error::{ClientError, Result};
use crate::sealing::cards::Pledge;
use crate::sealing::entered::Entered;
use crate::sealing::padding::{self, Text};
use crate::sealing::query::read_answer;

/// An answer with all that the patient's page shows beside it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SharedAnswer {
    pub intake: Intake,
    /// Only the days that were judged.
    pub input: Input,
    pub sent: Sent,
    pub answer: Answer,
}

#[derive(Serialize, Deserialize)]
struct Body {
    intake: Intake,
    question: Question,
    sent: Sent,
    pledge: Pledge,
    /// The CP's and the CSP's, opened.
    shares: [Bytes; 2],
}

/// Its size follows from sizes that the CP knows already, whatever opens or joins.
pub(super) fn seal(
    result_key: &SecretKey,
    inbox_key: SealingKey,
    query: Uuid,
    entered: &Entered,
    result: &SealedResult,
) -> Result<NewShare> {
    let Entered { intake, input, sent, pledge, sealed_bytes, .. } = entered;
    let (Some(form), Input::Reports(question), Some(sent)) = (intake.form(), input, sent) else {
        return Err(ClientError::input("only a pathway's results can be shared"));
    };
    let key = Agreement::new(result_key).with(&inbox_key)?;
    let shares = result.unseal(result_key, query);
    let (rows, is_sound) = SealedResult::join(&shares[0], &shares[1]);
    let head = key.seal(&head_context(query), &head::write(&rows, is_sound, (form, sent), pledge));
    let body = Text::of(&Body {
        intake: intake.clone(),
        question: judged(question, sent),
        sent: sent.clone(),
        pledge: pledge.clone(),
        shares: shares.map(|share| share.as_slice().into()),
    });
    let room = sealed_bytes + (result.cp.len() + result.csp.len()).div_ceil(3) * 4;
    let body = body.seal(&key, &body_context(query), room.max(body.length()));
    Ok(NewShare::new(inbox_key, head, body))
}

/// Older days, and those that the patient took out, stay private.
fn judged(question: &Question, sent: &Sent) -> Question {
    let mut judged = question.clone();
    judged.reports.reports.retain(|report| report.date >= sent.days[0].date);
    judged.removed = Default::default();
    judged
}

pub(super) fn open_head(key: &SymmetricKey, query: Uuid, head: &[u8], deck: &mut Deck) -> Triage {
    match key.open(&head_context(query), head) {
        Ok(head) => deck.read(&head).unwrap_or_else(|| Triage::unknown(DAMAGED)),
        Err(_) => Triage::unknown(NOT_THEIRS),
    }
}

const DAMAGED: &str = "This result is damaged, so the patient may have had no answer either";
const NOT_THEIRS: &str = "This result cannot be opened: it was changed, or is not the patient's";

/// The error says why, as a sentence with no full stop.
pub(super) fn open_body(
    key: &SymmetricKey,
    query: Uuid,
    body: &[u8],
    cards: &Cards,
) -> std::result::Result<SharedAnswer, &'static str> {
    let Body { intake, question, sent, pledge, shares } =
        padding::open(key, &body_context(query), body).map_err(|_| NOT_THEIRS)?;
    let read = |form: &Form| {
        pledge.check(cards)?;
        let (rows, is_sound) = SealedResult::join(&shares[0], &shares[1]);
        // The patient's device wrote `sent`, and what shows an answer counts on its order.
        let is_ordered = !sent.days.is_empty() && sent.days.is_sorted_by(|a, b| a.date < b.date);
        if !is_sound || !is_ordered {
            return Err(CryptoError::Malformed("the result").into());
        }
        read_answer(&rows, cards, Some((form, &sent)))
    };
    let answer = intake.form().and_then(|form| read(form).ok()).ok_or(DAMAGED)?;
    Ok(SharedAnswer { intake, input: Input::Reports(question), sent, answer })
}

fn head_context(query: Uuid) -> Context {
    Context::new("share head 1").with(query)
}

fn body_context(query: Uuid) -> Context {
    Context::new("share body 1").with(query)
}
