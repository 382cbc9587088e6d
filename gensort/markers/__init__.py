"""From gene orders to what is compared: blocks, matched copies and joined contigs."""
