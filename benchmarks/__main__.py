"""`python -m benchmarks [NAME ...]` prints the tables of the named modules, or of all."""

import pkgutil
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import Bench
from gensort.arrays.parallel import available_cores

found = (module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]))
for name in sys.argv[1:] or [name for name in found if not name.startswith("_")]:
    module = import_module(f"benchmarks.{name}")
    if sys.argv[1:] or hasattr(module, "run"):
        with TemporaryDirectory() as scratch:
            for table in module.run(Bench(Path(scratch), available_cores())):
                print(table.markdown(), flush=True)
