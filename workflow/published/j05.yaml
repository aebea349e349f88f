# Model-transcribed from a machine-read text of the paper; ? marks a cell that could not be read.
paper: J05
words:
  '\bk(\d)': '\1 regressor(s)'
  'lambda': alternative at half power
  ' a([\d.]+)/theta([\d.]+) rho([\d.]+)/': ', persistence \1, theta = \2, correlation \3: '
  'PT$': point optimal test
  'ST$': Shin's test
blocks:
  - place: Table 1
    kind: quantile
    draws: 20000
    quantity: "constant, {row}, {column}"
    key: "limits/constant/{row}/{column}"
    columns: [k1, k2, k3, k4, k5, k6]
    step: 0.5
    rows:
      lambda: "9.0 10.5 12.5 14.0 16.0 17.5"
  - place: Table 1
    kind: quantile
    draws: 20000
    quantity: "constant, {row}%, {column}"
    key: "limits/constant/{row}/{column}"
    columns: [k1, k2, k3, k4, k5, k6]
    rows:
      90: "0.71 0.81 0.80 0.83 0.87 0.89"
      95: "1.70 1.82 1.82 1.87 1.88 1.91"
      97.5: "2.71 2.77 2.81 2.91 2.87 2.97"
      99: "3.93 4.20 4.03 4.27 4.34 4.40"
  - place: Table 1
    kind: quantile
    draws: 20000
    quantity: "trend, {row}, {column}"
    key: "limits/trend/{row}/{column}"
    columns: [k1, k2, k3, k4, k5, k6]
    step: 0.5
    cause: &discretisation >-
      With a trend and many regressors the printed values lie above ours, which is the exact statistic on 2,000
      observations. The paper's unstated discretisation could move them this far, but none of 40 ways to
      discretise fits the whole table, so the cause is not established.
    rows:
      lambda: "13.5 15.5 16.5 18.0 20.0 21.5"
  - place: Table 1
    kind: quantile
    draws: 20000
    quantity: "trend, {row}%, {column}"
    key: "limits/trend/{row}/{column}"
    columns: [k1, k2, k3, k4, k5, k6]
    cause: *discretisation
    rows:
      90: "0.84 0.82 0.94 0.98 1.01 1.09"
      95: "1.88 1.95 2.01 2.03 2.14 2.27"
      97.5: "2.87 3.04 3.12 3.03 3.28 3.29"
      99: "4.09 4.52 4.39 4.45 4.76 4.67"
  - place: Table 2
    kind: rate
    draws: 5000
    factor: 100
    quantity: "constant {row} {column}"
    key: "j05/constant/{row}/{column}"
    columns: [rho0/PT, rho0.5/PT, rho0.8/PT, rho0/ST, rho0.5/ST, rho0.8/ST]
    rows:
      a0/theta1: "5.1 5.7 5.8 5.0 4.6 3.8"
      a0/theta0.975: "21.8 21.8 17.0 20.9 21.0 20.0"
      a0/theta0.95: "52.9 52.0 43.0 43.4 43.8 42.8"
      a0/theta0.925: "74.0 73.2 65.5 60.0 60.5 59.5"
      a0/theta0.9: "85.7 84.8 79.0 71.2 71.8 71.1"
      a0.5/theta1: "3.9 4.0 5.2 4.6 5.3 6.8"
      a0.5/theta0.975: "17.3 17.2 17.6 18.4 20.0 21.7"
      a0.5/theta0.95: "43.8 43.1 42.1 37.9 38.5 41.9"
      a0.5/theta0.925: "63.0 61.8 61.2 49.8 51.2 ?"  # the text repeats the cell below
      a0.5/theta0.9: "73.8 72.6 71.9 57.3 59.2 63.0"
      a0.8/theta1: "1.8 3.8 8.6 4.0 6.2 11.0"
      a0.8/theta0.975: "6.5 9.2 18.9 12.4 16.3 24.5"
      a0.8/theta0.95: "10.3 16.4 31.5 19.8 25.2 36.1"
      a0.8/theta0.925: "9.5 15.5 34.6 18.2 25.0 39.5"
      a0.8/theta0.9: "8.2 13.0 30.6 14.0 20.8 37.0"
  - place: Table 2
    kind: rate
    draws: 5000
    factor: 100
    quantity: "trend {row} {column}"
    key: "j05/trend/{row}/{column}"
    columns: [rho0/PT, rho0.5/PT, rho0.8/PT, rho0/ST, rho0.5/ST, rho0.8/ST]
    rows:
      a0/theta1: "5.0 6.4 5.4 5.0 5.2 2.9"
      a0/theta0.975: "10.9 11.1 7.3 11.0 10.5 8.2"
      a0/theta0.95: "29.9 26.9 17.0 28.3 27.5 23.4"
      a0/theta0.925: "52.6 48.7 33.6 47.2 45.8 42.1"
      a0/theta0.9: "70.4 67.1 51.4 62.0 60.9 57.8"
      a0.5/theta1: "4.0 4.3 4.1 4.3 5.0 6.7"
      a0.5/theta0.975: "8.4 8.3 7.5 9.9 11.2 13.1"
      a0.5/theta0.95: "22.3 21.9 18.6 22.9 25.8 28.2"
      a0.5/theta0.925: "39.6 38.3 33.5 36.5 39.4 42.6"
      a0.5/theta0.9: "53.5 51.9 47.4 48.2 49.5 54.1"
      a0.8/theta1: "1.6 2.3 5.1 3.5 5.3 11.7"
      a0.8/theta0.975: "2.6 3.3 7.5 5.9 8.8 16.5"
      a0.8/theta0.95: "4.1 6.1 12.7 11.1 15.8 26.6"
      a0.8/theta0.925: "4.5 6.3 16.0 12.8 18.4 33.6"
      a0.8/theta0.9: "? ? ? ? ? ?"
