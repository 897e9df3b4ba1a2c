//! What a yacc file says of its symbols.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{END_TOKEN, ERROR_TOKEN, Token, TokenKind};
use crate::base::error::Diagnostic;
use crate::base::words::{ticked, ticked_list};
use crate::grammar::{Associativity, Level, SymbolId};
use crate::notation::reader::Reader;

/// The directives of Bison 3.8, and those that it still takes from older versions, that change no
/// rule.
const PASSED_OVER: [&str; 32] = [
    "%code",
    "%debug",
    "%define",
    "%defines",
    "%destructor",
    "%error-verbose",
    "%expect",
    "%expect-rr",
    "%file-prefix",
    "%fixed-output-files",
    "%glr-parser",
    "%header",
    "%initial-action",
    "%language",
    "%lex-param",
    "%locations",
    "%name-prefix",
    "%no-lines",
    "%nondeterministic-parser",
    "%output",
    "%param",
    "%parse-param",
    "%printer",
    "%pure-parser",
    "%require",
    "%skeleton",
    "%token-table",
    "%type",
    "%union",
    "%verbose",
    "%yacc",
    "%prec",
];
const INVALID_TOKEN: &str = "YYUNDEF";
const OTHER_NAME_OF_ERROR: &str = "YYerror";

/// Bison keeps `a`, `'a'` and `"a"` apart, so a terminal is known by both of these.
#[derive(PartialEq, Eq, Hash)]
struct TerminalKey {
    kind: TokenKind,
    text: String,
}

#[derive(Default)]
pub(super) struct Declarations<'t> {
    tokens: FxHashSet<&'t str>,
    nonterminals: FxHashSet<&'t str>,
    heads: FxHashSet<&'t str>,
    starts: Vec<&'t str>,
    /// The token that each string stands for.
    aliases: FxHashMap<String, Token<'t>>,
    /// The token whose number is 0.
    end: Option<&'t str>,

    levels: Vec<(Associativity, Vec<Token<'t>>)>,
    terminals: FxHashMap<TerminalKey, SymbolId>,
    /// The names that were taken for tokens by their look.
    undeclared: Vec<&'t str>,
    /// Whether the file is only rules, with no place to declare a token.
    is_bare: bool,
}

impl<'t> Declarations<'t> {
    pub(super) fn new(heads: impl Iterator<Item = &'t str>, is_bare: bool) -> Self {
        Self {
            heads: heads.collect(),
            is_bare,
            ..Self::default()
        }
    }

