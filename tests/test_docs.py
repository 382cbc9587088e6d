"""The manual's commands and Python examples run, and its links lead somewhere.

A page's `sh` and `python` blocks run in order, as one shell session, in a clone as `make setup`
and `make run` leave it. The comment `# not run by the docs test: REASON` skips the command that
it ends or, on a line of its own, the rest of its block.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from itertools import groupby
from pathlib import Path
from textwrap import dedent
from urllib.parse import unquote, urlsplit

import pytest

from gensort.formats.yaml_config import read_config

CHECKOUT = Path(__file__).resolve().parents[1]
FIRST_GUIDE = CHECKOUT / "docs/guide-organelles.md"
PAGES = [*CHECKOUT.glob("*.md"), CHECKOUT / "config/README.md", *CHECKOUT.glob("docs/*.md")]
PAGES.sort()
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: str(p.relative_to(CHECKOUT)))

RUN, SHOWN = ("sh", "python"), ("", "py", "text", "yaml", "json", "snakemake", "mermaid")
FENCE = re.compile(r"^ *```(?P<language>.*)\n(?P<code>(?:.*\n)*?) *```$", re.MULTILINE)
SKIP = re.compile(r"# not run by the docs test: \S")
LINK = re.compile(r"\]\(([^)\s]+)\)")


def blocks(text):
    return [(match["language"], dedent(match["code"])) for match in FENCE.finditer(text)]


def unskipped(code):
    commands = []
    for command in re.split(r"(?<!\\)\n", code):
        if SKIP.match(command):
            break
        if not SKIP.search(command):
            commands.append(command)
    return "\n".join(commands).strip()


def script_of(text):
    """Python blocks with no shell block between them share one interpreter."""
    parts = []
    runnable = [block for block in blocks(text) if block[0] in RUN]
    for language, group in groupby(runnable, key=lambda block: block[0]):
        if code := "\n".join(unskipped(code) for _, code in group).strip():
            parts.append(code if language == "sh" else f"python -c {shlex.quote(code)}")
    return "\n".join(parts)


def shell(script, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    # `set -e` alone would pass over a failure on the left of `&&`.
    stop_at_failure = "trap 'status=$?; ((status == 0)) || exit $status' DEBUG"
    return subprocess.run(
        ["bash", "-e", "-c", f"{stop_at_failure}\n{script}"],
        cwd=folder,
        # An install that lacks its mark must fail, and leave this environment alone.
        env=os.environ | {"PATH": path, "PIP_NO_INDEX": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
    )


def succeed(script, folder):
    run = shell(script, folder)
    assert run.returncode == 0, f"{script}\n\n{run.stdout}"


def fresh_clone(folder):
    """What the examples read of a clone, with this environment in the place of its own."""
    for name in ("config", "envs", "profiles", "resources", "workflow"):
        shutil.copytree(CHECKOUT / name, folder / name)
    for name in ("Makefile", "Snakefile", "pyproject.toml"):
        shutil.copy2(CHECKOUT / name, folder)
    (folder / ".venv").mkdir()
    for name in ("bin", "lib", "pyvenv.cfg"):
        (folder / ".venv" / name).symlink_to(Path(sys.prefix, name))
    (folder / ".venv/installed").touch()
    return folder


@pytest.fixture(scope="module")
def used_clone(tmp_path_factory):
    """The example has run, and stands in for the reader's own gene orders and tree."""
    folder = fresh_clone(tmp_path_factory.mktemp("clone"))
    succeed("make run && cp resources/example/{genomes.grimm,tree.nwk} .", folder)
    return folder


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page != FIRST_GUIDE and script_of(page.read_text("utf-8"))],
    ids=lambda page: str(page.relative_to(CHECKOUT)),
)
def test_a_pages_examples_run(page, used_clone, tmp_path):
    folder = shutil.copytree(used_clone, tmp_path / "clone", symlinks=True)
    succeed(script_of(page.read_text("utf-8")), folder)


def test_the_first_guide_leads_from_a_fresh_clone_to_a_figure(tmp_path):
    succeed(script_of(FIRST_GUIDE.read_text("utf-8")), fresh_clone(tmp_path))
    assert (tmp_path / "study/figure-1.pdf").read_bytes().startswith(b"%PDF")


def test_the_first_guides_accessions_are_the_species_of_its_tree(real_data, tmp_path):
    """Public copies of the records stand in for NCBI's answer."""
    text = FIRST_GUIDE.read_text("utf-8")
    download = next(code for _, code in blocks(text) if "curl" in code)
    records = [path.read_text() for path in (real_data / "mito-a").glob("*.gb")]
    asked = [one for one in records if re.search(r"VERSION +(\S+)", one)[1] in download]
    (tmp_path / "answer").write_text("".join(asked))
    curl = 'curl() { cp answer "$3"; }'
    succeed(f"{curl}\n{download}gensort init study --from downloads", tmp_path)
    config = read_config(tmp_path / "study/config/config.yaml")
    assert sorted(config["species"]) == sorted(re.findall(r"[A-Z][a-z]+_[a-z]+", download))
    assert config["tree"] == "../downloads/tree.nwk"


@each_page
def test_no_example_escapes_under_another_language(page):
    assert {language for language, _ in blocks(page.read_text("utf-8"))} <= {*RUN, *SHOWN}


@pytest.mark.parametrize(
    ("text", "succeeds"),
    [
        ("```sh\nfalse\ntrue\n```", False),
        ("```sh\nfalse && true\ntrue\n```", False),
        ("```python\nassert 1 == 2\n```\n```sh\ntrue\n```", False),
        ("```sh\nfalse  # not run by the docs test: why\nfalse\n```", False),
        ("```sh\nfalse \\\n  --flag  # not run by the docs test: why\n```", True),
        ("```sh\n# not run by the docs test: why\nfalse\nfalse\n```", True),
        ("```python\nx = 1\n```\n```python\nassert x\n```", True),
    ],
)
def test_an_example_that_fails_is_noticed_unless_it_is_marked(text, succeeds, tmp_path):
    assert (shell(script_of(text), tmp_path).returncode == 0) == succeeds


def prose(page):
    return FENCE.sub("", page.read_text("utf-8"))


def anchors(page):
    """The headings, as GitHub spells them in a link."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(link, page):
    target = page.parent / unquote(link.path) if link.path else page
    return target.exists() and (not link.fragment or link.fragment in anchors(target))


@each_page
def test_relative_links_lead_to_a_file_and_its_heading(page):
    links = [urlsplit(link) for link in LINK.findall(prose(page))]
    assert [one.geturl() for one in links if not (one.scheme or leads_somewhere(one, page))] == []
