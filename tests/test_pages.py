"""The pages of derivations: proved, fresh, and fit to render."""

import re
import subprocess
from pathlib import Path

import pytest

import hornsym
from hornsym import antennas
from hornsym.formats import pages
from hornsym.verify.derivations import proved_pages

FOLDER = Path(__file__).parents[1] / "derivations"
PAGES = proved_pages(None, {})


@pytest.mark.parametrize("name", PAGES)
def test_each_page_is_proved_is_fresh_and_compiles(name, tool, tmp_path):
    derivation = PAGES[name]()
    page = (FOLDER / f"{name}.md").read_text(encoding="utf-8")
    assert page == pages.markdown(derivation), "run: hornsym derive --out derivations"
    assert not re.search(r"\\operatorname|Dummy|xi_\d\d", page), "GitHub cannot render this, or it is unreadable"
    (tmp_path / "page.tex").write_text(pages.latex(derivation), encoding="utf-8")
    command = [tool("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-1500:]


def test_no_page_is_an_orphan():
    assert {path.stem for path in FOLDER.iterdir()} - {"audit"} == set(PAGES)


@pytest.mark.parametrize("name", ["pyramidal.directivity", "eplane.pattern", "waveguide.pattern"])
def test_the_working_for_every_model_is_proved(name):
    for model in antennas.declaration(name).models():
        derivation = model.derivation()
        derivation.verify()
        assert derivation.steps[-1].rule.status == "proved"


def test_derive_prints_the_working_from_the_geometry_to_the_directivity(run):
    outcome = run("derive eplane")
    assert outcome.status == 0
    landmarks = ["Pythagoras", "O(y⁴)", "currents", "Complete the square", "Change the variable", "Balanis's form"]
    assert sorted(landmarks, key=outcome.out.index) == landmarks


def test_derive_writes_a_file_for_each_page(run):
    assert run("derive waveguide --format latex --out pages").status == 0
    assert Path("pages/waveguide.tex").read_text(encoding="utf-8").startswith(r"\documentclass")


def test_a_derivation_renders_in_jupyter():
    derivation = hornsym.eplane.directivity.derivation(phase="quadratic")
    assert derivation._repr_markdown_().count("$$") == 2 * len(derivation)
