//! A score as its published table: a row for each measurement, and a column for each number of
//! points, with the low bands left of 0 and the high ones right of it.

use std::collections::BTreeSet;

use pmed_model::v2::{Case, Formula, Item, Measurement, Number, Pathway, Range, Score};

use crate::{Side, Test, band, spell_out};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BandTable {
    pub columns: Vec<Column>,
    pub rows: Vec<BandRow>,
    /// The items that no row can hold, such as one point for either of two measurements.
    pub others: Vec<usize>,
}

/// Points, which are negative in the columns left of 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column(pub i64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BandRow {
    pub subject: Test,
    /// What else must hold, such as being on oxygen.
    context: Case,
    bands: Vec<Band>,
    /// The values that get no points from this row.
    pub unscored: String,
    /// Whether some value is in two bands, and so gets the points of both.
    pub overlaps: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Band {
    item: usize,
    case: usize,
    column: Column,
    /// For a finding, "yes" is the band at least 1, and "no" at most 0.
    range: Range,
}

/// What was typed in a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    row: BandRow,
    column: Column,
    ranges: Vec<Range>,
}

impl Column {
    pub fn points(self) -> u32 {
        self.0.unsigned_abs() as u32
    }
}

fn answer(yes: bool) -> Range {
    let (gte, lte) = if yes { (Some(1.into()), None) } else { (None, Some(0.into())) };
    Range { gte, lte, ..Range::default() }
}

/// What a case is mainly about, its band, and the rest of it.
fn split(case: &Case, pathway: &Pathway) -> Option<(Test, Range, Case)> {
    let is_setting =
        |id: &&String| pathway.measurement(id).is_some_and(|m| m.once || m.options.is_some());
    let (subject, range) =
        match (case.ranges.keys().min_by_key(is_setting), &*case.present, &*case.absent) {
            (Some(id), ..) => (Test::Measurement(id.clone()), case.ranges[id]),
            (None, [id], []) => (Test::Finding(id.clone()), answer(true)),
            (None, [], [id]) => (Test::Finding(id.clone()), answer(false)),
            _ => return None,
        };
    let mut context = case.clone();
    subject.remove_from(&mut context);
    context.present.sort();
    context.absent.sort();
    Some((subject, range, context))
}

impl BandTable {
    /// A file does not say which side of 0 a band is on, so it is worked out from the values that
    /// get no points. While a row is half filled that can be wrong, so `typed` bands stay put.
    /// There is a column for `extra` points even if no band is in it.
    pub fn of(score: &Score, pathway: &Pathway, typed: &[Entry], extra: u32) -> Self {
        let (mut rows, mut others) = (Vec::<BandRow>::new(), Vec::new());
        for (item, Item { points, when, .. }) in score.items.iter().enumerate() {
            let parts: Option<Vec<_>> = when.iter().map(|case| split(case, pathway)).collect();
            let Some(parts) = parts.filter(|parts| {
                *points > 0 && !parts.is_empty() && parts.iter().all(|part| part.0 == parts[0].0)
            }) else {
                others.push(item);
                continue;
            };
            for (case, (subject, range, context)) in parts.into_iter().enumerate() {
                let found = rows.iter().position(|r| r.subject == subject && r.context == context);
                let at = found.unwrap_or_else(|| {
                    let (bands, unscored) = Default::default();
                    rows.push(BandRow { subject, context, bands, unscored, overlaps: false });
                    rows.len() - 1
                });
                rows[at].bands.push(Band { item, case, column: Column((*points).into()), range });
            }
        }
        rows.iter_mut().for_each(|row| row.arrange(pathway, typed));
        // By the form's order, so that a row stays in place whichever of its items come and go.
        let order = Test::all(pathway);
        let place = |id: &str| order.iter().position(|test| test.id() == id);
        rows.sort_by_cached_key(|row| {
            let own = place(row.subject.id());
            (row.source(pathway).and_then(|id| place(&id)).or(own), own)
        });
        let used = rows.iter().flat_map(|row| &row.bands).map(|band| band.column.0.abs());
        let points: BTreeSet<i64> = used.chain([1, 2, 3, extra.into()]).collect();
        let is_mirrored = rows.iter().any(|row| row.has_low_side(pathway));
        let low = points.iter().rev().filter(|_| is_mirrored).map(|points| -points);
        let columns = low.chain([0]).chain(points.iter().copied()).map(Column).collect();
        Self { columns, rows, others }
    }

    /// The measurements and findings that have no plain row yet.
    pub fn addable(&self, pathway: &Pathway) -> Vec<Test> {
        let mut tests = Test::all(pathway);
        tests.retain(|test| {
            !matches!(test, Test::Measurement(id) if pathway.score(id).is_some())
                && !self.rows.iter().any(|r| r.subject == *test && r.context == Case::default())
        });
        tests
    }

    /// A measurement's row starts with no band, which is an error until one is typed.
    pub fn add_row(score: &mut Score, subject: &Test) {
        let mut case = Case::default();
        subject.add_to(&mut case);
        score.items.push(Item::new(1, vec![case]));
    }
}

