$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  format: {const: 1}
  run:
    description: all, or a list of studies
    anyOf: [{type: string}, {type: array, items: {type: string}}]
  vintages: {type: array, minItems: 1, uniqueItems: true, items: {enum: [paper, latest]}}
  mirror: {type: [string, "null"]}
  strict: {type: boolean}
  simulations: {type: array, uniqueItems: true, items: {$ref: "#/$defs/experiment"}}
  simulation_seed: {$ref: "#/$defs/seed"}
  limits:
    type: object
    additionalProperties: false
    properties:
      draws: {type: integer, minimum: 100, maximum: 200000}
      steps: {type: integer, minimum: 100, maximum: 100000}
  scale: {type: string}
  scales:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      propertyNames: {$ref: "#/$defs/experiment"}
      additionalProperties:
        type: object
        additionalProperties: false
        required: [replications, draws, chunk]
        properties:
          replications: {type: integer, minimum: 2, maximum: 100000}
          draws: {$ref: "#/$defs/draws"}
          chunk: {type: integer, minimum: 1}
  defaults: {$ref: "#/$defs/settings"}
  studies:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/settings", required: [data]}

$defs:
  name:
    description: a name of lower-case letters, digits, hyphens and underscores, as it becomes a folder
    pattern: "^[a-z0-9][a-z0-9_-]*$"
  experiment: {enum: [bz21, beyond, bcrt, j05, kr, verdicts, variants, dynamics]}
  seed: {type: integer, minimum: 0, maximum: 18446744073709551615}
  draws: {type: integer, minimum: 1, maximum: 1000000}
  rank:
    description: auto, or a whole number from 1
    anyOf: [{const: auto}, {type: integer, minimum: 1}]
  names:
    description: a list of names, with quotes round any that are numbers
    type: [array, string, "null"]
    items: {type: string}
  dates:
    description: auto, or a list of dates
    type: [array, string, integer, "null"]
    items: {type: [string, integer]}
  hypothesis:
    description: an equation in quotes, such as "beta[a,1] = -1", or a list of them
    type: [string, array]
    minItems: 1
    items: {type: string}
  multiplier: {enum: [gaussian, rademacher, mammen]}
  mode: {enum: [fixed, refit]}
  residuals: {enum: [restricted, unrestricted, adjusted, adaptive]}
  transition: {enum: [symmetric, asymmetric]}
  regimes: {type: integer, minimum: 1, maximum: 4}
  runs:
    type: object
    propertyNames: {description: a label without a slash, pattern: "^[^/]+$"}

  data:
    if: {type: string}
    then: {enum: [stocks, fama-bliss, treasury, ppp-uk, ppp-germany, ppp-japan]}
    else:
      if: {type: object, required: [fred]}
      then:
        additionalProperties: false
        properties:
          fred:
            type: array
            minItems: 2
            uniqueItems: true
            items: {description: a FRED series such as GS10, type: string, pattern: "^[A-Za-z0-9_]+$"}
      else: {$ref: "#/$defs/file"}
  file:
    description: "{file: PATH}, {fred: [SERIES, ...]} or the name of a built-in data set"
    type: object
    required: [file]
    additionalProperties: false
    properties:
      file: {type: [string, array], minItems: 1, items: {type: string}}
      columns: {$ref: "#/$defs/names"}
      sheet: {type: string}
      encoding: {type: string}
      separator: {type: string}
      decimal: {enum: [".", ","]}
      date_column: {type: string}
      date_order: {enum: [dmy, mdy]}
      repeats: {enum: [error, first, last]}

  settings:
    type: object
    additionalProperties: false
    properties:
      title: {type: string}
      note: {type: [string, "null"]}
      data: {$ref: "#/$defs/data"}
      columns: {$ref: "#/$defs/names"}
      start: {type: [string, integer, "null"]}
      end: {type: [string, integer, "null"]}
      log: {type: boolean}
      gaps: {enum: [error, drop, interpolate, carry]}
      lags:
        description: auto, bic, hq, aic, or the VAR order in levels from 1 to 60
        anyOf: [{enum: [auto, bic, hq, aic]}, {type: integer, minimum: 1, maximum: 60}]
      max_lags: {type: [integer, "null"], minimum: 1, maximum: 60}
      deterministic: {enum: [auto, none, restricted-constant, constant, restricted-trend, trend]}
      seasons:
        description: auto, or a number of seasons from 1 to 366
        anyOf: [{enum: [auto, null]}, {type: integer, minimum: 1, maximum: 366}]
      breaks: {$ref: "#/$defs/dates"}
      outliers: {$ref: "#/$defs/dates"}
      exog: {$ref: "#/$defs/names"}
      rank: {$ref: "#/$defs/rank"}
      normalize: {$ref: "#/$defs/names"}
      level: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      seed: {$ref: "#/$defs/seed"}
      draws: {$ref: "#/$defs/draws"}
      dynamics_draws: {type: integer, minimum: 39, maximum: 1000000}
      horizon: &periods {type: integer, minimum: 1, maximum: 1000}
      steps: *periods
      nonlinear_draws: {$ref: "#/$defs/draws"}
      volatility: {$ref: "#/$defs/runs", minProperties: 1, additionalProperties: {$ref: "#/$defs/volatility"}}
      pseudo_lr: {$ref: "#/$defs/runs", minProperties: 1, additionalProperties: {$ref: "#/$defs/pseudo_lr"}}
      adaptive_lr: {$ref: "#/$defs/runs", minProperties: 1, additionalProperties: {$ref: "#/$defs/adaptive_lr"}}
      estimates: {$ref: "#/$defs/runs", minProperties: 1, additionalProperties: {$ref: "#/$defs/estimate"}}
      hypotheses: {$ref: "#/$defs/runs", additionalProperties: {$ref: "#/$defs/restriction"}}
      null_tests: {$ref: "#/$defs/runs", additionalProperties: {$ref: "#/$defs/null_test"}}
      linearity_tests: {$ref: "#/$defs/runs", minProperties: 1, additionalProperties: {$ref: "#/$defs/linearity"}}
      nonlinear_tests: {$ref: "#/$defs/runs", additionalProperties: {$ref: "#/$defs/nonlinear"}}
      latest: {$ref: "#/$defs/settings"}

  volatility:
    type: object
    additionalProperties: false
    properties:
      kernel: {enum: [gaussian, epanechnikov, bartlett, biweight, exponential, exponential-one-sided]}
      bandwidth:
        description: cv, scaled-cv or a positive share of the sample
        anyOf: [{enum: [cv, scaled-cv]}, {type: number, exclusiveMinimum: 0}]
      smoothing: {enum: [matrix, elements, correlations]}
      bandwidth_range: {type: array, minItems: 2, maxItems: 2, items: {type: number, exclusiveMinimum: 0, maximum: 1}}
      decay: {type: number, minimum: 0, maximum: 30}
      window:
        type: [integer, object]
        minimum: 1
        required: [from, to, step]
        additionalProperties: {type: integer, minimum: 1}
  pseudo_lr:
    type: object
    additionalProperties: false
    properties:
      statistic: {enum: [plr, max-eigenvalue]}
      bootstrap: {enum: [wild, iid, volatility, limit, none]}
      multiplier: {$ref: "#/$defs/multiplier"}
      residuals: {$ref: "#/$defs/residuals"}
      volatility: {type: string}
      draws: {$ref: "#/$defs/draws"}
  adaptive_lr:
    type: object
    additionalProperties: false
    properties:
      bootstrap: {enum: [wild, iid, volatility, limit, none]}
      bootstrap_volatility: {$ref: "#/$defs/mode"}
      multiplier: {$ref: "#/$defs/multiplier"}
      residuals: {$ref: "#/$defs/residuals"}
      volatility: {type: string}
      draws: {$ref: "#/$defs/draws"}
  estimate:
    type: object
    additionalProperties: false
    properties:
      method: {enum: [pml, adaptive]}
      rank: {$ref: "#/$defs/rank"}
      normalize: {$ref: "#/$defs/names"}
      hypothesis: {$ref: "#/$defs/hypothesis"}
      volatility: {type: string}
  restriction:
    type: object
    required: [hypothesis]
    additionalProperties: false
    properties:
      hypothesis: {$ref: "#/$defs/hypothesis"}
      rank: {$ref: "#/$defs/rank"}
      normalize: {$ref: "#/$defs/names"}
      statistic: {enum: [plr, wald, alr]}
      draw_from: {enum: [restricted, unrestricted]}
      bootstrap: {enum: [wild, iid, volatility, none]}
      bootstrap_volatility: {$ref: "#/$defs/mode"}
      multiplier: {$ref: "#/$defs/multiplier"}
      residuals: {$ref: "#/$defs/residuals"}
      volatility: {type: string}
      draws: {$ref: "#/$defs/draws"}
  null_test:
    type: object
    additionalProperties: false
    properties:
      columns: {$ref: "#/$defs/names"}
      deterministic: {enum: [constant, trend]}
      degree: {type: integer, minimum: 1, maximum: 4}
      form: {enum: [invariant, printed]}
      bootstrap: {enum: [none, wild]}
      multiplier: {$ref: "#/$defs/multiplier"}
      draws: {$ref: "#/$defs/draws"}
  linearity:
    type: object
    additionalProperties: false
    properties:
      statistic: {enum: [sup-lr, sup-lm]}
      equation: {type: string}
      columns: {$ref: "#/$defs/names"}
      rank: {$ref: "#/$defs/rank"}
      normalize: {$ref: "#/$defs/names"}
      transition: {$ref: "#/$defs/transition"}
      regimes: {$ref: "#/$defs/regimes"}
      region: {enum: [scaled, paper, paper-grid]}
      draws: {$ref: "#/$defs/draws"}
  nonlinear:
    type: object
    required: [hypothesis]
    additionalProperties: false
    properties:
      hypothesis: {$ref: "#/$defs/hypothesis"}
      statistic: {enum: [lr, lm]}
      columns: {$ref: "#/$defs/names"}
      rank: {$ref: "#/$defs/rank"}
      normalize: {$ref: "#/$defs/names"}
      transition: {$ref: "#/$defs/transition"}
      regimes: {$ref: "#/$defs/regimes"}
      region: {enum: [scaled, paper]}
      draws: {$ref: "#/$defs/draws"}
