//! The diagram: pointers, wheel and keys on top of the drawing.

use std::rc::Rc;

use pmed_editor::{Gesture, Hit, Outcome, Point, Rect, Scene, Selection, Session, Viewport};
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

use super::controls::{FIT, MINUS, button, icon_button};
use super::desk::{Camera, Desk, DeskProps, FIRST_FIELD, Tab};
use super::drawing::{Drawing, rect};
use super::focus::{focus, then_focus};
use super::overview::Overview;
use super::state_choice::state_finder;
use crate::ui::icons;

const ZOOM_STEP: f64 = 1.25;

pub(super) enum Message {
    Down(PointerEvent),
    Move(PointerEvent),
    Up(PointerEvent),
    Cancel,
    DoubleClick(MouseEvent),
    Wheel(WheelEvent),
    Key(KeyboardEvent),
    Zoom(f64),
    Aim(Camera),
    Centre(Point),
    AddState,
}

pub(super) struct Canvas {
    surface: NodeRef,
    /// The pathway as it is, and as it is shown during a drag.
    scene: Rc<Scene>,
    dragged: Option<Rc<Scene>>,
    viewport: Viewport,
    gesture: Option<Gesture>,
    /// The pointers that are down, and where on the screen.
    pointers: Vec<(i32, Point)>,
}

impl Component for Canvas {
    type Message = Message;
    type Properties = DeskProps;

    fn create(ctx: &Context<Self>) -> Self {
        Self {
            surface: NodeRef::default(),
            scene: Rc::new(Scene::of(&ctx.props().desk.pathway)),
            dragged: None,
            viewport: Viewport { offset: Point::default(), zoom: 1.0 },
            gesture: None,
            pointers: Vec::new(),
        }
    }

    fn rendered(&mut self, ctx: &Context<Self>, first_render: bool) {
        if first_render {
            ctx.link()
                .send_message_batch([Camera::Start, Camera::Selection].map(Message::Aim).into());
        }
    }

    fn changed(&mut self, ctx: &Context<Self>, old: &DeskProps) -> bool {
        let desk = &ctx.props().desk;
        if !Rc::ptr_eq(&desk.pathway, &old.desk.pathway) {
            let old = std::mem::replace(&mut self.scene, Rc::new(Scene::of(&desk.pathway)));
            // The press that makes a field give up its number is still a click.
            if (old.nodes.len(), old.edges.len())
                != (self.scene.nodes.len(), self.scene.edges.len())
            {
                self.let_go();
            }
            // Undoing a layout or an import can leave nothing in sight.
            let visible = self.viewport.visible(self.screen());
            if !self.scene.nodes.iter().any(|node| visible.overlaps(node.rect)) {
                self.aim(desk, Camera::Start);
            }
        }
        if desk.view.camera != old.desk.view.camera {
            self.aim(desk, desk.view.camera.1);
        }
        true
    }

    fn update(&mut self, ctx: &Context<Self>, message: Message) -> bool {
        let desk = &ctx.props().desk;
        match message {
            Message::Down(event) => self.press(desk, &event),
            Message::Move(event) => return self.follow(&event),
            Message::Up(event) => self.release(desk, &event),
            Message::Cancel => self.let_go(),
            Message::DoubleClick(event) => {
                let at = self.viewport.to_drawing(self.on_screen(&event));
                if self.scene.hit(at) == Hit::Nothing {
                    desk.open(move |session, ()| session.add_state(at, None)).emit(());
                }
                focus(FIRST_FIELD);
            }
            Message::Wheel(event) => {
                let pixels = event.delta_y() * if event.delta_mode() == 0 { 1.0 } else { 30.0 };
                let factor = (-pixels.clamp(-50.0, 50.0) / 250.0).exp();
                self.viewport = self.viewport.zoomed(factor, self.on_screen(&event));
            }
            Message::Key(event) => self.key(desk, &event),
            Message::Zoom(factor) => self.zoom(factor),
            Message::Aim(camera) => self.aim(desk, camera),
            Message::Centre(at) => {
                self.viewport = Viewport::centred(at, self.viewport.zoom, self.screen());
            }
            Message::AddState => {
                let middle = self.viewport.visible(self.screen()).centre;
                desk.open(move |session, ()| session.add_state(middle, None)).emit(());
            }
        }
        true
    }

