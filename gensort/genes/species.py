"""Finding the genomes in a GenBank or EMBL file, which may hold many species."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gensort.model.annotation import MOST_ORGANELLE_GENES, Annotation, Replicon, Role
from gensort.model.errors import InputError
from gensort.model.wording import listing, nearest
from gensort.nomenclature.organelle_genes import recognise

# Two records of one organism are two genomes if they have this many organelle genes in common.
_SHARED_BY_TWO_GENOMES = 10


class Member(NamedTuple):
    """One genome of a file. `aliases` may stand for its name, the most exact of them first."""

    name: str
    aliases: tuple[str, ...]
    replicons: tuple[Replicon, ...]


def plain_name(text: str) -> str:
    """A name that needs no quotes in a tree."""
    return re.sub(r"[^\w.-]+", "_", text).strip("_.")


def name_key(name: str) -> str:
    """What two spellings of a species' name have in common."""
    return re.sub(r"[\W_]+", "", name).casefold()


def index_by_name(spellings: Sequence[Sequence[str]]) -> dict[str, int]:
    """For each `name_key` that stands for one genome alone, its index. First spellings prevail."""
    found: dict[str, int] = {}
    for chosen in (slice(None), slice(1)):
        owners: dict[str, set[int]] = defaultdict(set)
        for index, names in enumerate(spellings):
            for name in names[chosen]:
                owners[name_key(name)].add(index)
        found.update({key: min(one) for key, one in owners.items() if key and len(one) == 1})
    return found


def members_of(annotation: Annotation) -> list[Member]:
    """The genomes in a file: one for each organism, strain and whole organelle."""
    samples: dict[tuple[str, str], list[Replicon]] = defaultdict(list)
    hosts = {(r.organism, r.sample) for r in annotation.replicons if r.role is not Role.PLASMID}
    strains: dict[str, set[str]] = defaultdict(set)
    for organism, sample in hosts:
        strains[organism].update(filter(None, [sample]))
    for replicon in annotation.replicons:
        # A plasmid's record may name its host in other words, and any record may omit the strain.
        organism, sample = min(hosts) if len(hosts) == 1 else (replicon.organism, replicon.sample)
        only = min(strains[organism]) if len(strains[organism]) == 1 else ""
        samples[organism, sample or only].append(replicon)
    groups = [
        group
        for replicons in _with_organelles_joined(samples)
        if any(replicon.loci for replicon in replicons)
        for group in _whole_organelles(replicons)
    ]
    organisms = Counter(group[0].organism for group in groups)
    members = []
    for group in groups:
        organism, sample, accession = group[0].organism, group[0].sample, group[0].name
        unique = organism and organisms[organism] == 1
        name = plain_name(organism if unique else f"{organism} {accession}")
        aliases = (
            *(f"{organism} {detail}" for detail in (accession, sample)),
            *(accession, accession.rpartition(".")[0], sample, " ".join(organism.split()[:2])),
        )
        members.append(Member(name, aliases, tuple(group)))
    return members


def _with_organelles_joined(
    samples: dict[tuple[str, str], list[Replicon]],
) -> list[list[Replicon]]:
    """The organelle in a nuclear assembly often comes from another strain."""
    nuclear: dict[str, list[list[Replicon]]] = defaultdict(list)
    apart = []
    for (organism, _), replicons in samples.items():
        if all(replicon.role.is_organelle for replicon in replicons):
            apart.append(replicons)
        else:
            nuclear[organism].append(list(replicons))
    groups = [group for listed in nuclear.values() for group in listed]
    for replicons in apart:
        hosts = nuclear.get(replicons[0].organism, [])
        if len(hosts) == 1 and sum(len(one.loci) > 0 for one in hosts[0]) > 1:
            hosts[0] += replicons
        else:
            groups.append(replicons)
    return groups


def _whole_organelles(replicons: list[Replicon]) -> list[list[Replicon]]:
    """Each record alone if they repeat the same genes, as individuals of one species do."""
    if len(replicons) == 1 or any(len(one.loci) > MOST_ORGANELLE_GENES for one in replicons):
        return [replicons]
    seen: set[str] = set()
    for replicon in replicons:
        plastid = replicon.role is Role.PLASTID
        enough = replicon.loci if len(replicon.loci) >= _SHARED_BY_TWO_GENOMES else ()
        known = (recognise(locus, plastid) for locus in enough)
        # Ribosomal proteins are no sign, since nuclei, bacteria and both organelles have them.
        families = {k.family for k in known if k and k.kind == "CDS" and k.family[:2] != "rp"}
        if len(families & seen) >= _SHARED_BY_TWO_GENOMES:
            return [[one] for one in replicons if one.loci]
        seen |= families
    return [replicons]


def _are_pieces(members: list[Member]) -> bool:
    """A few genes a record, all of one organism: segments or minicircles from several samples."""
    replicons = [replicon for member in members for replicon in member.replicons]
    small = all(len(replicon.loci) < _SHARED_BY_TWO_GENOMES for replicon in replicons)
    return small and len({replicon.organism for replicon in replicons}) == 1


def pick_genomes(annotation: Annotation, names: Sequence[str]) -> list[Annotation | InputError]:
    """For each name, the part of the file that it stands for, or why there is none."""
    members = members_of(annotation)
    if len(members) == 1:
        return [replace(annotation, name=name) for name in names]
    index_of = index_by_name([(member.name, *member.aliases) for member in members])
    picked: list[Annotation | InputError] = []
    for name in names:
        if (index := index_of.get(name_key(name))) is not None:
            picked.append(replace(annotation, name=name, replicons=members[index].replicons))
            continue
        if _are_pieces(members):
            picked.append(replace(annotation, name=name))
            continue
        offered = [member.name for member in members]
        near = [close] if (close := nearest(name, offered)) else offered
        picked.append(
            InputError(
                f"the file holds {len(members)} genomes, and {name!r} does not name one of them",
                path=annotation.path,
                remedy="Call the species by its organism or accession, such as "
                f"{listing(near)}; `gensort init` lists them all.",
            )
        )
    return picked
