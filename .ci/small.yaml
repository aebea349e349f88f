# Every rule and exhibit of the paper vintage, with too few draws to mean anything.
limits: {draws: 256, steps: 200}
scale: smoke
scales:
  smoke:
    bz21: &tiny {replications: 4, draws: 1, chunk: 4}
    beyond: *tiny
    bcrt: *tiny
    j05: *tiny
    kr: {replications: 4, draws: 7, chunk: 2}
    variants: {replications: 2, draws: 19, chunk: 2}
    dynamics: {replications: 2, draws: 39, chunk: 2}
    verdicts: {replications: 2, draws: 19, chunk: 1}
defaults: {nonlinear_draws: 19, dynamics_draws: 39}
studies:
  stocks: &few {draws: 39}
  term-structure: {<<: *few, linearity_tests: {all-maturities: {draws: 7}}}
  ppp-uk: *few
  ppp-germany: *few
  ppp-japan: *few
