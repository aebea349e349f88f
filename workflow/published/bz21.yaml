# Model-transcribed from a machine-read text of the paper; ? marks a cell that could not be read.
paper: BZ21
words:
  'case1/': "constant variance, "
  'case2/': "late rise in the variance matrix, "
  'case3/': "late rise in the variances, "
  'case4/': "stochastic volatility, "
  'break([\d.]+)/': 'rise after a share \1 of the sample, '
  'zeta([\d.]+)/': 'volatility of volatility \1, '
  '\bn(\d+)/a0 ': 'n = \1: size of the '
  '\bn(\d+)/a(-\d+) ': 'n = \1: power at a = \2 of the '
  '\bPLR-|pseudo_lr/': "pseudo-LR test, "
  '\bALR-|adaptive_lr/': "adaptive test, "
  '\bLR-': "test with known volatility, "
  '(VBS|(?<=test, )volatility)$': volatility bootstrap
  '(WBS|(?<=test, )wild)$': wild bootstrap
  'pseudo_lr$': pseudo-LR test
  'adaptive_lr$|\bALR\b': adaptive test
  'ppp-uk': United Kingdom
  'ppp-germany': Germany
  'ppp-japan': Japan
  '\by(\d+)\b': '\1-month yield'
  '\bec(\d)': 'relation \1'
