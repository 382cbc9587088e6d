"""The page as one text, with its style, scripts and data inside."""

import base64
import json
from collections.abc import Iterator, Mapping
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from gensort.report.archive import Archive
from gensort.report.cautions import cautions
from gensort.report.contents import Contents
from gensort.report.methods import methods
from gensort.report.overview import FIRM_SUPPORT, Overview

_PAGE = files("gensort.report") / "page"


def render_page(overview: Overview, archive: Archive) -> str:
    results = overview.results
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["number"] = "{:,}".format
    template = environment.from_string((_PAGE / "report.html.j2").read_text(encoding="utf-8"))
    sizes = [genome.gene_count for genome in results.genomes.values()]
    return template.render(
        style=(_PAGE / "style.css").read_text(encoding="utf-8"),
        import_map=json.dumps({"imports": _modules()}),
        contents=Contents(overview, archive),
        cautions=cautions(overview),
        resolution=results.resolution,
        methods=methods(results),
        notices=results.notices,
        settings=list(_settings(results.config)),
        version=results.provenance["versions"]["gensort"],
        genomes=len(sizes),
        fewest_genes=min(sizes),
        most_genes=max(sizes),
        ancestors=len(overview.ancestor_names),
        branches=len(results.branches),
        operations=sum(overview.totals.values()),
        firm_support=FIRM_SUPPORT,
    )


def _modules() -> dict[str, str]:
    """Each script as an address that holds its text, so that modules can import one another."""
    scripts = sorted((_PAGE / "scripts").iterdir(), key=lambda script: script.name)
    return {
        f"report/{script.name}": "data:text/javascript;charset=utf-8;base64,"
        + base64.b64encode(script.read_bytes()).decode()
        for script in scripts
        if script.name.endswith(".js")
    }


def _settings(config: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each key with its value. Paths and long lists are left to provenance.json."""
    for key, value in sorted(config.items()):
        name = prefix + key
        if name in ("species", "gene_orders", "tree", "families.table", "reading.names"):
            continue
        if isinstance(value, Mapping) and not prefix:
            yield from _settings(value, f"{key}.")
        else:
            yield name, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
