//! Conditions on a region of days, which hold for all of it, for none, or call for a cut.

use std::collections::BTreeSet;
use std::ops::Not;

/// The first and the last position on an axis.
pub(super) type Interval = (u32, u32);

/// Divides an axis between `after` and the next position.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub(super) axis: usize,
    pub(super) after: u32,
}

impl Cut {
    pub(super) fn halves(self, (first, last): Interval) -> [Interval; 2] {
        [(first, self.after), (self.after + 1, last)]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Condition {
    node: usize,
    negated: bool,
}

impl Condition {
    pub(super) const ALWAYS: Self = Self { node: 0, negated: false };
    pub(super) const NEVER: Self = Self { node: 0, negated: true };
}

impl Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Truth {
    Known(bool),
    /// The shortest way to make it fail, and to make it hold.
    Open([Way; 2]),
}

#[derive(Clone, Copy)]
pub(super) struct Way {
    cuts: u32,
    pub(super) first: Cut,
}

enum Node {
    Within(usize, Interval),
    All(Vec<Condition>),
}

pub(super) struct Logic {
    nodes: Vec<Node>,
    /// By node: the call of [`Self::truth`] that last judged it, and how.
    judged: Vec<(u64, Truth)>,
    call: u64,
    /// Counted in conditions judged.
    pub(super) work: usize,
}

impl Logic {
    pub(super) fn new() -> Self {
        let mut logic = Self { nodes: Vec::new(), judged: Vec::new(), call: 0, work: 0 };
        logic.add(Node::All(Vec::new()));
        logic
    }

    fn add(&mut self, node: Node) -> Condition {
        self.nodes.push(node);
        self.judged.push((0, Truth::Known(false)));
        Condition { node: self.nodes.len() - 1, negated: false }
    }

    pub(super) fn within(&mut self, axis: usize, (first, last): Interval) -> Condition {
        if first > last { Condition::NEVER } else { self.add(Node::Within(axis, (first, last))) }
    }

    pub(super) fn all(&mut self, parts: impl IntoIterator<Item = Condition>) -> Condition {
        let parts: Vec<_> = parts.into_iter().filter(|&part| part != Condition::ALWAYS).collect();
        match parts[..] {
            [] => Condition::ALWAYS,
            [only] => only,
            _ if parts.contains(&Condition::NEVER) => Condition::NEVER,
            _ => self.add(Node::All(parts)),
        }
    }

    pub(super) fn any(&mut self, parts: impl IntoIterator<Item = Condition>) -> Condition {
        !self.all(parts.into_iter().map(Not::not))
    }

    pub(super) fn axes(&self, condition: Condition) -> BTreeSet<usize> {
        match &self.nodes[condition.node] {
            Node::Within(axis, _) => BTreeSet::from([*axis]),
            Node::All(parts) => parts.iter().flat_map(|&part| self.axes(part)).collect(),
        }
    }

    pub(super) fn holds(&mut self, condition: Condition, region: &[Interval]) -> bool {
        matches!(self.truth(condition, region), Truth::Known(true))
    }

    pub(super) fn truth(&mut self, condition: Condition, region: &[Interval]) -> Truth {
        self.call += 1;
        let Self { nodes, judged, call, work } = self;
        Judging { nodes, judged, call: *call, work, region }.truth(condition)
    }
}

struct Judging<'a> {
    nodes: &'a [Node],
    judged: &'a mut [(u64, Truth)],
    call: u64,
    work: &'a mut usize,
    region: &'a [Interval],
}

impl Judging<'_> {
    fn truth(&mut self, Condition { node, negated }: Condition) -> Truth {
        *self.work += 1;
        if self.judged[node].0 != self.call {
            let truth = match &self.nodes[node] {
                &Node::Within(axis, wanted) => self.within(axis, wanted),
                Node::All(parts) => self.all(parts),
            };
            self.judged[node] = (self.call, truth);
        }
        match self.judged[node].1 {
            Truth::Known(holds) => Truth::Known(holds != negated),
            Truth::Open([fail, hold]) if negated => Truth::Open([hold, fail]),
            open => open,
        }
    }

    fn within(&self, axis: usize, (low, high): Interval) -> Truth {
        let (first, last) = self.region[axis];
        if last < low || high < first {
            Truth::Known(false)
        } else if low <= first && last <= high {
            Truth::Known(true)
        } else {
            let after = if first < low { low - 1 } else { high };
            Truth::Open([Way { cuts: 1, first: Cut { axis, after } }; 2])
        }
    }

    fn all(&mut self, parts: &[Condition]) -> Truth {
        let mut open: Option<[Way; 2]> = None;
        for &part in parts {
            match (self.truth(part), &mut open) {
                (Truth::Known(false), _) => return Truth::Known(false),
                (Truth::Known(true), _) => {}
                (Truth::Open(ways), None) => open = Some(ways),
                (Truth::Open([fails, holds]), Some([fail, hold])) => {
                    hold.cuts = hold.cuts.saturating_add(holds.cuts);
                    if fails.cuts < fail.cuts {
                        *fail = fails;
                    }
                }
            }
        }
        open.map_or(Truth::Known(true), Truth::Open)
    }
}
