# What follows from each study's first estimated model.
FIT = ("exog", *RELATIONS, "estimates", "dynamics_draws", "seed", "level")


rule responses:
    input:
        series=SERIES,
        model=result("model"),
        volatility=result("volatility"),
        adaptive_lr=result("adaptive_lr"),
        compiled=COMPILED,
    output:
        result("responses"),
    log:
        log_file("responses"),
    params:
        settings=settings(*FIT, "horizon"),
        code=code("responses.py"),
    script:
        "../../scripts/responses.py"


rule forecasts:
    input:
        series=SERIES,
        model=result("model"),
        volatility=result("volatility"),
        adaptive_lr=result("adaptive_lr"),
        compiled=COMPILED,
    output:
        result("forecasts"),
    log:
        log_file("forecasts"),
    params:
        settings=settings(*FIT, "steps"),
        code=code("forecasts.py"),
    script:
        "../../scripts/forecasts.py"


rule common_trends:
    input:
        series=SERIES,
        model=result("model"),
        volatility=result("volatility"),
        adaptive_lr=result("adaptive_lr"),
        compiled=COMPILED,
    output:
        result("common_trends"),
    log:
        log_file("common_trends"),
    params:
        settings=settings(*FIT),
        code=code("common_trends.py"),
    script:
        "../../scripts/common_trends.py"


rule stability:
    input:
        series=SERIES,
        model=result("model"),
        volatility=result("volatility"),
        adaptive_lr=result("adaptive_lr"),
        compiled=COMPILED,
    output:
        result("stability"),
    log:
        log_file("stability"),
    params:
        settings=settings(*FIT),
        code=code("stability.py"),
    script:
        "../../scripts/stability.py"


rule causality:
    input:
        series=SERIES,
        model=result("model"),
        compiled=COMPILED,
    output:
        result("causality"),
    log:
        log_file("causality"),
    params:
        settings=settings("exog", "dynamics_draws", "seed", "level"),
        code=code("causality.py"),
    script:
        "../../scripts/causality.py"
