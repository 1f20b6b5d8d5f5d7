//! The drawing as a file that stands alone, in colours for paper.

use pmed_model::v2::Pathway;

use crate::{Line, Point, Rect, Scene, Style, name};

const INK: &str = "#17252b";
const FAINT: &str = "#52636b";

pub fn svg(pathway: &Pathway) -> String {
    let scene = Scene::of(pathway);
    let page = scene.bounds().grown(24.0);
    let (corner, Point { x: width, y: height }) = (page.corners()[0], page.size);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{corner} {}\" width=\"{width:.0}\" \
         height=\"{height:.0}\" font-family=\"Helvetica, Arial, sans-serif\" \
         text-anchor=\"middle\">\n<title>{}</title>\n{}\n",
        page.size,
        escape(name(&pathway.title)),
        rect(page, 0.0, "#fff", "none"),
    );
    for edge in &scene.edges {
        let dashes = if edge.treatment.is_some() { "none" } else { "6 5" };
        svg += &format!(
            "<path d=\"{}\" fill=\"none\" stroke=\"{FAINT}\" stroke-width=\"1.5\" \
             stroke-dasharray=\"{dashes}\"/>\n",
            edge.path(),
        );
    }
    for edge in &scene.edges {
        let title = edge.treatment.as_deref().unwrap_or("No treatment");
        svg += &group(title, &rect(edge.label, 6.0, "#fff", "#d5dee1"), edge.label, &edge.lines);
    }
    for node in &scene.nodes {
        let fill = if node.is_start || node.is_final { "#e2f2f0" } else { "#fff" };
        let behind = Rect { centre: node.rect.centre + Point::new(5.0, 5.0), ..node.rect };
        let cards = node.stay.then_some(behind).into_iter().chain([node.rect]);
        let cards: String = cards.map(|card| rect(card, node.corner_radius(), fill, INK)).collect();
        svg += &group(&node.name, &cards, node.rect, &node.lines);
    }
    for edge in &scene.edges {
        svg += &format!("<path d=\"{}\" fill=\"{FAINT}\"/>\n", edge.head());
    }
    svg + "</svg>\n"
}

fn rect(rect: Rect, radius: f64, fill: &str, stroke: &str) -> String {
    let (Point { x, y }, Point { x: width, y: height }) = (rect.corners()[0], rect.size);
    format!(
        "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
         rx=\"{radius}\" fill=\"{fill}\" stroke=\"{stroke}\"/>"
    )
}

fn group(title: &str, shapes: &str, place: Rect, lines: &[Line]) -> String {
    let text = lines.iter().map(|line| {
        format!(
            "<text x=\"{:.1}\" y=\"{:.1}\" font-size=\"{}\" font-weight=\"{}\" fill=\"{}\">{}</text>",
            place.centre.x,
            place.centre.y + line.y,
            line.style.font_size(),
            if line.style == Style::Name { "bold" } else { "normal" },
            if line.style == Style::Caption { FAINT } else { INK },
            escape(&line.text),
        )
    });
    format!("<g><title>{}</title>{shapes}{}</g>\n", escape(title), text.collect::<String>())
}

/// For element content only: no user's text goes in an attribute.
fn escape(text: &str) -> String {
    // XML has no way to write these at all.
    let unwritable =
        |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}');
    text.replace(unwritable, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
