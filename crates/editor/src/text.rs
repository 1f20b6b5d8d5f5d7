//! Fitting words into boxes, since SVG does not wrap text.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Name,
    Treatment,
    Caption,
}

impl Style {
    pub fn font_size(self) -> f64 {
        match self {
            Self::Name => 15.0,
            Self::Treatment => 13.0,
            Self::Caption => 12.0,
        }
    }

    fn line_height(self) -> f64 {
        self.font_size() + 3.0
    }

    /// An estimate that errs on the wide side, so that it holds for any sans-serif font.
    fn width(self, text: &str) -> f64 {
        let ems = text.chars().map(|letter| match letter {
            'i' | 'j' | 'l' | ' ' | '.' | ',' | '\'' | ':' | 'I' => 0.31,
            'f' | 'r' | 't' | '-' | '(' | ')' => 0.4,
            'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.95,
            '<' | '>' | '=' | '≤' | '≥' => 0.84,
            '\u{2E80}'.. => 1.1,
            _ if letter.is_uppercase() => 0.72,
            _ => 0.61,
        });
        ems.sum::<f64>() * self.font_size() * if self == Self::Name { 1.12 } else { 1.0 }
    }
}

/// A centred line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub text: String,
    pub style: Style,
    /// The baseline, from the centre of the box.
    pub y: f64,
}

/// Wraps paragraphs, each to a most number of lines. Returns the lines, their width and height.
pub(crate) fn set(paragraphs: &[(&str, Style, usize)], width: f64) -> (Vec<Line>, f64, f64) {
    let (mut lines, mut widest, mut height) = (Vec::new(), 0.0_f64, 0.0);
    for &(paragraph, style, most) in paragraphs {
        for text in wrap(paragraph, style, width, most) {
            widest = widest.max(style.width(&text));
            lines.push(Line { text, style, y: height + style.font_size() });
            height += style.line_height();
        }
    }
    lines.iter_mut().for_each(|line| line.y -= height / 2.0 + 1.0);
    (lines, widest.ceil(), height)
}

fn wrap(text: &str, style: Style, width: f64, most: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for letter in text.split_whitespace().collect::<Vec<_>>().join(" ").chars() {
        line.push(letter);
        if style.width(&line) <= width {
            continue;
        }
        let last_letter = line.len() - letter.len_utf8();
        if lines.len() + 1 == most {
            line.truncate(last_letter);
            line.pop();
            line = format!("{}…", line.trim_end());
            break;
        }
        let after_gap = line[..last_letter].rfind([' ', '-']).map(|gap| gap + 1);
        let rest = line.split_off(after_gap.filter(|_| letter != ' ').unwrap_or(last_letter));
        lines.push(line.trim_end().to_owned());
        line = rest.trim_start().to_owned();
    }
    lines.extend((!line.is_empty()).then_some(line));
    lines
}

/// A label, or a stand-in while it is empty.
pub fn name(label: &str) -> &str {
    if label.trim().is_empty() { "(no name)" } else { label }
}

/// With a capital and a full stop.
pub(crate) fn sentence(text: &str) -> String {
    let mut text = format!("{}.", text.trim_end_matches('.'));
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// "1 state", "1,024 states".
pub fn counted(count: usize, noun: &str) -> String {
    let digits = pmed_model::words::number(count as u64);
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}