blocks:
  - {place: Section 6.1, kind: choice, quantity: "lag order by HQ", key: term-structure/lags/selected/hq, rows: {"": "2"}}
  - {place: Section 6.1, kind: statistic, quantity: bandwidth, key: term-structure/volatility/kernel/bandwidth, rows: {"": "0.0217"}}
  - place: Table 4
    kind: pvalue
    draws: 999
    quantity: "p-value, r = {row}, {column}"
    key: "term-structure/{column}/tests/{row}/pvalue"
    columns: [adaptive_lr/volatility, adaptive_lr/wild, pseudo_lr/wild]
    rows:
      0: "0.000 0.000 0.000"
      1: "0.000 0.000 0.000"
      2: "0.000 0.001 0.087"
      3: "0.038 0.011 0.286"
      4: "0.172 0.124 0.795"
  - place: Section 6.1
    kind: estimate
    quantity: "alpha[{row}, {column}], adaptive"
    key: "term-structure/restrictions/estimates/adaptive/alpha/{row}/{column}"
    columns: [ec1, ec2, ec3, ec4]
    rows:
      y3: "0.282 -0.030 -0.019 0.003"
      y12: "-0.234 0.356 -0.231 0.035"
      y36: "-0.125 -0.022 0.009 0.040"
      y60: "-0.178 0.113 -0.111 0.058"
      y120: "-0.149 -0.114 0.218 -0.085"
  - place: Section 6.1
    kind: estimate
    quantity: "standard error of alpha[{row}, {column}], adaptive"
    key: "term-structure/restrictions/estimates/adaptive/alpha_se/{row}/{column}"
    columns: [ec1, ec2, ec3, ec4]
    rows:
      y3: "0.085 0.143 0.131 0.051"
      y12: "0.092 0.162 0.149 0.055"
      y36: "0.083 0.157 0.143 0.050"
      y60: "0.077 0.149 0.133 0.044"
      y120: "0.071 0.134 0.121 0.041"
  - place: Section 6.1
    kind: estimate
    quantity: "beta[{row}, {column}], adaptive"
    key: "term-structure/restrictions/estimates/adaptive/beta/{row}/{column}"
    columns: [ec1, ec2, ec3, ec4]
    rows:
      y3: "-1.092 -1.213 -1.238 -1.227"
  - place: Section 6.1
    kind: estimate
    quantity: "standard error of beta[{row}, {column}], adaptive"
    key: "term-structure/restrictions/estimates/adaptive/beta_se/{row}/{column}"
    columns: [ec1, ec2, ec3, ec4]
    rows:
      y3: "0.040 0.128 0.173 0.213"
  - place: Section 6.1
    kind: statistic
    quantity: ALR for stationary spreads
    key: term-structure/restrictions/spreads-adaptive-wild/statistic
    rows: {"": "14.650"}
  - place: Section 6.1
    kind: pvalue
    draws: 999
    quantity: "p-value for stationary spreads, {column} bootstrap"
    key: "term-structure/restrictions/spreads-adaptive-{column}/pvalue"
    columns: [volatility, wild]
    rows: {"": "0.030 0.012"}
  - place: Section 6.2
    kind: choice
    quantity: "lag order by BIC, {row}"
    key: "{row}/lags/selected/bic"
    other_data: &other The paper's download of the BIS series is not archived, and the series have been revised or are from other sources.
    rows: {ppp-uk: "1", ppp-germany: "1", ppp-japan: "1"}
  - place: Table 5
    kind: statistic
    quantity: "statistic, {row}, {column}"
    key: "{row}/{column}/wild/tests/0/statistic"
    columns: [pseudo_lr, adaptive_lr]
    other_data: *other
    rows:
      ppp-uk: "33.836 23.754"
      ppp-germany: "30.663 32.406"
      ppp-japan: "34.055 25.453"
  - place: Table 5
    kind: pvalue
    draws: 999
    quantity: "p-value, {row}, {column}"
    key: "{row}/{column}/tests/0/pvalue"
    columns: [pseudo_lr/volatility, pseudo_lr/wild, adaptive_lr/volatility, adaptive_lr/wild]
    other_data: *other
    rows:
      ppp-uk: "0.006 0.007 0.047 0.024"
      ppp-germany: "0.010 0.004 0.004 0.001"
      ppp-japan: "0.009 0.004 0.034 0.013"
  - place: Table 1
    kind: rate
    draws: 5000
    quantity: "{row} {column}"
    key: "bz21/{row}/{column}"
    columns: &exchanged [PLR-WBS, PLR-VBS, ALR-WBS, ALR-VBS, LR-VBS]  # in printed order; the paper heads each pair the other way round
    repair: &repair the short-run matrix transposed, and the two bootstraps' columns exchanged
    cause: &known
      LR-VBS: >-
        With known volatility and Gaussian errors this bootstrap is nearly exact, and our sizes are near 5%. The
        paper's are mostly lower. The cause is not established.
    rows:
      case1/n500/a0: "0.046 0.045 0.057 0.051 0.037"
      case1/n1000/a0: "0.051 0.050 0.056 0.057 0.047"
      case2/n500/a0: "0.053 0.061 0.089 0.073 0.041"
      case2/n1000/a0: "0.059 0.048 0.074 0.070 0.039"
      case3/n500/a0: "0.058 0.073 0.075 0.067 0.048"
      case3/n1000/a0: "0.057 0.060 0.069 0.058 0.055"
      case1/n500/a-15: "0.252 0.248 0.235 0.239 0.265"
      case1/n1000/a-15: "0.241 0.248 0.235 0.244 0.262"
      case2/n500/a-15: "0.209 0.219 0.200 0.215 0.263"
      case2/n1000/a-15: "0.201 0.197 0.242 0.244 0.260"
      case3/n500/a-15: "0.156 0.156 0.597 0.601 0.666"
      case3/n1000/a-15: "0.157 0.154 0.659 0.671 0.720"
      case1/n500/a-30: "0.747 0.750 0.732 0.737 0.772"
      case1/n1000/a-30: "0.770 0.783 0.762 0.776 0.797"
      case2/n500/a-30: "0.595 0.607 0.641 0.673 0.756"
      case2/n1000/a-30: "0.614 0.611 0.746 0.758 0.791"
      case3/n500/a-30: "0.459 0.462 0.969 0.970 0.979"
      case3/n1000/a-30: "0.498 0.497 0.991 0.992 0.994"
  - place: Table 1
    kind: rate
    draws: 5000
    quantity: "{row} {column}"
    key: "bz21/{row}/{column}"
    columns: *exchanged
    not_comparable: The volatility path is one unpublished draw.
    rows:
      case4/n500/a0: "0.055 0.086 0.099 0.092 0.040"
      case4/n1000/a0: "0.052 0.075 0.084 0.068 0.049"
      case4/n500/a-15: "0.089 0.089 0.175 0.175 0.242"
      case4/n1000/a-15: "0.077 0.078 0.195 0.207 0.246"
      case4/n500/a-30: "0.285 0.284 0.584 0.606 0.729"
      case4/n1000/a-30: "0.296 0.309 0.678 0.698 0.766"
  - place: Table 2
    kind: rate
    draws: 5000
    quantity: "{row} {column}"
    key: "bz21/{row}/{column}"
    columns: *exchanged
    repair: *repair
    cause: *known
    rows:
      break0.2/n500/a0: "0.045 0.043 0.063 0.042 0.037"
      break0.2/n1000/a0: "0.053 0.048 0.062 0.048 0.043"
      break0.5/n500/a0: "0.049 0.055 0.074 0.062 0.048"
      break0.5/n1000/a0: "0.053 0.053 0.063 0.061 0.046"
      case2/n500/a0: "0.053 0.061 0.089 0.073 0.041"
      case2/n1000/a0: "0.059 0.048 0.074 0.070 0.039"
      break0.2/n500/a-15: "0.336 0.331 0.290 0.276 0.279"
      break0.2/n1000/a-15: "0.308 0.309 0.269 0.279 0.280"
      break0.5/n500/a-15: "0.259 0.253 0.248 0.229 0.284"
      break0.5/n1000/a-15: "0.266 0.261 0.271 0.269 0.281"
      case2/n500/a-15: "0.209 0.219 0.200 0.215 0.263"
      case2/n1000/a-15: "0.201 0.197 0.242 0.244 0.260"
      break0.2/n500/a-30: "0.820 0.825 0.784 0.778 0.787"
      break0.2/n1000/a-30: "0.837 0.843 0.796 0.804 0.816"
      break0.5/n500/a-30: "0.692 0.689 0.724 0.706 0.784"
      break0.5/n1000/a-30: "0.725 0.720 0.783 0.783 0.810"
      case2/n500/a-30: "0.595 0.607 0.641 0.673 0.756"
      case2/n1000/a-30: "0.614 0.611 0.746 0.758 0.791"
  - place: Table 3
    kind: rate
    draws: 5000
    quantity: "{row} {column}"
    key: "bz21/{row}/{column}"
    columns: *exchanged
    not_comparable: The volatility path is one unpublished draw.
    rows:
      zeta0.5/n500/a0: "0.051 0.072 0.071 0.070 0.033"
      zeta0.5/n1000/a0: "0.050 0.068 0.066 0.067 0.048"
      case4/n500/a0: "0.055 0.086 0.099 0.092 0.040"
      case4/n1000/a0: "0.052 0.075 0.084 0.068 0.049"
      zeta2/n500/a0: "0.067 0.093 0.184 0.117 0.040"
      zeta2/n1000/a0: "0.060 0.074 0.139 0.079 0.063"
      zeta0.5/n500/a-15: "0.147 0.149 0.204 0.205 0.241"
      zeta0.5/n1000/a-15: "0.151 0.155 0.200 0.209 0.244"
      case4/n500/a-15: "0.089 0.089 0.175 0.175 0.242"
      case4/n1000/a-15: "0.077 0.078 0.195 0.207 0.246"
      zeta2/n500/a-15: "0.040 0.040 0.111 0.121 0.356"
      zeta2/n1000/a-15: "0.032 0.034 0.209 0.208 0.374"
      zeta0.5/n500/a-30: "0.513 0.522 0.663 0.673 0.739"
      zeta0.5/n1000/a-30: "0.567 0.585 0.710 0.719 0.775"
      case4/n500/a-30: "0.285 0.284 0.584 0.606 0.729"
      case4/n1000/a-30: "0.296 0.309 0.678 0.698 0.766"
      zeta2/n500/a-30: "0.087 0.084 0.270 0.332 0.733"
      zeta2/n1000/a-30: "0.079 0.090 0.557 0.567 0.789"
