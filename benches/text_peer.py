"""`text_peer.py PEER GRAMMAR START TEXT`: exits with 0 if the peer accepts the text, and 1 if not.

`abnf` takes an ABNF file. `lark` takes the JSON that `cykforest convert` makes of it, and parses with Earley's algorithm.
"""

import json
import re
import sys
import textwrap
from pathlib import Path

# TOML's grammar repeats these from RFC 5234, which `abnf` refuses.
CORE_RULE = re.compile(r"^(ALPHA|DIGIT|HEXDIG) *=.*\n?", re.MULTILINE)


def abnf_accepts(grammar: str, start: str, text: str) -> bool:
    import abnf

    class Rule(abnf.Rule):
        """The rules of one grammar are kept on a class of their own."""

    Rule.load_grammar(CORE_RULE.sub("", textwrap.dedent(grammar)))
    try:
        Rule(start).parse_all(text)
    except abnf.ParseError:
        return False
    return True


def lark_accepts(grammar: str, start: str, text: str) -> bool:
    import lark

    plain = json.loads(grammar)
    patterns = {token["name"]: token["pattern"] for token in plain["tokens"]}
    bodies: dict[str, list[list[dict[str, str]]]] = {}
    for rule in plain["rules"]:
        bodies.setdefault(rule["head"], []).append(rule["body"])
    names = {head: f"n{number}" for number, head in enumerate(bodies)}

    def symbol(own: dict[str, str]) -> str:
        if "symbol" in own:
            return names[own["symbol"]]
        if own["terminal"] not in patterns:
            return json.dumps(own["terminal"])
        first, *codes = patterns[own["terminal"]].split("\\u{")
        return "/" + first + "".join("\\U{:0>8}{}".format(*code.split("}", 1)) for code in codes) + "/"

    lines = (
        f"{names[head]}: {' | '.join(' '.join(map(symbol, body)) for body in own)}" for head, own in bodies.items()
    )
    try:
        lark.Lark("\n".join(lines), start=names[start], parser="earley", ambiguity="forest").parse(text)
    except lark.UnexpectedInput:
        return False
    return True


def main() -> int:
    peer, grammar, start, text = sys.argv[1:]
    accepts = {"abnf": abnf_accepts, "lark": lark_accepts}[peer]
    return 0 if accepts(Path(grammar).read_text(), start, Path(text).read_text()) else 1


if __name__ == "__main__":
    sys.exit(main())
