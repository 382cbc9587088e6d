$schema: https://json-schema.org/draft/2020-12/schema
description: >-
  gensort's config, with every default. config/README.md explains each key.
  `format: path` marks a value that names an input file. gensort adds the choices of
  `measures` and of `scenarios.types` from its own tables, and all types as the latter's default.
type: object
additionalProperties: false
properties:
  species:
    description: Each genome's name and annotation file.
    type: object
    minProperties: 2
    propertyNames: {type: string, minLength: 1}
    additionalProperties: {type: string, minLength: 1, format: path}
  gene_orders:
    description: A file of ready gene orders or of synteny blocks, in place of `species`.
    type: string
    minLength: 1
    format: path
  tree:
    description: A Newick or NEXUS file, or Newick text. Without it a tree is inferred.
    type: string
    minLength: 1
    format: path-or-newick
  features:
    description: The kinds of gene to use.
    type: array
    minItems: 1
    items:
      enum: [CDS, tRNA, rRNA, ncRNA]
    default: [CDS, tRNA, rRNA]
  families:
    type: object
    additionalProperties: false
    default: {}
    properties:
      method:
        enum: [auto, names, table, proteins]
        default: auto
      table: {type: string, minLength: 1, format: path}
      search:
        enum: [builtin, diamond]
        default: builtin
      synonyms:
        type: object
        propertyNames: {type: string}
        additionalProperties: {type: string, minLength: 1}
        default: {}
      exclude:
        type: array
        items: {type: string}
        default: []
      min_genomes:
        type: [integer, string]
        minimum: 1
        pattern: ^all$
        title: a whole number above 0, or `all`
        default: 1
      unannotated: {enum: [keep, drop], default: keep}
  reading:
    type: object
    additionalProperties: false
    default: {}
    properties:
      pseudogenes: {enum: [keep, drop], default: drop}
      plasmids: {enum: [keep, drop], default: drop}
      organelles: {enum: [keep, drop], default: drop}
      unplaced: {enum: [keep, drop], default: drop}
      inverted_repeat: {enum: [keep, drop], default: keep}
      small_single_copy: {enum: [align, keep], default: align}
      rna_strands: {enum: [check, keep], default: check}
      circular: &selection
        default: auto
        if: {type: array}
        then:
          items: {type: string}
        else:
          enum: [auto, all, none]
      drafts: *selection
      keep_sequences: &patterns
        type: object
        propertyNames: {type: string}
        additionalProperties:
          type: array
          minItems: 1
          items: {type: string, minLength: 1}
        default: {}
      drop_sequences: *patterns
      names:
        type: [object, string]
        title: old names with their new ones, or the path of a table of them
        format: path
        propertyNames: {type: string}
        additionalProperties: {type: string, minLength: 1}
        default: {}
  blocks:
    type: object
    additionalProperties: false
    default: {}
    properties:
      collapse_tandem: {type: boolean, default: false}
      min_genes: {type: integer, minimum: 0, default: 0}
  resolution:
    description: The least size of a difference that counts as an event.
    default: auto
    if: {type: string}
    then: {pattern: '^(auto|[0-9]+(\.[0-9]+)? ?([bB][pP]|[kKmM][bB]))$'}
    else: {type: integer, minimum: 1}
  genome_duplications:
    description: Whether to look for genome duplications, or a list that amends what is found.
    default: auto
    if: {type: array}
    then:
      items:
        type: object
        additionalProperties: false
        required: [clade]
        properties:
          clade:
            type: array
            items: {type: string}
            minItems: 1
          multiplicity:
            type: integer
            enum: [1, 2, 3, 4, 6]
            default: 2
    else:
      enum: [auto, none]
  pairs:
    description: The pairs that get a scenario.
    default: auto
    if: {type: array}
    then:
      items:
        type: array
        items: {type: string}
        minItems: 2
        maxItems: 2
    else:
      enum: [auto, all, none]
  measures:
    description: The distance matrices to write.
    type: array
    default: [dcj, breakpoint]
  distances:
    type: object
    additionalProperties: false
    default: {}
    properties:
      effort: &effort
        description: Scales the work spent on the search.
        type: number
        exclusiveMinimum: 0
        maximum: 1000000
        default: 1.0
  scenarios:
    type: object
    additionalProperties: false
    default: {}
    properties:
      method:
        enum: [refined, bader]
        default: refined
      types:
        description: The types of operation that a scenario may use.
        type: array
        minItems: 1
      effort: *effort
  ancestors:
    type: object
    additionalProperties: false
    default: {}
    properties:
      method:
        enum: [refined, pathgroups]
        default: refined
      effort: *effort
      min_support:
        description: Ancestors are cut at each adjacency with less support.
        type: number
        minimum: 0
        maximum: 1
        default: 0.0
  origin:
    description: The gene at a bacterium's origin of replication; `auto` looks for dnaA.
    type: string
    minLength: 1
    default: auto
  reproduce:
    type: object
    additionalProperties: false
    default: {}
    properties:
      size:
        description: How large the experiments of `snakemake reproduce` are.
        enum: [quick, full, tiny]
        default: quick
  seed:
    type: integer
    default: 1
  outdir:
    type: string
    minLength: 1
    default: results