    pub(super) fn declare(
        &mut self,
        reader: &mut Reader<'t>,
        directive: &Token<'t>,
        arguments: &[Token<'t>],
    ) {
        let names = arguments
            .iter()
            .filter(|token| token.kind == TokenKind::Name)
            .map(|token| token.text);
        let word = directive
            .text
            .replace('_', "-")
            .replace("%binary", "%nonassoc");
        match word.as_str() {
            "%start" => self.starts.extend(names),
            "%nterm" => self.nonterminals.extend(names),
            "%token" | "%term" => self.declare_tokens(arguments),
            "%default-prec" => reader.builder.precedence.needs_prec = false,
            "%no-default-prec" => reader.builder.precedence.needs_prec = true,
            other if let Some(associativity) = Associativity::of_directive(other) => {
                self.tokens.extend(names);
                let symbols = arguments.iter().copied().filter(Token::is_symbol);
                self.levels.push((associativity, symbols.collect()));
            }
            other if PASSED_OVER.contains(&other) => {}
            _ => {
                let message = format!(
                    "{} is no directive of Bison's, and is passed over",
                    ticked(directive.text)
                );
                reader.report_on(directive.text, Diagnostic::warning(message));
            }
        }
    }

    /// Reads `PLUS "+" NUMBER 300 _("number")`: a string is the alias of the token before it.
    fn declare_tokens(&mut self, arguments: &[Token<'t>]) {
        let mut last = None;
        for &token in arguments {
            match token.kind {
                // `_` only marks an alias for translation.
                TokenKind::Name if token.text != "_" => {
                    self.tokens.insert(token.text);
                    last = Some(token);
                }
                TokenKind::Character => last = Some(token),
                TokenKind::String => self.aliases.extend(last.map(|own| (token.literal(), own))),
                TokenKind::Other if token.text == "0" => self.end = last.map(|own| own.text),
                _ => {}
            }
        }
    }

    pub(super) fn is_token(&self, name: &str) -> bool {
        self.tokens.contains(name)
    }

    pub(super) fn has_level(&self, token: &Token<'t>) -> bool {
        let mut members = self.levels.iter().flat_map(|(_, members)| members);
        members.any(|&member| self.unaliased(member).text == self.unaliased(*token).text)
    }

    /// `None` for an empty literal, which stands for nothing.
    pub(super) fn symbol(
        &mut self,
        reader: &mut Reader<'t>,
        token: &Token<'t>,
    ) -> Option<SymbolId> {
        let name = token.text;
        if token.kind == TokenKind::Name {
            let is_token = self.is_token(name)
                || [ERROR_TOKEN, OTHER_NAME_OF_ERROR, END_TOKEN, INVALID_TOKEN].contains(&name);
            let looks_like_token = (self.is_bare || !name.contains(char::is_lowercase))
                && !self.nonterminals.contains(name);
            if self.heads.contains(name) || !(is_token || looks_like_token) {
                return Some(reader.builder.nonterminal_symbol(name));
            }
            if !is_token {
                self.tokens.insert(name);
                self.undeclared.push(name);
            }
        }
        self.terminal(reader, token)
    }

    /// The name of the terminal that a token stands for.
    pub(super) fn terminal_name(
        &mut self,
        reader: &mut Reader<'t>,
        token: &Token<'t>,
    ) -> Option<Box<str>> {
        match self.terminal(reader, token)? {
            SymbolId::Terminal(own) => Some(reader.builder.terminals[own.index()].clone()),
            SymbolId::Nonterminal(_) => None,
        }
    }

    /// A terminal gets its name at its first use.
    fn terminal(&mut self, reader: &mut Reader<'t>, token: &Token<'t>) -> Option<SymbolId> {
        let token = self.unaliased(*token);
        let text = match token.kind {
            TokenKind::Name => token.text.to_owned(),
            _ => Some(token.literal()).filter(|text| !text.is_empty())?,
        };
        let key = TerminalKey {
            kind: token.kind,
            text,
        };
        if let Some(&known) = self.terminals.get(&key) {
            return Some(known);
        }
        let builder = &mut reader.builder;
        let text = key.text.as_str();
        let is_taken = key.kind != TokenKind::Name
            && (builder.terminals.contains(text) || self.is_token(text));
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
        if key.kind == TokenKind::Name && text == self.end.unwrap_or(END_TOKEN) {
            builder.spellings.end_token = Some(text.into());
        }
        self.terminals.insert(key, terminal);
        Some(terminal)
    }

    fn unaliased(&self, token: Token<'t>) -> Token<'t> {
        let named = |text| Token {
            kind: TokenKind::Name,
            text,
        };
        match (token.kind, token.text) {
            (TokenKind::String, "\"\"") => token,
            (TokenKind::String, _) => self.aliases.get(&token.literal()).copied().unwrap_or(token),
            (TokenKind::Name, OTHER_NAME_OF_ERROR) => named(ERROR_TOKEN),
            (TokenKind::Name, END_TOKEN) => named(self.end.unwrap_or(END_TOKEN)),
            _ => token,
        }
    }

    /// Hands on what was declared, and warns of what was guessed or passed over.
    pub(super) fn finish(mut self, reader: &mut Reader<'t>, tokens: &[Token<'t>]) {
        let names = self
            .tokens
            .iter()
            .chain([&ERROR_TOKEN])
            .map(|&name| name.into());
        reader.builder.extension().token_names.extend(names);
        let used_end = reader.builder.spellings.end_token.clone();
        let mut aliases = Vec::from_iter(self.aliases.clone());
        aliases.sort_by(|(a, _), (b, _)| a.cmp(b));
        for (alias, token) in aliases.into_iter().filter(|(alias, _)| !alias.is_empty()) {
            let name = self.terminal_name(reader, &token);
            reader
                .builder
                .spellings
                .aliases
                .extend(name.map(|name| (alias, name.into())));
        }
        for (associativity, members) in std::mem::take(&mut self.levels) {
            let names = members
                .iter()
                .filter_map(|token| self.terminal_name(reader, token));
            let level = Level {
                associativity,
                terminals: names.collect(),
            };
            reader.builder.precedence.levels.push(level);
        }
        reader.builder.spellings.end_token = used_end;
        reader.builder.precedence.is_applied = reader.options.precedence == Some(true);

        self.choose_start(reader);
        if let Some(first) = self.undeclared.first() {
            let message = format!(
                "not declared, and read as terminals: {}",
                ticked_list(&self.undeclared)
            );
            reader.report_on(
                first,
                Diagnostic::warning(message).cure("declare each with %token, or give it rules"),
            );
        }
        warn_of_unapplied(reader, tokens);
    }

    fn choose_start(&self, reader: &mut Reader<'t>) {
        let Some((first, others)) = self.starts.split_first() else {
            return;
        };
        reader.start = Some(reader.builder.nonterminal(first));
        let others: Vec<&str> = others
            .iter()
            .copied()
            .filter(|other| other != first)
            .collect();
        if let Some(second) = others.first()
            && reader.options.start.is_none()
        {
            let message = format!(
                "the file has several start symbols, and {} is taken",
                ticked(first)
            );
            let cure = format!("--start picks another: {}", ticked_list(&others));
            reader.report_on(second, Diagnostic::warning(message).cure(cure));
            reader.has_other_starts = true;
        }
    }
}

/// What makes Bison's parser differ from the answers here.
fn warn_of_unapplied<'t>(reader: &mut Reader<'t>, tokens: &[Token<'t>]) {
    let directive = |is_wanted: fn(&str) -> bool| {
        tokens
            .iter()
            .find(|token| token.kind == TokenKind::Directive && is_wanted(token.text))
    };
    let is_precedence = |word: &str| {
        Associativity::of_directive(word).is_some() || ["%binary", "%prec"].contains(&word)
    };
    match reader.options.precedence {
        None if let Some(first) = directive(is_precedence) => {
            let warning = Diagnostic::warning(
                "precedence declarations are not applied: every tree that the rules allow is counted",
            );
            reader.report_on(first.text, warning.cure("add --precedence to apply them"));
        }
        Some(true) => {
            if let Some(first) = directive(|word| ["%dprec", "%merge"].contains(&word)) {
                let message =
                    "%dprec and %merge are not applied: every side of a conflict is counted";
                reader.report_on(first.text, Diagnostic::warning(message));
            }
            let is_other_type =
                |pair: &&[Token<'t>]| pair[0].text == "lr.type" && !pair[1].text.contains("lalr");
            if let Some(pair) = tokens.windows(2).find(is_other_type) {
                let message = "precedence is applied to the LALR(1) tables, and not to these";
                reader.report_on(pair[1].text, Diagnostic::warning(message));
            }
        }
        _ => {}
    }
}
