"""Runs the commands that Markdown pages show, and compares their output.

In a ```console block, a line that starts with "$ " is a command, which a final backslash continues.
It must exit with status 0; a page shows any other status with `; echo $?`. The lines that follow
it must appear in its output in that order. A line "..." stands for lines left out.

The commands of one page run in order, in a scratch folder that holds examples/ and build/buftail.
"""
import argparse
import difflib
import itertools
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

CUT = "..."


@dataclass
class Command:
    text: str
    first_output_line: int  # counted from 0
    shown: list[str] = field(default_factory=list)
    output: list[str] = field(default_factory=list)
    status: int = 0


def find_commands(lines: list[str]) -> list[Command]:
    commands: list[Command] = []
    in_block, current = False, None
    for number, line in enumerate(lines, 1):
        if line.startswith("```"):
            in_block, current = line.strip() == "```console", None
        elif current and current.text.endswith("\\"):
            current.text += "\n" + line
            current.first_output_line = number
        elif in_block and line.startswith("$ "):
            current = Command(line[2:], number)
            commands.append(current)
        elif current:
            current.shown.append(line.rstrip())
    for command in commands:
        while command.shown and not command.shown[-1]:
            command.shown.pop()
    return commands


def run_commands(commands: list[Command], prefix: Path) -> None:
    environment = os.environ | {"PATH": f"{prefix}/bin:{os.environ['PATH']}",
                                "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
                                "LD_LIBRARY_PATH": f"{prefix}/lib"}
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree("examples", Path(scratch, "examples"))
        shutil.copytree(prefix / "bin", Path(scratch, "build"))
        for command in commands:
            process = subprocess.run(["bash", "-c", command.text], cwd=scratch, env=environment,
                                     stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                     stderr=subprocess.STDOUT, encoding="utf-8")
            command.output = [line.rstrip() for line in process.stdout.splitlines()]
            command.status = process.returncode


def problem_with(command: Command) -> str | None:
    if command.status != 0:
        return f"exits with status {command.status}"
    remaining = iter(command.output)
    for line in command.shown:
        if line and line.strip() != CUT and line not in remaining:
            return f"does not print {line!r}"
    return None


def closest_start(excerpt: list[str], output: list[str], earliest: int) -> int:
    def likeness(start: int) -> float:
        return sum(difflib.SequenceMatcher(None, old, new).ratio()
                   for old, new in zip(excerpt, output[start:start + len(excerpt)]))

    return max(range(earliest, len(output)), key=likeness, default=earliest)


def refreshed(command: Command) -> list[str]:
    """The whole output or, if the page cuts it, the stretches most like those that it shows."""
    if all(line.strip() != CUT for line in command.shown):
        return command.output
    lines: list[str] = []
    end = 0
    for is_cut, group in itertools.groupby(command.shown, lambda line: line.strip() == CUT):
        excerpt = list(group)
        if not is_cut:
            start = closest_start(excerpt, command.output, end) if lines else 0
            end = start + len(excerpt)
            excerpt = command.output[start:end]
        lines += excerpt
    return lines


def check_page(page: Path, prefix: Path, refresh: bool) -> tuple[int, list[str]]:
    """The number of commands, and a message for each one that is wrong."""
    lines = page.read_text("utf-8").splitlines()
    commands = find_commands(lines)
    run_commands(commands, prefix)
    messages = []
    for command in reversed(commands):
        problem, first = problem_with(command), command.first_output_line
        if problem and refresh and command.status == 0:
            lines[first:first + len(command.shown)] = refreshed(command)
            page.write_text("\n".join(lines) + "\n", "utf-8")
        elif problem:
            output = "".join(f"\n    {line}" for line in command.output[:40])
            messages.append(f"{page}:{first}: `{command.text}` {problem}. It prints:{output}")
    return len(commands), messages[::-1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--prefix", type=Path, required=True, help="where buftail is installed")
    parser.add_argument("--refresh", action="store_true", help="rewrite output that has changed")
    parser.add_argument("pages", type=Path, nargs="+")
    options = parser.parse_args()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        checked = list(pool.map(lambda page: check_page(page, options.prefix.resolve(),
                                                        options.refresh), options.pages))
    wrong = [message for _, messages in checked for message in messages]
    command_count = sum(count for count, _ in checked)
    print(*wrong, f"{command_count} commands run, {len(wrong)} wrong", sep="\n")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
