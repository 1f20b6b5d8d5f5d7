//! Bending arrows round states and each other, and finding room for their labels.
//!
//! A file stores only where its states are, so arrows are routed afresh whenever one moves.

use std::collections::BTreeMap;

use crate::geometry::{Curve, at, points};
use crate::{Edge, Node, Point, Rect};

/// How far an arrow's middle may be pushed aside, in order of preference.
const DETOURS: [f64; 7] = [35.0, 70.0, 110.0, 160.0, 220.0, 300.0, 400.0];
/// A detour may be even, or mostly near one end.
const SKEWS: [f64; 3] = [0.0, 1.0, -1.0];
/// Where along its arrow a label may sit.
const LABEL_PLACES: [f64; 9] = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82];
const LOOP_REACH: f64 = 40.0;
/// With more arrows than this, searching for detours would make dragging lag.
const MOST_SEARCHED: usize = 500;

/// The room that a state's loops take to its right.
pub(crate) fn loop_room(state: usize, edges: &[Edge]) -> Point {
    let loops = edges.iter().filter(|edge| edge.from == state && edge.to == state);
    loops.fold(Point::default(), |room, edge| {
        Point::new(room.x + LOOP_REACH + edge.label.size.x, room.y.max(edge.label.size.y))
    })
}

/// Routes the arrows that touch any of `states`, round the others.
pub(crate) fn route(nodes: &[Node], edges: &mut [Edge], states: &[usize]) {
    let mut placed = Placed {
        states: nodes.iter().map(|node| node.rect.grown(8.0)).collect(),
        labels: BTreeMap::new(),
        lines: BTreeMap::new(),
        searches: edges.len() <= MOST_SEARCHED,
    };
    let (mut ordered, settled): (Vec<&mut Edge>, Vec<_>) =
        edges.iter_mut().partition(|edge| states.contains(&edge.from) || states.contains(&edge.to));
    placed.labels.extend(settled.iter().map(|edge| (edge.index, edge.label)));
    for edge in ordered.iter().filter(|edge| edge.from != edge.to) {
        placed
            .trace(edge.index, arc(nodes[edge.from].rect, nodes[edge.to].rect, Default::default()));
    }
    // Short arrows have the fewest choices, so they choose first.
    let key = |edge: &Edge| {
        let length = (nodes[edge.from].rect.centre - nodes[edge.to].rect.centre).length();
        (length as u64, edge.from.min(edge.to), edge.from.max(edge.to))
    };

    ordered.sort_by_key(|edge| key(edge));
    for bundle in ordered.chunk_by_mut(|one, other| key(one) == key(other)) {
        let (_, first, second) = key(bundle[0]);
        if first == second {
            route_loops(nodes[first].rect, bundle);
            bundle.iter().for_each(|edge| placed.add(edge));
        } else {
            route_bundle(nodes, bundle, &mut placed);
        }
    }
    // Now that every line is known, a label that one of them crosses may find a better place.
    for edge in ordered.into_iter().filter(|edge| edge.from != edge.to) {
        placed.remove(edge);
        edge.label = placed.best_label(edge.curve, edge.label.size).1;
        placed.add(edge);
    }
}

/// Nests a state's loops on its right, each round the label of the one before.
fn route_loops(state: Rect, loops: &mut [&mut Edge]) {
    let side = state.centre + Point::new(state.size.x / 2.0, 0.0);
    let (mut reach, mut lift) = (0.0, 0.0_f64);
    for (number, edge) in (1..).zip(loops) {
        reach += LOOP_REACH;
        let gap = Point::new(0.0, (f64::from(number) * 9.0).min(state.size.y / 2.0));
        let spread = gap + Point::new(0.0, 26.0 + lift);
        // A cubic's middle gets three quarters of the way to its control points.
        let far = side + Point::new(reach / 0.75, 0.0);
        edge.curve = [side - gap, far - spread, far + spread, side + gap];
        edge.label.centre = side + Point::new(reach + edge.label.size.x / 2.0 - 2.0, 0.0);
        reach += edge.label.size.x - LOOP_REACH / 2.0;
        lift += edge.label.size.y * 0.8 + 20.0;
    }
}

