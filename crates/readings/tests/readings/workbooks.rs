use crate::support::*;

/// Sheets of `|`-separated rows. A cell is a number, a number styled as a date (`@46094`) or
/// as a percentage (`%0.97`), or text.
pub(crate) fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |(text, column): (&str, char), row: usize| match (
        text.strip_prefix('@'),
        text.parse::<f64>(),
    ) {
        (Some(serial), _) => format!(r#"<c r="{column}{row}" s="1"><v>{serial}</v></c>"#),
        _ if text.starts_with('%') => {
            format!(r#"<c r="{column}{row}" s="2"><v>{}</v></c>"#, &text[1..])
        }
        (_, Ok(_)) => format!(r#"<c r="{column}{row}"><v>{text}</v></c>"#),
        _ => format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let (mut list, mut links, mut files) = (String::new(), String::new(), Vec::new());
    for ((attributes, rows), id) in sheets.iter().zip(1..) {
        let rows = rows.lines().zip(2..).map(|(line, row)| {
            let cells: String = line.split('|').zip('B'..).map(|it| cell(it, row)).collect();
            format!(r#"<row r="{row}">{cells}</row>"#)
        });
        let sheet =
            format!("<worksheet><sheetData>{}</sheetData></worksheet>", rows.collect::<String>());
        files.push((format!("xl/worksheets/{id}.xml"), sheet));
        list += &format!(r#"<sheet {attributes} sheetId="{id}" r:id="r{id}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{id}" Type="{RELATIONS}/worksheet" Target="worksheets/{id}.xml"/>"#
        );
    }
    let root = format!(
        r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    let styles = r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="10"/></cellXfs></styleSheet>"#;
    files.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{list}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    zip(&files.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect::<Vec<_>>())
}

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

#[test]
fn dates_times_and_binary_fractions() {
    let rows = "Diary\nDate|Time|Temp (°C)\n@46094|@0.25|36.849999999999994\n@46095.5||37";
    assert_eq!(
        days(workbook(&[(r#"name="A""#, rows)])),
        "03-13 temperature=36.9; 03-14 temperature=37"
    );
}

#[test]
fn every_visible_sheet_with_a_table_is_read() {
    let bytes = workbook(&[
        (r#"name="Notes""#, "Ask about the new tablets"),
        (r#"name="Cuff""#, "Date|Pulse\n@46094|68"),
        (r#"name="Meter""#, "Date|Glucose (mg/dL)\n@46094|108"),
        (r#"name="Old" state="hidden""#, "Date|Pulse\n@46094|168"),
    ]);
    assert_eq!(days(&bytes), "03-13 glucose=6 heart_rate=68");
    assert_says(notes(&read(&bytes)), "The sheet \"Notes\" has no table");
    assert_says(refusal(&bytes[..bytes.len() / 2]), "cannot be opened");
}
