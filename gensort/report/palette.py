"""The colours of the page and of the figures, chosen for colour-blind readers."""

# The colour of each type of operation is in the table of types.
# Paul Tol's muted scheme, in an order that keeps neighbours unlike.
CHROMOSOME_COLOURS = (
    *("#332288", "#cc6677", "#44aa99", "#ddcc77", "#882255"),
    *("#88ccee", "#117733", "#aa4499", "#999933"),
)
# Both ramps change steadily in lightness, so they survive any colour vision and grey print.
POSITION_RAMP = ("#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725")
DISTANCE_RAMP = ("#f6faf3", "#c5e5d3", "#7cc4c4", "#3d93b8", "#275ea0", "#172a63")
ABSENT = "#dfe3e6"
INK = "#1c2733"
MUTED = "#5d6b78"
RULE = "#c3cad1"
SAME_STRAND, INVERTED = "#0072b2", "#d55e00"
