"""Times cykforest beside its peers, checks every answer, and prints the tables of docs/performance.md."""

import argparse
import os
import platform
import re
from collections.abc import Iterator
from pathlib import Path

import tables
from measure import GNU_TIME, ROOT
from plot import plot
from tables import Row
from text_tables import real_text

DOCUMENT = ROOT / "docs" / "performance.md"


def table(rows: Iterator[Row]) -> str:
    lines: list[str] = []
    for row in rows:
        lines.append(f"| {' | '.join(row)} |")
        print(lines[-1], flush=True)
        if len(lines) == 1:
            lines.append("|---" * len(row) + "|")
    return "\n".join(lines)


def hardware() -> str:
    cpu_info = Path("/proc/cpuinfo")
    text = cpu_info.read_text() if cpu_info.exists() else ""
    model = re.search(r"model name\s*: (.*)", text)
    vectors = next(
        (name for flag, name in (("avx512f", "AVX-512"), ("avx2", "AVX2"), ("asimd", "NEON")) if flag in text),
        "no wide vectors",
    )
    return f"{model[1] if model else platform.processor()}, {os.cpu_count()} cores, {vectors}, {platform.system()} on {platform.machine()}."


def rewrite_document(parts: dict[str, str]) -> None:
    text = DOCUMENT.read_text()
    for name, part in parts.items():
        before, rest = text.split(f"<!-- {name} -->\n")
        text = f"{before}<!-- {name} -->\n{part}\n{rest[rest.index('<!-- end -->') :]}"
    DOCUMENT.write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, help="the large_grammars folder of NLTK's data")
    parser.add_argument("--treebank", type=Path, help="a folder with plain.pcfg, markov.pcfg and sentences.txt")
    parser.add_argument("--abnf", type=Path, help="a folder with rfc8259-json.abnf, toml-1.1.abnf and odata.abnf")
    parser.add_argument("--only", metavar="TABLE", action="append", help="measure just this table, and draw no plot")
    parser.add_argument("--write", action="store_true", help="put the tables in docs/performance.md, and draw its plot")
    options = parser.parse_args()
    if not GNU_TIME.exists():
        parser.error(f"peak memory needs GNU time at {GNU_TIME}")

    rows = {
        "ambiguous": tables.ambiguous(),
        "long": tables.long_sentences(),
        "many": tables.many_answers(),
        "python": tables.against_python(),
    }
    if options.corpus:
        rows["corpus"] = tables.large_grammars(options.corpus)
    if options.treebank:
        rows["treebank"] = tables.treebank(options.treebank)
    if options.abnf:
        rows["text"] = real_text(options.abnf)
    names = options.only or list(rows)
    if not rows.keys() >= set(names):
        parser.error(f"with these options the tables are: {', '.join(rows)}")

    print(hardware())
    parts = {"hardware": hardware()} | {name: table(rows[name]) for name in names}
    if not (options.only or options.corpus and options.treebank and options.abnf):
        print("Some tables were left out; --corpus, --treebank and --abnf add them.")
    if options.write:
        if not options.only:
            plot()
        rewrite_document(parts)


if __name__ == "__main__":
    main()
