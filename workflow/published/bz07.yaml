# Model-transcribed from a machine-read text of the paper; ? marks a cell that could not be read.
paper: BZ07
words:
  'lags/selected/bic': lag order by BIC
  'pseudo_lr/asymptotic/nobs': observations
  'volatility/(.*)/window': '\1 window'
  'pseudo_lr/asymptotic': trace test
  'pseudo_lr/(.*)': 'trace test, \1 volatility'
  'adaptive_lr/(.*)': 'adaptive test, \1 volatility'
  '(\w+)_se_conventional': 'standard error of \1'
  'SPX': S&P 500
  'NDX': NASDAQ-100
  'pml$': constant variance
blocks:
  - place: Section 5
    kind: choice
    quantity: "{row}"
    key: "stocks/{row}"
    other_data: &other The paper does not name its data vendor.
    rows:
      lags/selected/bic: "1"
      pseudo_lr/asymptotic/nobs: "1864"
      volatility/one-sided/window: "140"
      volatility/two-sided/window: "80"
  - place: Section 5
    kind: statistic
    quantity: "statistic, {row}"
    key: "stocks/{row}/tests/0/statistic"
    other_data: *other
    rows: {pseudo_lr/asymptotic: "24.37", adaptive_lr/one-sided: "29.60", adaptive_lr/two-sided: "26.66"}
  - place: Section 5
    kind: pvalue
    draws: 10000  # the paper does not say; a small count would excuse more
    quantity: "p-value, {row}"
    key: "stocks/{row}/tests/0/pvalue"
    other_data: *other
    rows:
      pseudo_lr/asymptotic: "0.075"
      pseudo_lr/one-sided: "0.087"
      pseudo_lr/two-sided: "0.122"
      adaptive_lr/one-sided: "0.011"
      adaptive_lr/two-sided: "0.035"
  - place: Equation 39
    kind: estimate
    quantity: "{column}[{row}], pml"
    key: "stocks/restrictions/estimates/pml/{column}/{row}/ec1"
    columns: [beta, beta_se_conventional]
    other_data: *other
    rows:
      NDX: "-0.922 0.079"
  - place: Equation 39
    kind: estimate
    quantity: "{column}[{row}], pml"
    key: "stocks/restrictions/estimates/pml/{column}/{row}/ec1"
    columns: [beta, beta_se_conventional]
    other_data: *other
    factor: 10000
    rows:
      trend: "1.976 0.677"
  - place: Equation 39
    kind: estimate
    quantity: "{column}[{row}], pml"
    key: "stocks/restrictions/estimates/pml/{column}/{row}/ec1"
    columns: [alpha, alpha_se_conventional]
    other_data: *other
    rows:
      SPX: "-0.001 0.004"
      NDX: "0.020 0.007"
  - place: Equation 40
    kind: estimate
    quantity: "{column}[{row}], adaptive"
    key: "stocks/restrictions/estimates/adaptive/{column}/{row}/ec1"
    columns: [beta, beta_se_conventional]
    other_data: *other
    rows:
      NDX: "-0.903 0.082"
  - place: Equation 40
    kind: estimate
    quantity: "{column}[{row}], adaptive"
    key: "stocks/restrictions/estimates/adaptive/{column}/{row}/ec1"
    columns: [beta, beta_se_conventional]
    other_data: *other
    factor: 10000
    rows:
      trend: "1.773 0.672"
  - place: Equation 40
    kind: estimate
    quantity: "{column}[{row}], adaptive"
    key: "stocks/restrictions/estimates/adaptive/{column}/{row}/ec1"
    columns: [alpha, alpha_se_conventional]
    other_data: *other
    rows:
      SPX: "-0.001 0.004"
      NDX: "0.018 0.007"
