#!/usr/bin/env python3
"""Time `fa minimize` on NFAs whose subsets explode: the race, and each strategy alone.

usage: benches/hard_nfas.py FILE ... [--fa PATH] [--timeout SECONDS]

Needs GNU time at /usr/bin/time. Prints a Markdown table of seconds of work, with `-` for a limit.
A strategy alone gets --timeout, and the race ten times that.
"""

import argparse
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

STRATEGIES = ["subsets", "forwards", "backwards"]


@dataclass
class Result:
    states: int
    seconds: float
    peak_mb: float


def minimize(fa: Path, file: Path, timeout: float, flag: str) -> Result | None:
    flags = ["--complete", "--stats", f"--timeout={timeout}", "--max-memory=8G", "--to=fa", "-o", os.devnull, flag]
    command: list[str | Path] = ["/usr/bin/time", "-f", "%M", fa, "minimize", file, *flags]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode == 3:
        return None
    if done.returncode != 0:
        sys.exit(done.stderr)
    *_, line, peak = done.stderr.splitlines()
    stats = json.loads(line)
    return Result(stats["states"], stats["work_s"], int(peak) / 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--fa", type=Path, default=Path("target/release/fa"))
    parser.add_argument("--timeout", type=float, default=10)
    args = parser.parse_args()
    columns = ["NFA", "Its states", "Minimal DFA", "Race", "Peak MB", "On one thread", *STRATEGIES]
    print("|", " | ".join(columns), "|")
    print("|---" * len(columns) + "|")
    for file in sorted(args.files, key=lambda file: file.name):
        given = json.loads(subprocess.check_output([args.fa, "info", "--json", file]))["states"]
        race, alone = (minimize(args.fa, file, 10 * args.timeout, flag) for flag in ("--strategy=auto", "--threads=1"))
        others = [alone, *(minimize(args.fa, file, args.timeout, f"--strategy={name}") for name in STRATEGIES)]
        if len({result.states for result in [race, *others] if result}) > 1:
            sys.exit(f"{file}: the strategies disagree")
        cells = [f"{race.states:,}", f"{race.seconds:.2f}", f"{race.peak_mb:.0f}"] if race else ["-"] * 3
        cells += [f"{result.seconds:.2f}" if result else "-" for result in others]
        print("|", " | ".join([file.stem, f"{given:,}", *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
