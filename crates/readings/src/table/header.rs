//! What a header of up to three rows says of each column.

use super::grid::Line;
use super::sections::Section;
use super::vendors::Vendor;
use crate::cell::split_pressure;
use crate::vocabulary::lists::{GENERIC, NOT_READINGS, TICKS, WEATHER};
use crate::vocabulary::{Heading, Vocabulary, without_prefix};
use crate::words::{among, excerpt, key, mentions, words};

/// How many rows are looked at to tell what a column is like.
const SAMPLED_ROWS: usize = 200;

pub(super) struct Header<'a> {
    section: &'a Section<'a>,
    pub(super) vocabulary: &'a Vocabulary<'a>,
    pub(super) vendor: Option<&'static Vendor>,
    /// The vendor's column that gives each row's type.
    pub(super) row_type: Option<usize>,
    /// The vendor's glucose columns, each with the type of row in which it is a reading.
    glucose: Vec<(usize, &'static str)>,
    /// A name of its own for each column.
    pub(super) names: Vec<String>,
    /// Each column's heading without a program's prefix, and its words.
    short_names: Vec<(String, Vec<String>)>,
}

impl<'a> Header<'a> {
    pub(super) fn new(section: &'a Section<'a>, vocabulary: &'a Vocabulary<'a>) -> Self {
        let headings: Vec<&str> = section.header.iter().flat_map(|line| &line.cells).collect();
        let vendor = Vendor::of(&headings, vocabulary);
        let row_type = vendor.and_then(|vendor| vendor.row_type?.find(&headings, vocabulary));
        let glucose = vendor.iter().flat_map(|vendor| vendor.glucose);
        let glucose =
            glucose.filter_map(|&(at, kind)| Some((at.find(&headings, vocabulary)?, kind)));
        let (glucose, names) = (glucose.collect(), names(section));
        let short_name = |at: usize| {
            let title = title(section, at);
            // "Temp.C" and "No.of pills" have no prefix.
            let last = without_prefix(&title)
                .filter(|last| last.len() > 1 && title.len() > last.len() + 4);
            let name = last.unwrap_or(&title);
            (name.to_owned(), words(name))
        };
        let short_names = (0..names.len()).map(short_name).collect();
        Self { section, vocabulary, vendor, row_type, glucose, names, short_names }
    }

