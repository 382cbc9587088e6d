"""OrthoXML, in which each top-level group is a family."""

from xml.parsers import expat

from gensort.formats.orthogroups import Column, Orthogroups
from gensort.formats.text import FilePath, excerpt
from gensort.model.errors import InputError

_GROUPS = ("orthologgroup", "paraloggroup")
_IDS = ("protId", "geneId", "transcriptId")


def is_orthoxml(text: str) -> bool:
    head = text[:8192].lstrip().lower()
    return head.startswith("<") and "orthoxml" in head


def parse_orthoxml(text: str, path: FilePath | None = None) -> Orthogroups:
    """The groups, with a column for each species."""
    reader = _Reader(path)
    try:
        reader.parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(
            f"the OrthoXML is truncated or broken: {expat.ErrorString(error.code)}",
            path=path,
            line=error.lineno,
            remedy="Copy or export it again.",
        ) from None
    return Orthogroups("OrthoXML", tuple(reader.columns.values()))


class _Reader:
    def __init__(self, path: FilePath | None) -> None:
        self.path = path
        self.columns: dict[str, Column] = {}
        self.genes: dict[str, tuple[Column, tuple[str, ...]]] = {}
        self.species = self.family = ""
        self.depth = self.groups = 0
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.EntityDeclHandler = self.refuse_entity

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        element = _element(tag)
        if element == "species":
            self.species = attributes.get("name", "")
        elif element == "gene":
            column = self.columns.setdefault(self.species, Column(self.species, []))
            ids = tuple(attributes[kind] for kind in _IDS if attributes.get(kind))
            self.genes[attributes.get("id", "")] = column, ids
        elif element in _GROUPS:
            if not self.depth:
                self.groups += 1
                self.family = attributes.get("id") or f"group{self.groups}"
            self.depth += 1
        elif element == "generef" and self.depth:
            reference = attributes.get("id", "")
            if reference not in self.genes:
                raise self.error(f"a group holds gene {excerpt(reference)}, which no species lists")
            column, ids = self.genes[reference]
            column.entries.append((ids or (reference,), self.family))

    def end(self, tag: str) -> None:
        self.depth -= _element(tag) in _GROUPS

    def refuse_entity(self, *_: object) -> None:
        raise self.error("the file declares an XML entity, which OrthoXML has no use for")

    def error(self, problem: str) -> InputError:
        line = self.parser.CurrentLineNumber
        return InputError(problem, path=self.path, line=line, remedy="Export it again.")


def _element(tag: str) -> str:
    return tag.rpartition(" ")[2].lower()