/// Fans out all the arrows between two states, whichever way they point.
fn route_bundle(nodes: &[Node], bundle: &mut [&mut Edge], placed: &mut Placed) {
    let ends = [bundle[0].from, bundle[0].to];
    let [start, end] = ends.map(|state| nodes[state].rect.centre);
    let aside = (end - start).unit().turned();
    let lane = |edge: &Edge| {
        let Point { x, y } = edge.label.size + Point::new(12.0, 12.0);
        (x / aside.x.abs()).min(y / aside.y.abs())
    };
    let mut next_lane = -bundle.iter().map(|edge| lane(edge)).sum::<f64>() / 2.0;
    let mut bends: Vec<f64> = Vec::new();
    bundle.iter().for_each(|edge| placed.remove(edge));
    for edge in bundle {
        let preferred = next_lane + lane(edge) / 2.0;
        next_lane += lane(edge);
        let mut best = (f64::INFINITY, preferred);
        for (detour, skew) in placed.detours() {
            let bend = preferred + detour;
            let crowding = bends.iter().filter(|other| (*other - bend).abs() < 30.0).count();
            let base = detour.abs() / 25.0 + skew.abs() / 50.0 + crowding as f64 * 100.0;
            if base >= best.0 {
                continue;
            }
            let pushes = [bend + skew, bend - skew].map(|push| aside * push);
            let curve = arc(nodes[edge.from].rect, nodes[edge.to].rect, pushes);
            let (cost, label) = placed.judge(curve, edge.label.size, ends);
            if base + cost < best.0 {
                best = (base + cost, bend);
                (edge.curve, edge.label) = (curve, label);
            }
        }
        bends.push(best.1);
        placed.add(edge);
    }
}

/// An arc between the borders of two states, its first and second half each pushed aside.
fn arc(from: Rect, to: Rect, pushes: [Point; 2]) -> Curve {
    let controls = |start: Point, end: Point| {
        let third = (end - start) * (1.0 / 3.0);
        [start + third + pushes[0] * (4.0 / 3.0), end - third + pushes[1] * (4.0 / 3.0)]
    };
    let border = |rect: Rect, toward: Point| {
        let (way, half) = ((toward - rect.centre).unit(), rect.size * 0.5);
        rect.centre + way * (half.x / way.x.abs()).min(half.y / way.y.abs())
    };
    let [first, second] = controls(from.centre, to.centre);
    let (start, end) = (border(from, first), border(to, second));
    let [first, second] = controls(start, end);
    [start, first, second, end]
}

/// What later arrows try to keep clear of.
struct Placed {
    states: Vec<Rect>,
    labels: BTreeMap<usize, Rect>,
    /// By transition. Until an arrow is routed, its line is the straight one that it would like.
    lines: BTreeMap<usize, (Rect, Vec<Point>)>,
    searches: bool,
}

impl Placed {
    /// Each detour with its skew, beginning with none.
    fn detours(&self) -> impl Iterator<Item = (f64, f64)> + use<> {
        let sizes = DETOURS.into_iter().take(if self.searches { DETOURS.len() } else { 0 });
        let detours = sizes.flat_map(|size| [size, -size]);
        std::iter::once((0.0, 0.0)).chain(detours.flat_map(|d| SKEWS.map(|skew| (d, d * skew))))
    }

    fn add(&mut self, edge: &Edge) {
        self.labels.insert(edge.index, edge.label.grown(3.0));
        self.trace(edge.index, edge.curve);
    }

    fn remove(&mut self, edge: &Edge) {
        self.labels.remove(&edge.index);
        self.lines.remove(&edge.index);
    }

    fn trace(&mut self, transition: usize, curve: Curve) {
        if self.searches {
            self.lines.insert(
                transition,
                (Rect::around(curve).grown(1.0), points(curve, 24.0).collect()),
            );
        }
    }

    /// How much a curve would hide or be hidden, with the best place for its label.
    fn judge(&self, curve: Curve, size: Point, ends: [usize; 2]) -> (f64, Rect) {
        let path: Vec<Point> = points(curve, 24.0).collect();
        let area = Rect::around(curve).grown(1.0);
        let crosses = |rect: &Rect| rect.overlaps(area) && path.iter().any(|at| rect.contains(*at));
        let others = self.states.iter().enumerate().filter(|(state, _)| !ends.contains(state));
        let crossing = others.filter(|(_, rect)| crosses(rect)).count() * 60
            + self.labels.values().filter(|rect| crosses(rect)).count() * 3;
        let (cost, label) = self.best_label(curve, size);
        (crossing as f64 + cost, label)
    }

    fn best_label(&self, curve: Curve, size: Point) -> (f64, Rect) {
        let mut best = (f64::INFINITY, Rect::default());
        for place in LABEL_PLACES {
            let (label, base) =
                (Rect { centre: at(curve, place), size }, (place - 0.5).abs() * 3.0);
            if base >= best.0 {
                break;
            }
            let boxes =
                self.states.iter().chain(self.labels.values()).filter(|rect| rect.overlaps(label));
            let lines = self.lines.values().filter(|(area, line)| {
                area.overlaps(label) && line.iter().any(|at| label.contains(*at))
            });
            let cost = base + (boxes.count() * 40 + lines.count() * 4) as f64;
            if cost < best.0 {
                best = (cost, label);
            }
        }
        best
    }
}
