//! Words that are written as one: "Blodsukkermåling", "Morgenpuls", "weightkg".

use super::lists::{
    AVERAGE, CIRCUMSTANCES, HARMLESS, HIGHEST, LOWEST, NOT_READINGS, OTHER_THINGS, PRESSURE,
};
use crate::catalogue::{Unit, Vital};
use crate::words::{among, fold};

/// Shorter pieces turn up in any word by chance.
const SHORTEST_PIECE: usize = 3;
const LONGEST_WORD: usize = 40;
const MOST_PIECES: usize = 3;

/// The same words, with each that is made of a vital's name and other known words taken apart.
pub(super) fn parted(words: Vec<String>) -> Vec<String> {
    let part = |word: String| {
        let found = (word.len() <= LONGEST_WORD).then(|| pieces(&word, MOST_PIECES)).flatten();
        match found.filter(|pieces| pieces.iter().any(|piece| is_name(piece))) {
            Some(pieces) => pieces.into_iter().map(str::to_owned).collect(),
            None => vec![word],
        }
    };
    words.into_iter().flat_map(part).collect()
}

pub(crate) fn is_name(piece: &str) -> bool {
    Vital::called(piece).is_some() || among(PRESSURE, piece)
}

fn is_known(piece: &str) -> bool {
    let lists = [HARMLESS, CIRCUMSTANCES, AVERAGE, LOWEST, HIGHEST, NOT_READINGS, OTHER_THINGS];
    (piece.len() >= SHORTEST_PIECE || among("bp bg hr", piece))
        && (is_name(piece) || lists.iter().any(|list| among(list, piece)))
}

fn pieces(word: &str, most: usize) -> Option<Vec<&str>> {
    if is_known(word) {
        return Some(vec![word]);
    }
    let ends = word.char_indices().map(|(at, _)| at).rev().filter(|_| most > 1);
    ends.filter(|&end| is_known(&word[..end])).find_map(|end| {
        let (first, rest) = word.split_at(end);
        // German and the Nordic languages link with a letter: Gewicht-s-messung.
        let linked = || pieces(rest.strip_prefix(['s', 'n', 'e'])?, most - 1);
        Some([vec![first], pieces(rest, most - 1).or_else(linked)?].concat())
    })
}

/// A single word as a name and the unit that is joined to it.
pub(super) fn unit_at_end(text: &str) -> Option<(String, String)> {
    let word = fold(text);
    if word.len() > LONGEST_WORD || !word.chars().all(char::is_alphabetic) {
        return None;
    }
    let mut splits = word.char_indices().skip(SHORTEST_PIECE).map(|(at, _)| word.split_at(at));
    let (name, unit) = splits.find(|(name, unit)| {
        let is_made_of_words = || pieces(name, MOST_PIECES).is_some();
        (unit.len() > 1 || matches!(*unit, "c" | "f"))
            && Unit::find(unit).is_some()
            && is_made_of_words()
    })?;
    Some((name.into(), unit.into()))
}
