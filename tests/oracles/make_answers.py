"""Write sample.csv, and answers.json from gretl and R's urca (Debian: gretl, r-cran-urca).

Run from the repository's root: PYTHONPATH=tests python tests/oracles/make_answers.py
"""

import json
import subprocess
import tempfile
from pathlib import Path

from samples import cointegrated

HERE = Path(__file__).parent.resolve()
GRETL_CASES = {
    "none": "--nc",
    "restricted-constant": "--rc",
    "constant": "",
    "restricted-trend": "--crt",
    "trend": "--ct",
}
NORMALISATION = ["beta[a,1] = 1", "beta[b,1] = 0", "beta[a,2] = 0", "beta[b,2] = 1"]
# Each is a full set of equations for rank 2, with its deterministic case.
RESTRICTIONS = {
    "beta": ("restricted-constant", [*NORMALISATION, "beta[c,1] = 0", "beta[c,2] = 0"]),
    "alpha": ("constant", [*NORMALISATION, "alpha[d,1] = 0", "alpha[d,2] = 0"]),
    "both": (
        "restricted-trend",
        [*NORMALISATION, "beta[d,1] = -1", "beta[d,2] = -1", "alpha[c,1] = 0", "alpha[c,2] = 0"],
    ),
    "beta by relation": ("restricted-constant", [*NORMALISATION, "beta[c,1] = 0", "beta[d,2] = -1"]),
    "both by relation": (
        "constant",
        [*NORMALISATION, "beta[d,1] = -1", "beta[c,2] + beta[d,2] = -1", "alpha[b,1] = 0", "alpha[d,2] = 0"],
    ),
    "no identity block": (
        "none",
        ["beta[a,1] = 1", "beta[b,1] = -1", "beta[d,1] = 0", "beta[b,2] = 1", "beta[a,2] = 0", "beta[c,2] = 0"],
    ),
}
URCA = """
suppressMessages(library(urca))
fit <- ca.jo(read.csv("{data}"), type = "trace", ecdet = "const", K = 3, spec = "transitory")
H <- diag(5)[, -3]
A <- diag(4)[, -4]
cat(rev(fit@teststat), blrtest(fit, H, 2)@teststat, alrtest(fit, A, 2)@teststat, ablrtest(fit, H, A, 2)@teststat, "")
row <- 0:159
dummies <- cbind(step = row >= 80, d0 = row == 80, d1 = row == 81, d2 = row == 82) * 1
cat(rev(ca.jo(read.csv("{data}"), type = "trace", K = 3, spec = "transitory", dumvar = dummies)@teststat))
"""


def gretl(*commands):
    """The matrix `answer` that the commands leave, as nested lists."""
    with tempfile.TemporaryDirectory() as folder:
        script, answer = Path(folder, "script.inp"), Path(folder, "answer.txt")
        script.write_text(
            "\n".join([f'open "{HERE}/sample.csv"', "setobs 4 1970:1", *commands, f'mwrite(answer, "{answer}")', ""])
        )
        subprocess.run(["gretlcli", "-b", script], check=True, capture_output=True)
        return [[float(cell) for cell in line.split()] for line in answer.read_text().splitlines()[1:]]


def in_gretl(equation):
    for row, name in enumerate("abcd", start=1):
        for relation in (1, 2):
            for parameter in ("alpha", "beta"):
                equation = equation.replace(f"{parameter}[{name},{relation}]", f"{parameter[0]}[{relation},{row}]")
    return equation


def restricted(case, equations):
    model = [f"vecm 3 2 a b c d {GRETL_CASES[case]}", "restrict --full", *map(in_gretl, equations), "end restrict"]
    unrestricted = gretl(model[0], "matrix answer = {$lnl}")[0][0]
    return {
        "deterministic": case,
        "hypothesis": equations,
        "statistic": 2 * (unrestricted - gretl(*model, "matrix answer = {$lnl}")[0][0]),
        "alpha": gretl(*model, "matrix answer = $jalpha"),
        "beta": gretl(*model, "matrix answer = $jbeta"),
    }


def with_break(flag, free, restricted):
    """Johansen, Mosconi and Nielsen's model with three lags and a new regime from row 80, counted from zero."""
    dummies = ["genr time", "series step = time > 80", "series ramp = step * (time - 81)"]
    dummies += [f"series d{lag} = time == {81 + lag}" for lag in range(3)]
    test = f"johansen 3 a b c d ; d0 d1 d2 {free} ; {restricted} {flag}"
    return gretl(*dummies, test, "matrix answer = $test[,1]'")[0]


def main():
    cointegrated(seed=11, nobs=160, series=4, rank=2).round(4).to_csv(HERE / "sample.csv", index=False)
    command = ["Rscript", "-e", URCA.format(data=HERE / "sample.csv")]
    urca = [float(word) for word in subprocess.run(command, check=True, capture_output=True).stdout.split()]
    answers = {
        "trace": {
            case: gretl(f"johansen 3 a b c d {flag} --seasonals", "matrix answer = $test[,1]'")[0]
            for case, flag in GRETL_CASES.items()
        },
        "break": {
            "restricted-constant": with_break("--rc", "", "step"),
            "restricted-trend": with_break("--crt", "step", "ramp"),
            "constant": urca[7:],
        },
        "autocorrelation": gretl("var 3 a b c d", "modtest 2 --autocorr", "matrix answer = $test ~ $pvalue"),
        "restrictions": {name: restricted(*problem) for name, problem in RESTRICTIONS.items()},
        "urca": {"trace": urca[:4], "beta": urca[4], "alpha": urca[5], "both": urca[6]},
    }
    (HERE / "answers.json").write_text(json.dumps(answers, indent=1) + "\n")


if __name__ == "__main__":
    main()
