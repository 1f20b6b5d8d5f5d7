//! Automatic layout, top to bottom, by dagre.

use std::collections::{BTreeMap, VecDeque};

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};
use pmed_model::v2::{Pathway, Position};

use crate::{Point, Scene, arrows};

/// Dagre's time grows with the layers that arrows cross. Past this many in all, only the arrows
/// between neighbouring layers shape the layout.
const MOST_LAYERS_CROSSED: usize = 600;
/// A stored position further out than this is taken as missing.
const FURTHEST: f64 = 1e6;

/// Lays the pathway out, unless every state already has a place.
pub(crate) fn place(pathway: &mut Pathway) {
    let usable = |at: Position| at.x.abs() <= FURTHEST && at.y.abs() <= FURTHEST;
    if !pathway.states.iter().all(|state| state.position.is_some_and(usable)) {
        arrange(pathway);
    }
}

pub(crate) fn arrange(pathway: &mut Pathway) {
    let scene = Scene::unrouted(pathway);
    if scene.nodes.is_empty() {
        return;
    }
    let depths = depths(&scene);
    let order = flow_order(&scene, pathway);
    // One link for each pair of states, with room for all their labels side by side.
    let mut links: BTreeMap<(usize, usize), Point> = BTreeMap::new();
    for edge in scene.edges.iter().filter(|edge| edge.from != edge.to) {
        let forward = order[edge.from] < order[edge.to];
        let pair = if forward { (edge.from, edge.to) } else { (edge.to, edge.from) };
        let room = links.entry(pair).or_default();
        *room = Point::new(room.x + edge.label.size.x + 12.0, room.y.max(edge.label.size.y));
    }
    if layers_crossed(&links, &order) > MOST_LAYERS_CROSSED {
        links.retain(|&(from, to), _| depths[to] == depths[from] + 1);
    }

    let options = GraphOptions { directed: true, multigraph: true, compound: true };
    let mut graph = Graph::with_options(options);
    let loops: Vec<Point> = (0..order.len()).map(|i| arrows::loop_room(i, &scene.edges)).collect();
    for (index, (node, room)) in scene.nodes.iter().zip(&loops).enumerate() {
        let (width, height) = (node.rect.size.x + room.x, node.rect.size.y.max(room.y));
        graph.set_node(index.to_string(), Some(NodeLabel { width, height, ..Default::default() }));
    }
    for ((from, to), Point { x: width, y: height }) in links {
        let label = EdgeLabel { width, height, labelpos: LabelPos::Center, ..Default::default() };
        graph.set_edge(from.to_string(), to.to_string(), Some(label), None);
    }
    let spacing =
        LayoutOptions { nodesep: 40.0, edgesep: 12.0, ranksep: 50.0, ..Default::default() };
    dagre::layout(&mut graph, Some(spacing));
    for (index, state) in pathway.states.iter_mut().enumerate() {
        let (x, y) = graph.node(&index.to_string()).and_then(|n| n.x.zip(n.y)).unwrap_or_default();
        state.position = Some(Point::new(x - loops[index].x / 2.0, y).snapped().into());
    }
}

/// Each state's least number of steps from the start, or from the first state of its island.
fn depths(scene: &Scene) -> Vec<usize> {
    let mut depths = vec![usize::MAX; scene.nodes.len()];
    for root in roots(scene) {
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((state, depth)) = queue.pop_front() {
            if depths[state] == usize::MAX {
                depths[state] = depth;
                let leaving = scene.edges.iter().filter(|edge| edge.from == state);
                queue.extend(leaving.map(|edge| (edge.to, depth + 1)));
            }
        }
    }
    depths
}

fn roots(scene: &Scene) -> impl Iterator<Item = usize> {
    let start = scene.nodes.iter().position(|node| node.is_start);
    start.into_iter().chain(0..scene.nodes.len())
}

/// Numbers the states so that only arrows that close a cycle point backwards. Light transitions are
/// followed first, so that the best plans read downwards.
fn flow_order(scene: &Scene, pathway: &Pathway) -> Vec<usize> {
    fn visit(state: usize, arrows: &[(u32, usize, usize)], order: &mut [usize], left: &mut usize) {
        if order[state] == 0 {
            order[state] = usize::MAX;
            for &(_, _, to) in arrows.iter().filter(|arrow| arrow.1 == state) {
                visit(to, arrows, order, left);
            }
            order[state] = *left;
            *left -= 1;
        }
    }
    let weighed = |edge: &crate::Edge| (pathway.transitions[edge.index].weight, edge.from, edge.to);
    let mut arrows: Vec<_> = scene.edges.iter().map(weighed).collect();
    arrows.sort_unstable();
    let (mut order, mut left) = (vec![0; scene.nodes.len()], scene.nodes.len());
    roots(scene).for_each(|root| visit(root, &arrows, &mut order, &mut left));
    order
}

/// How many layers the links would skip if each state sat below all that lead to it.
fn layers_crossed(links: &BTreeMap<(usize, usize), Point>, order: &[usize]) -> usize {
    let mut links: Vec<_> = links.keys().copied().collect();
    links.sort_by_key(|&(from, _)| order[from]);
    let mut layers = vec![0; order.len()];
    for &(from, to) in &links {
        layers[to] = layers[to].max(layers[from] + 1);
    }
    links.iter().map(|&(from, to)| layers[to] - layers[from] - 1).sum()
}
