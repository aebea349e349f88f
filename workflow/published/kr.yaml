# Model-transcribed from a machine-read text of the paper; ? marks a cell that could not be read.
paper: KR
words:
  '^linearity-(\w+)': '\1 of the test of linearity'
  '^beta-(\w+)': '\1 of the test on beta'
blocks:
  - place: Table 1
    kind: rate
    draws: 1000
    factor: 100
    quantity: "linearity-size, T = {row}, level {column}"
    key: "kr/linearity-size/n{row}/LR/{column}"
    columns: [0.01, 0.05, 0.1]
    rows:
      250: "0.4 4.3 9.9"
      500: "1.3 4.8 10.1"
      1000: "0.9 5.4 11.1"
  - place: Table 2
    kind: rate
    draws: 1000
    factor: 100
    quantity: "beta-size, T = {row}, level {column}"
    key: "kr/beta-size/n{row}/LR/{column}"
    repair: &exchanged alpha and delta exchanged in the design
    columns: [0.01, 0.05, 0.1]
    rows:
      250: "0.4 4.7 11.8"
      500: "1.0 5.3 11.7"
      1000: "1.3 6.3 11.7"
  - place: Table 3
    kind: rate
    draws: 1000
    factor: 100
    quantity: "linearity-power, T = {row}, level {column}"
    key: "kr/linearity-power/n{row}/LR/{column}"
    repair: *exchanged
    columns: [0.01, 0.05, 0.1]
    cause: &design >-
      The design is misprinted, and with our repair it gives more power than the paper reports, even under a much
      cruder search. Appendix E may hold further misprints: see docs/misprints.md. The cause is not established.
    rows:
      250: "2.7 16.0 29.2"
      500: "37.5 67.6 78.1"
      1000: "93.5 97.0 97.8"
  - place: Table 4
    kind: rate
    draws: 1000
    factor: 100
    quantity: "beta-power, T = {row}, level {column}"
    key: "kr/beta-power/n{row}/LR/{column}"
    repair: *exchanged
    columns: [0.01, 0.05, 0.1]
    cause: *design
    rows:
      250: "3.8 17.0 29.7"
      500: "23.2 49.5 63.2"
      1000: "63.5 76.4 81.4"
