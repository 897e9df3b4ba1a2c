"""Seeded JSON and TOML, as people write them."""

import json
import random
from collections.abc import Callable, Iterator


def up_to(size: int, parts: Iterator[str]) -> list[str]:
    taken: list[str] = []
    while size > 0:
        taken.append(next(parts))
        size -= len(taken[-1].encode())
    return taken


def records(write: Callable[[dict[str, object]], str]) -> Iterator[str]:
    rng = random.Random(1)
    while True:
        tags = ["a", "café", rng.random()]
        yield write({"id": rng.randrange(10**6), "name": f"item {rng.randrange(999)}", "tags": tags, "ok": True})


def json_text(size: int) -> str:
    """It is indented, and so ambiguous under RFC 8259."""
    return "[\n" + ",\n".join(up_to(size, records(lambda own: json.dumps(own, indent=2, ensure_ascii=False)))) + "\n]\n"


def toml_text(size: int) -> str:
    def table(record: dict[str, object]) -> str:
        lines = "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in record.items())
        return f"# A record.\n[[items]]\n{lines}when = 2020-05-27T07:32:00Z\nat = {{ x = 1, y = -1.5e-7 }}\n\n"

    return "".join(up_to(size, records(table)))
