//! Comparing people's words, whatever their case, accents and punctuation.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Lower case, with no accents, and with full-width and other look-alike forms made plain.
pub(crate) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::new();
    // The ordinal sign is a common stand-in for the degree sign.
    let text = text.replace('º', "°");
    for letter in text.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase) {
        match letter {
            'ß' => folded += "ss",
            'ł' => folded.push('l'),
            'ø' => folded.push('o'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            '−' | '‐' | '–' | '—' => folded.push('-'),
            '\u{FEFF}' | '\u{200B}'..='\u{200F}' => {}
            other => folded.push(other),
        }
    }
    folded
}

/// The letters and digits alone, folded: "Heart-Rate" and "heart_rate" have the same key.
pub(crate) fn key(text: &str) -> String {
    fold(text).chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Folded words, split also inside "camelCase" and "sys2".
pub(crate) fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for letter in text.chars() {
        let hump = last.is_lowercase() && letter.is_uppercase();
        if hump || last.is_ascii_digit() != letter.is_ascii_digit() {
            spaced.push(' ');
        }
        spaced.push(letter);
        last = letter;
    }
    let folded = fold(&spaced);
    let words = folded.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Whether `word` is in a list that is separated by spaces.
pub(crate) fn among(list: &str, word: &str) -> bool {
    let is_edge = |at: usize| list.as_bytes().get(at).is_none_or(|&byte| byte == b' ');
    let is_whole = |at: usize| is_edge(at.wrapping_sub(1)) && is_edge(at + word.len());
    !word.is_empty()
        && !word.contains(' ')
        && list.contains(word)
        && list.match_indices(word).any(|(at, _)| is_whole(at))
}

/// A user's text for a message: short, quoted, and with nothing in it that a terminal obeys.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", excerpt(text))
}

pub(crate) fn excerpt(text: &str) -> String {
    const SHOWN: usize = 80;
    let visible = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c });
    visible.chain(text.chars().nth(SHOWN).map(|_| '…')).collect()
}

/// Whether one of `words` is in `list`, or is joined to a long word of it, as in "Familienmitglied".
pub(crate) fn mentions(list: &str, words: &[String]) -> bool {
    const LONG: usize = 6;
    let is_in = |known: &str, word: &str| {
        word == known
            || (known.chars().count() >= LONG && (word.starts_with(known) || word.ends_with(known)))
    };
    list.split(' ').any(|known| words.iter().any(|word| is_in(known, word)))
}

pub(crate) fn is_loinc(text: &str) -> bool {
    text.split_once('-').is_some_and(|(number, check)| {
        (3..=7).contains(&number.len())
            && check.len() == 1
            && number.bytes().chain(check.bytes()).all(|byte| byte.is_ascii_digit())
    })
}

/// Up to `most` texts in quotes: `"a", "b" and 3 more`.
pub(crate) fn quote_some(texts: &[impl AsRef<str>], most: usize) -> String {
    let shown: Vec<String> = texts.iter().take(most).map(|text| quote(text.as_ref())).collect();
    match texts.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
