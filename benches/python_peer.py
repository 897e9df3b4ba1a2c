"""`python_peer.py PEER GRAMMAR SENTENCE_FILE`: parses with NLTK, Lark or parglare.

`nltk-count` takes an NLTK grammar and prints each sentence's number of trees. The others take spaced rules with
one-character symbols, and exit with 0 if the sentence is accepted and 1 if not.
"""

import sys
from collections.abc import Callable
from functools import cache
from math import prod
from pathlib import Path

Rules = dict[str, list[list[str]]]


def read_rules(text: str) -> Rules:
    lines = (line.split(" -> ") for line in text.splitlines())
    return {head: [body.split() for body in bodies.split(" | ")] for head, bodies in lines}


def written(rules: Rules, line: str) -> str:
    """The rules with nonterminals in lower case and terminals quoted, which all three peers read."""

    def body(symbols: list[str]) -> str:
        return " ".join(f"n{symbol.lower()}" if symbol in rules else f'"{symbol}"' for symbol in symbols)

    return "\n".join(line.format(f"n{head.lower()}", " | ".join(map(body, bodies))) for head, bodies in rules.items())


def nltk_accepts(rules: Rules, sentence: str) -> bool:
    import nltk

    grammar = nltk.CFG.fromstring(written(rules, "{} -> {}"))
    try:
        chart = nltk.parse.LeftCornerChartParser(grammar, max_time=None).chart_parse(list(sentence))
    except ValueError:  # A terminal that the grammar lacks.
        return False
    return any(chart.select(start=0, end=len(sentence), lhs=grammar.start(), is_complete=True))


def lark_accepts(rules: Rules, sentence: str) -> bool:
    import lark

    start = f"n{next(iter(rules)).lower()}"
    try:
        lark.Lark(written(rules, "{}: {}"), start=start, lexer="basic", ambiguity="forest").parse(sentence)
    except lark.UnexpectedInput:
        return False
    return True


def parglare_accepts(rules: Rules, sentence: str) -> bool:
    import parglare

    parser = parglare.GLRParser(parglare.Grammar.from_string(written(rules, "{}: {};")))
    try:
        parser.parse(sentence)
    except parglare.SyntaxError:
        return False
    return True


def print_nltk_counts(grammar_text: str, sentences: list[str]) -> None:
    """Counts over the chart's edges, which is far quicker than listing the trees."""
    import nltk

    grammar = nltk.CFG.fromstring(grammar_text)
    parser = nltk.parse.LeftCornerChartParser(grammar, max_time=None)
    for words in map(str.split, sentences):
        try:
            chart = parser.chart_parse(words)
        except ValueError:  # a word that the grammar lacks
            print(0)
            continue

        @cache
        def count(edge: nltk.parse.chart.EdgeI, chart: nltk.parse.chart.Chart = chart) -> int:
            return sum(prod(map(count, children)) for children in chart.child_pointer_lists(edge))

        print(sum(map(count, chart.select(start=0, end=len(words), lhs=grammar.start(), is_complete=True))))


RECOGNISERS: dict[str, Callable[[Rules, str], bool]] = {
    "nltk": nltk_accepts,
    "lark": lark_accepts,
    "parglare": parglare_accepts,
}


def main() -> int:
    peer, grammar, sentences = sys.argv[1:]
    grammar_text, lines = Path(grammar).read_text("latin-1"), Path(sentences).read_text("latin-1").splitlines()
    if peer == "nltk-count":
        print_nltk_counts(grammar_text, lines)
        return 0
    return 0 if RECOGNISERS[peer](read_rules(grammar_text), lines[0]) else 1


if __name__ == "__main__":
    sys.exit(main())
