"""run_example.py PAGE...  runs each page's first Python example, here and in a forked pool."""
import multiprocessing
import re
import sys
from pathlib import Path


def run(code: str) -> None:
    exec(code, {})


if __name__ == "__main__":
    for page in sys.argv[1:]:
        for code in re.findall(r"```python\n(.*?)```", Path(page).read_text("utf-8"), re.S)[:1]:
            run(code)
            with multiprocessing.get_context("fork").Pool(2) as pool:
                pool.map_async(run, [code, code]).get(timeout=300)
    assert str(sys.modules["buftail"].__file__).startswith(sys.prefix)