    fn view(&self, ctx: &Context<Self>) -> Html {
        let (desk, link) = (&ctx.props().desk, ctx.link());
        let Viewport { offset, zoom } = self.viewport;
        let scene = self.dragged.as_ref().unwrap_or(&self.scene).clone();
        let surface = self.surface.clone();
        // The wheel scrolls the page until the diagram is clicked, so that it is no trap.
        let onwheel = link.batch_callback(move |event: WheelEvent| {
            let focused = gloo::utils::document().active_element() == surface.cast();
            (focused || event.ctrl_key()).then(|| {
                event.prevent_default();
                Message::Wheel(event)
            })
        });
        let (edit, show) = (desk.edit.clone(), desk.show.clone());
        let arrange = Callback::from(move |()| {
            edit.run(Session::arrange);
            show.run(|view| view.aim(Camera::Everything));
        });
        let add = then_focus(link.callback(|()| Message::AddState), FIRST_FIELD);
        html! {
            <div class="ed-stage">
                <div class="row ed-strip">
                    { button(icons::PLUS, "Add state", add) }
                    { button(icons::PATHWAY, "Tidy up", arrange) }
                    { state_finder(desk) }
                    <div class="row ed-zoom">
                        { icon_button(MINUS, "Zoom out", link.callback(|()| Message::Zoom(ZOOM_STEP.recip()))) }
                        <span class="hint numeric">{ format!("{:.0}%", zoom * 100.0) }</span>
                        { icon_button(icons::PLUS, "Zoom in", link.callback(|()| Message::Zoom(ZOOM_STEP))) }
                        { icon_button(FIT, "Fit to view", link.callback(|()| Message::Aim(Camera::Everything))) }
                    </div>
                </div>
                <div ref={&self.surface} class="ed-canvas" tabindex="0" role="application"
                    aria-label="Pathway diagram. The table view edits the same pathway by keyboard."
                    onpointerdown={link.callback(Message::Down)} onpointermove={link.callback(Message::Move)}
                    onpointerup={link.callback(Message::Up)} onpointercancel={link.callback(|_| Message::Cancel)}
                    ondblclick={link.callback(Message::DoubleClick)} onkeydown={link.callback(Message::Key)}
                    {onwheel}>
                    <svg aria-hidden="true" class={(zoom < 0.35).then_some("far")}>
                        <g transform={format!("translate({offset}) scale({zoom:.4})")}>
                            <Drawing {scene} desk={desk.clone()} />
                            if let Some([from, to]) = self.gesture.as_ref().and_then(Gesture::wire) {
                                <path class="ed-wire" d={format!("M{from}L{to}")} />
                            }
                            if let Some(lasso) = self.gesture.as_ref().and_then(Gesture::lasso) {
                                { rect("ed-lasso", lasso, 4.0) }
                            }
                        </g>
                    </svg>
                </div>
                <Overview scene={self.scene.clone()} visible={self.viewport.visible(self.screen())}
                    on_point={link.callback(Message::Centre)} />
            </div>
        }
    }
}

impl Canvas {
    /// The canvas's corner on the page, and its size.
    fn frame(&self) -> (Point, Point) {
        let frame = self.surface.cast::<Element>().map(|it| it.get_bounding_client_rect());
        let points = frame.map(|f| (Point::new(f.x(), f.y()), Point::new(f.width(), f.height())));
        points.unwrap_or_default()
    }

    fn screen(&self) -> Point {
        self.frame().1
    }

    fn on_screen(&self, event: &MouseEvent) -> Point {
        Point::new(event.client_x().into(), event.client_y().into()) - self.frame().0
    }

    fn zoom(&mut self, factor: f64) {
        self.viewport = self.viewport.zoomed(factor, self.screen() * 0.5);
    }

    fn aim(&mut self, desk: &Desk, camera: Camera) {
        let node = |index: &usize| self.scene.nodes.get(*index).map(|node| node.rect);
        let target: Option<Rect> = match &desk.selection {
            Selection::Transition(index) => self.scene.edge(*index).map(|edge| edge.label),
            other => other.states().first().and_then(node),
        };
        self.viewport = match (camera, target) {
            (Camera::Start, _) => {
                let nodes = &self.scene.nodes;
                let start = nodes.iter().find(|node| node.is_start).or(nodes.first());
                let start = start.map(|node| node.rect.centre).unwrap_or_default();
                Viewport::opening(self.scene.bounds(), start, self.screen())
            }
            (Camera::Everything, _) => Viewport::fitting(self.scene.bounds(), self.screen()),
            (Camera::Selection, Some(target)) => self.viewport.revealing(target, self.screen()),
            (Camera::Selection, None) => self.viewport,
        };
    }

