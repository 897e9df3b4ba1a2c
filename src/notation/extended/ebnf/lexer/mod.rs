//! The words, literals, classes and marks of an EBNF file. What a mark means is left open.

mod characters;
mod prose;

use rustc_hash::FxHashSet;

use super::Dialect;
use super::brackets::Look;
use super::heads::{self, DEFINING_MARKS};
use crate::base::pattern::Pattern;
use crate::grammar::{Copies, Operation};
use crate::notation::bnf;
use crate::notation::extended::tokens::Cursor;
use crate::notation::extended::{Remark, classes};
use crate::notation::marks::{DIALECT_DIRECTIVE, near, start_directive};
use crate::notation::report::Span;
use characters::{code_point, starts_code};

const ELLIPSES: [&str; 3] = ["...", "..", "…"];
/// ISO's spellings for keyboards without square and curly brackets, with what each stands for.
const DIGRAPHS: [[(&str, &str); 2]; 2] = [[("(/", "["), ("/)", "]")], [("(:", "{"), (":)", "}")]];
const QUOTES: [(char, char); 5] = [('"', '"'), ('\'', '\''), ('`', '`'), ('“', '”'), ('‘', '’')];
const BLOCK_COMMENTS: [(&str, &str); 2] = [("(*", "*)"), ("/*", "*/")];
/// No more comments in a row are looked past, which keeps the time linear.
const COMMENTS_PASSED: usize = 8;
/// The W3C's notes on a rule, in lower case.
const CONSTRAINTS: [&str; 4] = ["wfc:", "vc:", "nsc:", "ws:"];

#[derive(Clone, Debug)]
pub(super) struct Lexeme<'t> {
    pub(super) kind: LexemeKind<'t>,
    pub(super) span: Span,
    /// Its column, if it is the first on its line.
    pub(super) indent: Option<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum LexemeKind<'t> {
    Word(&'t str),
    /// A name in angle brackets.
    Bracketed(String),
    Operand(Operation),
    Copies(Copies),
    Mark(&'t str),
    /// What is inside a comment with two ends.
    Comment(&'t str),
    /// A name and the mark that defines it. `heads` makes these.
    Head(String, &'t str),
}

impl LexemeKind<'_> {
    pub(super) fn is_mark(&self, marks: &[&str]) -> bool {
        matches!(self, Self::Mark(mark) if marks.contains(mark))
    }

    pub(super) fn ends_operand(&self) -> bool {
        match self {
            Self::Mark(_) => self.is_mark(&[")", "]", "}", "*", "+", "?"]),
            Self::Head(..) => false,
            _ => true,
        }
    }
}

pub(super) struct Lexed<'t> {
    pub(super) lexemes: Vec<Lexeme<'t>>,
    pub(super) remarks: Vec<Remark>,
    pub(super) first_escape: Option<Span>,
    /// What all its square brackets are, if they agree.
    pub(super) has_classes: Option<bool>,
}

pub(super) fn run(text: &str, dialect: Dialect) -> Lexed<'_> {
    let heads: FxHashSet<&str> = heads::likely(text).collect();
    let mut lexer = Lexer::new(text, dialect, &heads, None);
    lexer.run();
    // The brackets that show what they are decide for the others.
    let seen = |look| lexer.looks.contains(&look);
    let usual = match (seen(Look::Class), seen(Look::Option)) {
        (true, false) => Some(true),
        (false, true) => Some(false),
        (false, false) if lexer.has(&["{"]) => Some(false),
        _ => None,
    };
    if usual.is_some()
        && lexer
            .looks
            .iter()
            .any(|own| matches!(own, Look::Doubtful { .. }))
    {
        lexer = Lexer::new(text, dialect, &heads, usual);
        lexer.run();
    }
    lexer.lexed.has_classes = dialect.has_classes.or(usual);
    lexer.lexed
}

