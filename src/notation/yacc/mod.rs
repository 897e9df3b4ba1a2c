//! Yacc and Bison, after the Bison manual's "Bison Grammar Files". Code and types are passed over.
//!
//! The `tokens` of a file are grouped here into `declarations` and `rules`.

mod declarations;
mod rules;
mod tokens;
mod write;

pub(super) use write::{is_name, write};

use super::marks::LOOKS_EXTENDED;
use super::reader::Reader;
use crate::base::error::{Diagnostic, Result};
use crate::base::words::ticked;
use declarations::Declarations;
use rules::{RULE_OPTIONS, Rules};
use tokens::{Token, TokenKind};

pub(super) fn read(reader: &mut Reader<'_>) -> Result<()> {
    let tokens = tokens::scan(reader)?;
    let is_ocaml = reader.options.is_named_ocaml || looks_like_ocaml(&tokens);
    let rules_from = tokens
        .iter()
        .position(|token| token.kind == TokenKind::Sections)
        .map_or(0, |at| at + 1);
    let starts_rule = |at: usize| {
        at >= rules_from
            && tokens[at].kind == TokenKind::Name
            && tokens
                .get(at + 1)
                .is_some_and(|next| next.kind == TokenKind::Colon)
    };
    let starts_declaration = |at: usize| {
        let Token { kind, text } = tokens[at];
        let is_in_rule = at >= rules_from && (text == "%empty" || RULE_OPTIONS.contains(&text));
        kind == TokenKind::Directive && !is_in_rule
    };
    let heads = (0..tokens.len()).filter(|&at| starts_rule(at));
    let mut declarations = Declarations::new(heads.map(|at| tokens[at].text), rules_from == 0);

    // The semicolon after a rule is optional, so a rule or a declaration goes on up to the next.
    let starts_item = |at: usize| {
        starts_rule(at) || starts_declaration(at) || tokens[at].kind == TokenKind::Sections
    };
    // Rules wait until all is declared, since a declaration may follow a rule that needs it.
    let mut rules = Vec::new();
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let end = (at + 1..tokens.len()).find(|&end| starts_item(end));
        let item = &tokens[at..end.unwrap_or(tokens.len())];
        if starts_rule(at) {
            // In OCaml's notations a bar may stand before the first alternative too.
            let has_leading_bar =
                is_ocaml && item.get(2).is_some_and(|own| own.kind == TokenKind::Bar);
            rules.push((token, &item[2 + usize::from(has_leading_bar)..]));
        } else if token.kind == TokenKind::Directive {
            declarations.declare(reader, token, &item[1..]);
        } else if let Some(stray) = item.iter().find(|token| !may_stand_alone(token)) {
            misplaced(reader, stray);
        }
        at += item.len();
    }

    let mut read = Rules::new(reader, &mut declarations);
    for (head, tokens) in rules {
        read.rule(head, tokens)?;
    }
    read.finish();
    if is_ocaml && (reader.has_errors() || tokens.iter().any(|own| own.text == "%inline")) {
        return Err(menhir_refusal().into());
    }
    declarations.finish(reader, &tokens);
    Ok(())
}

/// Menhir gives the start symbol a type, and an OCaml header opens modules.
fn looks_like_ocaml(tokens: &[Token<'_>]) -> bool {
    let types_start =
        |pair: &[Token<'_>]| pair[0].text == "%start" && pair[1].kind == TokenKind::Tag;
    let opens_module = |token: &Token<'_>| {
        let header = token.text.strip_prefix("%{").unwrap_or_default();
        let mut modules = header
            .lines()
            .filter_map(|line| line.trim_start().strip_prefix("open "));
        modules.any(|name| name.starts_with(char::is_uppercase))
    };
    tokens.windows(2).any(types_start) || tokens.iter().any(opens_module)
}

fn menhir_refusal() -> Diagnostic {
    Diagnostic::error("this is a Menhir grammar, and it uses more of Menhir than yacc has").cure(
        "`menhir --only-preprocess-for-ocamlyacc` spells out its parameters, bindings and %inline",
    )
}

fn may_stand_alone(token: &Token<'_>) -> bool {
    matches!(
        token.kind,
        TokenKind::Sections | TokenKind::Code | TokenKind::Semicolon
    )
}

fn misplaced(reader: &mut Reader<'_>, token: &Token<'_>) {
    let diagnostic = if matches!(token.text, "*" | "+" | "?" | "(") {
        Diagnostic::error(LOOKS_EXTENDED)
            .cure("write each repetition, option and group as rules of its own, or add --from ebnf")
    } else {
        Diagnostic::error(format!("{} has no place here", ticked(token.text)))
            .cure("write a rule as `name: symbol 'c' | ... ;`")
    };
    reader.report_on(token.text, diagnostic);
}
