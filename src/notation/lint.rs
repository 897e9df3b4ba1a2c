//! Warnings that hold for a grammar in any notation, one for each kind.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::report::{Report, Span};
use crate::base::error::Diagnostic;
use crate::base::words::{counted, ticked, ticked_list};
use crate::grammar::{Grammar, Helper, Input, NonterminalId};

/// NLTK accepts the same departure from 1.
pub(super) const PROBABILITY_SLACK: f64 = 0.01;

/// No more rules are measured as a start symbol.
const MOST_STARTS: usize = 100;

/// The faults that can show that a file was misread, or change an answer.
pub(super) fn check(grammar: &Grammar, repeated: &[Span], report: &mut Report<'_>) {
    let mut lint = Lint { grammar, report };
    lint.repeated_rules(repeated);
    lint.undefined();
    lint.not_generating();
    lint.probabilities();
}

/// `in_use` has the nonterminals that are not to count as unreachable.
pub(super) fn check_reach(grammar: &Grammar, in_use: &FxHashSet<String>, report: &mut Report<'_>) {
    Lint { grammar, report }.unreachable(in_use);
}

/// A pattern for a name that the grammar lacks is probably a slip.
pub(super) fn check_patterns(grammar: &Grammar, report: &mut Report<'_>) {
    let is_unknown = |name: &&str| {
        grammar.terminal_named(name).is_none() && grammar.nonterminal_named(name).is_none()
    };
    let names = grammar.extension().tokens.keys().map(|name| &**name);
    let unknown: Vec<&str> = names.filter(is_unknown).collect();
    if !unknown.is_empty() {
        let message = format!("no rule uses the pattern for {}", ticked_list(unknown));
        report.add(
            None,
            Diagnostic::warning(message).cure("spell the name as the grammar does"),
        );
    }
}

struct Lint<'l, 't> {
    grammar: &'l Grammar,

    report: &'l mut Report<'t>,
}

impl Lint<'_, '_> {
    /// `repeated` has each place where a rule is written again.
    fn repeated_rules(&mut self, repeated: &[Span]) {
        let message = match repeated.len() {
            0 => return,
            1 => "this rule is written twice, and counts once".to_owned(),
            many => format!(
                "this rule and {} are written twice, and count once",
                counted(many - 1, "other")
            ),
        };
        let summed = if self.grammar.probabilities().is_some() {
            "; until then its probabilities are added, up to 1"
        } else {
            ""
        };
        let warning = Diagnostic::warning(message).cure(format!("delete the duplicate{summed}"));
        self.report.add(Some(repeated[0].clone()), warning);
    }

    fn undefined(&mut self) {
        let grammar = self.grammar;
        let undefined = self.faulty_where(|nonterminal| grammar.rules_of(nonterminal).is_empty());
        let Some(&first) = undefined.first() else {
            return;
        };
        let first_use = grammar
            .rule_ids()
            .find(|&rule| grammar.body_nonterminals(rule).any(|used| used == first));
        let says = self.agreeing(
            &undefined,
            "has no rules, so it derives nothing",
            "have no rules, so they derive nothing",
        );
        let cure = match grammar.input() {
            Input::Tokens => "give a nonterminal rules, or quote a terminal",
            Input::Characters => {
                "give it rules or a pattern, or add --input tokens to make it a terminal"
            }
        };
        // A helper's rule has no place of its own.
        let place = first_use.and_then(|rule| {
            grammar
                .source_bytes(rule)
                .or_else(|| self.first_rule(grammar.owners()[grammar.head(rule)]))
        });
        self.report.add(place, Diagnostic::warning(says).cure(cure));
    }

    fn not_generating(&mut self) {
        let grammar = self.grammar;
        if grammar.is_empty_language() {
            let message = format!(
                "the language is empty: the start symbol {} derives no sentence",
                ticked(grammar.start())
            );
            let warning =
                Diagnostic::warning(message).cure("every recursion needs a rule that ends it");
            self.report
                .add(self.first_rule(grammar.start_id()), warning);
            return;
        }
        // What needs prose derives nothing either, and that has been said.
        if grammar
            .extension()
            .helpers
            .values()
            .any(|own| *own == Helper::Prose)
        {
            return;
        }
        let endless = self.faulty_where(|head| {
            !grammar.rules_of(head).is_empty() && !grammar.generating().contains(head)
        });
        if let Some(&first) = endless.first() {
            let says = self.agreeing(
                &endless,
                "is useless: it derives no sentence",
                "are useless: they derive no sentence",
            );
            let warning = Diagnostic::warning(says)
                .cure("add a rule that ends in terminals, or delete the rules");
            self.report.add(self.first_rule(first), warning);
        }
    }

