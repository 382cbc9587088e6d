"""The types of operation as numbers, for the searches' kernels."""

import numpy as np

from gensort.operations import TYPES, UNASKED, Effect

CODES = {name: TYPES[name].code for name in UNASKED}
REVERSAL, TRANSPOSITION = CODES["reversal"], CODES["transposition"]
INVERTED_TRANSPOSITION, TRANSLOCATION = CODES["inverted_transposition"], CODES["translocation"]
FUSION, FISSION = CODES["fusion"], CODES["fission"]
TANDEM_DUPLICATION, DELETION = CODES["tandem_duplication"], CODES["deletion"]
TRANSPOSITION_DUPLICATION, INSERTION = CODES["transposition_duplication"], CODES["insertion"]
CHROMOSOME_DUPLICATION = CODES["chromosome_duplication"]
CHROMOSOME_DELETION = CODES["chromosome_deletion"]
CIRCULARIZATION, LINEARIZATION = CODES["circularization"], CODES["linearization"]

WEIGHT_OF = np.array([TYPES[name].weight for name in CODES])
UNDONE_BY = np.array([CODES[TYPES[name].inverse or name] for name in CODES])
# Sets of kinds have a bit for each.
CHANGE_CONTENT = sum(
    1 << CODES[k] for k in CODES if TYPES[k].effects & (Effect.COPIES | Effect.LOSES)
)
