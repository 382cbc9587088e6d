"""The package outside its checkout. CI=true adds the installs, which take minutes."""

import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest
from numba.core.caching import UserWideCacheLocator

from tests.workflow.driving import CHECKOUT, contents, environment, snakemake, table, write_study

slow = pytest.mark.skipif(not os.environ.get("CI"), reason="installs every library; set CI=true")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, CHECKOUT)
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_the_whole_workflow_and_no_compiled_kernel(wheel):
    names = set(zipfile.ZipFile(wheel).namelist())
    workflow = {name for name in contents(CHECKOUT / "workflow") if "__pycache__" not in name}
    assert {f"gensort/bundled/workflow/{name}" for name in workflow} <= names
    assert {
        "gensort/bundled/envs/gensort.yaml",
        "gensort/bundled/profiles/slurm/config.yaml",
    } <= names
    assert not [name for name in names if "__pycache__" in name]


@pytest.fixture(scope="module")
def clean_python(tmp_path_factory):
    """The `bin` of an environment that has nothing of gensort's."""
    folder = tmp_path_factory.mktemp("elsewhere")
    venv.create(folder, with_pip=True)
    return folder / "bin"


def without_writing():
    """The words before a command that make root, too, obey a file's permissions."""
    return ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []


def lend_kernels(package, cache):
    """Put the checkout's compiled kernels, but for the distances', where Numba would keep them.

    `make setup` has compiled them from nothing already. Each is filed under a digest of its code,
    so an installation whose code differs would still compile its own.
    """
    for kept in (CHECKOUT / "gensort").rglob("*.nb[ic]"):
        folder = kept.parent.parent.relative_to(CHECKOUT / "gensort")
        if folder.name != "distance":
            home = cache / UserWideCacheLocator.get_suitable_cache_subpath(
                package / folder / "a.py"
            )
            home.mkdir(parents=True, exist_ok=True)
            shutil.copy(kept, home)
    return set(cache.rglob("*.nbc"))


@slow
def test_a_read_only_install_of_the_wheel_runs_a_study_from_init_to_the_report(
    wheel, clean_python, tmp_path
):
    pins = CHECKOUT / "envs/requirements.txt"
    run(clean_python / "pip", "install", "--quiet", "--no-compile", "--constraint", pins, wheel)
    (package,) = clean_python.parent.glob("lib/*/site-packages/gensort")
    example = shutil.copytree(CHECKOUT / "resources/example", tmp_path / "downloads")
    env = environment(HOME=str(tmp_path), XDG_CACHE_HOME=str(tmp_path / "cache"))
    lent = lend_kernels(package, tmp_path / "cache/numba")
    run("chmod", "-R", "a-w", package)
    try:
        installed = contents(package)
        init = ["init", "study", "--from", example / "annotations", "--tree", example / "tree.nwk"]
        run(*without_writing(), clean_python / "gensort", *init, cwd=tmp_path, env=env)
        launch = [clean_python / "snakemake", "--cores", 8]
        run(*without_writing(), *launch, cwd=tmp_path / "study", env=env)
        assert contents(package) == installed
    finally:
        run("chmod", "-R", "u+w", package)
    results = tmp_path / "study/results"
    assert len(table(results / "tables/operations_by_branch.tsv")) == 14
    assert "Alpha" in (results / "report.html").read_text(encoding="utf-8")
    assert set((tmp_path / "cache").rglob("*.nbc")) - lent, "the kernels were kept nowhere"


@slow
def test_an_install_from_a_git_url_starts_a_study(clean_python, tmp_path):
    if not (CHECKOUT / ".git").exists():
        pytest.skip("needs a git checkout")
    pip, pins = clean_python / "pip", CHECKOUT / "envs/requirements.txt"
    run(pip, "uninstall", "--quiet", "--yes", "gensort")
    run(pip, "install", "--quiet", "--no-compile", "--constraint", pins, f"git+{CHECKOUT.as_uri()}")
    annotations = CHECKOUT / "resources/example/annotations"
    run(clean_python / "gensort", "init", "study", "--from", annotations, cwd=tmp_path)
    launch = [clean_python / "snakemake", "--cores", 1, "--until", "gene_orders"]
    run(*launch, cwd=tmp_path / "study", env=environment())
    assert len(table(tmp_path / "study/results/tables/genomes.tsv")) == 8


@slow
@pytest.mark.skipif(not shutil.which("conda"), reason="needs conda")
def test_jobs_in_a_conda_environment_give_the_bytes_of_a_plain_run(study, tmp_path):
    path = os.pathsep.join([os.defpath, str(Path(shutil.which("conda")).parent)])
    flags = ("--cores", 2, "--software-deployment-method", "conda")
    output = snakemake(write_study(tmp_path), *flags, env=environment(PATH=path))
    assert "Activating conda environment" in output
    made, plain = contents(tmp_path / "results"), contents(study / "results")
    # conda-forge's Python may be another patch release.
    del made["provenance.json"], plain["provenance.json"]
    assert made == plain
