//! Phrases that every part of the product says alike.

/// "1 day", "2 days", "3 queries".
pub fn count(number: usize, noun: &str) -> String {
    match (number, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "query") => format!("{number} queries"),
        _ => format!("{number} {noun}s"),
    }
}

/// "a", "a and b", "a, b and c".
pub fn list(items: &[impl AsRef<str>]) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// "10,000".
pub fn number(number: u64) -> String {
    let mut digits = number.to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

/// "1 path", "38,480 paths". A count that has reached `ceiling` stopped there.
pub fn paths(total: u64, ceiling: u64) -> String {
    let bound = if total < ceiling { "" } else { "at least " };
    format!("{bound}{} {}", number(total), if total == 1 { "path" } else { "paths" })
}
