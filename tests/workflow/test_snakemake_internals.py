"""The private parts of Snakemake that workflow/rules/launch.smk reads still mean what they did."""

import json
import re
import tomllib

import pytest
from packaging.requirements import Requirement
from snakemake import __version__ as installed

from tests.workflow.driving import CHECKOUT, snakemake, write_files

LAUNCH = CHECKOUT / "workflow/rules/launch.smk"
PROBE = f"""
import json
include: {str(LAUNCH)!r}
print("seen", json.dumps([
    [IS_LAUNCHER, IS_CLUSTER_JOB, USES_CONDA],
    [[path.name for path in CONFIG_FILES], dict(CONFIG_OVERRIDES), PARSED_CONFIG],
    [IS_MODULE, under_prefix("results")],
]))
"""
PARENT = """
include: "probe.smk"
module inner:
    snakefile: "probe.smk"
    prefix: "below"
use rule * from inner as inner_*
"""


@pytest.mark.parametrize(
    ("flags", "process"),
    [((), [True, False, False]), (("--mode", "remote", "--sdm", "conda"), [False, True, True])],
)
def test_the_launch_is_told_rightly(tmp_path, flags, process):
    write_files(tmp_path, {"Snakefile": PARENT, "probe.smk": PROBE, "a.yaml": "one: 1\ntwo: 1\n"})
    output = snakemake(
        tmp_path, *flags, "--configfile", "a.yaml", "--config", "two=2", "--list-rules"
    )
    config = [["a.yaml"], {"two": 2}, {"one": 1, "two": 2}]
    assert [json.loads(line) for line in re.findall(r"^seen (.*)", output, re.MULTILINE)] == [
        [process, config, [False, "results"]],
        [process, config, [True, "below/results"]],
    ]


def test_no_other_file_of_the_workflow_reads_them():
    files = [CHECKOUT / "workflow/Snakefile", *CHECKOUT.glob("workflow/rules/*.smk")]
    private = re.compile(r"(?<![\w/])workflow\.\w|(?:from|import) snakemake(?!\.utils)")
    assert [path for path in files if private.search(path.read_text())] == [LAUNCH]


def test_the_package_takes_no_later_snakemake_than_these_tests_have_seen():
    needs = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["dependencies"]
    (allowed,) = (one.specifier for one in map(Requirement, needs) if one.name == "snakemake")
    major, minor = map(int, installed.split(".")[:2])
    assert installed in allowed
    assert f"{major}.{minor + 1}" not in allowed
