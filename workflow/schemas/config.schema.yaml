$schema: https://json-schema.org/draft/2020-12/schema
description: A study, once its spellings are made uniform (docs/workflow.md lists those accepted).
type: object
additionalProperties: false
properties:
  preset:
    description: The study that the other keys modify.
    enum: [quick, standard, upsilon, constant, ensembles, paper]
    default: quick
  out:
    description: The output folder.
    format: path
    type: string
    default: results
  seed:
    description: The master seed of every random stream.
    type: integer
    minimum: 0
    maximum: 9223372036854775807
    default: 1
  law:
    description: The weight laws, such as uniform or gamma(2); every part is run under each.
    type: array
    minItems: 1
    items: {type: string, format: law}
    default: [exponential]

  finite_size:
    description: The average optimal cost against N, for the finite-size fits.
    type: [object, boolean]
    default: false
    additionalProperties: false
    required: [problems, z, sizes]
    properties:
      problems: {$ref: "#/$defs/names"}
      z: {$ref: "#/$defs/ensembles"}
      penalty: {$ref: "#/$defs/penalties"}
      sizes: {$ref: "#/$defs/axis"}
      cpu_hours:
        description: In place of samples and seeds. A total, or such as "0.5 per series".
        $ref: "#/$defs/hours"
      target_error:
        description: The total error wanted on each 1/N coefficient, in place of cpu_hours.
        $ref: "#/$defs/error"
      samples: {$ref: "#/$defs/effort"}
      seeds: {$ref: "#/$defs/seeds"}
      method: {$ref: "#/$defs/method", default: multilevel}
  large_z:
    description: The average optimal cost against z, at large N.
    type: [object, boolean]
    default: false
    additionalProperties: false
    required: [problems, z, sizes, samples]
    properties:
      problems: {$ref: "#/$defs/names"}
      z: {$ref: "#/$defs/ensembles"}
      penalty: {$ref: "#/$defs/penalties"}
      sizes: {$ref: "#/$defs/axis"}
      samples: {$ref: "#/$defs/effort"}
      seeds: {$ref: "#/$defs/seeds", default: 1}
      method: {$ref: "#/$defs/method", default: multilevel}
  complete:
    description: The average optimal cost on complete graphs (z = N - 1; z = N/2 for ap).
    type: [object, boolean]
    default: false
    additionalProperties: false
    required: [problems, sizes, samples]
    properties:
      problems: {$ref: "#/$defs/names"}
      sizes: {$ref: "#/$defs/axis"}
      samples: {$ref: "#/$defs/effort"}
      seeds: {$ref: "#/$defs/seeds", default: 1}
      method: {$ref: "#/$defs/method", default: multilevel}
  population:
    description: Population dynamics, for the cavity cost and the field distribution.
    type: [object, boolean]
    default: false
    additionalProperties: false
    required: [problems, z, size, sweeps]
    properties:
      problems: {$ref: "#/$defs/names"}
      z: {$ref: "#/$defs/ensembles"}
      penalty: {$ref: "#/$defs/penalties"}
      size: {$ref: "#/$defs/count"}
      sweeps: {$ref: "#/$defs/effort"}
      seeds: {$ref: "#/$defs/seeds", default: 1}
  cycles:
    description: Cycle terms from a population of cavity fields.
    type: [object, boolean]
    default: false
    additionalProperties: false
    required: [problems, z, lengths, size, sweeps]
    properties:
      problems: {$ref: "#/$defs/names"}
      z: {$ref: "#/$defs/ensembles"}
      penalty: {$ref: "#/$defs/penalties"}
      lengths: {$ref: "#/$defs/axis"}
      size: {$ref: "#/$defs/count"}
      sweeps: {$ref: "#/$defs/effort"}
      seeds: {$ref: "#/$defs/seeds", default: 1}
  swaps:
    description: Cycle terms from edge swaps on real graphs, extrapolated in N.
    type: [object, boolean]
    default: false
    additionalProperties: false
    required: [problems, z, lengths, sizes, samples]
    properties:
      problems: {$ref: "#/$defs/names"}
      z: {$ref: "#/$defs/ensembles"}
      penalty: {$ref: "#/$defs/penalties"}
      lengths: {$ref: "#/$defs/axis"}
      sizes: {$ref: "#/$defs/axis"}
      samples: {$ref: "#/$defs/effort"}
      seeds: {$ref: "#/$defs/seeds", default: 1}
  instances:
    description: What single optima look like, such as the variance of their cost.
    type: [object, boolean]
    default: false
    additionalProperties: false
    required: [problems, z, sizes, samples]
    properties:
      problems: {$ref: "#/$defs/names"}
      z: {$ref: "#/$defs/ensembles"}
      penalty: {$ref: "#/$defs/penalties"}
      sizes: {$ref: "#/$defs/axis"}
      samples: {$ref: "#/$defs/effort"}
      seeds: {$ref: "#/$defs/seeds", default: 1}

  fit:
    type: object
    default: {}
    additionalProperties: false
    properties:
      min_size:
        description: The smallest N in a finite-size fit.
        type: integer
        minimum: 1
        default: 16
      order:
        description: The highest power of 1/N that a fit may need; the paper stops at 2.
        type: integer
        minimum: 2
        maximum: 6
        default: 5
  figures:
    type: object
    default: {}
    additionalProperties: false
    properties:
      dpi:
        description: The resolution of the PNG figures.
        type: integer
        minimum: 30
        maximum: 1200
        default: 200
  jobs:
    description: How the work is cut up. No number in the results depends on it.
    type: object
    default: {}
    additionalProperties: false
    properties:
      minutes:
        description: The run time that a job is filled to; 0 makes a job of each shard.
        type: number
        minimum: 0
        maximum: 10080
        default: 30
      max_minutes:
        description: The most time that a job asks of SLURM, retries included. Jobs are packed to fit.
        type: integer
        minimum: 1
        maximum: 525600
      threads:
        description: The threads of a sampling job.
        type: integer
        minimum: 1
        maximum: 1024
        default: 1

# A definition with `if` is a value, or a mapping from conditions (mp, z=3, n<=512, default) to such.
# A `format` names the function that reads such a value (study/config/schema.py).
$defs:
  names:
    type: array
    minItems: 1
    items: {type: string}
  axis:
    description: The values of N or of the cycle length.
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/axis"}}
    else: {type: array, items: {type: integer, minimum: 3}}
  ensembles:
    description: The graphs. Each is a degree, or such as gnp(3), gnm(3) or degrees(1:0.25,3:0.75).
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/ensembles"}}
    else: {type: array, items: {type: [integer, string], format: ensemble, minimum: 3}}
  penalties:
    description: What an unmatched vertex pays, in the units of the weights. Each is a number or none.
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/penalties"}}
    else: {type: array, items: {type: [number, string], format: penalty}}
  count:
    description: The fields in a population.
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/count"}}
    else: {type: integer, minimum: 1}
  effort:
    description: The samples or sweeps of one seed; a number, or a rule such as 1e6/n or 1e8/n^1.5.
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/effort"}}
    else: {type: [integer, string], format: effort, minimum: 1}
  hours:
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/hours"}}
    else: {type: [number, string], format: hours}
  error:
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/error"}}
    else: {type: number, exclusiveMinimum: 0}
  seeds:
    description: The independent repeats of each point. Each is one shard.
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/seeds"}}
    else: {type: integer, minimum: 1, maximum: 100000}
  method:
    description: The estimator of the average cost.
    if: {type: object}
    then: {additionalProperties: {$ref: "#/$defs/method"}}
    else: {enum: [plain, paper, multilevel]}
