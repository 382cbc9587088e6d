"""From what YAML and JSON hold to frozen, typed values."""

from collections.abc import Mapping
from itertools import repeat
from pathlib import Path
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints


def frozen(kind: Any, value: Any) -> Any:
    """A checked `value` as the type `kind`: a dataclass, a tuple, a path, or a union of them.

    A mapping that is no dataclass becomes its items, sorted.
    """
    options = get_args(kind) if isinstance(kind, UnionType) else (kind,)
    if isinstance(value, Mapping):
        for record in (one for one in options if hasattr(one, "__dataclass_fields__")):
            kinds = get_type_hints(record)
            return record(**{key: frozen(kinds[key], item) for key, item in value.items()})
        value = sorted(value.items())
    if isinstance(value, list | tuple):
        items = next(get_args(option) for option in options if get_origin(option) is tuple)
        return tuple(map(frozen, repeat(items[0]) if items[-1] is ... else items, value))
    return Path(value) if Path in options and value is not None else value
