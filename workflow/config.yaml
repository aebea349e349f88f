# The replication. docs/own-data.md and docs/replication.md explain the keys; config.schema.yaml checks them.
# Put your own studies in config.yaml at the top of the repository: it is merged over this file.
format: 1
run: all            # or a list of studies
vintages: [paper]   # add latest to run each study to the newest observation
mirror: null        # a folder of data files; HETCOINT_MIRROR overrides it
strict: false       # true refuses stand-in data

simulations: [bz21, beyond, bcrt, j05, kr, verdicts, dynamics]
simulation_seed: 20261220
limits: {draws: 20000, steps: 2000}
scale: quick
# One draw means the warp-speed method. A chunk is that many replications of every design.
scales:
  quick:
    bz21: {replications: 300, draws: 1, chunk: 150}
    beyond: {replications: 120, draws: 1, chunk: 60}
    bcrt: {replications: 400, draws: 1, chunk: 200}
    j05: {replications: 500, draws: 1, chunk: 250}
    kr: {replications: 120, draws: 1, chunk: 60}
    verdicts: {replications: 6, draws: 19, chunk: 3}
    variants: {replications: 2, draws: 19, chunk: 2}
    dynamics: {replications: 10, draws: 39, chunk: 10}
  paper: &full
    bz21: {replications: 5000, draws: 499, chunk: 100}
    beyond: {replications: 2000, draws: 39, chunk: 50}
    bcrt: {replications: 10000, draws: 499, chunk: 100}
    j05: {replications: 5000, draws: 1, chunk: 500}
    kr: {replications: 1000, draws: 399, chunk: 20}
    verdicts: {replications: 1000, draws: 39, chunk: 25}
    variants: {replications: 400, draws: 19, chunk: 25}
    dynamics: {replications: 1000, draws: 199, chunk: 50}
  docs: *full  # behind the docs and workflow/stored-rates.json

# What a study gets unless it says otherwise. Each stage maps labels to the library's keywords.
defaults:
  note: null
  columns: null
  start: null
  end: null
  log: false
  gaps: error
  lags: auto
  max_lags: null
  deterministic: auto
  seasons: null     # these three are chosen from the data, unless lags and deterministic are both named
  breaks: null
  outliers: null
  exog: null
  rank: auto
  normalize: null
  level: 0.05
  seed: 20261220
  draws: 999
  nonlinear_draws: 399
  dynamics_draws: 999  # for the responses, forecasts, half-lives, stability and causality of the first estimate
  horizon: 24
  steps: 12
  volatility: {kernel: {bandwidth: scaled-cv}}
  pseudo_lr: {asymptotic: {bootstrap: none}, wild: {}}
  adaptive_lr: {refit: {}}
  estimates: {adaptive: {method: adaptive}, pml: {}}
  hypotheses: {}
  null_tests: {all: {}}
  linearity_tests: {sup-lr: {}, sup-lm: {statistic: sup-lm}}
  nonlinear_tests: {}

