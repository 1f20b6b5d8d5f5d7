use pmed_editor::{BandTable, Checks, Column, Entry, Session, Test};

use crate::{example, pressure};

fn table(session: &Session, typed: &[Entry]) -> BandTable {
    BandTable::of(&session.pathway().scores[0], session.pathway(), typed, 1)
}

/// A row from left to right.
fn cells(table: &BandTable, row: usize) -> String {
    let row = &table.rows[row];
    let cell =
        |&column: &Column| if column.0 == 0 { row.unscored.clone() } else { row.cell(column) };
    table.columns.iter().map(cell).collect::<Vec<_>>().join("|")
}

fn scoring(subject: Test) -> Session {
    let mut session = pressure();
    session.add_score("Warning");
    session.change(None, |pathway| BandTable::add_row(&mut pathway.scores[0], &subject));
    session
}

fn fill(session: &mut Session, cells: &[(i64, &str)]) -> Vec<Entry> {
    let mut typed = Vec::new();
    for &(column, text) in cells {
        let entry = table(session, &typed).rows[0].parse(Column(column), text).unwrap();
        session.change(None, |pathway| entry.apply(&mut pathway.scores[0]));
        typed.push(entry);
    }
    typed
}

#[test]
fn a_published_row_is_typed_in_any_order_and_read_back_from_the_file_alone() {
    let mut session = scoring(Test::Measurement("sys".into()));
    assert_eq!(Checks::of(session.pathway()).failures, None, "a row with no band is an error");
    let typed =
        fill(&mut session, &[(-1, "101 to 110"), (3, ">= 220"), (-3, "≤90"), (-2, "91-100")]);
    for typed in [&typed[..], &[]] {
        assert_eq!(cells(&table(&session, typed), 0), "≤ 90|91–100|101–110|111–219|||≥ 220");
    }
    let score = &session.pathway().scores[0];
    let points = |value: i32| -> u32 {
        let holds =
            |item: &&pmed_model::v2::Item| item.when[0].ranges["sys"].contains(value.into());
        score.items.iter().filter(holds).map(|item| item.points).sum()
    };
    assert_eq!([90, 91, 100, 101, 110, 111, 219, 220].map(points), [3, 2, 2, 1, 1, 0, 0, 3]);
}

#[test]
fn a_cell_is_retyped_or_emptied_and_an_overlap_shows() {
    let mut session = scoring(Test::Measurement("sys".into()));
    let typed = fill(&mut session, &[(1, "140-159"), (2, "> 150"), (3, "> 200"), (3, "")]);
    assert!(table(&session, &typed).rows[0].overlaps);
    let typed = fill(&mut session, &[(2, "> 159 and < 200 or 250")]);
    let table = table(&session, &typed);
    assert_eq!(table.rows[0].cell(Column(2)), "> 159 and < 200 or 250");
    assert_eq!((table.rows[0].overlaps, session.pathway().scores[0].items.len()), (false, 2));
    for slip in ["18O", "9-", "11-9", "> 5 and > 6", "<"] {
        assert!(table.rows[0].parse(Column(1), slip).is_err(), "{slip}");
    }
}

#[test]
fn a_finding_scores_on_yes_or_no() {
    let mut session = scoring(Test::Finding("pain".into()));
    let typed = fill(&mut session, &[(3, "Yes"), (1, "")]);
    assert_eq!(cells(&table(&session, &typed), 0), "no|||yes");
    assert_eq!(session.pathway().scores[0].items[0].when[0].present, ["pain"]);
}

#[test]
fn the_row_of_a_formula_stands_under_that_of_its_measurement() {
    let rows = table(&example("NEWS2"), &[]).rows;
    assert_eq!(
        [0, 1].map(|row| rows[row].subject.id()),
        ["respiratory_rate", "lowest_respiratory_rate"]
    );
}

#[test]
fn retyping_every_cell_of_the_published_scores_changes_nothing() {
    for mut session in [example("NEWS2"), example("PHQ-9")] {
        let before = session.pathway().clone();
        let BandTable { columns, rows, others } = table(&session, &[]);
        assert!(others.is_empty() && rows.iter().all(|row| !row.overlaps));
        for (row, &column) in (0..rows.len()).flat_map(|row| columns.iter().map(move |c| (row, c)))
        {
            let row = &table(&session, &[]).rows[row];
            let entry = row.parse(column, &row.cell(column)).unwrap();
            session.change(None, |pathway| entry.apply(&mut pathway.scores[0]));
        }
        assert_eq!(table(&session, &[]).rows.len(), rows.len());
        assert_eq!(Checks::of(session.pathway()).failures, Some(Vec::new()));
        assert_eq!(session.pathway().scores[0].ceiling(), before.scores[0].ceiling());
    }
}
