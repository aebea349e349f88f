DRAWS = ("draws", "seed", "level")
RELATIONS = ("rank", "normalize")
SERIES = "data/processed/{vintage}/{study}.csv"
# Only an order of work: a job that finds no compiled kernels compiles its own.
COMPILED = ancient("results/compiled")


rule compile:
    output:
        "results/compiled",
    log:
        "logs/compile.log",
    priority: 10
    params:
        code=code("compile.py"),
    script:
        "../../scripts/compile.py"


rule model:
    input:
        series=SERIES,
        compiled=COMPILED,
    output:
        result("model"),
    log:
        log_file("model"),
    params:
        settings=settings("exog", *DRAWS, "lags", "max_lags", "deterministic", "seasons", "breaks", "outliers"),
        code=code("model.py"),
    script:
        "../../scripts/model.py"


rule lags:
    input:
        series=SERIES,
        model=result("model"),
    output:
        result("lags"),
    log:
        log_file("lags"),
    params:
        settings=settings("exog", "lags", "max_lags"),
        code=code("lags.py"),
    script:
        "../../scripts/lags.py"


rule volatility:
    input:
        series=SERIES,
        model=result("model"),
    output:
        result("volatility"),
    log:
        log_file("volatility"),
    params:
        settings=settings("exog", "volatility"),
        code=code("volatility.py"),
    script:
        "../../scripts/volatility.py"


rule pseudo_lr:
    input:
        series=SERIES,
        model=result("model"),
        volatility=result("volatility"),
        compiled=COMPILED,
    output:
        result("pseudo_lr"),
    log:
        log_file("pseudo_lr"),
    params:
        settings=settings("exog", *DRAWS, "pseudo_lr"),
        code=code("pseudo_lr.py"),
    script:
        "../../scripts/pseudo_lr.py"


rule adaptive_lr:
    input:
        series=SERIES,
        model=result("model"),
        volatility=result("volatility"),
        compiled=COMPILED,
    output:
        result("adaptive_lr"),
    log:
        log_file("adaptive_lr"),
    params:
        settings=settings("exog", *DRAWS, "adaptive_lr"),
        code=code("adaptive_lr.py"),
    script:
        "../../scripts/adaptive_lr.py"


rule diagnostics:
    input:
        series=SERIES,
        model=result("model"),
        compiled=COMPILED,
    output:
        result("diagnostics"),
    log:
        log_file("diagnostics"),
    params:
        settings=settings("exog", *DRAWS),
        code=code("diagnostics.py"),
    script:
        "../../scripts/diagnostics.py"


rule restrictions:
    input:
        series=SERIES,
        model=result("model"),
        volatility=result("volatility"),
        adaptive_lr=result("adaptive_lr"),
        compiled=COMPILED,
    output:
        result("restrictions"),
    log:
        log_file("restrictions"),
    params:
        settings=settings("exog", *DRAWS, *RELATIONS, "estimates", "hypotheses"),
        code=code("restrictions.py"),
    script:
        "../../scripts/restrictions.py"


rule null_tests:
    input:
        series=SERIES,
        model=result("model"),
    output:
        result("null_tests"),
    log:
        log_file("null_tests"),
    params:
        settings=settings("exog", *DRAWS, "null_tests"),
        code=code("null_tests.py"),
    script:
        "../../scripts/null_tests.py"


rule nonlinear_tests:
    input:
        series=SERIES,
        model=result("model"),
        adaptive_lr=result("adaptive_lr"),
        compiled=COMPILED,
    output:
        result("nonlinear_tests"),
    log:
        log_file("nonlinear_tests"),
    params:
        settings=settings("exog", *DRAWS, *RELATIONS, "nonlinear_draws", "linearity_tests", "nonlinear_tests"),
        code=code("nonlinear_tests.py"),
    script:
        "../../scripts/nonlinear_tests.py"


rule moving_end:
    input:
        series=SERIES,
        model=result("model"),
        compiled=COMPILED,
    output:
        result("moving_end"),
    log:
        log_file("moving_end"),
    params:
        settings=settings("exog", *DRAWS, "paper_end"),
        code=code("moving_end.py"),
    script:
        "../../scripts/moving_end.py"
