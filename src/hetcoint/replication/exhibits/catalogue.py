"""Every exhibit: its name, the results that it needs, and the function that builds it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from hetcoint._present.table import Table
from hetcoint.replication.exhibits import (
    dynamics,
    event_figures,
    event_tables,
    paper_figures,
    paper_tables,
    simulation_tables,
    study_figures,
    study_tables,
    summary_tables,
)
from hetcoint.replication.exhibits.results import Results
from hetcoint.replication.settings import resolve

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STEPS = (
    "data",
    "model",
    "lags",
    "volatility",
    "pseudo_lr",
    "adaptive_lr",
    "diagnostics",
    "restrictions",
    "null_tests",
    "nonlinear_tests",
)
DYNAMICS = ("responses", "forecasts", "common_trends", "stability", "causality")
RANK_STEPS = ("data", "model", "volatility", "pseudo_lr", "adaptive_lr")
PPP = tuple(paper_tables.COUNTRIES)


@dataclass(frozen=True)
class Group:
    """Exhibits that one job builds, into tables/`folder` and figures/`folder`. A figure has its caption."""

    title: str
    folder: str
    results: Sequence[str]
    tables: Mapping[str, Callable[[Results], Table]]
    figures: Mapping[str, tuple[str, Callable[[Results], "Figure"]]] = field(default_factory=dict)
    studies: Sequence[str] = ()


def _files(vintage: str, studies: Sequence[str], steps: Sequence[str]) -> list[str]:
    return [f"results/{vintage}/{study}/{step}.json" for study in studies for step in steps]


def _study_group(vintage: str, study: str, title: str) -> Group:
    tables = ["checks", "lags", "volatility", "rank", "sensitivity", "diagnostics", "estimates", "restrictions"]
    tables += ["null_tests", "nonlinear_tests"]
    figures = {
        "series": "The series.",
        "volatility": "Estimated standard deviations of the innovations.",
        "equilibrium_errors": "Equilibrium errors of the first estimated model.",
        "adjustment": "Fitted smooth-transition adjustment against the linear one. This application is ours.",
    }
    steps: tuple[str, ...] = (*STEPS, *DYNAMICS)
    if vintage == "latest":
        steps += ("moving_end",)
        figures["moving_end"] = (
            "Rank evidence as the sample's end moves forward. Grey lines mark the level and the paper vintage's end."
        )
    return Group(
        title,
        f"{vintage}/{study}",
        _files(vintage, [study], steps),
        {name: partial(getattr(study_tables, name), study=study) for name in tables}
        | {name: partial(dynamics.table, study=study, name=name) for name in dynamics.TABLES},
        {
            name: (f"{title}. {text}", partial(getattr(study_figures, name), study=study))
            for name, text in figures.items()
        }
        | {
            name: (f"{title}. {text}", partial(dynamics.figure, study=study, name=name))
            for name, (text, _) in dynamics.FIGURES.items()
        },
        [study],
    )


def _paper_groups(vintage: str) -> dict[str, Group]:
    def group(title: str, studies: Sequence[str], tables: Any, figures: Any) -> Group:
        return Group(title, vintage, _files(vintage, studies, RANK_STEPS), tables, figures, studies)

    return {
        "stocks": group(
            "Boswijk and Zu (2007): stock indices",
            ["stocks"],
            {"bz07-section5": paper_tables.bz07_section5},
            {
                "bz07-figure1": ("Boswijk and Zu (2007), Figure 1: the two stock indices.", paper_figures.bz07_figure1),
                "bz07-figure2": (
                    "Boswijk and Zu (2007), Figure 2: least-squares residuals and their histograms.",
                    paper_figures.bz07_figure2,
                ),
                "bz07-figure3": (
                    "Boswijk and Zu (2007), Figure 3: estimated volatilities, covariance and correlation.",
                    paper_figures.bz07_figure3,
                ),
            },
        ),
        "term-structure": group(
            "Boswijk et al. (2016) and Boswijk and Zu (2021): the term structure",
            ["term-structure"],
            {"bcrt-table4": paper_tables.bcrt_table4, "bz21-table4": paper_tables.bz21_table4},
            {
                "bcrt-figure1": (
                    "Boswijk et al. (2016), Figure 1: residuals and variance profiles.",
                    paper_figures.bcrt_figure1,
                ),
                "bz21-figure1": (
                    "Boswijk and Zu (2021), Figure 1: estimated volatilities of Treasury yields.",
                    paper_figures.bz21_figure1,
                ),
            },
        ),
        "ppp": group(
            "Boswijk and Zu (2021): purchasing power parity",
            PPP,
            {"bz21-table5": paper_tables.bz21_table5},
            {
                "bz21-figure2": (
                    "Boswijk and Zu (2021), Figure 2: estimated volatilities and correlations.",
                    paper_figures.bz21_figure2,
                )
            },
        ),
    }


def _simulation_groups(scale: str) -> dict[str, Group]:
    def group(title: str, name: str, tables: Any, figures: Any = None) -> Group:
        return Group(title, f"simulations/{scale}", [f"results/simulations/{scale}/{name}.json"], tables, figures or {})

    def numbered(name: str, count: int) -> dict[str, Any]:
        return {f"{name}-table{n}": partial(getattr(simulation_tables, name), number=n) for n in range(1, count + 1)}

    beyond = {f"beyond-{name}": partial(simulation_tables.beyond, null=name == "size") for name in ("size", "power")}
    size_and_power = {
        "size-and-power": ("Size and power of the rank tests across our designs.", paper_figures.size_and_power)
    }
    caption = "False ranks at the 5% level. Each mark is a sample size; an asterisk marks a held-out design."
    figures = {"verdicts": {"false-ranks": (caption, event_figures.false_ranks)}}
    return {
        "bz21": group("Boswijk and Zu (2021): simulations", "bz21", numbered("bz21", 3)),
        "beyond": group("Beyond Boswijk and Zu (2021): refitting the volatility", "beyond", beyond, size_and_power),
        "bcrt": group("Boswijk et al. (2016): simulations", "bcrt", numbered("bcrt", 3)),
        "j05": group("Jansson (2005): simulations", "j05", {"j05-table2": simulation_tables.j05_table2}),
        "kr": group("Kristensen and Rahbek (2010): simulations", "kr", numbered("kr", 4)),
        **{
            name: group(title, name, event_tables.tables(name), figures.get(name))
            for name, (title, _) in event_tables.EXPERIMENTS.items()
        },
    }


def _limits_group() -> Group:
    cases = ("constant", "trend")
    figures = {
        f"j05-figure{n}": (
            f"Jansson (2005), Figure {n}: local asymptotic power with a {case} and one regressor.",
            partial(paper_figures.j05_figure, case=case),
        )
        for n, case in enumerate(cases, start=1)
    }
    files = [f"results/limits/{case}.json" for case in cases]
    return Group(
        "Jansson (2005): limit distributions", "paper", files, {"j05-table1": simulation_tables.j05_table1}, figures
    )


def groups(config: Mapping[str, Any], vintage: str) -> dict[str, Group]:
    """The exhibits of one vintage's report, in its order."""
    titles = {study: resolve(config, study, vintage)["title"] for study in config["run"]}
    scale, simulations = config["scale"], config["simulations"]
    found = {}
    if vintage == "latest" and titles:
        both = _files("latest", list(titles), STEPS) + _files("paper", list(titles), STEPS)
        found["changes"] = Group("What changes", vintage, both, {"changes": summary_tables.changes})
    found |= {
        f"papers-{name}": group for name, group in _paper_groups(vintage).items() if set(group.studies) <= set(titles)
    }
    found |= {f"study-{study}": _study_group(vintage, study, title) for study, title in titles.items()}
    if vintage == "paper":
        tables = {
            "scorecard-totals": summary_tables.totals,
            "scorecard-simulations": summary_tables.by_table,
            "scorecard-differences": summary_tables.differences,
            "bz21-column-order": summary_tables.column_order,
        }
        found["scorecard"] = Group("Scorecard", vintage, ["results/paper/scorecard.json"], tables)
        found |= {"limits": _limits_group()} if "j05" in simulations else {}
        found |= {
            f"simulation-{name}": group for name, group in _simulation_groups(scale).items() if name in simulations
        }
        listing = {"scorecard": summary_tables.scorecard}
        found["scorecard-rows"] = Group("Every published number", vintage, found["scorecard"].results, listing)
    return found
