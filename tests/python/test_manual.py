"""The manual's examples, and the notebook."""
import re

import nbclient
import nbformat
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


def test_the_notebook_runs_and_shows_its_report_and_plots(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(ROOT / "examples/backbone.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(ROOT / "examples"), timeout=600, startup_timeout=300)
    shown = [output.get("data", {}) for cell in notebook.cells
             for output in cell.get("outputs", [])]
    assert sum("image/png" in data for data in shown) == 4
    assert any("<iframe" in data.get("text/html", "") for data in shown)
