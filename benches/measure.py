"""Times whole processes, and checks what they answer."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from workloads import Workload

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
CYKFOREST = os.environ.get("CYKFOREST", str(ROOT / "target" / "release" / "cykforest"))
PYTHON_PEER = [sys.executable, str(ROOT / "benches" / "python_peer.py")]
GNU_TIME = Path("/usr/bin/time")

#: A command is run at least `FEWEST_RUNS` times, and on until it has taken this long in all.
ENOUGH_SECONDS = 3
FEWEST_RUNS = 3
MOST_RUNS = 200

Command = Sequence[str | Path]
Check = Callable[[str], bool]


@dataclass(frozen=True)
class Figure:
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{duration(self.seconds)}, {self.megabytes:,.0f} MB"


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def measure(command: Command, is_right: Check = lambda _: True) -> Figure:
    """The least time of a command that must succeed with the right output, and its peak memory."""
    answer, memory = WORK / "answer.txt", WORK / "memory.txt"

    def timed(arguments: Command) -> float:
        with answer.open("w") as output:
            started = time.perf_counter()
            subprocess.run(arguments, stdout=output, check=True)
            return time.perf_counter() - started

    # Memory is read through GNU time, because a child of this process would be charged with its parent's.
    first = timed([GNU_TIME, "--format=%M", f"--output={memory}", *command])
    if not is_right(answer.read_text()):
        sys.exit(f"wrong answer from {command}")
    times = [first]
    while len(times) < FEWEST_RUNS or (sum(times) < ENOUGH_SECONDS and len(times) < MOST_RUNS):
        times.append(timed(command))
    return Figure(min(times), int(memory.read_text()) / 1024)


def saved(name: str, text: str) -> Path:
    path = WORK / name
    path.write_text(text)
    return path


def checker(tool: str, grammar: Path, sentence: Path) -> Command:
    """The command with which a tool checks a sentence."""
    if tool == "cykforest":
        return [CYKFOREST, "check", grammar, "--file", sentence]
    if tool.startswith("gearley"):
        return [WORK / "release" / "gearley-peer", "forest" if tool == "gearley's forest" else "check", grammar, sentence]
    return [*PYTHON_PEER, tool.lower(), grammar, sentence]


def check(tool: str, workload: Workload, length: int) -> Figure:
    """Also makes sure that the tool can say no."""
    grammar = saved("grammar.gra", workload.grammar)
    wrong = saved("wrong.txt", workload.sentence(9) + "+\n")
    if subprocess.run(checker(tool, grammar, wrong), capture_output=True, check=False).returncode != 1:
        sys.exit(f"{tool} does not reject a wrong sentence of {workload.name}")
    return measure(checker(tool, grammar, saved("sentence.txt", workload.sentence(length) + "\n")))


def ours(arguments: str, workload: Workload, length: int, is_right: Check) -> Figure:
    command, *options = arguments.split()
    grammar, sentence = saved("grammar.gra", workload.grammar), saved("sentence.txt", workload.sentence(length) + "\n")
    return measure([CYKFOREST, command, grammar, "--file", sentence, "--quiet", *options], is_right)
