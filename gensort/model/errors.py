"""The one exception that stands for a fault in what the user gave."""

from collections.abc import Iterable
from os import PathLike

# The exit code of a command, a job or a run that met an `InputError`.
INPUT_FAULT = 2


class InputError(ValueError):
    """A fault in the input. Commands print its message alone and exit with 2."""

    def __init__(
        self,
        problem: str,
        *,
        path: str | PathLike[str] | None = None,
        line: int | None = None,
        remedy: str | None = None,
    ) -> None:
        self.problem, self.path, self.line, self.remedy = problem, path, line, remedy
        place = [str(path)] if path is not None else []
        place += [f"line {line}"] if line is not None else []
        message = f"{', '.join(place)}: {problem}" if place else problem
        super().__init__(f"{message.rstrip('.')}. {remedy}" if remedy else message)


def raise_together(errors: Iterable[InputError]) -> None:
    """Raise one error that lists all of these, so that the user can mend them in one go."""
    found = list(errors)
    if len(found) == 1:
        raise found[0]
    if found:
        listed = "".join(f"\n  - {error}" for error in found)
        raise InputError(f"{len(found)} problems in the input:{listed}")
