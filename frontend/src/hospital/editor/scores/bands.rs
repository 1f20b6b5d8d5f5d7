//! A score laid out as it is published.

use pmed_editor::{BandRow, BandTable, Column, Entry, Test, counted, spell_out};
use pmed_model::v2::{Place, limits};
use yew::prelude::*;

use crate::hospital::editor::controls::{Menu, icon_button, menu_item};
use crate::hospital::editor::desk::{Desk, place_selector};
use crate::hospital::editor::field::{Field, parse_whole, parsed};
use crate::hospital::editor::focus::then_focus;
use crate::ui::{Tone, icons, set};

#[derive(PartialEq, Properties)]
pub(super) struct BandsProps {
    pub desk: Desk,
    pub index: usize,
}

#[component]
pub(super) fn Bands(BandsProps { desk, index }: &BandsProps) -> Html {
    let (pathway, part) = (&desk.pathway, desk.edit.score(*index));
    let (score, card) = (&pathway.scores[*index], place_selector(Place::Score(*index)));
    let (typed, extra) = (use_mut_ref(Vec::<Entry>::new), use_state(|| 1));
    let table = BandTable::of(score, pathway, &typed.borrow(), *extra);
    let on_entry =
        part.set(|score, entry: Entry| entry.apply(score)).reform(move |entry: Entry| {
            typed.borrow_mut().push(entry.clone());
            entry
        });
    let row = |row: &BandRow| {
        let (label, condition) = (row.subject.label(pathway), row.condition(pathway));
        let title =
            condition.as_ref().map_or(label.to_owned(), |only| format!("{label} if {only}"));
        let cells = table.columns.iter().map(|&column| {
            let content = if column.points() == 0 {
                row.unscored.clone().into()
            } else if column.0 < 0 && !row.has_low_side(pathway) {
                Html::default()
            } else {
                let parser = row.clone();
                html! {
                    <Field label={format!("{title}, {}", heading(column))} hide_label=true value={row.cell(column)}
                        accept={parsed(on_entry.clone(), move |text| parser.parse(column, text))} />
                }
            };
            html! { <td key={column.0} class={shade(column)}>{ content }</td> }
        });
        let removed = row.clone();
        let remove = then_focus(part.set(move |score, ()| removed.remove(score)), &card);
        let plain = condition.is_none().then(|| row_name(&row.subject, desk));
        html! {
            <tr key={row.key()} data-row={plain}>
                <th scope="row">
                    { label }<span class="muted">{ " " }{ row.subject.unit(pathway) }</span>
                    if let Some(condition) = &condition { <div class="hint">{ "Only if: " }{ condition }</div> }
                    if row.overlaps { <div>{ Tone::Warning.badge("Bands overlap") }</div> }
                </th>
                <>{ for cells }</>
                <td>{ icon_button(icons::CLOSE, &format!("Remove the row of {title}"), remove) }</td>
            </tr>
        }
    };
    let addable = table.addable(pathway).into_iter().map(|test| {
        let first = format!("{card} [data-row='{}'] .first input", row_name(&test, desk));
        let label = test.label(pathway).to_owned();
        menu_item(
            &label,
            then_focus(part.set(move |score, ()| BandTable::add_row(score, &test)), first),
        )
    });
    let points = parsed(set(&extra), |text| {
        let points = parse_whole(text).ok().filter(|points| (1..=limits::POINTS).contains(points));
        points.ok_or(format!("Enter 1 to {}.", limits::POINTS))
    });
    html! {
        <div class="stack tight">
            <div class="ed-bands" hidden={table.rows.is_empty()}>
                <table aria-label="Bands">
                    <thead>
                        <tr>
                            <th scope="col">{ "Points" }</th>
                            for &column in &table.columns { <th scope="col" class={shade(column)}>{ column.points() }</th> }
                            <td />
                        </tr>
                    </thead>
                    <tbody>{ for table.rows.iter().map(row) }</tbody>
                </table>
            </div>
            for item in table.others.iter().map(|&item| &score.items[item]) {
                <p class="small">
                    <strong>{ format!("Also {}: ", counted(item.points as usize, "point")) }</strong>
                    { spell_out(&item.when, pathway) }<span class="muted">{ " (see Items)" }</span>
                </p>
            }
            <div class="ed-adders">
                <Menu icon={icons::PLUS} label="Add a row">
                    <p class="hint">{ "From the Form, where you can add more" }</p>
                    { for addable }
                </Menu>
                <Field label="Add a column for" class="ed-top" inputmode="numeric" placeholder="points" value="" accept={points} />
            </div>
            <p class="hint">{ "Write a band like 9-11, <= 8 or > 24, and yes or no for a finding. \
                What no band covers gets 0." }</p>
        </div>
    }
}

fn row_name(test: &Test, desk: &Desk) -> String {
    format!("{:?}", Test::all(&desk.pathway).iter().position(|other| other == test))
}

fn heading(column: Column) -> String {
    let points = counted(column.points() as usize, "point");
    if column.0 < 0 { format!("{points} if low") } else { points }
}

fn shade(column: Column) -> Classes {
    classes!(format!("points-{}", column.points().min(3)), (column.0 == 1).then_some("first"))
}
