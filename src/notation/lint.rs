//! Warnings that hold for a grammar in any notation, one for each kind.

use super::report::{Report, Span};
use crate::base::error::Diagnostic;
use crate::base::words::{counted, ticked, ticked_list};
use crate::grammar::{Grammar, NonterminalId};

/// NLTK accepts the same departure from 1.
pub(super) const PROBABILITY_SLACK: f64 = 0.01;

/// The faults that can show that a file was misread, or change an answer.
pub(super) fn check(grammar: &Grammar, repeated: &[Span], report: &mut Report<'_>) {
    let mut lint = Lint { grammar, report };
    lint.repeated_rules(repeated);
    lint.undefined();
    lint.not_generating();
    lint.probabilities();
}

pub(super) fn check_reach(grammar: &Grammar, report: &mut Report<'_>) {
    Lint { grammar, report }.unreachable();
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
        let undefined =
            self.nonterminals_where(|nonterminal| grammar.rules_of(nonterminal).is_empty());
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
        let warning =
            Diagnostic::warning(says).cure("give a nonterminal rules, or quote a terminal");
        self.report.add(
            first_use.and_then(|rule| grammar.source_bytes(rule)),
            warning,
        );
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
        let endless = self.nonterminals_where(|head| {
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

    fn unreachable(&mut self) {
        let grammar = self.grammar;
        let reachable = grammar.reachable();
        let lost =
            self.nonterminals_where(|head| !reachable[head] && !grammar.rules_of(head).is_empty());
        let Some(&first) = lost.first() else { return };
        let start = ticked(grammar.start());
        let lost_rules: usize = lost.iter().map(|&head| grammar.rules_of(head).len()).sum();
        let says = format!(
            "{} from the start symbol {start}",
            self.agreeing(&lost, "is unreachable", "are unreachable")
        );
        // Components come callees first, so the last unreachable nonterminal is one that no other
        // leads to.
        let uses = grammar.use_graph(grammar.rule_ids());
        let top = uses
            .components()
            .order()
            .rfind(|&vertex| !reachable[vertex])
            .unwrap_or(first.index());
        let is_start_doubtful =
            2 * lost_rules >= grammar.rule_count() || uses.reachable(top)[grammar.start_id()];
        let cure = if is_start_doubtful {
            let better = ticked(grammar.nonterminal_name(NonterminalId::new(top)));
            format!("if the grammar starts from {better}, name it with --start")
        } else {
            "no sentence uses these rules: use them or delete them".to_owned()
        };
        let warning = Diagnostic::warning(says).cure(cure);
        self.report.add(self.first_rule(first), warning);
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

    fn nonterminals_where(&self, test: impl Fn(NonterminalId) -> bool) -> Vec<NonterminalId> {
        self.grammar
            .nonterminal_ids()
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