impl BandRow {
    fn measurement<'a>(&self, pathway: &'a Pathway) -> Option<&'a Measurement> {
        let Test::Measurement(id) = &self.subject else { return None };
        pathway.measurement(id)
    }

    /// The first measurement in its formula, so that "slowest pulse" can stand under "pulse".
    fn source(&self, pathway: &Pathway) -> Option<String> {
        let formula = Formula::parse(self.measurement(pathway)?.formula.as_deref()?).ok()?;
        formula.values().chain(formula.look_backs().map(|(id, _)| id)).next().map(str::to_owned)
    }

    /// Findings and choices only count upwards.
    pub fn has_low_side(&self, pathway: &Pathway) -> bool {
        self.measurement(pathway).is_some_and(|measurement| measurement.options.is_none())
    }

    /// What tells it from the table's other rows.
    pub fn key(&self) -> String {
        format!("{:?}", (&self.subject, &self.context))
    }

    fn is_like(&self, other: &Self) -> bool {
        self.subject == other.subject && self.context == other.context
    }

    fn arrange(&mut self, pathway: &Pathway, typed: &[Entry]) {
        let ranges = self.bands.iter().map(|band| band.range);
        let ranges: Vec<Range> = ranges.filter(|range| *range != Range::default()).collect();
        let Some(measurement) = self.measurement(pathway) else {
            let open = [true, false].map(answer).into_iter().filter(|one| !ranges.contains(one));
            self.unscored = self.write(&open.collect::<Vec<_>>());
            return;
        };
        let runs = band::runs(measurement, &ranges);
        let free = || runs.iter().filter(|run| run.2 == 0);
        let is_open = |end: Number, limit| end == limit && measurement.options.is_none();
        let unscored = free().map(|&(low, high, _)| Range {
            gte: (!is_open(low, measurement.min)).then_some(low),
            lte: (!is_open(high, measurement.max)).then_some(high),
            ..Range::default()
        });
        self.unscored = band::write(&unscored.collect::<Vec<_>>());
        self.overlaps = runs.iter().any(|run| run.2 > 1);
        if !self.has_low_side(pathway) {
            return;
        }
        let normal = free().max_by_key(|(low, high, _)| high.0.saturating_sub(low.0));
        let typed: Vec<&Entry> = typed.iter().filter(|entry| entry.row.is_like(self)).collect();
        for Band { column, range, .. } in &mut self.bands {
            let placed = typed.iter().rev().find(|entry| entry.ranges.contains(range));
            let is_low = match (placed, Side::Lower.of(range), Side::Upper.of(range)) {
                (Some(entry), ..) => entry.column.0 < 0,
                (_, _, None) => false,
                (_, None, _) => true,
                (_, Some(low), _) => normal.is_some_and(|normal| low.value < normal.0),
            };
            column.0 *= if is_low { -1 } else { 1 };
        }
    }

    fn write(&self, ranges: &[Range]) -> String {
        if let Test::Measurement(_) = self.subject {
            return band::write(ranges);
        }
        let word = |range: &Range| if *range == answer(true) { "yes" } else { "no" };
        ranges.iter().map(word).collect::<Vec<_>>().join(" or ")
    }

    pub fn condition(&self, pathway: &Pathway) -> Option<String> {
        (self.context != Case::default())
            .then(|| spell_out(std::slice::from_ref(&self.context), pathway))
    }

    pub fn cell(&self, column: Column) -> String {
        let bands = self.bands.iter().filter(|band| band.column == column);
        self.write(&bands.map(|band| band.range).collect::<Vec<_>>())
    }

    pub fn parse(&self, column: Column, typed: &str) -> Result<Entry, String> {
        let ranges = match (&self.subject, &*typed.trim().to_lowercase()) {
            (Test::Measurement(_), _) | (_, "") => band::parse(typed)?,
            (_, word @ ("yes" | "no")) => vec![answer(word == "yes")],
            _ => return Err("Write yes or no.".to_owned()),
        };
        Ok(Entry { row: self.clone(), column, ranges })
    }

    pub fn remove(&self, score: &mut Score) {
        remove_cases(score, self.bands.iter());
    }

    fn case(&self, range: Range) -> Case {
        let mut case = self.context.clone();
        match self.subject.clone() {
            Test::Measurement(id) => _ = case.ranges.insert(id, range),
            Test::Finding(id) if range == answer(true) => case.present.push(id),
            Test::Finding(id) => case.absent.push(id),
        }
        case
    }
}

impl Entry {
    /// Changes the score that the table was made of. A cell's bands stay in the item that held them.
    pub fn apply(&self, score: &mut Score) {
        let Self { row, column, ranges } = self;
        let is_blank = |band: &Band| band.range == Range::default();
        let old = || row.bands.iter().filter(|band| band.column == *column || is_blank(band));
        let cases = ranges.iter().map(|&range| row.case(range));
        match old().find(|band| !is_blank(band)).and_then(|band| score.items.get_mut(band.item)) {
            Some(item) => item.when.extend(cases),
            None if ranges.is_empty() => return,
            None => {
                let after = row.bands.iter().map(|band| band.item + 1).max().unwrap_or(0);
                let item = Item::new(column.points(), cases.collect());
                score.items.insert(after.min(score.items.len()), item);
            }
        }
        remove_cases(score, old());
    }
}

/// The bands are in the score's order. An item goes with its last case.
fn remove_cases<'a>(score: &mut Score, bands: impl DoubleEndedIterator<Item = &'a Band>) {
    for &Band { item, case, .. } in bands.rev() {
        let Some(Item { when, .. }) = score.items.get_mut(item).filter(|it| case < it.when.len())
        else {
            continue;
        };
        when.remove(case);
        if when.is_empty() {
            score.items.remove(item);
        }
    }
}
