"""The manual's examples."""
import re

import pytest

from conftest import ROOT


@pytest.fixture(autouse=True)
def beside_the_examples(in_the_checkout, monkeypatch, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.filterwarnings("ignore::buftail.BuftailWarning")
def test_the_python_page_runs(capsys, tmp_path):
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S):
        exec(code, names)
    assert "Kansas City" in capsys.readouterr().out
    assert names["fragile"] and (tmp_path / "report.html").exists()
