//! Notations that look like EBNF, and mean something else.

use crate::base::error::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::notation) enum Foreign {
    Antlr,
    Lark,
    Peg,
}

impl Foreign {
    /// `extension` is in lower case.
    pub(in crate::notation) fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "g4" | "g3" => Self::Antlr,
            "lark" => Self::Lark,
            "peg" | "pegjs" | "peggy" | "pest" | "leg" | "ohm" => Self::Peg,
            _ => return None,
        })
    }

    /// The notation, and the first line that gives it away.
    pub(in crate::notation) fn of_text(text: &str) -> Option<(Self, &str)> {
        let mut lines = text.lines().map(str::trim);
        lines.find_map(|line| Some((Self::of_line(line)?, line)))
    }

    fn of_line(line: &str) -> Option<Self> {
        let is_name_char = |c: char| c.is_alphanumeric() || c == '_';
        let first_word = line.split_whitespace().next()?;
        let after_name = line.trim_start_matches(is_name_char).trim_start();
        let ending = line.trim_end_matches(is_name_char);
        let has_literal = line.contains(['\'', '"', '[']);

        let kind = line.strip_prefix("lexer ").or(line.strip_prefix("parser "));
        let declared = kind.unwrap_or(line).strip_prefix("grammar ");
        let is_declaration = declared
            .and_then(|name| name.strip_suffix(';'))
            .is_some_and(|name| name.trim().chars().all(is_name_char));
        let is_fragment = first_word == "fragment" && after_name.starts_with(char::is_uppercase);
        if is_declaration || is_fragment || line.contains("-> skip") && line.ends_with(';') {
            return Some(Self::Antlr);
        }

        let is_inlined = line.strip_prefix('?').is_some_and(|rule| {
            rule.starts_with(char::is_lowercase)
                && rule
                    .trim_start_matches(is_name_char)
                    .trim_start()
                    .starts_with(':')
        });
        let has_alias =
            ending.ends_with(" -> ") && after_name.starts_with([':', '|']) && has_literal;
        if matches!(first_word, "%import" | "%ignore" | "%declare") || is_inlined || has_alias {
            return Some(Self::Lark);
        }

        let is_ford = (after_name.starts_with("<-") || after_name.starts_with('←')) && has_literal;
        let is_pest = ["= _{", "= @{", "= ${"]
            .iter()
            .any(|own| after_name.starts_with(own))
            || (after_name.starts_with("= {") && line.contains(" ~ "));
        let has_action = line.contains("{ return ");
        let has_type = after_name.starts_with('[') && line.ends_with("]:");
        (is_ford || is_pest || has_action || has_type).then_some(Self::Peg)
    }

    pub(in crate::notation) fn refusal(self) -> Diagnostic {
        let (name, why) = match self {
            Self::Antlr => (
                "an ANTLR grammar",
                "its lexer and the order of its alternatives",
            ),
            Self::Lark => (
                "a Lark grammar",
                "its lexer, its imports and its priorities",
            ),
            Self::Peg => (
                "a parsing expression grammar (PEG)",
                "the order of its alternatives and on its predicates",
            ),
        };
        let message = format!("this is {name}, which is not read: its meaning depends on {why}");
        Diagnostic::error(message).cure(
            "write its rules as EBNF, with a line `%token NAME /REGEX/` for each token; \
             --from ebnf reads those that are EBNF already",
        )
    }
}
