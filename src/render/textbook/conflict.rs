//! The conflicts of a parser's table.

use serde_json::{Value, json};

use super::words::{lookahead_json, lookahead_text, symbols_text};

use crate::base::words::{counted, visible};
use crate::grammar::{Grammar, SymbolId, TerminalId};
use crate::input::Sentence;
use crate::language::ll1;
use crate::lr::Cell;
use crate::render::answer::witness_text;
use crate::render::conflicts::counts_text;
use crate::render::document::Document;
use crate::textbook::{Explained, Judgement, Kind, LlTable, LrTable, ParsingTable, Rivals};

const CONFLICTS_SHOWN: usize = 20;
const ITEMS_SHOWN: usize = 8;

pub(super) fn add_all(document: &mut Document, table: &ParsingTable, is_full: bool) {
    let grammar = grammar_of(table);
    for Explained {
        rivals,
        input,
        judgement,
    } in &table.conflicts[..shown_count(table, is_full)]
    {
        let next = match (rivals, &table.kind) {
            (Rivals::Ll(conflict), Kind::Ll(ll)) => add_ll(document, ll, conflict),
            (Rivals::Lr(cell), Kind::Lr(lr)) => add_lr(document, lr, cell),
            _ => unreachable!("a table has conflicts of its own kind"),
        };
        document.paragraph(match input {
            Some(input) => {
                let read = symbols_text(grammar, input.iter().copied().map(SymbolId::Terminal));
                let way = format!("{read} • {}", lookahead_text(grammar, next));
                format!("A shortest input that reaches it: {}", way.trim_start())
            }
            None => "No input was found that reaches it.".to_owned(),
        });
        document.paragraph(match judgement {
            Judgement::Ambiguity(sentence) => {
                format!(
                    "It is an ambiguity. A sentence with two trees: {}",
                    witness_text(&Sentence::new(grammar, sentence.clone()))
                )
            }
            Judgement::NoAmbiguity(reason) => format!("It is no ambiguity: {reason}."),
            Judgement::Unknown => "Whether it is an ambiguity is not known.".to_owned(),
        });
    }
}

fn shown_count(table: &ParsingTable, is_full: bool) -> usize {
    let most = if is_full { usize::MAX } else { CONFLICTS_SHOWN };
    most.min(table.conflicts.len())
}

/// Whether the grammar suits the method.
pub(in crate::render) fn verdict(table: &ParsingTable) -> String {
    let method = table.method;
    let counts = match &table.kind {
        Kind::Ll(_) => counted(table.conflict_count, "conflict"),
        Kind::Lr(lr) => counts_text(lr.counts.shift_reduce, lr.counts.reduce_reduce),
    };
    let is_settled = matches!(table.kind, Kind::Lr(_)) && grammar_of(table).applies_precedence();
    match (table.has_conflicts(), is_settled) {
        (false, false) => format!("The grammar is {method}."),
        (false, true) => format!("Precedence leaves the {method} table without a conflict."),
        (true, _) => format!("The grammar is not {method}: {counts}."),
    }
}

/// A remark, if [`add_all`] leaves some conflicts out.
pub(in crate::render) fn omission(table: &ParsingTable, is_full: bool) -> Option<String> {
    let shown = shown_count(table, is_full);
    let more = if shown < table.conflicts.len() {
        "; --all shows more"
    } else {
        ""
    };
    let cells = counted(table.conflict_count, "cell");
    (shown < table.conflict_count)
        .then(|| format!("{shown} of the {cells} with a conflict are shown{more}."))
}

/// Returns the conflict's terminal.
pub(super) fn add_ll(
    document: &mut Document,
    table: &LlTable,
    conflict: &ll1::Conflict,
) -> Option<TerminalId> {
    let grammar = &table.grammar;
    let head = visible(grammar.nonterminal_name(conflict.head));
    document.heading(format!(
        "Conflict for {head} on {}",
        lookahead_text(grammar, conflict.next)
    ));
    let row = |&rule| {
        let starts = ll1::starts_with(grammar, &table.sets, grammar.body(rule), conflict.next);
        let why = if starts {
            "by FIRST".to_owned()
        } else {
            format!("by FOLLOW({head})")
        };
        vec![grammar.rule(rule).text().into(), why.into()]
    };
    document.list(conflict.rules.iter().map(row).collect());
    conflict.next
}

/// Returns the conflict's terminal.
pub(super) fn add_lr(document: &mut Document, table: &LrTable, cell: &Cell) -> Option<TerminalId> {
    let kind = if cell.counts().shift_reduce > 0 {
        "Shift/reduce"
    } else {
        "Reduce/reduce"
    };
    let next = lookahead_text(table.grammar(), cell.next);
    document.heading(format!(
        "{kind} conflict in state {} on {next}",
        cell.state.index()
    ));
    let mut items = table.items_of(cell);
    // The reductions come last, and matter most.
    let left_out = items
        .drain(..items.len().saturating_sub(ITEMS_SHOWN))
        .count();
    let mut rows = Vec::from_iter(
        (left_out > 0).then(|| vec!["".into(), format!("{left_out} other items, and").into()]),
    );
    rows.extend(
        items
            .into_iter()
            .map(|(action, item)| vec![action.into(), table.item_text(item).into()]),
    );
    document.list(rows);
    cell.next
}

pub(super) fn json(table: &ParsingTable) -> Value {
    let grammar = grammar_of(table);
    let names = |terminals: &Vec<TerminalId>| {
        terminals
            .iter()
            .map(|&own| grammar.terminal_name(own))
            .collect::<Value>()
    };
    let lr = match &table.kind {
        Kind::Lr(lr) => Some(lr),
        Kind::Ll(_) => None,
    };
    let conflict_json = |own: &Explained| {
        let mut object = rivals_json(grammar, lr, &own.rivals);
        object["input"] = own.input.as_ref().map(names).into();
        (object["ambiguous"], object["witness"]) = match &own.judgement {
            Judgement::Ambiguity(sentence) => (true.into(), names(sentence)),
            Judgement::NoAmbiguity(_) => (false.into(), Value::Null),
            Judgement::Unknown => (Value::Null, Value::Null),
        };
        object
    };
    table.conflicts.iter().map(conflict_json).collect()
}

pub(super) fn rivals_json(grammar: &Grammar, lr: Option<&LrTable>, rivals: &Rivals) -> Value {
    match (rivals, lr) {
        (Rivals::Ll(conflict), _) => json!({
            "symbol": grammar.nonterminal_name(conflict.head),
            "next": lookahead_json(grammar, conflict.next),
            "rules": conflict.rules.iter().map(|rule| rule.index()).collect::<Value>(),
        }),
        (Rivals::Lr(cell), Some(table)) => {
            let mut object = table.cell_json(cell);
            object["state"] = cell.state.index().into();
            object["items"] = table
                .items_of(cell)
                .into_iter()
                .map(|(_, item)| table.item_json(item))
                .collect();
            object
        }
        (Rivals::Lr(_), None) => unreachable!("a cell has its table"),
    }
}

fn grammar_of(table: &ParsingTable) -> &Grammar {
    match &table.kind {
        Kind::Ll(ll) => &ll.grammar,
        Kind::Lr(lr) => lr.grammar(),
    }
}
