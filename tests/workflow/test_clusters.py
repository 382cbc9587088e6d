import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from llvmlite import binding

from tests.workflow.driving import (
    ORDERS,
    contents,
    environment,
    snakemake,
    write_files,
    write_study,
)

# Naming this machine's processor lets the jobs use the kernels that are compiled already.
THIS_PROCESSOR = {"NUMBA_CPU_NAME": binding.get_host_cpu_name()}


@pytest.fixture
def queue():
    """The environment of a task-spooler server of this test's own."""
    if not (tsp := shutil.which("tsp")):
        pytest.skip("needs task-spooler")
    # A socket's path must be short.
    with TemporaryDirectory() as home:
        env = environment(TS_SOCKET=f"{home}/socket", TS_SLOTS="2", TMPDIR=home, **THIS_PROCESSOR)
        env["PATH"] += f"{os.pathsep}{Path(tsp).parent}"
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        subprocess.run([tsp, "-l"], env=env, check=True, **quiet)
        yield env
        subprocess.run([tsp, "-K"], env=env, check=True)


def test_a_batch_queue_gives_the_bytes_of_a_local_run_whatever_the_order_of_species(
    study, queue, tmp_path
):
    folder = write_study(tmp_path, tuple(reversed(ORDERS)))
    snakemake(
        folder,
        *("--executor", "cluster-generic", "--cluster-generic-submit-cmd", "tsp"),
        *("--jobs", 4, "--seconds-between-status-checks", 1),
        env=queue | {"PYTHONHASHSEED": "2"},
    )
    assert contents(folder / "results") == contents(study / "results")
    assert not list(folder.rglob("hacked"))
    listing = subprocess.check_output(["tsp", "-l"], env=queue, text=True)
    assert listing.count("finished") >= 8


@pytest.fixture(scope="module")
def slurm(study, tmp_path_factory):
    """The study, remade from its ancestors on beside a user's own profile, and its jobs."""
    home = tmp_path_factory.mktemp("slurm")
    folder = shutil.copytree(study, home / "study")
    shutil.rmtree(folder / "results/ancestors")
    (folder / "results/scenarios/branches.jsonl").unlink()
    stand_in = shlex.join([sys.executable, str(Path(__file__).with_name("slurm_stand_in.py"))])
    for command in ("sbatch", "sacct", "srun", "sacctmgr", "sinfo"):
        write_files(home, {f"bin/{command}": f'#!/bin/sh\nexec {stand_in} {command} "$@"\n'})
        (home / "bin" / command).chmod(0o755)
    own = "default-resources:\n  slurm_account: my_lab\n  slurm_partition: long\n"
    write_files(home, {"profile/config.yaml": own})
    env = environment(STAND_IN_JOBS=str(home), STAND_IN_STARVE="rule_ancestors", **THIS_PROCESSOR)
    env["PATH"] = f"{home / 'bin'}{os.pathsep}{env['PATH']}"
    snakemake(
        folder,
        *("--profile", home / "profile", "--workflow-profile", "slurm"),
        *("--slurm-init-seconds-before-status-checks", 1, "--seconds-between-status-checks", 1),
        *("--latency-wait", 5, "--forcerun", "ancestors"),
        env=env,
    )
    return folder, [json.loads(path.read_text()) for path in sorted(home.glob("*/job.json"))]


def test_slurm_gives_the_bytes_of_a_local_run(study, slurm):
    assert contents(slurm[0] / "results") == contents(study / "results")
    assert not list(slurm[0].rglob("hacked"))


def test_each_slurm_job_has_the_users_account_and_partition_and_its_own_limits(slurm):
    _, jobs = slurm
    assert {(job["account"], job["partition"]) for job in jobs} == {("my_lab", "long")}
    assert all(job["mem"] >= 500 and job["time"] >= 5 for job in jobs)


def test_a_job_that_ran_out_of_memory_is_given_twice_as_much(slurm):
    first, second = (job for job in slurm[1] if job["comment"] == "rule_ancestors")
    assert (first["state"], second["state"]) == ("OUT_OF_MEMORY", "COMPLETED")
    assert (second["mem"], second["time"]) == (2 * first["mem"], 2 * first["time"])


def test_the_small_jobs_at_the_end_are_one_submission_that_does_not_add_up_their_threads(slurm):
    (summary,) = (job for job in slurm[1] if "summary" in job["comment"])
    assert "tables" in summary["wrap"]
    assert "write_report" in summary["wrap"]
    assert summary["cpus_per_task"] == max(job["cpus_per_task"] for job in slurm[1]) == 2


@pytest.mark.parametrize(("mode", "processor"), [("remote", "generic"), ("default", "None")])
def test_only_cluster_jobs_compile_for_any_processor(tmp_path, mode, processor):
    folder = write_study(tmp_path)
    with (folder / "Snakefile").open("a") as snakefile:
        snakefile.write('\n\nprint("compiles for", os.environ.get("NUMBA_CPU_NAME"))\n')
    env = {key: value for key, value in environment().items() if key != "NUMBA_CPU_NAME"}
    assert f"compiles for {processor}" in snakemake(folder, "--mode", mode, "--list-rules", env=env)
