# Model-transcribed from a machine-read text of the paper; ? marks a cell that could not be read.
paper: BCRT
# Each pattern in a quantity's name, and its words.
words:
  '^iid/': "independent errors, "
  '^garch/': "GARCH errors, "
  'case1/': "constant variance, "
  'case2/': "variance matrix falls, "
  'case3/': "variances fall, "
  '\bn(\d+) ': 'T = \1: '
  'both-': "alpha and beta-"
  '(.*: )(.*)-PLR-': '\1pseudo-LR test on \2, '
  '(.*: )(.*)-Wald-': '\1Wald test on \2, '
  'Asy$': asymptotic
  'IBS$': i.i.d. bootstrap
  'WBS$': wild bootstrap
  '\bPLR\b': pseudo-LR statistic
  '\by(\d+)\b': '\1-month yield'
  '\bec(\d)': 'relation \1'
  'order(\d)': 'order \1'
  'rank3-spreads': spreads at rank 3
blocks:
  - {place: Section 6, kind: choice, quantity: "lag order by {row}", key: "term-structure/lags/selected/{row}", rows: {hq: "2", bic: "1"}}
  - place: Section 6
    kind: statistic
    quantity: "asymptotic p-value of the autocorrelation test, {row}"
    key: "term-structure/diagnostics/{row}/asymptotic_pvalue"
    rows: {order1: "0.004", order2: "0.005"}
  - place: Section 6
    kind: pvalue
    draws: 999
    quantity: "wild bootstrap p-value of the autocorrelation test, {row}"
    key: "term-structure/diagnostics/{row}/pvalue"
    cause: >-
      The paper does not say which wild bootstrap it used here. Ours is recursive, with Gaussian multipliers.
      Rademacher or Mammen multipliers and a fixed design do not give both published values either.
    rows: {order1: "0.32", order2: "0.42"}
  - place: Table 4
    kind: statistic
    quantity: "trace, r = {row}"
    key: "term-structure/pseudo_lr/asymptotic/tests/{row}/statistic"
    rows: {0: "191.6", 1: "105.3", 2: "41.66", 3: "17.44", 4: "2.664"}
  - place: Table 4
    kind: pvalue
    draws: 100000  # from a response surface, whose own error the paper does not give
    quantity: "asymptotic p-value, r = {row}"
    key: "term-structure/pseudo_lr/asymptotic/tests/{row}/pvalue"
    rows: {0: "0.000", 1: "0.000", 2: "0.009", 3: "0.117", 4: "0.645"}
  - place: Table 4
    kind: pvalue
    draws: 999
    quantity: "{column} bootstrap p-value, r = {row}"
    key: "term-structure/pseudo_lr/{column}/tests/{row}/pvalue"
    columns: [iid, wild]
    rows: {0: "0.000 0.000", 1: "0.000 0.000", 2: "0.007 0.087", 3: "0.127 0.286", 4: "0.658 0.795"}
  - place: Section 6
    kind: estimate
    quantity: "beta[{row}, {column}], rank 4"
    key: "term-structure/restrictions/estimates/rank4/beta/{row}/{column}"
    columns: [ec1, ec2, ec3, ec4]
    cause: {const ec3: "A misprint for -1.42: its standard error and every other estimate match."}
    rows:
      y3: "-1.02 -0.99 -0.95 -0.87"
      const: "-0.27 -0.89 -0.42 -2.11"
  - place: Section 6
    kind: estimate
    quantity: "standard error of beta[{row}, {column}], rank 4"
    key: "term-structure/restrictions/estimates/rank4/beta_se/{row}/{column}"
    columns: [ec1, ec2, ec3, ec4]
    rows:
      y3: "0.03 0.07 0.10 0.12"
      const: "0.16 0.43 0.56 0.67"
  - place: Section 6
    kind: estimate
    quantity: "alpha[{row}, {column}], rank 4"
    key: "term-structure/restrictions/estimates/rank4/alpha/{row}/{column}"
    columns: [ec1, ec2, ec3, ec4]
    rows:
      y3: "0.11 -0.15 0.22 -0.07"
      y12: "-0.48 0.40 -0.13 -0.02"
      y36: "-0.30 -0.02 0.11 -0.02"
      y60: "-0.34 0.19 -0.10 0.02"
      y120: "-0.26 -0.06 0.20 -0.09"
  - place: Section 6
    kind: estimate
    quantity: "standard error of alpha[{row}, {column}], rank 4"
    key: "term-structure/restrictions/estimates/rank4/alpha_se/{row}/{column}"
    columns: [ec1, ec2, ec3, ec4]
    rows:
      y3: "0.24 0.49 0.48 0.14"
      y12: "0.16 0.34 0.37 0.12"
      y36: "0.12 0.26 0.28 0.09"
      y60: "0.12 0.24 0.24 0.08"
      y120: "0.11 0.22 0.21 0.07"
  - place: Section 6
    kind: estimate
    quantity: "beta[{row}, {column}], rank 3, spreads"
    key: "term-structure/restrictions/estimates/rank3-spreads/beta/{row}/{column}"
    columns: [ec1, ec2, ec3]
    rows:
      y120: "0.007 -0.29 -0.56"
      y3: "-1.007 -0.71 -0.44"
  - place: Section 6
    kind: estimate
    quantity: "standard error of beta[{row}, {column}], rank 3, spreads"
    key: "term-structure/restrictions/estimates/rank3-spreads/beta_se/{row}/{column}"
    columns: [ec1, ec2, ec3]
    rows:
      y120: "0.07 0.12 0.11"
  - place: Section 6
    kind: estimate
    quantity: "alpha[{row}, {column}], rank 3, spreads"
    key: "term-structure/restrictions/estimates/rank3-spreads/alpha/{row}/{column}"
    columns: [ec1, ec2, ec3]
    rows:
      y3: "0.13 -0.21 0.28"
      y12: "-0.48 0.42 -0.11"
      y36: "-0.30 0.06 0.09"
      y60: "-0.34 0.22 -0.10"
      y120: "-0.25 -0.09 0.21"
  - place: Section 6
    kind: estimate
    quantity: "standard error of alpha[{row}, {column}], rank 3, spreads"
    key: "term-structure/restrictions/estimates/rank3-spreads/alpha_se/{row}/{column}"
    columns: [ec1, ec2, ec3]
    rows:
      y3: "0.24 0.50 0.49"
      y12: "0.16 0.34 0.38"
      y36: "0.12 0.26 0.29"
      y60: "0.12 0.23 0.24"
      y120: "0.11 0.21 0.21"
  - place: Section 6
    kind: estimate
    quantity: "beta[{row}, {column}], Nelson-Siegel"
    key: "term-structure/restrictions/nelson-siegel/restricted/beta/{row}/{column}"
    columns: [ec1, ec2, ec3]
    rows:
      y120: "-0.26 -0.65 -0.83"
  - {place: Section 6, kind: statistic, quantity: "PLR, {row}", key: "term-structure/restrictions/{row}/statistic", rows: {spreads: "8.01"}}
  - place: Section 6
    kind: statistic
    quantity: "asymptotic p-value, {row}"
    key: "term-structure/restrictions/{row}/asymptotic_pvalue"
    rows: {spreads: "0.09", exogeneity: "0.25", both: "0.08", rank3-spreads: "0.24"}
  - place: Section 6
    kind: pvalue
    draws: 999
    quantity: "wild bootstrap p-value, {row}"
    key: "term-structure/restrictions/{row}/pvalue"
    rows: {spreads: "0.34", exogeneity: "0.68", both: "0.54", rank3-spreads: "0.46", nelson-siegel: "0.01", linear-slope: "0.24"}
  - place: Table 1
    kind: rate
    draws: 10000
    factor: 100
    quantity: "{row} {column}"
    key: "bcrt/p2/{row}/{column}"
    columns: &tests [beta-PLR-Asy, beta-PLR-IBS, beta-PLR-WBS, beta-Wald-Asy, beta-Wald-IBS, beta-Wald-WBS, alpha-PLR-Asy, alpha-PLR-IBS, alpha-PLR-WBS, alpha-Wald-Asy, alpha-Wald-IBS, alpha-Wald-WBS, both-PLR-Asy, both-PLR-IBS, both-PLR-WBS, both-Wald-Asy, both-Wald-IBS, both-Wald-WBS]
    rows:
      iid/case1/n100: "11.1  5.6  5.3 18.8  5.6  6.3  8.9  5.8  5.9 15.0  6.2  6.9  9.9  5.3  5.1 24.5  5.6    ?"
      iid/case1/n200: " 7.2  4.8  4.9 11.2  4.8  5.0  6.3  5.2  5.3  9.1  5.2  5.5  6.9  4.9  4.9 12.8  4.8    ?"
      iid/case1/n400: " 5.9  4.8  4.6  7.7  4.9  4.9  5.8  5.2  5.2  7.1  5.2  5.3  5.9  5.0  5.0  8.7  4.9    ?"
      iid/case2/n100: "18.7 11.2  5.9 21.8  7.3  6.0 16.2 11.9  6.0 17.4  7.7  7.0 19.7 12.5  5.5 31.9 10.5    ?"
      iid/case2/n200: "12.6  8.9  4.9 13.1  6.3  5.5 12.3 10.8  5.5 11.3  7.0  6.1 14.9 11.6  4.9 17.0  7.5    ?"
      iid/case2/n400: "10.8  9.3  5.0  9.0  5.5  5.3 11.1 10.2  4.9  7.2  5.5  5.1 13.3 11.7  4.9 10.1  6.1    ?"
      iid/case3/n100: "20.3 12.6  5.4 22.1  7.6  6.1 16.0 11.6  5.6 16.9  7.3  6.8 20.4 13.4  5.0 31.4 10.3    ?"
      iid/case3/n200: "14.1 10.8  5.0 13.2  6.6  5.5 12.6 10.7  5.1 11.6  6.8  5.9 16.1 12.7  4.9 16.7  7.6    ?"
      iid/case3/n400: "11.6 10.1  5.2  8.5  5.5  5.3 11.3 10.5  4.8  7.4  5.4  5.1 13.9 12.4  4.9  9.8  6.1    ?"
      garch/case1/n100: "11.4  5.8  5.5 18.7  5.8  6.2  9.2  5.9  5.9 15.1  6.3  7.2 10.4  5.6  5.5 25.0  6.0    ?"
      garch/case1/n200: " 7.8  5.2  5.1 11.4  4.9  5.3  6.6  5.5  5.2  9.0  5.3  5.5  7.4  5.3  5.1 13.0  5.0    ?"
      garch/case1/n400: " 6.1  5.0  4.8  7.6  4.8  4.9  6.0  5.3  5.2  6.8  5.0  5.2  6.3  5.2  5.0  8.6  5.0    ?"
      garch/case2/n100: "19.4 11.9  6.0 21.9  7.3  6.2 16.8 12.7  6.2 17.9  8.2  7.1 20.3 13.2  5.6 32.3 11.0    ?"
      garch/case2/n200: "13.0  9.7  5.0 13.2  6.3  5.5 12.5 11.0  5.3 11.3  6.8  6.0 15.4 12.2  5.2 17.1  7.5    ?"
      garch/case2/n400: "10.9  9.1  5.2  8.8  5.5  5.2 11.4 10.6  4.9  7.5  5.7  5.2 13.6 12.1  5.2 10.1  6.1    ?"
      garch/case3/n100: "21.0 13.2  5.7 22.2  7.7  6.2 16.7 12.3  5.8 17.0  7.9  7.2 21.7 14.3  5.2 32.1 11.1    ?"
      garch/case3/n200: "14.6 11.1  4.7 13.3  6.9  5.7 12.8 11.0  5.1 11.3  6.9  5.8 16.6 13.1  5.0 16.8  7.9    ?"
      garch/case3/n400: "12.0 10.4  5.3  8.8  5.7  5.6 11.5 10.7  5.1  7.7  5.5  5.2 15.0 13.1  5.1  9.8  5.9    ?"
  - place: Table 2
    kind: rate
    draws: 10000
    factor: 100
    quantity: "{row} {column}"
    key: "bcrt/p3/{row}/{column}"
    columns: *tests
    rows:
      iid/case1/n100: "17.5  5.8    ? 32.9  6.0  6.5 13.4  6.4  6.2 24.0  6.2  8.6 14.6  5.2  4.9 49.0  5.3  8.6"
      iid/case1/n200: "10.0  5.3    ? 19.2  5.6  6.5  8.0  5.4  5.4 13.9  5.7  6.8  8.9  5.2  5.2 24.4  5.5  7.0"
      iid/case1/n400: " 7.3  5.3    ? 11.4  5.4  5.9  6.0  4.9  5.0  8.3  5.2  5.4  6.9  5.1  5.1 13.1  5.1  6.0"
      iid/case2/n100: "31.4 15.0    ? 37.3  7.7  6.7 26.2 16.7  6.8 26.6  8.8  8.6 31.9 16.2  5.6 59.9 12.2 10.4"
      iid/case2/n200: "17.8 11.4    ? 21.8  7.2  6.4 17.9 14.1  5.9 17.6  8.4  7.6 20.9 15.0  5.5 31.0  9.6  7.2"
      iid/case2/n400: "14.0 10.7    ? 13.1  6.3  5.6 14.8 12.8  5.3  9.8  6.1  5.7 17.8 14.7  5.1 16.0  7.0  6.2"
      iid/case3/n100: "41.5 23.3  6.7    ? 10.6  6.9 31.6 21.7  7.2 26.7  9.7  8.2 41.4 24.5  5.7 63.5 16.3 10.8"
      iid/case3/n200: "24.9 17.0    ? 23.4  8.0  5.9 20.2 16.5  5.6 18.2  9.6  8.0 27.8 20.4  5.3 33.3 12.1  7.4"
      iid/case3/n400: "19.3 15.7    ? 13.5  6.7  6.1 16.4 14.7  5.1 10.3  6.6  5.8 23.4 19.8  5.0 16.9  7.7  6.3"
      garch/case1/n100: "   ?  6.4    ? 33.0  6.4  7.0 13.5  6.4  6.3 23.6  6.2  8.2 14.9  5.7  5.2 48.7  5.8  9.4"
      garch/case1/n200: "   ?    ?    ? 19.5  5.9  6.4  8.4  5.9  5.6 14.0  5.9  6.9  9.4  5.8  5.4 24.7  5.5  6.8"
      garch/case1/n400: "   ?    ?    ? 11.4  5.2  5.6  6.3  5.3  5.0  8.6  5.4  5.7  7.0  5.5  5.1 13.0  5.0  5.8"
      garch/case2/n100: "31.9 15.8    ? 36.3  8.5  6.9 27.6 17.7  6.5 27.5  9.4  8.7 32.7 17.4  5.4 60.2 13.8 11.2"
      garch/case2/n200: "19.1 12.4    ? 22.5  7.4  6.2 17.8 14.0  5.4 17.6  8.2  7.3 22.0 15.7  5.4 31.8 10.1  7.4"
      garch/case2/n400: "14.4 11.0    ? 13.1  6.1  5.8 15.1 13.6  5.2 10.7  6.8  6.4 18.4 15.3  5.0 16.5  7.3  6.3"
      garch/case3/n100: "40.7 23.9    ?    ? 10.8  6.8 31.9 22.3  6.7 27.1 10.1  8.4 41.9 25.5  5.5 63.0 17.6 11.4"
      garch/case3/n200: "25.4 17.5    ? 24.0  8.3  6.2 20.3 16.3  5.2 18.1  8.9  7.2 28.0 20.9  5.0 34.2 12.5  7.4"
      garch/case3/n400: "19.8 15.9  5.3 13.9  6.6  5.7 16.7 15.0  5.2 11.2  7.4  6.1 23.7 20.1  4.7 17.5  7.8  5.9"
  - place: Table 3
    kind: rate
    draws: 10000
    factor: 100
    quantity: "{row} {column}"
    key: "bcrt/p4/{row}/{column}"
    columns: *tests
    cause:
      garch/case2/n200 beta-PLR-IBS: &chance >-
        Probably chance, which alone puts two or three of these tables' nearly 900 readable cells beyond three
        standard errors.
      garch/case2/n400 both-Wald-IBS: *chance
    rows:
      iid/case1/n100: "   ?    ?    ?    ?    ?  7.4 20.3  7.6  7.8 34.2  6.4  9.8 22.6  5.7  5.1 73.0  5.5 11.3"
      iid/case1/n200: "   ?    ?    ?    ?    ?  6.5  9.3  5.3  5.2 20.1  5.9  7.5 10.9  5.0  5.0 38.4  4.9  7.0"
      iid/case1/n400: "   ?    ?    ? 15.8  5.5  6.1  6.9  5.3  5.5 11.3  5.7  6.4  7.7  5.3  5.2 19.3  5.5  6.6"
      iid/case2/n100: "   ?    ?    ?    ?    ?  7.3 40.3 23.7  7.8 36.6  9.9  9.3 46.9 21.0  4.8 81.7 14.9 12.9"
      iid/case2/n200: "   ?    ?  5.5    ?    ?  6.5 22.4 16.0  5.5 24.4  8.6  7.9 27.6 16.8  5.0 48.9 11.5  8.2"
      iid/case2/n400: "   ?    ?    ? 18.0  6.9  6.4 17.9 15.1  5.8 13.2  7.2  6.7 21.8 16.8  5.1 23.9  8.0  6.9"
      iid/case3/n100: "61.6    ?  7.4    ?    ?  6.8 48.7 34.8  8.5 34.8 11.8  8.5 62.7 37.2  5.2 85.8 25.0 13.5"
      iid/case3/n200: "37.8 25.0  5.7 36.8 10.7  6.9 29.2 22.3  5.4 26.4 11.2  8.5 41.1 28.8  4.8 55.4 17.9  8.8"
      iid/case3/n400: "26.2 19.9    ?    ?    ?  6.1 21.8 18.8  5.1 14.4  8.0  6.6 32.0 25.9  5.1 26.6  9.8  6.6"
      garch/case1/n100: "28.3  7.5    ?    ?    ?  7.5 20.8  8.6  7.7 33.2  6.9 10.2 23.0  6.3  5.4 71.8  5.8 11.1"
      garch/case1/n200: "13.5  5.5  5.1    ?    ?  6.7 10.0  6.1  5.6 20.1  6.2  7.5 11.0  5.1  4.7 39.0  5.3  7.6"
      garch/case1/n400: " 7.9  4.8    ? 15.2  4.8  5.5  7.1  5.2  5.0 10.5  5.5  5.7  7.5  4.9  4.8 18.4  4.6  5.7"
      garch/case2/n100: "46.3 20.7    ?    ?    ?  7.1 39.6 24.3  7.8 36.1 10.3  9.3 46.6 21.7  4.8 81.1 15.5 12.7"
      garch/case2/n200: "25.9 13.8  5.6 33.9  8.2  6.9 23.8 17.2  5.6 24.8  9.5  8.7 29.0 18.4  4.9 49.2 12.0  8.3"
      garch/case2/n400: "16.4 11.8    ?    ?    ?  5.6 17.9 15.3  5.1 13.1  7.0  6.3 21.7 16.5  4.6 23.3  7.4  5.9"
      garch/case3/n100: "61.4 37.2    ?    ?    ?  6.4 49.0 35.6  8.6 35.0 12.1  8.8 62.4 37.9  5.3 85.8 25.8 13.2"
      garch/case3/n200: "39.1 26.3  5.8 37.7 10.6  7.0 30.0 23.2  6.0 26.7 11.7  9.0 42.5 30.7  5.1 55.7 18.7  9.5"
      garch/case3/n400: "26.0 20.6    ?    ?    ?  6.2 21.7 18.7  5.1 14.8  8.1  6.7 31.5 26.2  4.6 25.8 10.2  6.7"
