format: 1
run: [own]
scale: mine
scales:
  mine: {bz21: &few {replications: 2, draws: 1, chunk: 2}, beyond: *few, bcrt: *few, j05: *few, kr: *few}
studies:
  own:
    data: {file: series.csv}
    draws: 19
    nonlinear_draws: 7
    hypotheses:
      no-constant: {hypothesis: "beta[const,1] = 0"}
