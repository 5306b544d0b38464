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
  split: &split {type: string, enum: [connected, random, time]}
  list: &list {type: array, minItems: 1, uniqueItems: true}
properties:
  datasets:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties: &entry
        path: *text
        url: {type: string, pattern: "^https?://[^/\\s]+", description: an http or https URL}
        networkx: {type: string, enum: [les_miserables, karate_club, florentine_families]}
        model:
          type: object
          additionalProperties: false
          properties:
            nodes: *count
            degree: *count
            noise: *probability
            heterogeneity: &heterogeneity {type: number, minimum: 1}
            assortativity: &assortativity {type: number, minimum: -1, maximum: 1}
            seed: {type: integer}
        sha256: {type: string, pattern: "^[0-9a-fA-F]{64}$", description: 64 hexadecimal digits}
        credit: *text
        format:
          type: string
          enum:
            [edgelist, adjacency, adjlist, xlsx, parquet, gml, pajek, graphml, gexf, json, sif, tgf,
             dl, metis, mtx, mat, npy, npz]
        columns: {<<: *list, items: *text, minItems: 2, maxItems: 2}
        header: {type: [boolean, integer], minimum: 1}
        separator: {type: string, enum: [tab, semicolon, comma, pipe, space]}
        comments: {type: boolean}
        encoding: *text
        member: *text
        zeros: {type: string, enum: [keep, drop]}
        date_order: {type: string, enum: [dmy, mdy]}
        decimal: {type: string, enum: [point, comma]}
        component: {type: string, enum: [giant, all]}
        directed: {type: boolean}
        self_loops: {type: boolean}
        bipartite: {type: [boolean, string], enum: [true, false, colours, colors]}
        weight: *text
        weight_power: {<<: *list, items: {type: number}}
        time: *text
        half_life: {<<: *list, items: {type: [number, string], exclusiveMinimum: 0}}
        probe: *text
        test: *text
        validation: *text
        validation_probe: *text
        repeats: {type: string, enum: [keep]}
        negatives: *text
        validation_negatives: *text
        samples: *count
        realisations: *count
        probe_fraction: *fraction
        split: *split
        fallback: &fallback {type: string, enum: [random]}
        fixed_epsilon: {type: number}
  collections:
    type: object
    default: {}
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        <<: *entry
        model:
          type: object
          additionalProperties: false
          properties:
            nodes: {<<: *list, items: *count}
            degree: {<<: *list, items: *count}
            noise: {<<: *list, items: *probability}
            heterogeneity: {<<: *list, items: *heterogeneity}
            assortativity: {<<: *list, items: *assortativity}
            seed: {<<: *list, items: {type: integer}}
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
  seed: {type: integer, default: 0}
  realisations: {<<: *count, default: 10}
  probe_fraction: {<<: *fraction, default: 0.1}
  split: {<<: *split, default: connected}
  fallback: *fallback
  fixed_epsilon: {type: number, default: 0.01}
  epsilon:
    <<: *list
    items: *positive
    default:
      [0.00001, 0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1]
  beta:
    <<: *list
    items: *fraction
    default: [0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9]
  model:
    type: object
    additionalProperties: false
    properties:
      nodes: {<<: *count, default: 1000}
      degree: {<<: *count, default: 10}
      noise: {<<: *probability, default: 0.2}
      dimensions: {<<: *count, default: 10}
      realisations: {<<: *count, default: 10}
      probe_fraction: {<<: *fraction, default: 0.1}
      noises:
        <<: *list
        items: *probability
        default: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
      degrees: {<<: *list, items: *count, default: [2, 4, 6, 8, 10, 15, 20, 30, 40, 50]}
      sizes: {<<: *list, items: *count, default: [100, 200, 400, 1000, 2000, 4000]}
  seeds: {<<: *count, default: 10}
  timing_seconds: {type: number, minimum: 0, default: 0.01}
  exact_distance_nodes: {<<: *count, default: 20000}
  sampled_sources: {<<: *count, default: 256}
  max_memory_mb: {<<: *positive, default: 4000}
  max_exact_seconds: {<<: *positive, default: 300}
  max_operations: {<<: *positive, default: 1.0e+12}
  predictions:
    type: object
    additionalProperties: false
    properties:
      index: {<<: *text, default: "lp:0.01"}
      top: {<<: *count, default: 100}
      per_node: *count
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
