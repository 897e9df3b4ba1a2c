//! Yacc and Bison, after the Bison manual's "Bison Grammar Files". Code, types and precedence are
//! passed over.

mod tokens;
mod write;

pub(super) use write::{is_name, write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::marks::LOOKS_EXTENDED;
use super::reader::Reader;
use super::report::Span;
use crate::base::error::{Diagnostic, Result};
use crate::base::words::{ticked, ticked_list};
use crate::grammar::SymbolId;
use tokens::{ERROR_TOKEN, Token, TokenKind};

const PRECEDENCE: [&str; 6] = [
    "%left",
    "%right",
    "%nonassoc",
    "%precedence",
    "%binary",
    "%prec",
];
/// These stand in a rule, each with one argument.
const RULE_OPTIONS: [&str; 5] = ["%prec", "%dprec", "%merge", "%expect", "%expect-rr"];

/// Bison keeps `a`, `'a'` and `"a"` apart, so a terminal is known by both of these.
#[derive(PartialEq, Eq, Hash)]
struct TerminalKey {
    kind: TokenKind,
    text: String,
}

/// What the file says of its symbols.
#[derive(Default)]
struct Declarations<'t> {
    tokens: FxHashSet<&'t str>,
    nonterminals: FxHashSet<&'t str>,
    heads: FxHashSet<&'t str>,
    /// The token that each string stands for.
    aliases: FxHashMap<String, &'t str>,
    terminals: FxHashMap<TerminalKey, SymbolId>,
    /// The names that were taken for tokens by their look.
    undeclared: Vec<&'t str>,
    /// Whether the file is only rules, with no place to declare a token.
    is_bare: bool,
}

pub(super) fn read(reader: &mut Reader<'_>) -> Result<()> {
    let tokens = tokens::scan(reader)?;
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
    let mut declarations = Declarations {
        heads: (0..tokens.len())
            .filter(|&at| starts_rule(at))
            .map(|at| tokens[at].text)
            .collect(),
        is_bare: rules_from == 0,
        ..Declarations::default()
    };
    // The semicolon after a rule is optional, so a rule or a declaration goes on up to the next.
    let starts_item = |at: usize| {
        starts_rule(at) || is_declaration(&tokens[at]) || tokens[at].kind == TokenKind::Sections
    };
    // Rules wait until all is declared, since a declaration may follow a rule that needs it.
    let mut rules = Vec::new();
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let end = (at + 1..tokens.len()).find(|&end| starts_item(end));
        let item = &tokens[at..end.unwrap_or(tokens.len())];
        if starts_rule(at) {
            rules.push((token, &item[2..]));
        } else if token.kind == TokenKind::Directive {
            declarations.declare(reader, token, &item[1..]);
        } else if let Some(stray) = item.iter().find(|token| !may_stand_alone(token)) {
            misplaced(reader, stray);
        }
        at += item.len();
    }
    for (head, tokens) in rules {
        if declarations.tokens.contains(head.text) {
            let error = Diagnostic::error(format!(
                "{} is declared as a token, but has rules",
                ticked(head.text)
            ));
            reader.report_on(head.text, error.cure("take it out of its %token line"));
        }
        declarations.read_rule(reader, head, tokens)?;
    }
    declarations.finish(reader, &tokens);
    Ok(())
}

