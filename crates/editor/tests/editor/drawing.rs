use pmed_editor::{Hit, Point, Rect, Scene, Session, Viewport, blank_pathway, svg};
use pmed_model::testing::{read, treatment_vectors};
use pmed_model::v2::{Case, Pathway, Position, State, Transition, limits};

use crate::{examples, paper_with};

fn assert_apart(boxes: &[Rect], name: &str) {
    for (index, one) in boxes.iter().enumerate() {
        let clash = boxes[..index].iter().find(|other| other.overlaps(*one));
        assert_eq!(clash, None, "in {name}, box {index} overlaps");
    }
}

fn assert_legible(pathway: &Pathway) {
    let scene = Scene::of(pathway);
    let labels = scene.edges.iter().map(|edge| edge.label);
    let boxes: Vec<Rect> = scene.nodes.iter().map(|node| node.rect).chain(labels).collect();
    assert_apart(&boxes, &pathway.title);
    for edge in &scene.edges {
        assert_eq!(scene.hit(edge.label.centre), Hit::Transition(edge.index));
        let crossed =
            |state: &usize| edge.points(10.0).any(|at| scene.nodes[*state].rect.contains(at));
        let mut others =
            (0..scene.nodes.len()).filter(|state| ![edge.from, edge.to].contains(state));
        assert_eq!(others.find(crossed), None, "{}: arrow {}", pathway.title, edge.index);
    }
}

#[test]
fn in_the_examples_nothing_hides_anything() {
    for mut session in examples() {
        assert_legible(session.pathway());
        session.arrange();
        assert_legible(session.pathway());
    }
}

#[test]
fn parallel_arrows_and_loops_keep_apart_in_any_direction() {
    for (x, y) in [(0.0, 300.0), (-500.0, 0.0), (-400.0, -400.0)] {
        let mut session = Session::new(blank_pathway());
        for (from, to) in [(0, 1), (1, 0), (0, 1), (0, 0), (0, 0), (0, 0)] {
            session.connect(from, to);
        }
        session.change(None, |pathway| {
            pathway.states[1].position = Some(Position { x, y });
            pathway
                .transitions
                .iter_mut()
                .for_each(|t| t.treatment = Some("A long treatment".into()));
        });
        assert_legible(session.pathway());
    }
}

#[test]
fn any_graph_is_laid_out_with_its_states_apart() {
    let state = |n| State { id: format!("{n}"), ..State::default() };
    let tangle = |n: usize| {
        let [from, to] = [n, n * n / 7 + 1].map(|end| (end % limits::STATES).to_string());
        Transition::new(from, to, None, 0)
    };
    let graph = |states: usize, transitions: usize| {
        let mut pathway = blank_pathway();
        pathway.states = (0..states).map(state).collect();
        pathway.transitions = (0..transitions).map(tangle).collect();
        pathway
    };
    let mut pathways = vec![
        Pathway::from_json(&read("workloads/x100.pathway.json")).unwrap(),
        graph(0, 0),
        graph(limits::STATES, limits::TRANSITIONS),
        paper_with(|pathway| pathway.states[0].position = Some(Position { x: 1e308, y: 0.0 })),
    ];
    pathways.extend(treatment_vectors().into_iter().filter_map(|vector| match vector.model {
        pmed_model::Model::Pathway(pathway) => Some(pathway.into()),
        pmed_model::Model::Pattern(_) => None,
    }));
    for pathway in pathways {
        let scene = Scene::of(Session::new(pathway.clone()).pathway());
        assert_apart(&scene.nodes.iter().map(|node| node.rect).collect::<Vec<_>>(), &pathway.title);
        assert!(scene.bounds().size.length() < 1e6);
        assert_eq!(scene.edges.len(), pathway.transitions.len());
    }
}

#[test]
fn states_on_one_spot_still_have_finite_arrows() {
    let piled =
        paper_with(|p| p.states.iter_mut().for_each(|s| s.position = Some(Position::default())));
    assert!(!svg(&piled).contains("NaN") && !svg(&piled).contains("inf"));
}

#[test]
fn long_names_wrap_and_end_in_an_ellipsis() {
    for label in ["word ".repeat(40), "W".repeat(200), "糖尿病".repeat(60)] {
        let lines = Scene::of(&paper_with(|p| p.states[0].label = label)).nodes.remove(0).lines;
        assert_eq!(lines.len(), 4);
        assert!(lines[2].text.ends_with('…') && lines[0].text.chars().count() <= 26);
    }
}

#[test]
fn markup_stays_text_in_the_export() {
    let markup = "</text><script>a&b\u{0}</script>";
    let picture = svg(&paper_with(|pathway| {
        pathway.title = markup.into();
        pathway.states[1].label = markup.into();
        pathway.transitions[2].treatment = Some(markup.into());
    }));
    assert!(!picture.contains("<script") && !picture.contains('\0'));
    assert_eq!(picture.matches("<title>&lt;/text&gt;&lt;script&gt;a&amp;b").count(), 3);
}

#[test]
fn zoom_keeps_its_anchor_and_fit_shows_everything() {
    let (bounds, screen) = (Scene::of(examples()[0].pathway()).bounds(), Point::new(800.0, 600.0));
    let fitted = Viewport::fitting(bounds, screen);
    let [near, far] = [Point::default(), screen].map(|corner| fitted.to_drawing(corner));
    let visible = Rect { centre: (near + far) * 0.5, size: far - near };
    assert!(bounds.corners().into_iter().all(|corner| visible.contains(corner)));
    assert!((fitted.zoomed(1.7, screen).to_drawing(screen) - far).length() < 1e-6);
}

#[test]
fn every_example_opens_readably_on_its_start() {
    for session in examples() {
        let scene = Scene::of(session.pathway());
        let start = scene.nodes.iter().find(|node| node.is_start).unwrap().rect;
        for screen in [Point::new(900.0, 560.0), Point::new(340.0, 460.0)] {
            let view = Viewport::opening(scene.bounds(), start.centre, screen);
            assert!(view.zoom >= 0.85 && view.shows(start, screen), "{}", session.pathway().title);
        }
    }
}

#[test]
fn a_condition_that_is_cut_short_keeps_its_not() {
    let pathway = paper_with(|pathway| {
        pathway.findings[0].label = "Taking a medicine with a very long name ".repeat(3);
        let absent = vec![pathway.findings[0].id.clone()];
        pathway.transitions[0].when = Some(vec![Case { absent, ..Case::default() }]);
    });
    let lines = Scene::of(&pathway).edges.remove(0).lines;
    assert!(lines[0].text.starts_with("Only if: Not “Taking") && lines[1].text.ends_with('…'));
}
