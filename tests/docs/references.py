"""Checks that every page, anchor and section that the manual or the sources cite exists.

Pages cite by Markdown links. Sources cite a path from the root, which may have a section's title in
quotes: either after it and a comma, or before it and the word "in".
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

SOURCE_SUFFIXES = {".c", ".h", ".py", ".js", ".ts", ".sh", ".mk", ".toml", ".in", ".ipynb"}
GENERATED_FOLDERS = {"build", "node_modules"}
LINK = re.compile(r"\]\(([^)#\s]*)(?:#([^)\s]+))?\)")
CITATION = re.compile(r'(?:"([^"]+)" in )?\b(docs/[\w/-]+\.md)(?:, "([^"]+)")?')
COMMENT_LINE_BREAK = re.compile(r"\s*\n\s*(?:\*|#|//)?\s*")


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.S | re.M)


def titles(page: Path) -> list[str]:
    return re.findall(r"^#+ (.*)", prose(page), re.M)


def anchor(title: str) -> str:
    """As GitHub makes it."""
    return re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")


def broken_links(page: Path) -> Iterator[str]:
    for path, fragment in LINK.findall(prose(page)):
        if "://" in path:
            continue
        target = page.parent / path if path else page
        if not target.exists():
            yield f"{page}: {path} does not exist"
        elif fragment and fragment not in map(anchor, titles(target)):
            yield f"{page}: {target.name} has no anchor #{fragment}"


def broken_citations(source: Path) -> Iterator[str]:
    text = COMMENT_LINE_BREAK.sub(" ", source.read_text("utf-8", "replace"))
    for before, path, after in CITATION.findall(text):
        title = before or after
        if not Path(path).exists():
            yield f"{source}: {path} does not exist"
        elif title and title not in titles(Path(path)):
            yield f'{source}: {path} has no section "{title}"'


def project_files(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.is_file():
            yield path
        elif path.is_dir() and path.name not in GENERATED_FOLDERS and path.name[0] != ".":
            yield from project_files(path)


def main() -> int:
    files = list(project_files(Path()))
    broken = [fault for page in files if page.suffix == ".md" for fault in broken_links(page)]
    broken += [fault for source in files if source.suffix in SOURCE_SUFFIXES
               for fault in broken_citations(source)]
    print(*broken, f"{len(broken)} broken references to the manual", sep="\n")
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main())
