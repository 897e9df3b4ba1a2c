//! Text that is for people: comments, and descriptions in place of symbols.

use super::{BLOCK_COMMENTS, LexemeKind, Lexer};
use crate::notation::extended::ebnf::heads::{self};
use crate::notation::marks::near;

impl<'t> Lexer<'_, 't> {
    /// ISO's comments nest.
    pub(super) fn comment(&mut self) -> Option<&'t str> {
        let rest = self.cursor.rest();
        let kind = BLOCK_COMMENTS
            .iter()
            .position(|(own, _)| rest.starts_with(own))?;
        let (opening, closing) = BLOCK_COMMENTS[kind];
        let inside = &rest[opening.len()..];
        // `(*|/)` is a group of two bare operators.
        if self.last_closings[kind]? < self.cursor.at + opening.len() || inside.starts_with('|') {
            return None;
        }
        let mut end = inside.find(closing)?;
        let mut open = inside[..end].matches("(* ").count();
        let mut searched = end + closing.len();
        while open > 0
            && opening == "(*"
            && let Some(more) = inside[searched..].find(closing)
        {
            open = open - 1 + inside[searched..searched + more].matches("(* ").count();
            end = searched + more;
            searched = end + closing.len();
        }
        self.cursor.take(&rest[..opening.len() + searched]);
        Some(&inside[..end])
    }

    /// Moves over ISO's `? any letter ?`. After an operand, `?` is more often an option.
    pub(super) fn skip_special_sequence(&mut self) -> bool {
        let rest = near(self.cursor.rest());
        let Some((inside, _)) = rest[1..].split_once('?') else {
            return false;
        };
        let is_special = if self.follows_operand() && !self.follows_count() {
            self.is_prose(inside)
        } else {
            // It may go on over lines, but not into another rule.
            let starts_rule = |line: &str| heads::at_start(line.trim_start()).is_some();
            inside.contains(char::is_alphanumeric) && !inside.lines().skip(1).any(starts_rule)
        };
        is_special && self.cursor.take(&rest[..inside.len() + "??".len()])
    }

    /// Whether what is inside two question marks is words, and not the symbols between two options.
    fn is_prose(&self, inside: &str) -> bool {
        let is_unknown =
            |word: &&str| word.chars().all(char::is_alphanumeric) && !self.heads.contains(word);
        let stands_apart = self
            .lexed
            .lexemes
            .last()
            .is_some_and(|last| last.span.end < self.cursor.at);
        stands_apart
            && inside.ends_with(' ')
            && !inside.contains('\n')
            && inside.split_whitespace().filter(is_unknown).count() > 1
    }

    /// As after `4 *`.
    fn follows_count(&self) -> bool {
        let [.., count, star] = &self.lexed.lexemes[..] else {
            return false;
        };
        star.kind.is_mark(&["*"])
            && matches!(count.kind, LexemeKind::Word(own) if own.parse::<u64>().is_ok())
    }

    /// Moves over `<any character but "<">`.
    pub(super) fn skip_prose_in_angles(&mut self) -> bool {
        let line = near(self.cursor.rest()).lines().next().unwrap_or("");
        let is_quoted = |at: usize| {
            line[..at].ends_with(['"', '\'']) && line[at + 1..].starts_with(['"', '\''])
        };
        let end = line.match_indices('>').find(|&(at, _)| !is_quoted(at));
        line[1..].starts_with(char::is_alphabetic)
            && end.is_some_and(|(at, _)| self.cursor.take(&line[..=at]))
    }
}
