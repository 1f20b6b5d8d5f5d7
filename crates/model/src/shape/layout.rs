//! Which slot holds which secret number. Devices write by it, and the protocols read by it.

use super::pathway::{PathwayShape, RulesShape};
use crate::limits;

/// The width of a value, a bound and a weight.
pub const NUMBER_BITS: u8 = 16;
/// The width of a card's key.
pub const CARD_KEY_BITS: u8 = 128;
const SCORE_BITS: u8 = 18;
const POINT_BITS: u8 = 8;
const DAY_BITS: u8 = 4;
/// Above any score. It passes no upper bound that a case sets.
pub const SCORE_TOP: u128 = (1 << SCORE_BITS) - 1;
/// The age of a place in a query that holds no report. It is in no span of days.
pub const NO_REPORT: u128 = (1 << DAY_BITS) - 1;

const _: () = assert!(
    ((limits::SCORE_ITEMS * limits::POINTS as usize * limits::REPORTS) as u128) < SCORE_TOP
        && (limits::REPORTS as u128) < NO_REPORT
);

/// The slots of a pathway.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layout {
    pub widths: Vec<u8>,
    pub states: Vec<Vec<CaseSlots>>,
    pub weights: Vec<usize>,
    pub card_keys: Vec<usize>,
    /// By transition. Empty in format 1.
    pub steps: Vec<Vec<CaseSlots>>,
    pub scores: Vec<ScoreSlots>,
    pub alerts: Vec<AlertSlots>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CaseSlots {
    /// A low and a high bound for every measurement, then, but not in an item, for every score.
    pub bounds: Vec<(usize, usize)>,
    /// A mask of those that must be present, and of those that must be absent.
    pub findings: Option<(usize, usize)>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScoreSlots {
    pub days: usize,
    pub min_days: usize,
    pub show: usize,
    /// A mask of the measurements.
    pub needs: Option<usize>,
    /// Each item's points and cases.
    pub items: Vec<(usize, Vec<CaseSlots>)>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AlertSlots {
    pub days: usize,
    pub cases: Vec<CaseSlots>,
}

/// The slots of one report. A value of 0 is missing, and 1 is the measurement's `min`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DaySlots {
    pub values: Vec<usize>,
    /// A mask of those that are present.
    pub findings: Option<usize>,
    /// In format 2: how many days older than the newest report it is, or [`NO_REPORT`].
    pub age: Option<usize>,
    /// If there are alerts: each measurement's highest and lowest reading.
    pub extremes: Vec<(usize, usize)>,
}

pub(crate) struct DayLayout {
    pub(crate) measurements: usize,
    pub(crate) findings: usize,
    pub(crate) dated: bool,
    pub(crate) extremes: bool,
}

#[derive(Default)]
struct Widths(Vec<u8>);

impl Widths {
    fn slot(&mut self, width: u8) -> usize {
        self.0.push(width);
        self.0.len() - 1
    }

    fn slots(&mut self, count: usize, width: u8) -> Vec<usize> {
        (0..count).map(|_| self.slot(width)).collect()
    }

    fn pairs(&mut self, count: usize, width: u8) -> Vec<(usize, usize)> {
        (0..count).map(|_| (self.slot(width), self.slot(width))).collect()
    }

    fn mask(&mut self, bits: usize) -> Option<usize> {
        (bits > 0).then(|| self.slot(bits as u8))
    }

    fn cases(&mut self, count: usize, graph: &PathwayShape, scores: usize) -> Vec<CaseSlots> {
        let case = |_| CaseSlots {
            bounds: [self.pairs(graph.measurements, NUMBER_BITS), self.pairs(scores, SCORE_BITS)]
                .concat(),
            findings: self.mask(graph.findings).zip(self.mask(graph.findings)),
        };
        (0..count).map(case).collect()
    }

    fn score(&mut self, items: &[usize], graph: &PathwayShape) -> ScoreSlots {
        ScoreSlots {
            days: self.slot(DAY_BITS),
            min_days: self.slot(DAY_BITS),
            show: self.slot(1),
            needs: self.mask(graph.measurements),
            items: items
                .iter()
                .map(|&n| (self.slot(POINT_BITS), self.cases(n, graph, 0)))
                .collect(),
        }
    }
}

impl Layout {
    pub fn of(graph: &PathwayShape, rules: Option<&RulesShape>) -> Self {
        let (steps, scores, alerts): (&[_], &[_], &[_]) =
            rules.map_or((&[], &[], &[]), |rules| (&rules.steps, &rules.scores, &rules.alerts));
        let mut all = Widths::default();
        let cases = |all: &mut Widths, count| all.cases(count, graph, scores.len());
        let alert = |all: &mut Widths, count| AlertSlots {
            days: all.slot(DAY_BITS),
            cases: cases(all, count),
        };
        Self {
            states: graph.states.iter().map(|state| cases(&mut all, state.cases)).collect(),
            weights: all.slots(graph.transitions.len(), NUMBER_BITS),
            card_keys: all.slots(graph.cards() + rules.map_or(0, RulesShape::cards), CARD_KEY_BITS),
            steps: steps.iter().map(|&count| cases(&mut all, count)).collect(),
            scores: scores.iter().map(|items| all.score(items, graph)).collect(),
            alerts: alerts.iter().map(|&count| alert(&mut all, count)).collect(),
            widths: all.0,
        }
    }

    /// The slots of a query, and their widths. The newest report is the last, and there is no
    /// empty place between two reports.
    pub fn days(
        graph: &PathwayShape,
        rules: Option<&RulesShape>,
        days: usize,
    ) -> (Vec<DaySlots>, Vec<u8>) {
        let layout = DayLayout {
            measurements: graph.measurements,
            findings: graph.findings,
            dated: rules.is_some(),
            extremes: rules.is_some_and(|rules| !rules.alerts.is_empty()),
        };
        layout.lay_out(days)
    }
}

impl DayLayout {
    pub(crate) fn lay_out(&self, days: usize) -> (Vec<DaySlots>, Vec<u8>) {
        let mut all = Widths::default();
        let day = |_| DaySlots {
            values: all.slots(self.measurements, NUMBER_BITS),
            findings: all.mask(self.findings),
            age: self.dated.then(|| all.slot(DAY_BITS)),
            extremes: all.pairs(if self.extremes { self.measurements } else { 0 }, NUMBER_BITS),
        };
        ((0..days).map(day).collect(), all.0)
    }
}

impl PathwayShape {
    /// The width of each slot of a format 1 pathway.
    pub fn widths(&self) -> Vec<u8> {
        Layout::of(self, None).widths
    }
}