    pub(super) fn rows(&self) -> &'a [Line] {
        self.section.rows
    }

    pub(super) fn short_name(&self, at: usize) -> &str {
        &self.short_names[at].0
    }

    /// Whether a word of the heading is in `list`.
    pub(super) fn says(&self, at: usize, list: &str) -> bool {
        self.short_names[at].1.iter().any(|word| among(list, word))
    }

    /// The same, also where it is joined to another.
    pub(super) fn mentions(&self, at: usize, list: &str) -> bool {
        mentions(list, &self.short_names[at].1)
    }

    /// Whether the heading, less its unit and a generic first word, is in `list`.
    pub(super) fn is_called(&self, at: usize, list: &str) -> bool {
        let words = words(&self.vocabulary.split_unit(self.short_name(at)).0);
        let generic = words.iter().take_while(|word| among(GENERIC, word)).count();
        (0..=generic).any(|skipped| among(list, &words[skipped..].concat()))
    }

    /// The column's first cells that are not empty.
    pub(super) fn cells(&self, at: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        let cells = self.section.rows.iter().map(move |line| line.cell(at));
        cells.filter(|cell| !cell.is_empty()).take(SAMPLED_ROWS)
    }

    pub(super) fn mostly(&self, at: usize, test: impl Fn(&str) -> bool) -> bool {
        self.cells(at).map(|cell| if test(cell) { 1 } else { -1 }).sum::<i32>() > 0
    }

    /// The column's last cell that says anything.
    pub(super) fn example(&self, at: usize) -> Option<&'a str> {
        let mut cells = self.section.rows.iter().rev().map(|line| line.cell(at));
        cells.find(|cell| cell.contains(char::is_alphanumeric) || cell.starts_with(TICKS))
    }

    pub(super) fn unit(&self, at: usize) -> Option<String> {
        let mut layers = [self.section.below, self.section.header].into_iter().flatten();
        // In a row of units, the unit has no name before it.
        layers
            .find_map(|line| self.vocabulary.split_unit(&format!("_ {}", excerpt(line.cell(at)))).1)
    }

    /// The only type of row in which the column is a reading.
    pub(super) fn reading_type(&self, at: usize) -> Option<&'static str> {
        self.glucose.iter().find(|(column, _)| *column == at).map(|&(_, kind)| kind)
    }

    /// What each column holds, if it is something that the pathway asks for.
    pub(super) fn recognise_all(&self) -> Vec<Option<Heading>> {
        let found: Vec<_> = (0..self.names.len()).map(|at| self.recognise(at)).collect();
        let checked = found.iter().enumerate().map(|(at, heading)| {
            let heading = heading.clone()?;
            let is_in_doubt = self.is_in_unknown_group(at, &found) || self.may_be_the_airs(at);
            if is_in_doubt {
                let target = self.vocabulary.doubt(heading.target);
                return Some(Heading { target, follows_tags: false, ..heading });
            }
            Some(heading)
        });
        checked.collect()
    }

    /// Columns repeated under "Morning" and "Evening" go together. Under "Mum" and "Dad" they do not.
    fn is_in_unknown_group(&self, at: usize, found: &[Option<Heading>]) -> bool {
        let main = |at| self.section.header.map_or("", |line| line.cell(at));
        let group_of = |at| group(self.section.above, at, main(at));
        let target = |at: usize| found[at].as_ref().map(|heading| &heading.target);
        let is_known =
            || self.vocabulary.heading(&format!("{} {}", group_of(at), main(at))).is_some();
        let is_repeat = |other| target(other) == target(at) && group_of(other) != group_of(at);
        !group_of(at).is_empty() && (0..found.len()).any(is_repeat) && !is_known()
    }

    fn may_be_the_airs(&self, at: usize) -> bool {
        self.is_called(at, "temp temperature temperatur temperatura temperatuur")
            && self.names.iter().flat_map(|name| words(name)).any(|word| among(WEATHER, &word))
    }

    /// Whether the column is known to hold no readings, however like a vital's its heading is.
    pub(super) fn is_ruled_out(&self, at: usize) -> bool {
        let Section { above, header, below, .. } = *self.section;
        let [main, lower] = [header, below].map(|it| it.map_or("", |it| it.cell(at)));
        let groups = [group(above, at, main), group(header, at, lower)].into_iter();
        groups.filter(|&text| text != main).flat_map(words).any(|word| among(NOT_READINGS, &word))
            || self.vendor.is_some_and(|vendor| vendor.is_misleading(main))
    }

    fn recognise(&self, at: usize) -> Option<Heading> {
        let Section { above, header, below, rows, .. } = *self.section;
        let [upper, main, lower] = [above, header, below].map(|it| it.map_or("", |it| it.cell(at)));
        if self.reading_type(at).is_some() {
            return Some(Heading { unit: self.unit(at), ..self.vocabulary.glucose()?.into() });
        }
        // "RR" is the respiratory rate in English, and the blood pressure in German and Dutch.
        let is_pair = |line: &Line| split_pressure(line.cell(at)).is_some();
        if words(main).contains(&"rr".into()) && rows.iter().take(SAMPLED_ROWS).any(is_pair) {
            return Some(Heading { unit: self.unit(at), ..self.vocabulary.pressure()?.into() });
        }
        let (outer, inner) = (group(above, at, main), group(header, at, lower));
        if self.is_ruled_out(at) {
            return None;
        }
        // The more of the header's rows agree on a meaning, the better.
        let ways = [
            &[outer, inner, lower][..],
            &[inner, lower],
            &[outer, main],
            &[main, upper],
            &[lower],
            &[main],
        ];
        let mut texts: Vec<String> =
            ways.iter().map(|parts| parts.join(" ").trim().into()).collect();
        texts.dedup();
        let heading = texts.iter().find_map(|text| self.vocabulary.heading(text))?;
        let unit = heading.unit.or_else(|| self.unit(at).filter(|_| !lower.is_empty()));
        // Nightscout's is always in mg/dL, though a table of its status codes alone would not look it.
        let is_nightscouts =
            key(main) == "sgv" && !self.cells(at).any(|it| it.contains(['.', ',']));
        let unit = unit.or_else(|| is_nightscouts.then(|| "mg/dL".into()));
        Some(Heading { unit, ..heading })
    }
}

/// The name of the group that a column with the heading `member` is in: it stands over the first only.
fn group<'a>(line: Option<&'a Line>, at: usize, member: &str) -> &'a str {
    let first = if member.is_empty() { at } else { 0 };
    let mut cells = line.into_iter().flat_map(|line| (first..=at).rev().map(|at| line.cell(at)));
    cells.find(|cell| !cell.is_empty()).unwrap_or_default()
}

/// A column's heading, from the main row of the header if it has one there.
fn title(section: &Section, at: usize) -> String {
    let layers = [section.header, section.below, section.above].into_iter().flatten();
    let text = layers.map(|line| line.cell(at)).find(|cell| !cell.is_empty()).unwrap_or_default();
    // The end of a long dotted name is the part that tells.
    excerpt(without_prefix(text).filter(|_| text.len() > 80).unwrap_or(text))
}

fn names(section: &Section) -> Vec<String> {
    let rows = section.rows.iter().take(SAMPLED_ROWS);
    let lines = section.header.into_iter().chain(section.below).chain(rows);
    let width = lines.map(|line| line.cells.len()).max().unwrap_or(0);
    let keys: Vec<String> = (0..width).map(|at| key(&title(section, at))).collect();
    let name = |at: usize| match keys.iter().filter(|other| **other == keys[at]).count() {
        _ if keys[at].is_empty() => format!("Column {}", at + 1),
        1 => title(section, at),
        _ => format!("{} (column {})", title(section, at), at + 1),
    };
    (0..width).map(name).collect()
}
