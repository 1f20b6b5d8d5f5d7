//! A scene as SVG. Each state and arrow is a component, so only those that change are redrawn.

use std::rc::Rc;

use pmed_editor::{Edge, Line, Node, Point, Rect, Scene, Selection, Style, Verdict};
use pmed_model::v2::{Place, Severity};
use yew::prelude::*;

use super::desk::Desk;
use super::problems::tone;

#[derive(PartialEq, Properties)]
pub(super) struct DrawingProps {
    pub scene: Rc<Scene>,
    pub desk: Desk,
}

#[component]
pub(super) fn Drawing(DrawingProps { scene, desk }: &DrawingProps) -> Html {
    let verdict = (*desk.verdict).as_ref().and_then(|verdict| verdict.as_ref().ok());
    let plans = verdict.map_or(&[][..], |verdict| &verdict.plans);
    let lit = plans.get(desk.view.plan).or(plans.first()).map(|(route, _)| route);
    let is_lit = |edge: &Edge| lit.is_some_and(|route| route.transitions.contains(&edge.index));
    let in_a_plan = |edge: &Edge| plans.iter().any(|plan| plan.0.transitions.contains(&edge.index));
    let selected = desk.selection.states();
    let edges = |layer: Layer| {
        scene.edges.iter().map(move |edge| {
            let class = classes!(
                (desk.selection == Selection::Transition(edge.index)).then_some("selected"),
                (selected.contains(&edge.from) || selected.contains(&edge.to)).then_some("near"),
                desk.checks.worst(Place::Transition(edge.index)).map(|worst| tone(worst).class()),
                is_lit(edge).then_some("lit"),
                (verdict.is_some() && !in_a_plan(edge)).then_some("dim"),
            );
            html! { <Arrow edge={edge.clone()} {class} {layer} /> }
        })
    };
    let nodes = scene.nodes.iter().enumerate().map(|(index, node)| {
        let arriving = || scene.edges.iter().filter(|edge| edge.to == index);
        let tag = verdict.and_then(|verdict| tag(verdict, index));
        let class = classes!(
            selected.contains(&index).then_some("selected"),
            (node.is_start || node.is_final).then_some("end"),
            lit.is_some_and(|route| route.state == index).then_some("matched"),
            arriving().any(is_lit).then_some("lit"),
            (verdict.is_some() && tag.is_none() && !arriving().any(in_a_plan)).then_some("dim"),
        );
        let problem = desk.checks.worst(Place::State(index));
        html! { <StateBox node={node.clone()} {class} {tag} {problem} /> }
    });
    html! {<>
        <g>{ for edges(Layer::Line) }</g>
        <g>{ for edges(Layer::Label) }</g>
        <g>{ for nodes }</g>
        <g>{ for edges(Layer::Head) }</g>
    </>}
}

/// Which days fit a state, and which plans begin at it.
fn tag(verdict: &Verdict, state: usize) -> Option<String> {
    let ranks = (1..).zip(&verdict.plans).filter(|(_, plan)| plan.0.state == state);
    let lists = [("Day", verdict.fits[state].clone()), ("Plan", ranks.map(|(n, _)| n).collect())];
    let parts: Vec<String> = (lists.iter().filter(|(_, numbers)| !numbers.is_empty()))
        .map(|(noun, numbers)| {
            let runs = numbers.chunk_by(|one, next| one + 1 == *next).map(|run| match run {
                [first, .., last] => format!("{first}–{last}"),
                _ => run[0].to_string(),
            });
            let plural = if numbers.len() > 1 { "s" } else { "" };
            format!("{noun}{plural} {}", runs.collect::<Vec<_>>().join(", "))
        })
        .collect();
    (!parts.is_empty()).then(|| parts.join(" · "))
}

pub(super) fn rect(class: &'static str, rect: Rect, radius: f64) -> Html {
    let (corner, size) = (rect.corners()[0], rect.size);
    html! {
        <rect {class} x={corner.x.to_string()} y={corner.y.to_string()} rx={radius.to_string()}
            width={size.x.to_string()} height={size.y.to_string()} />
    }
}

fn centred(size: Point) -> Rect {
    Rect { centre: Point::default(), size }
}

fn translate(to: Point) -> String {
    format!("translate({to})")
}

fn lines(lines: &[Line]) -> Html {
    let class = |style| match style {
        Style::Name => "name",
        Style::Treatment => "treatment",
        Style::Caption => "caption",
    };
    html! {
        for line in lines {
            <text class={class(line.style)} y={line.y.to_string()}
                font-size={line.style.font_size().to_string()}>{ &line.text }</text>
        }
    }
}

#[derive(PartialEq, Properties)]
struct StateBoxProps {
    node: Node,
    class: Classes,
    tag: Option<String>,
    problem: Option<Severity>,
}

#[component]
fn StateBox(StateBoxProps { node, class, tag, problem }: &StateBoxProps) -> Html {
    let (card, radius) = (centred(node.rect.size), node.corner_radius());
    let half = card.size * 0.5;
    html! {
        <g class={classes!("ed-state", class.clone())} transform={translate(node.rect.centre)}
            data-name={node.name.clone()}>
            <title>{ &node.name }</title>
            if node.stay { { rect("behind", Rect { centre: Point::new(5.0, 5.0), ..card }, radius) } }
            { rect("face", card, radius) }
            { lines(&node.lines) }
            if let Some(handle) = node.handle() {
                <g class="ed-knob" transform={translate(handle - node.rect.centre)}>
                    <title>{ "Drag to connect" }</title>
                    <circle r="9" /><path d="M-4 0h8M0-4v8" />
                </g>
            }
            if let Some(severity) = problem {
                <g class={classes!("ed-flag", tone(*severity).class())}
                    transform={translate(Point::new(half.x - 6.0, 4.0 - half.y))}>
                    <circle r="11" /><path d="M0-5v5.5M0 4.8v.2" />
                </g>
            }
            if let Some(tag) = tag {
                <g class="ed-tag" transform={translate(Point::new(0.0, -half.y - 6.0))}>
                    { rect("", centred(Point::new(tag.chars().count() as f64 * 7.6 + 18.0, 24.0)), 12.0) }
                    <text y="5">{ tag }</text>
                </g>
            }
        </g>
    }
}

/// Arrows are drawn in three passes, so that no line covers a label and nothing covers a head.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    Line,
    Label,
    Head,
}

#[derive(PartialEq, Properties)]
struct ArrowProps {
    edge: Edge,
    class: Classes,
    layer: Layer,
}

#[component]
fn Arrow(ArrowProps { edge, class, layer }: &ArrowProps) -> Html {
    let dashed = edge.treatment.is_none().then_some("untreated");
    match layer {
        Layer::Line => {
            html! { <path class={classes!("ed-arrow", class.clone(), dashed)} d={edge.path()} /> }
        }
        Layer::Head => {
            html! { <path class={classes!("ed-head", class.clone())} d={edge.head()} /> }
        }
        Layer::Label => html! {
            <g class={classes!("ed-label", class.clone())} transform={translate(edge.label.centre)}>
                <title>{ edge.treatment.as_deref().unwrap_or("No treatment") }</title>
                { rect("", centred(edge.label.size), 6.0) }
                { lines(&edge.lines) }
            </g>
        },
    }
}