struct Lexer<'l, 't> {
    cursor: Cursor<'t>,
    dialect: Dialect,
    heads: &'l FxHashSet<&'t str>,
    /// Whether a doubtful pair of square brackets is a class, if the file tells.
    usual_is_class: Option<bool>,
    /// Each look that a pair has had.
    looks: Vec<Look>,
    has_quotes: bool,
    has_primed_heads: bool,
    digraphs: Vec<(&'static str, &'static str)>,
    /// Where the last closing mark of each kind of comment is.
    last_closings: [Option<usize>; 2],
    lexed: Lexed<'t>,
}

impl<'l, 't> Lexer<'l, 't> {
    fn new(
        text: &'t str,
        dialect: Dialect,
        heads: &'l FxHashSet<&'t str>,
        usual_is_class: Option<bool>,
    ) -> Self {
        let has_primed_heads = heads.iter().any(|head| head.ends_with('\''));
        let has_quotes = text.contains('"') || (text.contains('\'') && !has_primed_heads);
        let is_used = |pair: &[(&str, &str); 2]| {
            has_quotes
                && pair
                    .iter()
                    .all(|(own, _)| text.contains(&format!(" {own}")))
        };
        Self {
            cursor: Cursor::new(text),
            dialect,
            heads,
            usual_is_class,
            looks: Vec::new(),
            has_quotes,
            has_primed_heads,
            digraphs: DIGRAPHS.into_iter().filter(is_used).flatten().collect(),
            last_closings: BLOCK_COMMENTS.map(|(_, closing)| text.rfind(closing)),
            lexed: Lexed {
                lexemes: Vec::new(),
                remarks: Vec::new(),
                first_escape: None,
                has_classes: None,
            },
        }
    }

    fn run(&mut self) {
        let mut indent = Some(0);
        loop {
            let blanks = self.cursor.skip_blanks();
            indent = blanks
                .rsplit_once('\n')
                .map(|(_, own)| own.len())
                .or(indent);
            let start = self.cursor.at;
            let Some(first) = self.cursor.peek() else {
                return;
            };
            if self.skip_remark(indent.is_some()) {
                continue;
            }
            match self.lexeme(first) {
                Ok(kind) => {
                    let is_comment = matches!(kind, LexemeKind::Comment(_));
                    let span = start..self.cursor.at;
                    self.lexed.lexemes.push(Lexeme { kind, span, indent });
                    indent = indent.filter(|_| is_comment);
                }
                Err(remark) => {
                    self.lexed.remarks.push(remark);
                    self.cursor.skip_line();
                }
            }
        }
    }

    /// Moves over a comment to the end of the line, a rule's number or a constraint.
    fn skip_remark(&mut self, starts_line: bool) -> bool {
        let line = near(self.cursor.rest()).lines().next().unwrap_or("");
        let is_prose = self.has_quotes || starts_line || line.split_whitespace().count() > 3;
        let is_hash = line.starts_with('#') && !starts_code(line) && is_prose;
        let is_dashes = line.starts_with("--") && !line.starts_with("-->") && is_prose;
        let is_whole_line = ["```", "<?", ";;", DIALECT_DIRECTIVE]
            .iter()
            .any(|opening| line.starts_with(opening))
            || start_directive(line).is_some()
            || (line.starts_with('@') && self.has_quotes)
            || line
                .strip_prefix("; ")
                .is_some_and(|rest| !rest.trim().is_empty() && heads::at_start(rest).is_none());
        if line.starts_with("//") || is_hash || is_dashes || (starts_line && is_whole_line) {
            self.cursor.skip_line();
            return true;
        }
        let ahead = near(self.cursor.rest());
        let after_number = heads::without_number(ahead);
        if starts_line
            && after_number.len() < ahead.len()
            && heads::at_start(after_number).is_some()
        {
            return self.cursor.take(&ahead[..ahead.len() - after_number.len()]);
        }
        let note = line.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        note.is_some_and(|(inside, _)| {
            let label = inside.trim_start().to_lowercase();
            CONSTRAINTS.iter().any(|own| label.starts_with(own))
                && self.cursor.take(&line[..inside.len() + "[]".len()])
        })
    }

