//! EBNF in the dialects that people use: ISO 14977, Wirth's, the W3C's, BNF with braces, Python's,
//! and that of books on interpreters.
//!
//! `lexer` finds the words, literals and marks, under a `Dialect`. `heads` finds where the rules
//! start, and `marks` then says what each mark means in this file.

mod brackets;
mod heads;
mod lexer;
mod marks;

use std::fmt;

use super::tokens::{Token, TokenKind, telltale};
use super::{Document, Remark, parser};
use crate::base::error::Diagnostic;
use crate::base::source::span_in;
use crate::base::words::ticked;
use crate::grammar::Operation;
use crate::notation::marks::{DIALECT_DIRECTIVE, start_directive, uncommented};

use lexer::{Lexeme, LexemeKind};

/// `None` leaves a choice to the evidence of the file.
#[derive(Clone, Copy, Default)]
struct Dialect {
    /// Whether a backslash escapes.
    has_escapes: Option<bool>,
    /// Whether `[x]` is a class and not an option.
    has_classes: Option<bool>,
    /// Whether terminals stand without quotes.
    is_bare: Option<bool>,
}

type Setting = fn(&mut Dialect) -> &mut Option<bool>;

/// The choices as `%dialect` writes them, for false and for true.
const CHOICES: [(Setting, [&str; 2]); 3] = [
    (
        |own| &mut own.has_escapes,
        ["escapes=none", "escapes=backslash"],
    ),
    (
        |own| &mut own.has_classes,
        ["brackets=option", "brackets=class"],
    ),
    (
        |own| &mut own.is_bare,
        ["terminals=quoted", "terminals=bare"],
    ),
];

impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut dialect = *self;
        let mut names = Vec::new();
        for (setting, choices) in CHOICES {
            names.extend(setting(&mut dialect).map(|is_set| choices[usize::from(is_set)]));
        }
        out.write_str(&names.join(" "))
    }
}

pub(super) fn parse(text: &str) -> Document {
    let mut remarks = Vec::new();
    let told = told_dialect(text, &mut remarks);
    let mut document = if told.has_escapes.is_some() || !text.contains('\\') {
        parse_as(text, told).document
    } else {
        parse_with_or_without_escapes(text, told)
    };
    document.is_typical |= remarks.is_empty() && !told.to_string().is_empty();
    document.remarks.extend(remarks);
    let start = text.lines().find_map(|line| start_directive(line.trim()));
    document.start = start.map(|name| uncommented(name).trim_matches(['<', '>']).to_owned());
    document
}

fn told_dialect(text: &str, remarks: &mut Vec<Remark>) -> Dialect {
    let mut dialect = Dialect::default();
    let lines = text
        .lines()
        .filter_map(|line| line.trim().strip_prefix(DIALECT_DIRECTIVE));
    for name in lines.flat_map(str::split_whitespace) {
        match CHOICES.iter().find(|(_, choices)| choices.contains(&name)) {
            Some((setting, choices)) => *setting(&mut dialect) = Some(name == choices[1]),
            None => {
                let known = CHOICES.map(|(_, choices)| choices.join(" ")).join(" ");
                let message = format!("{} is no choice of EBNF", ticked(name));
                let cure = format!("the choices are {known}");
                remarks.push(Remark::error(span_in(text, name), message, cure));
            }
        }
    }
    dialect
}

/// `"\""` reads only with escapes, and `"\"` only without. Where both read, `"\n"` is a line break.
fn parse_with_or_without_escapes(text: &str, told: Dialect) -> Document {
    let [with, without] = [true, false].map(|has_escapes| {
        let has_escapes = Some(has_escapes);
        parse_as(
            text,
            Dialect {
                has_escapes,
                ..told
            },
        )
    });
    let errors = [&with, &without].map(|own| own.document.error_count());
    let (mut chosen, doubt) = if errors[1] < errors[0] {
        let warning = Diagnostic::warning("a backslash is read as itself, here too")
            .cure("write the character as #xA, or else every backslash as \\\\");
        (without, Some(warning))
    } else {
        let note = Diagnostic::note("a backslash is read as an escape").cure(format!(
            "if it is not, add the line `{DIALECT_DIRECTIVE} escapes=none`"
        ));
        (with, Some(note).filter(|_| errors[1] == 0))
    };
    let remark = chosen.first_escape.zip(doubt);
    let remarks = &mut chosen.document.remarks;
    remarks.extend(remark.map(|(span, doubt)| Remark(span, doubt)));
    chosen.document
}

struct Attempt {
    document: Document,
    /// The first place that has an escape, or without escapes plainly looks like one.
    first_escape: Option<std::ops::Range<usize>>,
}

fn parse_as(text: &str, mut dialect: Dialect) -> Attempt {
    let mut lexed = lexer::run(text, dialect);
    dialect.has_classes = lexed.has_classes;
    let lexemes = heads::find(text, lexed.lexemes);
    let is_told = dialect.is_bare.is_some();
    let is_bare = *dialect.is_bare.get_or_insert(marks::is_bare(&lexemes));
    let tokens = marks::tokens(text, &lexemes, is_bare, &mut lexed.remarks);
    if is_bare && !is_told {
        lexed.remarks.extend(doubt_of_bare_marks(&tokens));
    }
    let is_terminal = |own: &Lexeme<'_>| match &own.kind {
        LexemeKind::Operand(Operation::Literal(text)) => !text.is_empty(),
        kind => matches!(kind, LexemeKind::Operand(Operation::Class(_))),
    };
    let is_weight = |own: &Lexeme<'_>| {
        let inside = text[own.span.clone()]
            .strip_prefix('[')
            .and_then(|own| own.strip_suffix(']'));
        inside.is_some_and(|inside| inside.contains('.') && inside.parse::<f64>().is_ok())
    };
    let is_operator = |own: &Token| {
        use TokenKind::{End, Open, Operand, Suffix};
        matches!(
            own.kind,
            Open(_) | Suffix(_) | End | Operand(Operation::Class(_))
        )
    };
    let is_typical = !is_bare
        && lexemes.iter().any(is_terminal)
        && !lexemes.iter().any(is_weight)
        && tokens.iter().any(is_operator);
    let definitions = parser::definitions(text, &tokens, &mut lexed.remarks);
    let document = Document {
        is_typical,
        telltale: telltale(&tokens),
        definitions,
        remarks: lexed.remarks,
        start: None,
        dialect: Some(dialect.to_string()),
    };
    Attempt {
        document,
        first_escape: lexed.first_escape,
    }
}

/// Without quotes, nothing tells a bracket that is a terminal from one that is not.
fn doubt_of_bare_marks(tokens: &[Token]) -> Option<Remark> {
    let is_doubtful = |token: &&Token| match &token.kind {
        TokenKind::Operand(Operation::Literal(text)) => text == "(",
        kind => matches!(kind, TokenKind::Open(_)),
    };
    let first = tokens.iter().find(is_doubtful)?;
    let message = "terminals have no quotes here: { }, [ ], ( | ) and ( )* are read as EBNF's, and other marks as terminals";
    let cure = format!(
        "if that is right, add the line `{DIALECT_DIRECTIVE} terminals=bare`; if not, quote the terminals"
    );
    Some(Remark::warning(first.span.clone(), message, cure))
}
