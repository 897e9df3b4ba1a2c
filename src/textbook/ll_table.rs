//! The LL(1) table: `A -> α` is in the row of `A`, under FIRST(α), and under FOLLOW(A) if α can be
//! empty.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::table::{Explained, Judgement, MOST_EXPLAINED, Rivals};
use crate::base::effort::within_limits;
use crate::base::error::Result;
use crate::base::limits::{Limit, Limits};
use crate::grammar::{Grammar, Lookaheads, NonterminalId, RuleId, Shortest, SymbolId, TerminalId};
use crate::language::ll1::{self, Conflict};
use crate::language::{Verdict, Witness};

#[derive(Debug)]
pub(crate) struct LlTable {
    pub(crate) grammar: Grammar,
    pub(crate) sets: Lookaheads,
    /// Those that are not empty. A terminal of `None` is the end of the sentence.
    pub(crate) cells: BTreeMap<(NonterminalId, Option<TerminalId>), Vec<RuleId>>,
}

/// A nonterminal on top of the stack, and whether the terminal in question can come after it.
type Top = (NonterminalId, bool);

impl LlTable {
    pub(super) fn new(written: &Grammar, limits: Limits) -> Result<Self> {
        const SUBJECT: &str = "the LL(1) table";
        limits.check(Limit::Memory, ll1::bytes(written), SUBJECT)?;
        let grammar = ll1::with_stars_to_the_right(written);
        let sets = Lookaheads::exact(&grammar);
        let mut cells = BTreeMap::<_, Vec<RuleId>>::new();
        let mut entry_count = 0;
        for rule in grammar.rule_ids() {
            for next in ll1::predicted_on(&grammar, &sets, rule) {
                cells
                    .entry((grammar.head(rule), next))
                    .or_default()
                    .push(rule);
                entry_count += 1;
            }
            limits.check(Limit::Nodes, entry_count, SUBJECT)?;
        }
        Ok(Self {
            grammar,
            sets,
            cells,
        })
    }

    /// The first few conflicts, and how many there are.
    pub(super) fn conflicts(
        &self,
        verdict: impl Fn(&Grammar) -> Result<Verdict>,
        limits: Limits,
    ) -> Result<(Vec<Explained>, usize)> {
        let all = ll1::conflicts(&self.grammar, &self.sets, MOST_EXPLAINED);
        if all.count == 0 {
            return Ok((Vec::new(), 0));
        }
        let verdict = within_limits(verdict(&self.grammar.restricted(self.grammar.rule_ids())))?;
        let shortest = Shortest::new(&self.grammar, limits);
        let mut explained = Vec::new();
        for conflict in all.listed {
            limits.check_cancelled()?;
            let before = self.shortest_way_to(&conflict, &shortest);
            explained.push(Explained {
                input: within_limits(
                    before
                        .map(|symbols| shortest.sentence(&symbols))
                        .transpose(),
                )?
                .flatten(),
                judgement: match &verdict {
                    Some(Verdict::Ambiguous(witness)) => self.judge_by(witness, &conflict),
                    other => other.as_ref().map_or(Judgement::Unknown, Judgement::of_any),
                },
                rivals: Rivals::Ll(conflict),
            });
        }
        Ok((explained, all.count))
    }

    /// The parser makes the same moves for two trees up to the first node at which their rules
    /// differ.
    fn judge_by(&self, witness: &Witness, conflict: &Conflict) -> Judgement {
        let [first, second] = witness.trees();
        let terminals = witness
            .terminals()
            .filter_map(|name| self.grammar.terminal_named(name));
        let sentence: Vec<TerminalId> = terminals.collect();
        let parting = first
            .nodes()
            .zip(second.nodes())
            .find(|(a, b)| a.rule_id() != b.rule_id());
        let parts_here = parting.is_some_and(|(node, _)| {
            node.name() == self.grammar.nonterminal_name(conflict.head)
                && sentence.get(node.span().start).copied() == conflict.next
        });
        // Trees have no helpers, so they do not show all that the parser does in an extended
        // grammar.
        if parts_here && !self.grammar.has_helpers() {
            Judgement::Ambiguity(sentence)
        } else {
            Judgement::Unknown
        }
    }

    /// The symbols with the shortest sentence after which the conflict's head is on top of the
    /// stack, by Dijkstra's algorithm. If all the rules are there by FOLLOW, the terminal must be
    /// able to follow.
    fn shortest_way_to(&self, conflict: &Conflict, shortest: &Shortest) -> Option<Vec<SymbolId>> {
        let grammar = &self.grammar;
        let starts =
            |symbols: &[SymbolId]| ll1::starts_with(grammar, &self.sets, symbols, conflict.next);
        let must_follow = conflict
            .rules
            .iter()
            .all(|&rule| !starts(grammar.body(rule)));
        let start: Top = (grammar.start_id(), conflict.next.is_none());
        let mut queue = BinaryHeap::from([Reverse((0, start, None))]);
        let mut reached_by = FxHashMap::<Top, Option<(Top, &[SymbolId])>>::default();
        while let Some(Reverse((length, top @ (head, can_follow), way))) = queue.pop() {
            if reached_by.contains_key(&top) {
                continue;
            }
            reached_by.insert(top, way);
            if head == conflict.head && (can_follow || !must_follow) {
                let ways = std::iter::successors(way, |(parent, _)| reached_by[parent]);
                let backwards: Vec<&[SymbolId]> = ways.map(|(_, before)| before).collect();
                return Some(backwards.into_iter().rev().flatten().copied().collect());
            }
            for &rule in grammar
                .rules_of(head)
                .iter()
                .filter(|&&rule| grammar.rule_generates(rule))
            {
                //     head -> before child after
                let body = grammar.body(rule);
                for (position, symbol) in body.iter().enumerate() {
                    let (before, after) = (&body[..position], &body[position + 1..]);
                    if let Some(child) = symbol.nonterminal() {
                        let can_follow =
                            starts(after) || (can_follow && grammar.all_nullable(after));
                        let length = shortest.length_of(before).saturating_add(length);
                        queue.push(Reverse((length, (child, can_follow), Some((top, before)))));
                    }
                }
            }
        }
        None
    }
}
