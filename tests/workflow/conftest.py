import fcntl
import os
import shutil

import pytest

from tests.workflow.driving import environment, snakemake, write_study


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """The hand-worked study, run once for all of pytest's workers. Tests only read it."""
    base = tmp_path_factory.getbasetemp()
    home = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "workflow"
    folder = home / "a study é"
    home.mkdir(exist_ok=True)
    with (home / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "output.txt").exists():
            write_study(folder)
            output = snakemake(folder, "--cores", 2, env=environment(PYTHONHASHSEED="1"))
            (folder / "output.txt").write_text(output)
    return folder


@pytest.fixture
def study_copy(study, tmp_path):
    """The finished study, with its times of modification, for a test to change."""
    return shutil.copytree(study, tmp_path / "copy")
