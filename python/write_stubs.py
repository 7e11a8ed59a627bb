"""write_stubs.py FOLDER  writes _functions.pyi for the package that has been built in FOLDER, so
that editors and type checkers know the keywords and docstrings too."""
import sys
import textwrap
from pathlib import Path

HEAD = '''\
# Generated from the library's tables when the package is built.
from buftail._call import Progress
from buftail._inputs import Path
from buftail._model import Model
from buftail._result import Result
from buftail._settings import Value

# A path, a graph, a table, bytes or an open file. Their packages are optional, so any type passes.
Source = object
'''


def stubs() -> str:
    from buftail._signatures import FUNCTIONS
    from buftail._tables import COMMANDS, READING

    text = f"{HEAD}\n__all__ = {list(FUNCTIONS)}\n"
    for command in (READING, *COMMANDS.values()):
        types = {word: "bool | None" if option.placeholder is None else
                 "Source" if option.names_file else "Value | None"
                 for word, option in command.options.items()}
        types |= dict.fromkeys(command.side_outputs, "Path | None") | {"progress": "Progress"}
        keywords = "".join(f"    {word}: {kind} = ...,\n" for word, kind in types.items())
        docstring = str(FUNCTIONS[command.name].__doc__).replace("\\", r"\\").replace('"', r'\"')
        text += (f"\ndef {command.name}(\n"
                 f"    {command.parameter}: Source{' = ...' if command.network_option else ''},\n"
                 f"    *,\n{keywords}) -> {'Model' if command is READING else 'Result'}:\n"
                 + textwrap.indent(f'"""{docstring}\n"""\n', "    "))
    return text


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(folder.parent))
    (folder / "_functions.pyi").write_text(stubs(), "utf-8")
