use qrcode::{Color, EcLevel, QrCode};
use yew::prelude::*;

/// The light border that a scanner needs, in modules.
const MARGIN: usize = 4;

/// Black on white in every theme. Nothing is drawn for a text too long for a code.
pub(crate) fn qr_code(text: &str, label: &'static str) -> Html {
    let Ok(code) = QrCode::with_error_correction_level(text, EcLevel::M) else {
        return Html::default();
    };
    let (width, colors) = (code.width(), code.into_colors());
    let dark = colors.iter().enumerate().filter(|(_, color)| **color == Color::Dark);
    let square = |(at, _)| format!("M{} {}h1v1h-1z", at % width + MARGIN, at / width + MARGIN);
    let side = width + 2 * MARGIN;
    html! {
        <svg class="qr-code" role="img" aria-label={label} viewBox={format!("0 0 {side} {side}")}
            shape-rendering="crispEdges">
            <rect width="100%" height="100%" fill="#fff" />
            <path d={dark.map(square).collect::<String>()} fill="#000" />
        </svg>
    }
}
