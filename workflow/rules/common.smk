# The checked config, and the functions that the rules share.

import os
import sys
import time
from functools import cache
from pathlib import Path

from gensort.measures.table import MEASURES
from gensort.model.errors import INPUT_FAULT, InputError
from gensort.formats.ancestors import FILES as ANCESTOR_NAMES
from gensort.report.files import FIGURES
from gensort.study import installation, needs, plan
from gensort.study.conda import write_environment
from gensort.study.checks import checked, has_genomes, reread, with_genomes
from gensort.study.config import Config
from gensort.study.inputs import inputs_of
from gensort.study.job import logged_faults, remove_partial_files
from gensort.study.files import FINDING_TABLES, KINDS, PLURAL, ResultFiles
from gensort.study.notices import read_notices
from gensort.study.schema import completed
from gensort.study.store import Store
from gensort.version import __version__ as VERSION


def stop(message):
    """Snakemake would wrap an exception in a traceback, and exit with 1."""
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(INPUT_FAULT)


@cache
def tell(notice):
    if notice and IS_LAUNCHER:
        logger.warning(f"Notice: {notice}")


def study_config():
    given = config
    if not IS_MODULE:
        given = reread(given, PARSED_CONFIG, CONFIG_FILES, CONFIG_OVERRIDES)
        if CONFIG_FILES and not has_genomes(given):
            tell(
                "--configfile names no genomes, so it goes on top of config/config.yaml."
            )
        given = with_genomes(given, globals().get("EXAMPLE"))
    # A cluster job reads this file again, after the launching process has checked everything.
    if not IS_LAUNCHER:
        return completed(given)
    return checked(given, files_exist=not IS_MODULE)


try:
    config = study_config()
except InputError as fault:
    stop(fault)

STARTED = time.time()
STUDY = Config.of(config)
OUT = STUDY.outdir
LOGS = f"logs/{Path(OUT).name or 'results'}"
FILES = ResultFiles(OUT)
FOLDER = under_prefix(OUT)
CHOSEN_MEASURES = list(dict.fromkeys(STUDY.measures))
QUICK_MEASURES = [name for name in CHOSEN_MEASURES if not MEASURES[name].searches]
MATRICES = [
    FILES.matrix(name, suffix)
    for name in CHOSEN_MEASURES
    for suffix in ("tsv", "phy", *["bounds.tsv"] * MEASURES[name].searches)
]
ANCESTOR_FILES = [FILES.ancestors / name for name in ANCESTOR_NAMES]
GENOME_TABLES = ("genomes", "genes", "genes_left_out", "missing_genes")
STAGES = ["genomes", *(f"distances-{name}" for name in CHOSEN_MEASURES)]
STAGES += ["ancestors", "pairs", "branches"]
FINAL_TABLES = ("estimates", "operations", "local_changes", "notices")

ENVIRONMENT = str(installation.ENVIRONMENT)
if USES_CONDA:
    ENVIRONMENT = str(write_environment(Path(".snakemake", "gensort")))

if IS_CLUSTER_JOB:
    # Nodes may differ in their processors. Code for the plainest one is compiled once for all.
    os.environ.setdefault("NUMBA_CPU_NAME", "generic")


def settings(*keys):
    """The part of the config that a rule depends on. A change in any other part does not rerun it."""
    return {key: config[key] for key in keys if key in config}


GENOME_SETTINGS = settings(
    "species", "gene_orders", "features", "families", "reading", "blocks", "resolution"
)
SCENARIO_SETTINGS = {
    "pair": settings("scenarios", "seed", "pairs"),
    "branch": settings("scenarios", "seed"),
}
GENOME_INPUTS = inputs_of(GENOME_SETTINGS)
TREE_INPUTS = inputs_of(settings("tree"))


def user_files(inputs):
    """`local` keeps a module's prefix off the paths, which the config gives as they are."""
    return [local(path) for path in inputs.paths]


def folder(wildcards, output):
    """Naming `output` tells Snakemake that a moved folder is no reason to rerun."""
    return FOLDER


def published(path, category):
    """A file that `snakemake --report` shows."""
    return report(str(path), category=category, labels={"file": Path(path).name})


def matrix_files(measure):
    return [
        published(FILES.matrix(measure), "Distances"),
        FILES.matrix(measure, "phy"),
        FILES.notices(f"distances-{measure}"),
    ]


def measures_of(wildcards):
    return [wildcards.measure] if "measure" in wildcards.keys() else QUICK_MEASURES


def per_store(kind, compute):
    """What follows from a store's first line, worked out once for each time that it is written."""
    path = ResultFiles(FOLDER).store(kind)
    remembered = cache(lambda modified: compute(Store(path)))
    return lambda: remembered(path.stat().st_mtime_ns)


EFFORT = STUDY.scenarios.effort
entries = per_store("pair", lambda store: store.entries)
pair_workload = per_store(
    "pair", lambda store: plan.pair_workload(store.entries, STUDY.pairs, EFFORT)
)
BATCHES = {
    "pair": lambda: plan.pair_batches(pair_workload()),
    "branch": per_store(
        "branch",
        lambda store: plan.branch_batches(store.entries, store.branches, EFFORT),
    ),
}


def genome_store(wildcards):
    """Asking the checkpoint makes Snakemake size a job only once there are gene orders."""
    checkpoints.gene_orders.get()
    return str(FILES.store("pair"))


def batch_files(kind):
    def files(wildcards):
        checkpoints.gene_orders.get()
        if kind == "pair":
            tell(plan.pairs_notice(entries(), STUDY.pairs, EFFORT))
        else:
            checkpoints.ancestors.get()
        total = len(BATCHES[kind]())
        return [str(FILES.batch(kind, k + 1, total)) for k in range(total)]

    return files


def known(estimate, wildcards):
    """A job's needs, or the least ones while its inputs have yet to be made or remade."""
    try:
        return estimate(wildcards)
    except (FileNotFoundError, IndexError):
        return needs.Needs()


def threads_for(estimate):
    return lambda wildcards: known(estimate, wildcards).threads


def memory_for(estimate):
    return lambda wildcards, attempt: known(estimate, wildcards).mem_mb(attempt)


def minutes_for(estimate):
    return lambda wildcards, attempt, threads: known(estimate, wildcards).runtime(
        attempt, threads
    )


def little_needs(wildcards):
    return needs.Needs()


def reading_needs(wildcards):
    return needs.reading(GENOME_INPUTS.sizes(), len(STUDY.species), STUDY.genes)


def compiling_needs(wildcards):
    return needs.COMPILING


def distance_needs(wildcards):
    return needs.distances(entries(), measures_of(wildcards), STUDY.distances.effort)


def ancestor_needs(wildcards):
    return needs.ancestors(entries(), STUDY.ancestors.effort)


def batch_needs(kind):
    def estimate(wildcards):
        batch = BATCHES[kind]()[int(wildcards.batch) - 1]
        return needs.batch(batch, pair_workload().pairs if kind == "pair" else 0)

    return estimate


def gathering_needs(wildcards):
    return needs.gathering(pair_workload())


def report_needs(wildcards):
    return needs.report(entries(), pair_workload())


def show_notices():
    table = FILES.table("notices")
    if table.exists() and table.stat().st_mtime >= STARTED:
        for notice in read_notices(table):
            tell(notice.text)


def stop_on_input_faults():
    """Repeat a job's message last of all, where it is not lost among Snakemake's."""
    if faults := logged_faults(Path(LOGS), STARTED):
        stop("\n".join(faults))


if not ResultFiles(FOLDER).store("pair").exists():
    tell(plan.early_pairs_notice(len(STUDY.species), STUDY.pairs))
