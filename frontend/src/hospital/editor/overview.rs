//! The whole drawing in small, with a frame round the part that is on screen.

use std::rc::Rc;

use pmed_editor::{Point, Rect, Scene};
use web_sys::Element;
use yew::prelude::*;

use super::drawing::rect;

#[derive(PartialEq, Properties)]
pub(super) struct OverviewProps {
    pub scene: Rc<Scene>,
    pub visible: Rect,
    /// Gets the point of the drawing that was pressed, or dragged to.
    pub on_point: Callback<Point>,
}

/// It shows nothing while every state is on screen.
#[component]
pub(super) fn Overview(OverviewProps { scene, visible, on_point }: &OverviewProps) -> Html {
    let node = use_node_ref();
    let drawn = use_memo(scene.clone(), |scene| {
        let arrows: String = scene.edges.iter().map(|edge| edge.path()).collect();
        let states = scene.nodes.iter().map(|node| {
            rect(if node.is_start { "start" } else { "state" }, node.rect, node.corner_radius())
        });
        (scene.bounds().grown(40.0), html! { <g><path d={arrows} />{ for states }</g> })
    });
    let (bounds, shapes) = (drawn.0, drawn.1.clone());
    let mut corners = scene.nodes.iter().flat_map(|node| node.rect.corners());
    if corners.all(|corner| visible.contains(corner)) || visible.size.length() < 1.0 {
        return Html::default();
    }
    let follow = {
        let (node, on_point) = (node.clone(), on_point.clone());
        Callback::from(move |event: PointerEvent| {
            let Some(map) = node.cast::<Element>().filter(|_| event.buttons() == 1) else { return };
            map.set_pointer_capture(event.pointer_id()).ok();
            let frame = map.get_bounding_client_rect();
            let size = Point::new(frame.width(), frame.height());
            let middle = Point::new(frame.x(), frame.y()) + size * 0.5;
            let off = Point::new(event.client_x().into(), event.client_y().into()) - middle;
            on_point
                .emit(bounds.centre + off * (bounds.size.x / size.x).max(bounds.size.y / size.y));
        })
    };
    html! {
        <div ref={node} class="ed-overview" aria-hidden="true" title="Overview: click or drag to move about"
            onpointerdown={&follow} onpointermove={&follow}>
            <svg viewBox={format!("{} {}", bounds.corners()[0], bounds.size)}>
                { shapes }{ rect("frame", *visible, 0.0) }
            </svg>
        </div>
    }
}
