# The keys that only the workflow has. study/config/schema.py adds the rest from the code: the rule
# and the default of each key that says `option` here, every option that a dataset's entry may set,
# and the defaults that the commands share, such as the grids of ε and β.
$schema: https://json-schema.org/draft/2020-12/schema
description: The config of the localpath workflow. A key that is left out takes its default.
type: object
additionalProperties: false
$defs:
  count: &count {type: integer, minimum: 1}
  positive: &positive {type: number, exclusiveMinimum: 0}
  fraction: &fraction {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  probability: &probability {type: number, minimum: 0, maximum: 1}
  text: &text {type: string, minLength: 1}
  list: &list {type: array, minItems: 1, uniqueItems: true}
properties:
  datasets:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        label: *text
        exclude: *text
        <<: &entry
          path: *text
          url: {type: string, pattern: "^https?://[^/\\s]+", description: an http or https URL}
          networkx: {type: string, enum: [les_miserables, karate_club, florentine_families]}
          sha256: {type: string, pattern: "^[0-9a-fA-F]{64}$", description: 64 hexadecimal digits}
          credit: *text
          fixed_epsilon: {type: number}
  collections:
    type: object
    default: {}
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        <<: *entry
        members: *text
        groups: *text
  mirrors: {type: array, items: *text, default: [data/mirror, ../shared/datasets]}
  require_all_datasets: {type: boolean, default: false}
  download:
    type: object
    additionalProperties: false
    properties:
      timeout: {<<: *positive, default: 30}
      retries: {type: integer, minimum: 0, default: 3}
  output: {<<: *text, default: .}
  parts:
    type: array
    uniqueItems: true
    items: {type: string, enum: [networks, model, timing]}
    default: [networks, model, timing]
  figures:
    type: object
    additionalProperties: false
    properties:
      formats:
        <<: *list
        items: {type: string, enum: [pdf, png, svg, eps, jpg, tiff]}
        default: [pdf, png]
      style: *text
  seed: option
  realisations: option
  probe_fraction: option
  split: option
  fallback: option
  fixed_epsilon: {type: number, default: 0.01}
  epsilon: {<<: *list, items: {type: number, minimum: 0}}
  beta: {<<: *list, items: *fraction}
  model:
    type: object
    additionalProperties: false
    properties:
      nodes: option
      degree: option
      noise: option
      dimensions: {<<: *count}
      realisations: option
      probe_fraction: option
      noises:
        <<: *list
        items: *probability
        default: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
      degrees: {<<: *list, items: *count, default: [2, 4, 6, 8, 10, 15, 20, 30, 40, 50]}
      sizes: {<<: *list, items: *count, default: [100, 200, 400, 1000, 2000, 4000]}
  seeds: {<<: *count, default: 10}
  timing_seconds: {type: number, minimum: 0, default: 0.01}
  exact_distance_nodes: {<<: *count}
  sampled_sources: {<<: *count}
  max_memory_mb: option
  max_exact_seconds: option
  max_operations: option
  predictions:
    type: object
    additionalProperties: false
    properties:
      index: {<<: *text, default: "lp:0.01"}
      top: {<<: *count, default: 100}
      per_node: *count
      side: option
      chance: {type: boolean}
      missing: option
      inputs: &inputs {type: array, items: *text}
  compare:
    type: object
    additionalProperties: false
    properties:
      indices:
        type: object
        default: {}
        additionalProperties:
          type: [string, object]
          additionalProperties: false
          required: [spec]
          properties:
            spec: *text
            label: *text
            grid: {<<: *list, items: {type: number}}
            inputs: *inputs
      baselines:
        type: array
        items: *text
        uniqueItems: true
        default:
          [cn, lp, lp4, katz, salton, jaccard, sorensen, hpi, hdi, lhn, pa, aa, ra, l3, rwr]
      metrics:
        <<: *list
        items: *text
        default: [auc, dc_auc, ap, precision@100, recall@100, ndcg]
      reference: *text
      rewired: {type: boolean, default: false}
      tune: {type: string, enum: [validation, probe], default: validation}
  robustness:
    type: object
    additionalProperties: false
    properties:
      probe_fraction:
        <<: *list
        items: *fraction
        default: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
      spurious: {<<: *list, items: {type: number, minimum: 0}, default: [0, 0.25, 0.5, 0.75, 1]}
      split: {type: string, enum: [random, connected], default: random}
