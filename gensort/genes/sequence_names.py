"""What a sequence's name or accession says that it is."""

import re
from functools import lru_cache

from gensort.model.annotation import Role

_CHR = r"(ch(r(om(osome)?)?)?|lg|super|pseudochr(omosome)?)"
# The prefixes that RefSeq and GenBank give to scaffolds. Any other accession of two letters is
# a chromosome's, or in older assemblies at ENA a scaffold's, which the sizes then show.
_SCAFFOLD_ACCESSION = (
    r"^(n[wt]_\d|(nz_)?(ch|df|dg|ds|e[mnpq]|fa|gg|gl|jh|k[bdeiklnqvz]|ld|ml|mu)\d{6})"
)
_CONTIG = r"contig|ctg|tig\d|^(h\d|[pua])tg\d|^node_|^k\d+_\d|^gnl\||^edge_\d"
_NOWHERE = r"u|un|unk|unknown|unplaced|unanchored|unassigned"
# The first pattern that is found in a name decides.
_SIGNS = (
    (Role.MITOCHONDRION, rf"^({_CHR}_?|scaffold_)?(m|mt|mit|mito|mtdna|mitochondri\w*)(_1)?$"),
    (Role.PLASTID, rf"^({_CHR}_?)?(pt|pltd|cp|chloroplast\w*|plastid\w*)$"),
    (Role.PLASMID, r"plasmid"),
    # Bins, in which contigs are strung together in no known order.
    (Role.UNPLACED, rf"(^|[^a-z]){_CHR}[-_]?(0+|{_NOWHERE})$|^(00|{_NOWHERE})$|_random$"),
    (Role.SCAFFOLD, r"chr_?un|unloc|unplaced|unanchored|_random"),
    (Role.ALTERNATE, r"_(alt|fix|patch|novel_test)$|^(chr_)?(hschr|mmchr)|^chr\d+_[a-z]\w+_hap\d$"),
    (Role.SCAFFOLD, rf"scaf|{_CONTIG}|{_SCAFFOLD_ACCESSION}|^(nz_)?[a-z]{{4,6}}\d{{8}}"),
    (Role.CHROMOSOME, rf"^{_CHR}?[-_]?(\d{{1,4}}[a-z]?|[ivx]{{1,6}}|[xyzw]\d?)$"),
    (Role.CHROMOSOME, r"^chr(om(osome)?)?([-_]?[a-z]\d{0,2})?$|[-_.]chr(omosome)?_?\w{1,3}$"),
    (Role.CHROMOSOME, r"^(nc_|ac_|(nz_)?[a-z]{2})(\d{6}|\d{8})(\.\d+)?$"),
)
_COMPILED = [(role, re.compile(sign)) for role, sign in _SIGNS]
# ENA and NCBI's old headers wrap the accession: ENA|LR990280|LR990280.1
_WRAPPED = re.compile(r"^(?:ena\|\w+|(?:gi\|\d+\|)?(?:ref|gb|emb|dbj))\|([\w.]+)\|?$")


@lru_cache(maxsize=2**12)
def role_by_name(name: str) -> Role:
    plain = _WRAPPED.sub(r"\1", name.lower())
    return next((role for role, sign in _COMPILED if sign.search(plain)), Role.UNKNOWN)


def is_named_as_contig(name: str) -> bool:
    """As an assembler names its output. What is called a scaffold may be a whole chromosome."""
    return bool(re.search(_CONTIG, name.lower()))


def is_scaffold_accession(name: str) -> bool:
    return bool(re.search(_SCAFFOLD_ACCESSION, name.lower()))
