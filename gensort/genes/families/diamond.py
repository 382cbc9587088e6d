"""Finding similar proteins with DIAMOND, in place of the built-in search."""

import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from gensort.genes.families.alignment import AMINO_ACIDS, GAP_EXTEND, GAP_OPEN, encode
from gensort.genes.families.protein_search import MIN_LENGTH_RATIO, Hits, hits_among
from gensort.model.errors import InputError

_NOT_AN_AMINO_ACID = re.compile(f"[^{AMINO_ACIDS}]")
# Raw scores, which the thresholds of the built-in search then judge.
_SCORING = (
    "--sensitive", "--matrix", "BLOSUM62", "--gapopen", GAP_OPEN, "--gapextend", GAP_EXTEND,
    "--comp-based-stats", 0, "--masking", 0, "--evalue", 0.1,
    "--outfmt", 6, "qseqid", "sseqid", "score",
)  # fmt: skip
_REMEDY = "Install DIAMOND 2 (`diamond-aligner` in Debian), or set `families.search: builtin`."


def diamond_version() -> str:
    return _run("version").split()[-1]


def diamond_homologues(sequences: Sequence[str], candidates: int, threads: int = 1) -> Hits:
    """Hits among each protein's best `candidates`, each pair once."""
    with TemporaryDirectory() as scratch:
        fasta, database, found = (Path(scratch, name) for name in ("in.faa", "db", "out.tsv"))
        entries = (f">{k}\n{_NOT_AN_AMINO_ACID.sub('X', one)}\n" for k, one in enumerate(sequences))
        fasta.write_text("".join(entries))
        common = ("--db", database, "--threads", threads, "--quiet")
        _run("makedb", "--in", fasta, *common)
        places = ("--query", fasta, "--out", found, "--tmpdir", scratch)
        _run("blastp", *places, "--max-target-seqs", candidates + 1, *_SCORING, *common)
        rows = np.fromfile(found, sep=" ").astype(np.int32).reshape(-1, 3)
    proteins = encode(sequences)
    queries, targets, scores = rows[:, :2].max(axis=1), rows[:, :2].min(axis=1), rows[:, 2]
    lengths = np.sort(proteins.lengths[rows[:, :2]], axis=1)
    order = np.lexsort((-scores, targets, queries))
    comparable = (queries != targets) & (lengths[:, 0] >= MIN_LENGTH_RATIO * lengths[:, 1])
    order = order[comparable[order]]
    pairs = queries.astype(np.int64) * len(sequences) + targets
    best = order[np.unique(pairs[order], return_index=True)[1]]
    return hits_among(proteins, queries[best], targets[best], scores[best])


def _run(*arguments: object) -> str:
    program = shutil.which("diamond")
    if program is None:
        raise InputError(
            "`families.search` is `diamond`, but there is no such command", remedy=_REMEDY
        )
    command = [program, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        reason = done.stderr.strip().rpartition("\n")[2] or f"exit code {done.returncode}"
        raise InputError(f"`diamond {arguments[0]}` failed: {reason}", remedy=_REMEDY)
    return done.stdout