    fn unreachable(&mut self, in_use: &FxHashSet<String>) {
        let grammar = self.grammar;
        let reachable = grammar.reachable();
        let lost = self.nonterminals_where(|head| {
            !reachable[head]
                && !grammar.rules_of(head).is_empty()
                && !in_use.contains(grammar.nonterminal_name(head))
        });
        let Some(&first) = lost.first() else { return };
        let start = ticked(grammar.start());
        let lost_rules: usize = lost.iter().map(|&head| grammar.rules_of(head).len()).sum();
        let says = format!(
            "{} from the start symbol {start}",
            self.agreeing(&lost, "is unreachable", "are unreachable")
        );
        let starts = self.possible_starts(&lost);
        let uses = grammar.use_graph(grammar.rule_ids());
        let is_start_doubtful = 2 * lost_rules >= grammar.own_rules().count()
            || !grammar.extension().definitions.is_empty()
            || starts
                .first()
                .is_some_and(|top| uses.reachable(top.index())[grammar.start_id()]);
        let names = ticked_list(starts.iter().map(|&own| grammar.nonterminal_name(own)));
        let cure = match starts.len() {
            1 if is_start_doubtful => {
                format!("if the grammar starts from {names}, name it with --start")
            }
            2.. if is_start_doubtful => {
                format!("if the grammar starts from one of {names}, name it with --start")
            }
            _ => "no sentence uses these rules: use them or delete them".to_owned(),
        };
        let warning = Diagnostic::warning(says).cure(cure);
        self.report.add(self.first_rule(first), warning);
    }

    /// Those of `lost` that no other leads to, with the one that reaches most first.
    fn possible_starts(&self, lost: &[NonterminalId]) -> Vec<NonterminalId> {
        let grammar = self.grammar;
        let uses = grammar.use_graph(grammar.rule_ids());
        let is_lost: FxHashSet<usize> = lost.iter().map(|own| own.index()).collect();
        let mut is_covered = vec![false; grammar.nonterminal_count()];
        let mut starts = Vec::new();
        // Components come callees first, so going backwards meets a rule before those that it uses.
        for vertex in uses.components().order().rev() {
            if is_lost.contains(&vertex) && !is_covered[vertex] && starts.len() < MOST_STARTS {
                let reached = uses.reachable(vertex);
                let size = reached.iter().filter(|&&own| own).count();
                starts.push((Reverse(size), NonterminalId::new(vertex)));
                for (covered, is_reached) in is_covered.iter_mut().zip(reached) {
                    *covered |= is_reached;
                }
            }
        }
        starts.sort_unstable();
        starts.into_iter().map(|(_, start)| start).collect()
    }

    fn probabilities(&mut self) {
        let grammar = self.grammar;
        let Some(probabilities) = grammar.probabilities() else {
            return;
        };
        let sum = |head| {
            grammar
                .rules_of(head)
                .iter()
                .map(|&rule| probabilities[rule])
                .sum::<f64>()
        };
        let off = self.nonterminals_where(|head| {
            !grammar.rules_of(head).is_empty() && (sum(head) - 1.0).abs() > PROBABILITY_SLACK
        });
        if let Some(&first) = off.first() {
            let says = format!(
                "{} probabilities that do not add up to 1",
                self.agreeing(&off, "has", "have")
            );
            self.report.add(
                self.first_rule(first),
                Diagnostic::warning(says).cure("they are used as they are"),
            );
        }
    }

    /// A specification is often used a part at a time, so in an extended grammar a fault counts
    /// only where the start symbol reaches it.
    fn faulty_where(&self, test: impl Fn(NonterminalId) -> bool) -> Vec<NonterminalId> {
        let mut faulty = self.nonterminals_where(test);
        if !self.grammar.extension().definitions.is_empty() {
            let reachable = self.grammar.reachable();
            faulty.retain(|&own| reachable[own]);
        }
        faulty
    }

    fn nonterminals_where(&self, test: impl Fn(NonterminalId) -> bool) -> Vec<NonterminalId> {
        self.grammar
            .own_nonterminals()
            .filter(|&nonterminal| test(nonterminal))
            .collect()
    }

    fn first_rule(&self, head: NonterminalId) -> Option<Span> {
        let &rule = self.grammar.rules_of(head).first()?;
        self.grammar.source_bytes(rule)
    }

    /// The names, and after them the predicate that agrees with their number.
    fn agreeing(&self, subjects: &[NonterminalId], one: &str, many: &str) -> String {
        let names = ticked_list(
            subjects
                .iter()
                .map(|&subject| self.grammar.nonterminal_name(subject)),
        );
        format!("{names} {}", if subjects.len() == 1 { one } else { many })
    }
}
