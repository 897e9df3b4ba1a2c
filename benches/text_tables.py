"""The table of real text under published ABNF."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import CYKFOREST, ROOT, Command, Job, measure, saved
from tables import HEADING, MILLION, Row, speed_row, time_row
from texts import json_text, toml_text

#: The peers would take minutes for more.
PEER_BYTES = 20_000


@dataclass(frozen=True)
class Format:
    name: str
    grammar: Path
    start: str
    make: Callable[[int], str]

    def own(self, command: str, text: str) -> Command:
        name, *options = command.split()
        return [CYKFOREST, name, self.grammar, "--start", self.start, "--quiet", "--text", saved(text), *options]

    def peer(self, name: str, text: str) -> Command:
        grammar = self.grammar
        if name == "lark":
            plain = subprocess.check_output([CYKFOREST, "convert", grammar, "--quiet", "--format", "json"], text=True)
            grammar = saved(plain, ".json")
        return [sys.executable, ROOT / "benches" / "text_peer.py", name, grammar, self.start, saved(text)]

    def check(self, size: int) -> Job:
        return Job(self.own("check", self.make(size)))

    def tree(self, size: int) -> Job:
        text = self.make(size)

        def has_the_text(output: str) -> bool:
            # Read as one document, so large a tree would take gigabytes.
            starts = output.split('{"terminal":')[1:]
            leaves = (json.loads('{"terminal":' + own[: own.index("]}") + 2]) for own in starts)
            return "".join(leaf.get("text", leaf["terminal"]) for leaf in leaves) == text

        return Job(self.own("tree --limit 1 --format json", text), has_the_text)


def real_text(folder: Path) -> Iterator[Row]:
    yield HEADING
    for own in (
        Format("JSON", folder / "rfc8259-json.abnf", "JSON-text", json_text),
        Format("TOML", folder / "toml-1.1.abnf", "toml", toml_text),
    ):
        short, long = measure(own.check(MILLION), own.check(10 * MILLION))
        yield time_row(f"`check`, {own.name}, 10 MB", long, "1 MB", short)
        short, long = measure(own.tree(MILLION // 10), own.tree(MILLION))
        yield time_row("its tree as JSON, 1 MB", long, "100 kB", short)
        wrong = own.make(100) + "]"
        for command in (own.own("check", wrong), own.peer("abnf", wrong), own.peer("lark", wrong)):
            refusal = subprocess.run(command, capture_output=True, check=False)
            if refusal.returncode != 1 or refusal.stderr:
                sys.exit(f"{command} does not reject a wrong text: {refusal.stderr.decode()}")
        text = own.make(PEER_BYTES)
        ours, abnf, lark = measure(own.check(PEER_BYTES), Job(own.peer("abnf", text)), Job(own.peer("lark", text)))
        yield speed_row("`check`, 20 kB", ours, "`abnf`", abnf)
        yield speed_row("the same", ours, "Lark's Earley", lark)
    (loading,) = measure(Job([CYKFOREST, "check", folder / "odata.abnf", "--quiet", "http://host/service/"]))
    yield "`check` of a short URI under OData's grammar", str(loading), "", ""