    fn let_go(&mut self) {
        (self.gesture, self.dragged) = (None, None);
        self.pointers.clear();
    }

    fn press(&mut self, desk: &Desk, event: &PointerEvent) {
        if event.button() != 0 {
            return;
        }
        if event.is_primary() {
            self.let_go();
        }
        let at = self.on_screen(event);
        self.surface.cast::<HtmlElement>().map(|it| it.set_pointer_capture(event.pointer_id()));
        self.pointers.push((event.pointer_id(), at));
        self.dragged = None;
        let at = self.viewport.to_drawing(at);
        self.gesture = (self.pointers.len() == 1)
            .then(|| Gesture::begin(&self.scene, &desk.selection, at, event.shift_key()));
    }

    fn follow(&mut self, event: &PointerEvent) -> bool {
        let Some(moved) = self.pointers.iter().position(|p| p.0 == event.pointer_id()) else {
            return false;
        };
        let at = self.on_screen(event);
        let before = std::mem::replace(&mut self.pointers[moved].1, at);
        if let Some(gesture) = &mut self.gesture {
            gesture.follow(&mut self.viewport, at);
            let moved = |(states, by): (Vec<_>, _)| Scene::clone(&self.scene).moved(&states, by);
            self.dragged = gesture.moving().map(moved).map(Rc::new);
        } else if self.pointers.len() == 2 {
            self.viewport = self.viewport.pinched(self.pointers[1 - moved].1, before, at);
        }
        true
    }

    fn release(&mut self, desk: &Desk, event: &PointerEvent) {
        let outcome = self.gesture.take().and_then(|gesture| gesture.finish(&self.scene));
        self.let_go();
        let Some(outcome) = outcome else { return };
        match outcome {
            Outcome::Move { .. } | Outcome::Select(Selection::Nothing) => {}
            Outcome::Select(_) => desk.show.run(|view| view.tab = Tab::Details),
            Outcome::Connect { .. } | Outcome::Extend { .. } => {
                desk.open(|_, ()| ()).emit(());
                // On a phone, the focus would scroll the diagram away.
                if event.pointer_type() == "mouse" {
                    focus(FIRST_FIELD);
                }
            }
        }
        desk.edit.run(|session| outcome.apply(session));
    }

    fn key(&mut self, desk: &Desk, event: &KeyboardEvent) {
        match (event.key().as_str(), event.ctrl_key() || event.meta_key()) {
            ("Delete" | "Backspace", _) => desk.edit.run(Session::delete),
            ("d", true) => desk.open(|session, ()| session.duplicate()).emit(()),
            ("a", true) => {
                let all = Selection::of_states((0..desk.pathway.states.len()).collect());
                desk.edit.run(|session| session.select(all));
            }
            ("Escape", _) if self.gesture.is_some() => self.let_go(),
            ("Escape", _) => desk.edit.run(|session| session.select(Selection::Nothing)),
            ("Enter", _) => then_focus(desk.open(|_, ()| ()), FIRST_FIELD).emit(()),
            ("+" | "=", false) => self.zoom(ZOOM_STEP),
            ("-", false) => self.zoom(ZOOM_STEP.recip()),
            ("0", false) => self.aim(desk, Camera::Everything),
            ("ArrowLeft", false) => self.nudge(desk, Point::new(-10.0, 0.0)),
            ("ArrowRight", false) => self.nudge(desk, Point::new(10.0, 0.0)),
            ("ArrowUp", false) => self.nudge(desk, Point::new(0.0, -10.0)),
            ("ArrowDown", false) => self.nudge(desk, Point::new(0.0, 10.0)),
            _ => return,
        }
        event.prevent_default();
    }

    /// Moves the selected states, or else the view.
    fn nudge(&mut self, desk: &Desk, by: Point) {
        if desk.selection.states().is_empty() {
            self.viewport = self.viewport.panned(by * -5.0);
        } else {
            desk.edit.run(move |session| session.move_selected(Some("nudge".into()), by));
        }
    }
}
