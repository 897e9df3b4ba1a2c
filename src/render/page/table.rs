//! The page's table: its cells, and a sentence for each step that fills them.

use std::ops::Range;

use serde_json::{Value, json};

use super::rules::RuleList;
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::words::{abridged, counted, visible};
use crate::forest::{BestProbabilities, Child, Firing, Forest, Table};
use crate::grammar::terminal_text;
use crate::render::document::arrowed;
use crate::render::renderer::Renderer;
use crate::render::table::cell::Cells;
use crate::render::table::steps::{FillingStep, StepKind, has_pairs, head_name, placement, steps};
use crate::render::table::{TableLayout, TableView};

const LAYOUT: TableLayout = TableLayout::Grid;
/// The table of a longer sentence is that of its first terminals.
const MOST_TERMINALS: usize = 48;
/// So is the table that would have more entries than this.
const MOST_ENTRIES: usize = 4_000;
/// Or more firings than this.
const MOST_FIRINGS_IN_ALL: usize = 20_000;
/// Beyond these, a step keeps only the rules that add something.
const MOST_FIRINGS: usize = 6;
/// A step's sentence names no more rules than this.
const MOST_RULES_TOLD: usize = 3;
/// A cell with more entries is not spelled out in a step's sentence.
const LARGEST_SET_TOLD: usize = 8;

/// The keys `tokens`, `nonterminals`, `cells` and `table`. Each rule that they mention is put in
/// `rules`. `svg` is a renderer of that format.
pub(super) fn data(
    svg: &Renderer,
    forest: &Forest,
    rules: &mut RuleList<'_>,
    notes: &mut Vec<String>,
) -> Result<Value> {
    let mut table = table_of_few_entries(forest)?;
    let cells = loop {
        match cells_data(&table, svg.limits, rules)? {
            Some(cells) => break cells,
            // The firings grow with the cube of the length.
            None => table = forest.table(table.sentence().len() * 3 / 4)?,
        }
    };
    let (whole, shown) = (forest.sentence().len(), table.sentence().len());
    if shown < whole {
        let length = counted(whole, "terminal");
        notes.push(format!(
            "The sentence has {length}; the table is that of the first {shown}."
        ));
    }
    if forest.grammar().applies_precedence() {
        notes.push(
            "The table is that of the rules alone: it knows nothing of precedence.".to_owned(),
        );
    }
    if cells.omits_firings {
        notes.push(format!(
            "Where more than {MOST_FIRINGS} rules fire at one split, \
             the others are shown only if they add something."
        ));
    }
    let mut data = json!({
        "tokens": table.terminals().map(terminal_text).collect::<Value>(),
        "nonterminals": table.grammar().nonterminals().map(visible).collect::<Value>(),
        "table": svg.layout(LAYOUT).table(&table, &TableView::Cells, false)?,
    });
    data["cells"] = cells.data.into();
    Ok(data)
}

/// The table of as much of the sentence as a browser can draw at once.
fn table_of_few_entries(forest: &Forest) -> Result<Table> {
    let table = forest.table(MOST_TERMINALS)?;
    let mut entry_count = 0;
    for to in 1..=table.sentence().len() {
        entry_count += (0..to)
            .map(|from| table.entries(from..to).len())
            .sum::<usize>();
        if entry_count > MOST_ENTRIES {
            return forest.table(to - 1);
        }
    }
    Ok(table)
}

#[derive(Default)]
struct FilledCells {
    data: Vec<Value>,
    omits_firings: bool,
}

/// `None` if the table has too many firings.
fn cells_data(
    table: &Table,
    limits: Limits,
    rules: &mut RuleList<'_>,
) -> Result<Option<FilledCells>> {
    let grammar = table.grammar();
    let tries_pairs = has_pairs(grammar);
    let mut working = table.working(limits.meter("the page"))?;
    let mut cells = FilledCells::default();
    let mut firing_count = 0;
    for cell in table.spans() {
        let filling = working.filling(cell.clone())?;
        let mut steps_data = Vec::new();
        for step in steps(grammar, tries_pairs, &cell, &filling) {
            let mut kept = Vec::new();
            for (index, firing) in step.firings.iter().enumerate() {
                if firing.adds || index < MOST_FIRINGS {
                    rules.include(firing.alternative.rule);
                    kept.push(firing);
                }
            }
            cells.omits_firings |= kept.len() < step.firings.len();
            firing_count += kept.len();
            if firing_count > MOST_FIRINGS_IN_ALL {
                return Ok(None);
            }
            if step.kind == StepKind::Parts && !kept.is_empty() {
                // Each has other parts to light.
                for firing in kept {
                    let alone = FillingStep {
                        kind: StepKind::Parts,
                        firings: std::slice::from_ref(firing),
                    };
                    steps_data.push(step_data(table, &cell, &alone, &[firing]));
                }
            } else {
                steps_data.push(step_data(table, &cell, &step, &kept));
            }
        }
        let mut data = json!({
            "from": cell.start,
            "to": cell.end,
            "name": LAYOUT.cell_name(&cell),
            "entries": table.cell(cell.clone()).map(visible).collect::<Value>(),
        });
        data["steps"] = steps_data.into();
        cells.data.push(data);
    }
    Ok(Some(cells))
}

