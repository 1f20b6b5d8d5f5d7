//! Apple Health's symptoms, under the names that a pathway may have for them.

use crate::choices::Meaning;
use crate::vocabulary::{Target, Vocabulary};
use crate::words::{among, key, words};

/// The keys of Apple's names, each with those of others for the same thing.
const NAMES: &[(&str, &str)] = &[
    ("abdominalcramps", "abdominalcramp stomachcramps abdominalpain stomachpain bellypain"),
    ("appetitechanges", "appetitechange changeinappetite changesinappetite appetite"),
    (
        "appetitechangesdecreased",
        "lossofappetite appetiteloss poorappetite lowappetite reducedappetite decreasedappetite",
    ),
    ("appetitechangesincreased", "increasedappetite"),
    ("bladderincontinence", "incontinence urinaryincontinence"),
    ("bleedingafterpregnancy", "postpartumbleeding vaginalbleeding"),
    ("bleedingduringpregnancy", "bleedinginpregnancy vaginalbleeding"),
    (
        "chesttightnessorpain",
        "chestpain chesttightness tightchest chestdiscomfort chestpainortightness angina",
    ),
    ("chills", "shivering rigors"),
    ("coughing", "cough"),
    ("diarrhea", "diarrhoea loosestools"),
    ("dizziness", "dizzy lightheaded lightheadedness"),
    ("fainting", "faint fainted syncope blackout"),
    ("fatigue", "tired tiredness exhaustion"),
    ("fever", "feverish"),
    ("generalizedbodyache", "bodyache bodyaches muscleache muscleaches myalgia"),
    ("headache", "headaches"),
    ("hotflashes", "hotflushes hotflush"),
    ("lossofsmell", "anosmia"),
    ("lowerbackpain", "backpain backache lowbackpain"),
    ("memorylapse", "memoryloss forgetfulness"),
    ("nausea", "feelingsick nauseous"),
    ("rapidpoundingorflutteringheartbeat", "palpitations palpitation racingheart"),
    ("runnynose", "rhinorrhea rhinorrhoea"),
    (
        "shortnessofbreath",
        "breathless breathlessness shortofbreath dyspnea dyspnoea difficultybreathing troublebreathing",
    ),
    ("sinuscongestion", "congestion blockednose nasalcongestion"),
    ("skippedheartbeat", "palpitations palpitation skippedbeats irregularheartbeat"),
    ("vomiting", "vomit vomited beingsick emesis"),
    ("wheezing", "wheeze wheezy"),
];

/// Whether a record's value says that the symptom is there. `None` if it is not known to say either.
pub(super) fn is_present(value: &str) -> Option<bool> {
    let ends = |endings: &str| endings.split(' ').any(|ending| value.ends_with(ending));
    if ends("NotPresent None NoChange Negative") {
        Some(false)
    } else {
        let present = "Present Mild Moderate Severe Unspecified NotApplicable Light Medium Heavy \
                       Decreased Increased Positive";
        (value.is_empty() || ends(present)).then_some(true)
    }
}

/// The name under which a record is listed. A pathway may want only one direction of a change.
pub(super) fn name(kind: &str, value: &str) -> String {
    match ["Decreased", "Increased"].into_iter().find(|it| value.ends_with(it)) {
        Some(direction) => format!("{kind} {direction}"),
        None => kind.into(),
    }
}

/// The findings that a symptom is. If none, those that it may be: "Severe headache" for a headache.
pub(super) fn findings(name: &str, vocabulary: &Vocabulary) -> Vec<Target> {
    let own = [key(name), key(name.split(' ').next().unwrap_or_default())];
    let is_a_name = |text: &str| {
        own.iter().any(|own| own == text)
            || NAMES
                .iter()
                .any(|(apple, others)| own.iter().any(|own| own == apple) && among(others, text))
    };
    let daily = || vocabulary.form.findings.iter().enumerate().filter(|(_, it)| !it.once);
    let is_same = |label: &str| {
        let either = label.to_lowercase().replace(" or ", ",");
        is_a_name(&key(label)) || either.split([',', '/']).any(|part| is_a_name(&key(part)))
    };
    let has_a_name = |text: &str| {
        let words = words(text);
        (1..=words.len().min(4))
            .any(|length| words.windows(length).any(|run| is_a_name(&run.concat())))
    };
    let same = daily().filter(|(_, it)| is_same(&it.label) || is_a_name(&key(&it.id)));
    let same: Vec<Target> = same.map(|(at, _)| Target::Finding(at)).collect();
    let alike = daily().filter(|(_, it)| has_a_name(&it.label) || has_a_name(&it.id));
    let alike: Vec<Meaning> = alike.map(|(_, it)| Meaning::Finding(it.id.clone())).collect();
    if same.is_empty() && !alike.is_empty() { vec![Target::Doubtful(alike)] } else { same }
}
