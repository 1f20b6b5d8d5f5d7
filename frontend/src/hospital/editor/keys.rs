use yew::KeyboardEvent;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Travel {
    Undo,
    Redo,
}

pub(super) fn history_key(event: &KeyboardEvent) -> Option<Travel> {
    if !(event.ctrl_key() || event.meta_key()) || event.alt_key() {
        return None;
    }
    match event.key().to_lowercase().as_str() {
        "z" if !event.shift_key() => Some(Travel::Undo),
        "z" | "y" => Some(Travel::Redo),
        _ => None,
    }
}