fn step_data(
    table: &Table,
    cell: &Range<usize>,
    step: &FillingStep<'_>,
    kept: &[&Firing],
) -> Value {
    let halves = match &step.kind {
        StepKind::Halves(halves) => json!(
            halves
                .clone()
                .map(|half| json!([half.start, half.end, false]))
        ),
        _ => Value::Null,
    };
    let mut data = json!({ "halves": halves, "says": narration(table, cell, step) });
    data["firings"] = kept
        .iter()
        .map(|firing| firing_data(table, cell, firing))
        .collect();
    data
}

fn firing_data(table: &Table, cell: &Range<usize>, firing: &Firing) -> Value {
    let (k, source) = match (placement(table, LAYOUT, firing), firing.split) {
        (Some(placement), _) => (None, placement),
        (None, Some(split)) => {
            let left = LAYOUT.cell_name(&(cell.start..split));
            let right = LAYOUT.cell_name(&(split..cell.end));
            (Some(split - cell.start), format!("{left} and {right}"))
        }
        (None, None) => (None, "the terminal".to_owned()),
    };
    let part = |child: Child| {
        let span = child.span();
        json!([span.start, span.end, child.symbol.is_terminal()])
    };
    let alternative = &firing.alternative;
    let parts: Value = alternative.children(table.grammar()).map(part).collect();
    json!({
        "rule": alternative.rule.index(),
        "symbol": visible(head_name(table, firing)),
        "adds": firing.adds,
        "k": k,
        "source": source,
        "parts": parts,
    })
}

/// What a step looks at, and on a second line what comes of it.
fn narration(table: &Table, cell: &Range<usize>, step: &FillingStep<'_>) -> String {
    let looks_at = match &step.kind {
        StepKind::Halves([left, right]) => format!(
            "split k = {}: compare {} with {}",
            left.len(),
            half_text(table, left),
            half_text(table, right)
        ),
        StepKind::Parts => match step
            .firings
            .first()
            .and_then(|own| placement(table, LAYOUT, own))
        {
            Some(parts) => format!("symbol by symbol: {parts}"),
            None => "symbol by symbol".to_owned(),
        },
        StepKind::Terminal => format!("the terminal {}", table.sentence().text(cell.clone())),
        StepKind::Within => "rules that need no split".to_owned(),
    };
    let outcome = outcome_text(table, step.firings);
    format!("{}, {looks_at}.\n{outcome}", LAYOUT.cell_name(cell))
}

fn half_text(table: &Table, half: &Range<usize>) -> String {
    if table.entries(half.clone()).len() <= LARGEST_SET_TOLD {
        let best = &BestProbabilities::default();
        Cells {
            table,
            best,
            layout: LAYOUT,
        }
        .equation(half)
    } else {
        LAYOUT.cell_name(half)
    }
}

fn outcome_text(table: &Table, firings: &[Firing]) -> String {
    let verb = match firings.len() {
        0 => return "No rule fits.".to_owned(),
        1 => "fires",
        _ => "fire",
    };
    let rule_texts = firings
        .iter()
        .map(|firing| arrowed(&table.grammar().rule(firing.alternative.rule).text()));
    let rules = abridged(rule_texts, MOST_RULES_TOLD);
    let new_heads = firings
        .iter()
        .filter(|firing| firing.adds)
        .map(|firing| visible(head_name(table, firing)));
    let added = abridged(new_heads, LARGEST_SET_TOLD);
    if added.is_empty() {
        format!("{rules} {verb}, adding nothing new: another way to derive the same.")
    } else {
        format!("{rules} {verb}, adding {added}.")
    }
}