fn is_declaration(token: &Token<'_>) -> bool {
    token.kind == TokenKind::Directive
        && token.text != "%empty"
        && !RULE_OPTIONS.contains(&token.text)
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

impl<'t> Declarations<'t> {
    fn declare(&mut self, reader: &mut Reader<'t>, directive: &Token<'t>, arguments: &[Token<'t>]) {
        let mut names = arguments
            .iter()
            .filter(|token| token.kind == TokenKind::Name)
            .map(|token| token.text);
        match directive.text {
            "%start" => reader.start = names.next().map(|name| reader.builder.nonterminal(name)),
            "%nterm" => self.nonterminals.extend(names),
            "%token" | "%term" => self.declare_tokens(arguments),
            other if PRECEDENCE.contains(&other) => self.tokens.extend(names),
            _ => {}
        }
    }

    /// Reads `PLUS "+" NUMBER 300 _("number")`: a string is the alias of the name before it.
    fn declare_tokens(&mut self, arguments: &[Token<'t>]) {
        let mut last_name = None;
        for token in arguments {
            match token.kind {
                // `_` only marks an alias for translation.
                TokenKind::Name if token.text != "_" => {
                    self.tokens.insert(token.text);
                    last_name = Some(token.text);
                }
                TokenKind::String => {
                    if let Some(name) = last_name {
                        self.aliases.insert(token.literal(), name);
                    }
                }
                TokenKind::Character => last_name = None,
                _ => {}
            }
        }
    }

    fn read_rule(
        &mut self,
        reader: &mut Reader<'t>,
        head: &Token<'t>,
        tokens: &[Token<'t>],
    ) -> Result<()> {
        let head_id = reader.builder.nonterminal(head.text);
        for alternative in tokens.split(|token| token.kind == TokenKind::Bar) {
            let mut body = Vec::new();
            let mut span: Option<Span> = None;
            let mut has_ended = false;
            let mut rest = alternative.iter();
            while let Some(token) = rest.next() {
                match token.kind {
                    TokenKind::Semicolon => has_ended = true,
                    _ if has_ended => misplaced(reader, token),
                    TokenKind::Name | TokenKind::Character | TokenKind::String => {
                        if let Some(symbol) = self.symbol(reader, token) {
                            body.push(symbol);
                        }
                        let Span { start, end } = reader.span(token.text);
                        span = Some(span.map_or(start, |span| span.start)..end);
                    }
                    TokenKind::Directive if token.text != "%empty" => {
                        // A rule option, whose argument is no part of the body.
                        rest.next();
                    }
                    TokenKind::Directive | TokenKind::Code | TokenKind::Tag => {}
                    _ => misplaced(reader, token),
                }
            }
            reader.add_rule(head_id, &body, span.unwrap_or(reader.span(head.text)), None)?;
        }
        Ok(())
    }

    /// `None` for an empty literal, which stands for nothing.
    fn symbol(&mut self, reader: &mut Reader<'t>, token: &Token<'t>) -> Option<SymbolId> {
        let name = token.text;
        if token.kind != TokenKind::Name {
            let key = self.literal_key(token)?;
            return Some(self.terminal(reader, key, token));
        }
        let is_token = self.tokens.contains(name) || name == ERROR_TOKEN;
        let looks_like_token = (self.is_bare || !name.contains(char::is_lowercase))
            && !self.nonterminals.contains(name);
        if self.heads.contains(name) || !(is_token || looks_like_token) {
            return Some(reader.builder.nonterminal_symbol(name));
        }
        if !is_token {
            self.tokens.insert(name);
            self.undeclared.push(name);
        }
        let key = TerminalKey {
            kind: TokenKind::Name,
            text: name.to_owned(),
        };
        Some(self.terminal(reader, key, token))
    }

    fn literal_key(&self, token: &Token<'t>) -> Option<TerminalKey> {
        let text = token.literal();
        if text.is_empty() {
            return None;
        }
        Some(match self.aliases.get(&text) {
            Some(&name) if token.kind == TokenKind::String => TerminalKey {
                kind: TokenKind::Name,
                text: name.to_owned(),
            },
            _ => TerminalKey {
                kind: token.kind,
                text,
            },
        })
    }

    /// The terminal for `key`, which gets its name when `token` is its first use.
    fn terminal(
        &mut self,
        reader: &mut Reader<'t>,
        key: TerminalKey,
        token: &Token<'t>,
    ) -> SymbolId {
        if let Some(&known) = self.terminals.get(&key) {
            return known;
        }
        let builder = &mut reader.builder;
        let text = key.text.as_str();
        let is_taken = key.kind != TokenKind::Name
            && (builder.terminals.contains(text) || self.tokens.contains(text));
        let terminal = if key.kind == TokenKind::Character && matches!(text, "\n" | "\r" | "\t") {
            // A line break cannot be typed in a line of a sentence file, so it keeps its escape.
            let name = text.escape_default().to_string();
            builder
                .spellings
                .aliases
                .push((text.to_owned(), name.clone()));
            builder.terminal_symbol(&name)
        } else if is_taken {
            // Its quotes keep it apart from the other terminal.
            builder.terminal_symbol(token.text)
        } else {
            builder.terminal_symbol(text)
        };
        self.terminals.insert(key, terminal);
        terminal
    }

    /// Hands on the aliases, and warns of what was guessed or passed over.
    fn finish(self, reader: &mut Reader<'t>, tokens: &[Token<'t>]) {
        let names = self
            .tokens
            .iter()
            .chain([&ERROR_TOKEN])
            .map(|&name| name.into());
        reader.builder.extension().token_names.extend(names);
        let mut aliases: Vec<_> = self.aliases.into_iter().collect();
        aliases.sort();
        for (alias, name) in aliases {
            if !alias.is_empty() {
                reader
                    .builder
                    .spellings
                    .aliases
                    .push((alias, name.to_owned()));
            }
        }
        if let Some(first) = self.undeclared.first() {
            let warning = Diagnostic::warning(format!(
                "not declared, and read as terminals: {}",
                ticked_list(&self.undeclared)
            ));
            reader.report_on(
                first,
                warning.cure("declare each with %token, or give it rules"),
            );
        }
        if let Some(first) = tokens
            .iter()
            .find(|token| token.kind == TokenKind::Directive && PRECEDENCE.contains(&token.text))
        {
            let warning = Diagnostic::warning(
                "precedence declarations are not applied: \
                 every tree that the rules allow is counted",
            );
            reader.report_on(
                first.text,
                warning.cure("to rule trees out, write the precedence into the rules"),
            );
        }
    }
}
