// Replaying a scenario with every copy of a gene told apart, so that a step marks only its own.

import { apply, genesOf } from "report/operations.js";

const STEPS_BETWEEN_CHECKPOINTS = 64;

export class Replay {
  #families = [0];
  #checkpoints;

  constructor({ source, steps }) {
    this.steps = steps;
    this.#checkpoints = [source.map((one) => ({ ...one, genes: this.#newCopies(one.genes) }))];
  }

  /** The signed family of a copy. */
  familyOf = (copy) => Math.sign(copy) * this.#families[Math.abs(copy)];

  /** The genome once `count` steps are done. */
  genomeAfter(count) {
    const wanted = Math.floor(count / STEPS_BETWEEN_CHECKPOINTS);
    const nearest = Math.min(wanted, this.#checkpoints.length - 1);
    let genome = this.#checkpoints[nearest];
    for (let done = nearest * STEPS_BETWEEN_CHECKPOINTS + 1; done <= count; done++) {
      genome = this.#carryOut(this.steps[done - 1], genome).after;
      if (done === this.#checkpoints.length * STEPS_BETWEEN_CHECKPOINTS) {
        this.#checkpoints.push(genome);
      }
    }
    return genome;
  }

  /** Step `index`, counted from 0: the genomes around it, and the copies that it acts on. */
  frame(index) {
    const step = this.steps[index];
    const before = this.genomeAfter(index);
    const { after, made } = this.#carryOut(step, before);
    const genes = step.segment.length || step.site ? genesOf(step.segment, before) : made;
    const partners = step.site ? genesOf(step.site, before) : [];
    const marked = new Set(genes.concat(partners, made).map(Math.abs));
    return { step, before, after, genes, partners, marked };
  }

  #newCopies(genes) {
    return genes.map((gene) => Math.sign(gene) * (this.#families.push(Math.abs(gene)) - 1));
  }

  #carryOut(step, genome) {
    const genes = this.#newCopies(step.genes);
    const batches = [genes];
    const rename = (copies) => batches[batches.push(this.#newCopies(copies.map(this.familyOf))) - 1];
    const after = apply({ ...step, genes }, genome, rename);
    return { after, made: batches.flat() };
  }
}
