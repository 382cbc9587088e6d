"""A study's config: put together from its sources, and checked before any job runs."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from gensort.ancestors.naming import tree_problems
from gensort.formats.yaml_config import read_config
from gensort.genes.ready import read_ready
from gensort.model.errors import InputError, raise_together
from gensort.model.wording import nearest, suggestion
from gensort.study.inputs import is_fit_for_rules, study_tree
from gensort.study.schema import Values, completed, input_files, is_newick, schema_faults

CONFIG_FILE = Path("config/config.yaml")
_SOURCES = ("species", "gene_orders")
_SUGGESTIONS = 50
# Unlike `Path.is_file`, this is false for a name that is too long or in a locked folder.
_is_file = os.path.isfile


def merged(configs: Iterable[Mapping[str, Any]]) -> Values:
    """Later values replace earlier ones, key by key at every depth, as in Snakemake."""
    result: Values = {}
    for config in configs:
        for key, value in config.items():
            both = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
            result[key] = merged([result[key], value]) if both else value
    return result


def reread(
    config: Mapping[str, Any],
    parsed: Mapping[str, Any],
    files: Sequence[Path],
    overrides: Mapping[str, Any],
) -> Values:
    """`config`, with what Snakemake `parsed` from its command line read again by our own rules.

    To Snakemake a species named NO is false, 007 is 7, and a repeated key is no error.
    """
    exact = merged([*map(read_config, files), overrides])
    changed = {key: value for key, value in config.items() if (key, value) not in parsed.items()}
    return exact | changed


def has_genomes(config: Mapping[str, Any]) -> bool:
    return any(str(key).lower() in _SOURCES for key in config)


def with_genomes(config: Mapping[str, Any], example: Path | None = None) -> Values:
    """`config` on top of the working directory's file or the example, unless it has genomes.

    Merging in every case would add the file's species to those that the user has listed.
    """
    if has_genomes(config):
        return dict(config)
    if CONFIG_FILE.exists():
        return merged([read_config(CONFIG_FILE), config])
    if example is None:
        return dict(config)
    base = read_config(example / CONFIG_FILE)
    base["species"] = {name: str(example / path) for name, path in base["species"].items()}
    base["tree"] = str(example / base["tree"])
    return merged([base, config])


def checked(given: Mapping[str, Any], *, files_exist: bool = True) -> Values:
    """The config with its defaults, or else one error that lists all its faults.

    Without `files_exist`, an input that is absent may yet be made by a rule of the user's.
    """
    config: Values = completed(given)
    faults = [*schema_faults(config), *_source_faults(config), *_outdir_faults(config)]
    if files_exist:
        faults += _file_faults(config)
    names = None
    try:
        names = _genome_names(config)
    except InputError as fault:
        faults.append(fault)
    faults += _tree_faults(config, names)
    if names is not None:
        faults += _name_faults(config, names)
    raise_together(faults)
    return _with_duplications_allowed(config)


def _with_duplications_allowed(config: Values) -> Values:
    """Settled here, so that no other change of `scenarios` makes the ancestors stale."""
    scenarios = config["scenarios"]
    if scenarios["method"] != "bader" and "genome_duplication" in scenarios["types"]:
        return config
    stated = config["genome_duplications"]
    if isinstance(stated, list) and any(one["multiplicity"] > 1 for one in stated):
        raise InputError(
            "`genome_duplications` states a duplication, and `scenarios` allows none",
            remedy="Use the method `refined`, with `genome_duplication` among the types.",
        )
    return config | {"genome_duplications": "none"}


def _source_faults(config: Values) -> Iterator[InputError]:
    given = [key for key in _SOURCES if key in config]
    if len(given) > 1:
        yield InputError("the config has both `species` and `gene_orders`", remedy="Keep one.")
    if not given:
        yield InputError(
            "the config names no genomes",
            remedy="Add `species` or `gene_orders`, or let `gensort init` write a config.",
        )
    families = config["families"] if isinstance(config["families"], Mapping) else {}
    if "species" in given and families.get("method") == "table" and "table" not in families:
        yield InputError(
            "`families.method` is `table`, and `families.table` is not set",
            remedy="Give the path of the table of orthologues.",
        )


def _outdir_faults(config: Values) -> Iterator[InputError]:
    outdir = config["outdir"]
    if not isinstance(outdir, str):
        return
    if not is_fit_for_rules(outdir):
        yield InputError(
            f"Snakemake would take part of `outdir` {outdir!r} for a pattern or a command",
            remedy="Choose a name of letters, digits, spaces, dots, dashes and underscores.",
        )
    elif _is_file(outdir):
        yield InputError("`outdir` is a file", path=outdir, remedy="Choose another name.")


def _file_faults(config: Values) -> Iterator[InputError]:
    for rank, (key, name) in enumerate(input_files(config).items()):
        path = Path(name)
        try:
            if path.is_file() or (path.is_dir() and key.startswith("species.")):
                continue
            problem = "is a folder" if path.is_dir() else "does not exist"
            hint = _nearest_file(path) if rank < _SUGGESTIONS else None
        except OSError as error:
            problem, hint = f"cannot be read ({error.strerror})", None
        remedy = hint or f"A relative path starts from the working directory, {Path.cwd()}."
        yield InputError(f"the file of `{key}` {problem}", path=name, remedy=remedy)


def _nearest_file(path: Path) -> str | None:
    if path.exists() or not path.parent.is_dir():
        return None
    close = nearest(path.name, sorted(file.name for file in path.parent.iterdir()), cutoff=0.8)
    return close and f"Did you mean `{close}`?"


def _genome_names(config: Values) -> list[str] | None:
    """None where another fault keeps the names from being known."""
    if isinstance(config.get("species"), Mapping):
        return [str(name) for name in config["species"]] or None
    if not isinstance(path := config.get("gene_orders"), str) or not _is_file(path):
        return None
    given = config["reading"].get("names") if isinstance(config["reading"], Mapping) else None
    if isinstance(given, Mapping) and all(isinstance(name, str) for name in given.values()):
        names = sorted(read_ready(path, tuple(given.items())).names)
    elif isinstance(given, str) and _is_file(given):
        names = sorted(read_ready(path, Path(given)).names)
    else:
        return None
    if len(names) < 2:
        raise InputError("there is only one genome", path=path, remedy="Give at least two.")
    return names


def _tree_faults(config: Values, names: list[str] | None) -> list[InputError]:
    text = config.get("tree")
    if not isinstance(text, str) or not (is_newick(text) or _is_file(text)):
        return []
    try:
        tree = study_tree(text)
    except InputError as fault:
        return [fault]
    place = "`tree`" if is_newick(text) else text
    return tree_problems(tree, names, place) if tree and names else []


def _name_faults(config: Values, names: list[str]) -> Iterator[InputError]:
    """Names in the config that should be a genome's."""
    pairs = config["pairs"] if isinstance(config["pairs"], list) else []
    lists = {"pairs": [name for pair in pairs if isinstance(pair, list) for name in pair]}
    for key in ("circular", "drafts"):
        if isinstance(config["reading"], Mapping) and isinstance(config["reading"][key], list):
            lists[f"reading.{key}"] = config["reading"][key]
    stated = config["genome_duplications"]
    for one in stated if isinstance(stated, list) else ():
        if isinstance(one, Mapping) and isinstance(one.get("clade"), list):
            lists.setdefault("genome_duplications", []).extend(one["clade"])
    known = set(names)
    for key, listed in lists.items():
        strangers = dict.fromkeys(n for n in listed if isinstance(n, str) and n not in known)
        for rank, name in enumerate(strangers):
            remedy = suggestion(name, names, "`") if rank < _SUGGESTIONS else None
            yield InputError(f"`{key}` has {name!r}, which is no genome's name", remedy=remedy)