studies:
  stocks:
    title: Stock indices
    data: stocks
    draws: &many 9999  # ten times the papers' 999, so that our own simulation error hardly enters a comparison
    start: 1990-12-31  # the initial value, which leaves the paper's 1864 observations
    end: 1998-05-15
    log: true
    lags: 1
    deterministic: restricted-trend
    rank: 1
    volatility:
      two-sided: {kernel: exponential, window: &tens {from: 20, to: 250, step: 10}}
      one-sided: {kernel: exponential-one-sided, window: *tens}
      two-sided-every-window: {kernel: exponential, window: {from: 20, to: 250, step: 1}}
    pseudo_lr:
      asymptotic: {bootstrap: none}
      one-sided: &one-sided {bootstrap: limit, volatility: one-sided}
      two-sided: &two-sided {bootstrap: limit, volatility: two-sided}
    adaptive_lr: {two-sided: *two-sided, refit: {}, one-sided: *one-sided}
    estimates: {pml: {}, adaptive: {method: adaptive}}
    hypotheses:
      no-trend: {hypothesis: "beta[trend,1] = 0"}
      exogeneity: {hypothesis: "alpha[SPX,1] = 0"}
    linearity_tests:
      sup-lr: {}
      sup-lm: {statistic: sup-lm}
      asymmetric: {transition: asymmetric}
      SPX: {equation: SPX}
      NDX: {equation: NDX}
    latest: {draws: 999}

  term-structure:
    title: US term structure
    data: fama-bliss
    draws: *many
    start: 1970-01
    end: 2009-12
    lags: 2
    deterministic: restricted-constant
    rank: 4
    normalize: [y12, y36, y60, y120]
    horizon: 48
    volatility: &paper-kernel {kernel: {bandwidth: cv}}
    pseudo_lr: {asymptotic: {bootstrap: none}, iid: {bootstrap: iid}, wild: {}}
    adaptive_lr: &paper-bootstraps
      volatility: {bootstrap: volatility, bootstrap_volatility: fixed}
      wild: {bootstrap_volatility: fixed}
      refit: {}
    estimates:
      rank4: {}
      adaptive: {method: adaptive}
      rank3-spreads:
        rank: 3
        hypothesis: &level beta[y3,*] + beta[y12,*] + beta[y36,*] + beta[y60,*] + beta[y120,*] = 0
    hypotheses:
      spreads: {hypothesis: &spreads "beta[y3,*] = -1"}
      exogeneity: {hypothesis: &exogeneity "alpha[y3,*] = 0"}
      both: {hypothesis: [*spreads, *exogeneity]}
      both-wald: {hypothesis: [*spreads, *exogeneity], statistic: wald}
      spreads-adaptive-volatility: {hypothesis: *spreads, statistic: alr, bootstrap: volatility, bootstrap_volatility: fixed}
      spreads-adaptive-wild: {hypothesis: *spreads, statistic: alr, bootstrap_volatility: fixed}
      spreads-adaptive-refit: {hypothesis: *spreads, statistic: alr}
      rank3-spreads: {rank: 3, hypothesis: *level}
      nelson-siegel:  # the slope loadings (1 - exp(-0.0609 m)) / (0.0609 m) at maturity m
        rank: 3
        hypothesis:
          - *level
          - 0.91396812 beta[y3,*] + 0.70946413 beta[y12,*] + 0.40519592 beta[y36,*] + 0.26658802 beta[y60,*]
            + 0.13674464 beta[y120,*] = 0
      linear-slope:
        rank: 3
        hypothesis: [*level, "3 beta[y3,*] + 12 beta[y12,*] + 36 beta[y36,*] + 60 beta[y60,*] + 120 beta[y120,*] = 0"]
    null_tests:  # in pairs, because the regressors must not be cointegrated among themselves
      y12: {columns: [y12, y3]}
      y36: {columns: [y36, y3]}
      y60: {columns: [y60, y3]}
      y120: {columns: [y120, y3]}
    linearity_tests:  # mostly for one long and one short rate, the setting of KR's simulations
      sup-lr: &pair {columns: [y120, y3], rank: 1, normalize: [y120]}
      sup-lm: {<<: *pair, statistic: sup-lm}
      asymmetric: {<<: *pair, transition: asymmetric}
      all-maturities: {draws: 199}
    nonlinear_tests:
      spread: {<<: *pair, hypothesis: "beta[y3,1] = -1"}
      exogeneity: {<<: *pair, hypothesis: "alpha[y120,*] = 0", statistic: lm}
    latest:
      title: US Treasury rates
      data: treasury
      draws: 999
      note: These are FRED's monthly average Treasury rates, a different series from the papers' zero-coupon yields.

  ppp-uk: &ppp
    title: PPP, United Kingdom
    data: ppp-uk
    draws: *many
    start: 1968-01
    end: 2019-08
    lags: 1
    deterministic: restricted-trend
    rank: 1
    volatility: *paper-kernel
    pseudo_lr:
      asymptotic: {bootstrap: none}
      volatility: {bootstrap: volatility}
      wild: {residuals: unrestricted}
    adaptive_lr: *paper-bootstraps
    hypotheses:
      parity: {hypothesis: &parity "beta[prices,1] = -1"}
      parity-adaptive: {hypothesis: *parity, statistic: alr}
      no-trend: {hypothesis: "beta[trend,1] = 0"}
    nonlinear_tests:
      parity: {hypothesis: *parity}
    latest:
      draws: 999
      gaps: interpolate
      note: >-
        The US price index has no value for 2025-10. The config's policy is to interpolate the log relative
        price linearly.
  ppp-germany: {<<: *ppp, title: "PPP, Germany", data: ppp-germany}
  ppp-japan: {<<: *ppp, title: "PPP, Japan", data: ppp-japan}
