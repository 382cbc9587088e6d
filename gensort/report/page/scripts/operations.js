// Carrying out an operation, exactly as `Operation.apply` does in gensort/operations/.

export const reflect = (genes) => genes.map((gene) => -gene).reverse();
export const rotated = (items, start) => items.slice(start).concat(items.slice(0, start));

/** A segment's genes; on a circle it may span the origin. */
export function genesOf(segment, genome) {
  const genes = genome[segment.chromosome]?.genes ?? [];
  return rotated(genes, segment.start).slice(0, segment.length);
}

/** The genome after a step. Untouched chromosomes stay the same objects. `rename` names copies. */
export function apply(step, genome, rename = (genes) => genes) {
  const before = [...genome];
  const segments = unwrapped(step, before);
  const [after, edits] = [[...before], []];
  for (const [number, circular, pieces] of step.pastes) {
    const place = segments[number];
    const genes = pieces.flatMap(([origin, flipped, copied]) => {
      const read = origin === null ? step.genes : genesOf(segments[origin], before);
      const named = copied ? rename(read) : read;
      return flipped ? reflect(named) : named;
    });
    const origin = before[segments[pieces[0]?.[0]]?.chromosome] ?? step;
    if (before[place.chromosome]) edits.push({ ...place, genes, circular });
    else after.push({ genes, circular: circular ?? origin.circular });
  }
  // From right to left, so that each place is still where it was.
  edits.sort((a, b) => b.start - a.start || b.length - a.length);
  for (const { chromosome, start, length, genes, circular } of edits) {
    const now = after[chromosome];
    const pasted = now.genes.slice(0, start).concat(genes, now.genes.slice(start + length));
    after[chromosome] = { genes: pasted, circular: circular ?? now.circular };
  }
  return after.filter((one) => one.genes.length);
}

/** The step's segments, once its circle in `genome` is turned so as not to part its segment. */
function unwrapped({ segment: { chromosome, start, length }, segments }, genome) {
  const size = genome[chromosome]?.genes.length;
  if (!length || start + length <= size) return segments;
  genome[chromosome] = { genes: rotated(genome[chromosome].genes, start), circular: true };
  const turned = (one) => ({ ...one, start: (one.start - start + size) % size });
  return segments.map((one) => (one.chromosome === chromosome ? turned(one) : one));
}
