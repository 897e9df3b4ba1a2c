"""Times cykforest beside its peers, checks every answer, and prints the tables of docs/performance.md."""

import argparse
import json
import os
import platform
import re
from collections.abc import Iterator
from math import comb
from pathlib import Path

from measure import (
    CYKFOREST,
    GEARLEY_FOREST,
    GNU_TIME,
    PYTHON_PEER,
    ROOT,
    Command,
    Figure,
    Job,
    check,
    duration,
    measure,
    ours,
    saved,
)
from workloads import AMBIGUOUS, JSON, LAYERED, LIST, PAIRS, WEIGHTED_PAIRS, Workload

Row = tuple[str, ...]

DOCUMENT = ROOT / "docs" / "performance.md"
PLOT = ROOT / "docs" / "images" / "time-against-length.svg"
#: Growth counts as linear when ten times the length takes at most this many times as much.
LINEAR_GROWTH = 12
TARGET_COLUMNS = ("work", "cykforest", "beside", "ratio", "target", "met")


def catalan(n: int) -> int:
    return comb(2 * n, n) // (n + 1)


def met(is_met: bool) -> str:
    return "yes" if is_met else "**no**"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 20 else f"{ratio:.1f}×"


def versus(work: str, own: Figure, peer: str, theirs: Figure, target: int) -> Row:
    ratio = theirs.seconds / own.seconds
    return work, str(own), f"{peer}: {theirs}", f"{times(ratio)} the speed", f"{target:,}×", met(ratio >= target)


def first_tree(workload: Workload, length: int, choice: str = "--limit 1") -> Job:
    def spells_the_sentence(brackets: str) -> bool:
        leaves = re.sub(r'\([A-Z]| \[[0-9][^]]*\]$|"(.)"|[\s)]', lambda match: match[1] or "", brackets)
        return leaves == workload.sentence(length)

    return ours(f"tree {choice} --format brackets", workload, length, spells_the_sentence)


def count_pairs(length: int) -> Job:
    return ours("count", PAIRS, length, lambda output: int(output.split()[0]) == catalan(length - 1))


def checking(workload: Workload, length: int, size: str, target: int) -> Row:
    own, theirs = measure(check("cykforest", workload, length), check("gearley", workload, length))
    return versus(f"`check`, {workload.name}, {size}", own, "gearley", theirs, target)


def against_gearley() -> Iterator[Row]:
    yield checking(PAIRS, 800, "800 terminals", 1000)
    tree, forest = measure(first_tree(PAIRS, 800), check(GEARLEY_FOREST, PAIRS, 800))
    yield versus("first tree of the same", tree, GEARLEY_FOREST, forest, 500)
    less = forest.megabytes / tree.megabytes
    yield (
        "its memory",
        f"{tree.megabytes:.0f} MB",
        f"{forest.megabytes:,.0f} MB",
        f"1/{less:.0f}",
        "1/20",
        met(less >= 20),
    )
    yield checking(AMBIGUOUS, 999, "500 operands", 300)
    count, forest = measure(count_pairs(400), check(GEARLEY_FOREST, PAIRS, 400))
    yield versus(f"`count`, {PAIRS.name}, 400 terminals", count, GEARLEY_FOREST, forest, 10)
    yield checking(LAYERED, 1_000_000, "1,000,000 terminals", 1)


def growth() -> Iterator[Row]:
    for workload in (LAYERED, LIST, JSON):
        short, long = measure(first_tree(workload, 100_000), first_tree(workload, 1_000_000))
        ratios = long.seconds / short.seconds, long.megabytes / short.megabytes
        yield (
            f"first tree, {workload.name}, 1,000,000 terminals",
            str(long),
            f"100,000 terminals: {short}",
            f"{times(ratios[0])} the time, {times(ratios[1])} the memory",
            f"linear: at most {LINEAR_GROWTH}×",
            met(max(ratios) <= LINEAR_GROWTH),
        )


def within(work: str, own: Figure, other_name: str, other: Figure, target: int) -> Row:
    ratio = own.seconds / other.seconds
    return (
        work,
        str(own),
        f"{other_name}: {other}",
        f"{times(ratio)} the time",
        f"at most {target}×",
        met(ratio <= target),
    )


def large_grammars(corpus: Path) -> Iterator[Row]:
    def counting(name: str, is_ours: bool) -> Job:
        published = re.findall(r"(?m)^(\d+) *: *(.*)$", (corpus / f"{name}_sentences.txt").read_text("latin-1"))
        grammar, sentences = corpus / f"{name}.cfg", saved("".join(f"{sentence}\n" for _, sentence in published))
        own: Command = [CYKFOREST, "count", grammar, "--file", sentences, "--quiet"]
        command: Command = own if is_ours else [*PYTHON_PEER, "nltk-count", grammar, sentences]
        return Job(command, lambda output: re.findall(r"(?m)^\d+", output) == [count for count, _ in published])

    atis, command_talk, nltk = measure(counting("atis", True), counting("commandtalk", True), counting("atis", False))
    yield versus("`count`, ATIS, 98 sentences", atis, "NLTK left-corner", nltk, 300)
    yield within("`count`, CommandTalk, 162 sentences", command_talk, "ATIS", atis, 15)


