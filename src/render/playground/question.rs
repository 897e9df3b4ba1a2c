//! The page's fields, as the library's options.

use serde_json::Value;

use super::limits;
use crate::base::error::{Error, Result};
use crate::grammar::{Grammar, Input};
use crate::notation::{Notation, ReadOptions, Reading, Symbols};
use crate::textbook::Method;
use crate::transform::Form;

/// A field that is missing or empty has its default.
pub(super) struct Question(Value);

impl Question {
    pub(super) fn parse(json: &str) -> Result<Self> {
        // A browser's text can hold half a character.
        let fault = |_| Error::Refused("the text has a broken character; type it again".to_owned());
        serde_json::from_str(json).map(Self).map_err(fault)
    }

    pub(super) fn field(&self, name: &str) -> &str {
        self.0[name].as_str().unwrap_or_default()
    }

    pub(super) fn about(&self) -> &str {
        self.field("about")
    }

    pub(super) fn read_grammar(&self) -> Result<Reading> {
        let given = |name| Some(self.field(name).trim()).filter(|text| !text.is_empty());
        let notation = match self.field("from") {
            "counted" => Some(Notation::Counted),
            "nltk" => Some(Notation::Nltk),
            // The others are named as their files are.
            name => Notation::from_extension(name),
        };
        let symbols = match self.field("symbols") {
            "letters" => Some(Symbols::Letters),
            "words" => Some(Symbols::Words),
            _ => None,
        };
        let input = match self.field("input") {
            "tokens" => Some(Input::Tokens),
            "chars" => Some(Input::Characters),
            _ => None,
        };
        let extension = self.field("file").rsplit_once('.').map(|(_, last)| last);
        let options = ReadOptions::default()
            .extension(extension)
            .notation(notation)
            .symbols(symbols)
            .input(input)
            .start(given("start"))
            .empty(given("empty"))
            // Whoever does not want it can take the declarations out of the text.
            .precedence(true)
            .limits(limits());
        Grammar::read(self.field("grammar").as_bytes(), &options)
    }

    pub(super) fn recipe(&self) -> Form {
        match self.field("recipe") {
            "sipser" => Form::ChomskyBySipser,
            "hopcroft" => Form::ChomskyByHopcroft,
            _ => Form::Chomsky,
        }
    }

    pub(super) fn method(&self) -> Method {
        match self.field("method") {
            "lr0" => Method::Lr0,
            "slr1" => Method::Slr1,
            "lalr1" => Method::Lalr1,
            "lr1" => Method::Lr1,
            _ => Method::Ll1,
        }
    }
}
