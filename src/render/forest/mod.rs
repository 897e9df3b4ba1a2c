//! The shared packed forest in each format.

mod dot;
mod figures;
mod listing;
mod svg;
mod svg_tree;

pub(super) use listing::Listing;
pub(super) use svg::write as write_svg;

use serde_json::{Value, json};

use super::answer::{push_acceptance, span_text, trees_text};
use super::hints::write_explanation;
use super::out::{MARKED, NONTERMINAL, Out, TERMINAL};
use super::probability::write_probability_keys;
use super::renderer::{Format, Renderer};
use crate::base::error::Result;
use crate::base::words::{counted, joined};
use crate::forest::{Forest, ForestNode, PackedAlternative};
use crate::grammar::terminal_text;
use listing::{is_terminal, node_text, split_text};

impl Renderer {
    /// A forest: each node once, with its packed alternatives. Formats: text, DOT, SVG, JSON.
    pub fn forest(&self, forest: &Forest) -> Result<String> {
        let walk = forest.walk()?;
        let listing = Listing::whole(&walk, self.limits)?;
        self.out()
            .fill(|out| match (self.format, forest.rejection()) {
                (Format::Json, _) => write_json(out, forest, &listing),
                (Format::Text | Format::Dot | Format::Svg, Some(_)) => {
                    write_explanation(out, forest)
                }
                (Format::Text, _) => write_text(out, forest, &listing),
                (Format::Dot, _) => dot::write(out, forest, &listing),
                (Format::Svg, _) => write_svg(out, forest, &listing),
                _ => self.lacks("a forest"),
            })
    }
}

fn write_text(out: &mut Out, forest: &Forest, listing: &Listing<'_>) -> Result<()> {
    for listed in listing.nodes() {
        let name = out.painted(NONTERMINAL, listing.label(listed.node));
        let terminals = out.painted(TERMINAL, span_text(forest.sentence(), listed.node.span()));
        out.put(format_args!("{name}  {terminals}"))?;
        if listed.parent_count > 1 {
            out.put(format_args!("  (shared by {})", listed.parent_count))?;
        }
        if listed.is_ambiguous() {
            out.put(out.painted(MARKED, "  ambiguous"))?;
        }
        out.line("")?;
        out.columns(
            "    ",
            &listed
                .alternatives()
                .map(alternative_row)
                .collect::<Vec<_>>(),
        )?;
    }
    let nodes = counted(listing.nodes().len(), "node");
    let ambiguous = listing
        .nodes()
        .filter(|listed| listed.is_ambiguous())
        .count();
    let alternatives = listing
        .nodes()
        .map(|listed| listed.alternative_count)
        .sum::<usize>();
    let alternatives = counted(alternatives, "alternative");
    let trees = forest
        .quick_count()
        .map_or(String::new(), |count| format!("; {}", trees_text(&count)));
    out.line(format_args!(
        "\n{nodes}, {ambiguous} ambiguous; {alternatives}{trees}."
    ))?;
    out.line(
        "A[i,j) is A between the fenceposts i and j, of which 0 is before the first terminal.",
    )?;
    listing.annotations.write_if_left_out(out)
}

/// The rule, its splits, and its children unless they only repeat the rule.
fn alternative_row(alternative: PackedAlternative<'_>) -> Vec<String> {
    let child_text = |child: ForestNode<'_>| {
        if is_terminal(child) {
            terminal_text(child.symbol().name()).into_owned()
        } else {
            node_text(child)
        }
    };
    let children = if alternative.children().all(is_terminal) {
        String::new()
    } else {
        joined(alternative.children().map(child_text), " ")
    };
    vec![
        alternative.rule().text(),
        split_text(&alternative),
        children,
    ]
}

fn write_json(out: &mut Out, forest: &Forest, listing: &Listing<'_>) -> Result<()> {
    let tokens: Value = forest.terminals().collect();
    let head = json!({ "tokens": tokens, "root": forest.is_accepted().then_some(0) });
    out.json_opening(&head)?;
    out.push(",");
    push_acceptance(out, forest.rejection());
    out.put(",\"nodes\":")?;
    out.json_list(listing.nodes(), |out, listed| {
        let span = listed.node.span();
        out.json_opening(&json!({
            "id": listed.number,
            "symbol": listed.node.symbol().name(),
            "span": [span.start, span.end],
            "ambiguous": listed.is_ambiguous(),
        }))?;
        if let Some(log) = listing.best_log_probability(listed.node) {
            write_probability_keys(out, log)?;
        }
        out.put(",\"alternatives\":")?;
        out.json_list(listed.alternatives(), |out, alternative| {
            write_json_alternative(out, listing, &alternative)
        })?;
        out.put("}")
    })?;
    out.line("}")
}

/// There may be millions of alternatives, so no value is built for each.
fn write_json_alternative<'w>(
    out: &mut Out,
    listing: &Listing<'w>,
    alternative: &PackedAlternative<'w>,
) -> Result<()> {
    out.push("{\"rule\":");
    out.push_number(alternative.rule().index());
    out.push(",\"splits\":");
    out.json_list(alternative.splits(), |out, split| {
        out.push_number(split);
        Ok(())
    })?;
    out.push(",\"children\":");
    out.json_list(alternative.children(), |out, child| {
        let Some(number) = listing.number(child) else {
            let span = [child.span().start, child.span().end];
            return out.json(&json!({ "terminal": child.symbol().name(), "span": span }));
        };
        out.push("{\"node\":");
        out.push_number(number);
        out.push("}");
        Ok(())
    })?;
    out.push("}");
    Ok(())
}