def start_up() -> Iterator[Row]:
    tree = Job([CYKFOREST, "tree", ROOT / "grammars" / "textbook.gra", "baaba"], lambda output: "2 trees" in output)
    own, version = measure(tree, Job([CYKFOREST, "--version"]))
    yield within("`tree` on `baaba`", own, "`--version`", version, 2)


def whole_forest() -> Iterator[Row]:
    def has_every_alternative(output: str) -> bool:
        return sum(len(node["alternatives"]) for node in json.loads(output)["nodes"]) == comb(201, 3) + 200

    yield "work", "cykforest", GEARLEY_FOREST, "ratio"
    for work, job, length in (
        ("`tree --best`: visits every backpointer", first_tree(WEIGHTED_PAIRS, 400, "--best"), 400),
        (
            "`forest --format json`: stores and prints every one",
            ours("forest --format json", PAIRS, 200, has_every_alternative),
            200,
        ),
    ):
        own, theirs = measure(job, check(GEARLEY_FOREST, PAIRS, length))
        yield f"{work}; {length} terminals", str(own), str(theirs), f"{times(theirs.seconds / own.seconds)} the speed"


def against_python() -> Iterator[Row]:
    tools = ("cykforest", "gearley", "NLTK", "Lark", "parglare")
    yield "`check`", *tools
    for workload, length in ((PAIRS, 50), (AMBIGUOUS, 99), (LAYERED, 1000)):
        figures = measure(*(check(tool, workload, length) for tool in tools))
        yield f"{workload.name}, {length:,} terminals", *(duration(figure.seconds) for figure in figures)


def plot() -> None:
    from matplotlib import pyplot

    dense, sparse = [25, 50, 100, 200, 400, 800, 1600, 3200], [100, 1000, 10_000, 100_000, 1_000_000]
    # For each tool, how many of the lengths it can finish.
    panels = (
        ("S → S S | a | b", PAIRS, dense, {"cykforest": 8, "gearley": 5, "NLTK": 2, "Lark": 3, "parglare": 3}),
        ("E/T/F expressions", LAYERED, sparse, {"cykforest": 5, "gearley": 5, "NLTK": 2, "Lark": 3, "parglare": 3}),
    )
    colours = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#666666")
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "cykforest"})
    figure, axes = pyplot.subplots(1, 2, figsize=(9, 3.8), layout="constrained")
    for axis, (title, workload, lengths, reach) in zip(axes, panels):
        for (tool, count), marker, colour in zip(reach.items(), "os^Dv", colours):
            figures = measure(*(check(tool, workload, length) for length in lengths[:count]))
            axis.loglog(lengths[:count], [own.seconds for own in figures], marker=marker, color=colour, label=tool)
        axis.set(title=title, xlabel="terminals", ylabel="seconds to check, whole process")
        axis.grid(alpha=0.3)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside right center")
    figure.savefig(PLOT, metadata={"Date": None, "Creator": None})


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--corpus", type=Path, help="the large_grammars folder of NLTK's data, for ATIS and CommandTalk"
    )
    parser.add_argument("--write", action="store_true", help="put the tables in docs/performance.md, and draw its plot")
    options = parser.parse_args()
    if not GNU_TIME.exists():
        parser.error(f"peak memory needs GNU time at {GNU_TIME}")
    if options.write and not options.corpus:
        parser.error("--write needs --corpus, or the document would lose rows")

    def targets() -> Iterator[Row]:
        yield TARGET_COLUMNS
        yield from against_gearley()
        yield from growth()
        yield from large_grammars(options.corpus) if options.corpus else ()
        yield from start_up()

    print(hardware())
    parts = {
        "hardware": hardware(),
        "targets": table(targets()),
        "whole forest": table(whole_forest()),
        "python": table(against_python()),
    }
    if not options.corpus:
        print("ATIS and CommandTalk were left out; --corpus adds them.")
    if options.write:
        plot()
        text = DOCUMENT.read_text()
        for name, part in parts.items():
            before, rest = text.split(f"<!-- {name} -->\n")
            text = f"{before}<!-- {name} -->\n{part}\n{rest[rest.index('<!-- end -->') :]}"
        DOCUMENT.write_text(text)


if __name__ == "__main__":
    main()