    fn lexeme(&mut self, first: char) -> Result<LexemeKind<'t>, Remark> {
        let start = self.cursor.at;
        let rest = self.cursor.rest();
        if let Some(comment) = self.comment() {
            return Ok(LexemeKind::Comment(comment));
        }
        if let Some(&(_, bracket)) = self.digraphs.iter().find(|(own, _)| self.cursor.take(own)) {
            return Ok(LexemeKind::Mark(bracket));
        }
        if let Some(mark) = DEFINING_MARKS
            .iter()
            .chain(&ELLIPSES)
            .find(|own| self.cursor.take(own))
        {
            return Ok(LexemeKind::Mark(mark));
        }
        if self.follows_operand()
            && let Some(copies) = self.cursor.braced_copies()
        {
            return Ok(LexemeKind::Copies(copies));
        }
        if let Some(operand) = self.operand(first)? {
            return Ok(LexemeKind::Operand(operand));
        }
        if let Some((name, length)) = bnf::bracketed_at(rest) {
            self.cursor.take(&rest[..length]);
            return Ok(LexemeKind::Bracketed(name.into_owned()));
        }
        if first == '<' && self.has_quotes && self.skip_prose_in_angles() {
            return Ok(LexemeKind::Operand(Operation::Prose));
        }
        let word = heads::word_at(rest, self.has_primed_heads);
        if self.cursor.take(word) && !word.is_empty() {
            return Ok(LexemeKind::Word(word));
        }
        self.cursor.next();
        Ok(LexemeKind::Mark(&rest[..self.cursor.at - start]))
    }

    /// A literal, a class, a pattern or a special sequence, if one comes next.
    fn operand(&mut self, first: char) -> Result<Option<Operation>, Remark> {
        let start = self.cursor.at;
        if let Some(code) = code_point(&mut self.cursor) {
            return Ok(Some(Operation::Class(code)));
        }
        Ok(Some(match first {
            '<' if self.cursor.take("<>") => Operation::Literal(String::new()),
            '[' if self.opens_class() => {
                let mut cursor = self.cursor;
                let class = classes::class(&mut cursor, |cursor| Ok(self.member(cursor)));
                self.cursor = cursor;
                Operation::Class(class?)
            }
            '\\' if self.has_quotes
                && let Some(meant) = classes::escape(&mut self.cursor, ".*+?()[]{}|\"'\\") =>
            {
                Operation::Literal(meant.into())
            }
            '?' if self.skip_special_sequence() => Operation::Prose,
            '/' if let Some(source) = self.pattern() => {
                let placed = |error| Remark(start..self.cursor.at, error);
                Operation::Pattern(Box::new(Pattern::new(&source).map_err(placed)?))
            }
            _ => match QUOTES.iter().find(|(opening, _)| *opening == first) {
                Some(&(_, closing)) => Operation::Literal(self.literal(closing)?),
                None => return Ok(None),
            },
        }))
    }

    /// Moves over `/[a-z]+/`, where an operand must come.
    fn pattern(&mut self) -> Option<String> {
        let line = near(self.cursor.rest()).lines().next()?;
        let (source, after) = crate::notation::directives::between_slashes(line)?;
        let is_pattern = !self.follows_operand() && !source.starts_with([' ', '|', ')', ']', '}']);
        (is_pattern && self.cursor.take(&line[..line.len() - after.len()]))
            .then(|| source.to_owned())
    }

    fn follows_operand(&self) -> bool {
        let mut kinds = self.lexed.lexemes.iter().rev().map(|own| &own.kind);
        let last = kinds
            .by_ref()
            .take(COMMENTS_PASSED)
            .find(|kind| !matches!(kind, LexemeKind::Comment(_)));
        last.is_some_and(LexemeKind::ends_operand)
    }

    fn has(&self, marks: &[&str]) -> bool {
        self.lexed.lexemes.iter().any(|own| own.kind.is_mark(marks))
    }
}
