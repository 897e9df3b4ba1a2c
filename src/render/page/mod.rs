//! The interactive page: one file that holds its script, its style, and all that they show.

mod rules;
mod table;
pub(super) mod trees;

use serde_json::Value;

use super::answer::{span_text, trees_text};
use super::out::Out;
use super::rejection::reason;
use super::renderer::{Format, Renderer};
use crate::base::error::{Error, Result};
use crate::base::words::{json_text, xml_text};
use crate::forest::{Forest, cycle_text};
use rules::RuleList;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// In the order in which they need one another.
const SCRIPTS: [&str; 8] = [
    include_str!("script/common.js"),
    include_str!("script/viewer.js"),
    include_str!("script/tabs.js"),
    include_str!("script/table.js"),
    include_str!("script/player.js"),
    include_str!("script/practice.js"),
    include_str!("script/trees.js"),
    include_str!("script/parse.js"),
];

/// What one use of the page adds to what they all have. Only the title and the data are escaped.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(feature = "playground"), expect(unreachable_pub))]
pub struct Additions<'a> {
    /// Plain text.
    pub title: &'a str,
    /// Goes on from the `script-src` of the content security policy.
    pub policy: &'a str,
    /// CSS.
    pub style: &'a str,
    /// HTML that stands before the views.
    pub aside: &'a str,
    /// HTML of further views.
    pub sections: &'a str,
    /// JSON, for the script.
    pub data: &'a str,
    /// It runs last, and starts the page.
    pub script: &'a str,
}

impl Additions<'_> {
    pub(super) fn write_page(&self, out: &mut Out) -> Result<()> {
        // The template is cut up first, so that no user's text is ever taken for a placeholder.
        for part in TEMPLATE.split("@@") {
            match part {
                "title" => out.put(xml_text(self.title))?,
                "policy" => out.put(self.policy)?,
                "style" => out.put([STYLE, self.style].concat())?,
                "aside" => out.put(self.aside)?,
                "sections" => out.put(self.sections)?,
                // With no `<` in it, the data cannot end its script element.
                "data" => out.put(self.data.replace('<', "\\u003c"))?,
                "script" => out.put(SCRIPTS.concat() + self.script)?,
                html => out.put(html)?,
            }
        }
        Ok(())
    }
}

impl Renderer {
    /// A self-contained HTML page on which to step through the table and look at the trees,
    /// whatever the format.
    pub fn page(&self, forest: &Forest) -> Result<String> {
        let sentence = span_text(forest.sentence(), 0..forest.sentence().len());
        let additions = Additions {
            title: &format!("CYK: {sentence}"),
            data: &json_text(&self.page_data(forest)?),
            script: include_str!("script/explore.js"),
            ..Additions::default()
        };
        self.out().fill(|out| additions.write_page(out))
    }

    /// What the script shows: the `PageData` of `script/types.d.ts`.
    pub(super) fn page_data(&self, forest: &Forest) -> Result<Value> {
        let svg = Self {
            format: Format::Svg,
            has_color: false,
            ..*self
        };
        // Each part that leaves something out says so in a note.
        let mut notes = Vec::from_iter(forest.note().map(ToString::to_string));
        let mut rules = RuleList::new(forest.grammar());
        let mut data = table::data(&svg, forest, &mut rules, &mut notes)?;
        data["trees"] = trees::trees_data(&svg, forest, &mut notes)?;
        data["forest"] = trees::forest_picture(&svg, forest, &mut notes)?.into();
        data["rules"] = rules.data(&mut notes);
        data["verdict"] = verdict(forest)?.into();
        data["accepted"] = forest.is_accepted().into();
        data["failsAt"] = forest.rejection().map(|rejection| rejection.at()).into();
        data["notes"] = notes.into();
        Ok(data)
    }
}

/// The number of trees is only a remark, so a limit that it passes does not fail the page.
pub(super) fn verdict(forest: &Forest) -> Result<String> {
    if let Some(rejection) = forest.rejection() {
        return Ok(format!("Rejected: {}.", reason(rejection)));
    }
    let trees = match forest.cyclic_nonterminal() {
        Ok(Some(nonterminal)) => format!(
            "infinitely many trees, through the cycle {}",
            cycle_text(forest.grammar(), nonterminal)
        ),
        Ok(None) => match forest.count() {
            Ok(count) => trees_text(&count),
            Err(Error::Limit(_)) => "too many trees to count here".to_owned(),
            Err(other) => return Err(other),
        },
        // There may be one tree, or infinitely many.
        Err(Error::Limit(_)) => return Ok("Accepted.".to_owned()),
        Err(other) => return Err(other),
    };
    Ok(format!("Accepted, with {trees}."))
}
