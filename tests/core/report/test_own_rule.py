"""Points, the own rule, lots and cautions, as a reader is told of them."""

import io
import re
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader

from minquota.analysis.settings import Lot, TieBreak
from minquota.analysis.verdict import verdict_of
from minquota.importing import read_contest
from minquota.model.ballots import Ballots
from minquota.model.contest import Contest
from minquota.model.limits import Limit
from minquota.model.marks import Marks
from minquota.report.options import ReportOptions
from minquota.report.render import outline, pdf
from minquota.report.sections import build_report
from minquota.rules import BUDGET_RULES
from minquota.runtime.i18n import speaking
from minquota.runtime.phrases import shortened
from minquota.wording import (
    alternatives,
    contests,
    count,
    fairness,
    further,
    names,
    remarks,
    rounds,
)
from minquota.wording.blocks import Tone
from tests.core.report import cases
from tests.core.report.cases import projects, run, two_camps
from tests.core.report.test_questions import headline, texts, words


def with_points(**details):
    """The path is on more ballots than the pool, but has fewer points."""
    marks = replace(Marks.from_lists([[0, 1], [1, 2]]), points=np.array([3, 1, 1, 2]))
    contest = Contest.of(["Pool", "Path", "Kiosk"], [], costs=[60, 60, 40], budget=100)
    return replace(contest, ballots=Ballots.of(marks, [6, 4]), rule="greedy", **details)


def all_text(analysis, **options):
    """Every text of the report, without the keys and ids that no reader sees."""

    def walk(data, key=""):
        if isinstance(data, dict):
            return " ".join(walk(value, name) for name, value in data.items())
        if isinstance(data, list):
            return " ".join(walk(value, key) for value in data)
        return "" if key in ("id", "role", "type") else str(data)

    report = build_report(analysis, ReportOptions(**options))
    with speaking(report.options.language):
        return words(walk(outline.page_data(report)))


def test_points_stand_beside_approvals_and_confirm_the_declared_result():
    analysis = run(with_points(declared=(0, 2)), costs=True)
    assert fairness.finding(analysis).basis == "Declared result, confirmed by a recount"
    assert texts(fairness.winners(analysis))[0][1:5] == ["Pool", "60", "18", "6"]
    funded, passed_over = rounds.tables(analysis, analysis.committee("points"))
    assert [column.title for column in funded.columns][2:4] == ["Points", "Approvals"]
    assert texts(passed_over)[0][1:4] == ["Path", "10", "10"]
    assert "α is measured on support" in words(*remarks.under_the_winners(analysis))


def test_alpha_is_shown_at_each_stricter_line():
    analysis = run(with_points(declared=(1, 2)), costs=True, axioms=("jr",))
    [table] = further.of_every_result(analysis)
    # From 2 points on, the pool's six voters have nothing, and their shares just pay for it.
    assert texts(table) == [
        ["from 1 point", "0"],
        ["from 2 points", "1.000"],
        ["from 3 points", "1.000"],
    ]


def test_nothing_is_called_a_recount_where_the_rule_is_unknown():
    analysis = run(projects(declared=(1, 2), rule="greedy-custom"), costs=True)
    assert "recount" not in all_text(analysis).lower()
    assert fairness.finding(analysis).basis == "Declared result"


def test_the_own_rule_is_told_with_its_switches():
    analysis = run(projects(), costs=True, own_rule="equal-shares-compared")
    assert "as chosen for this analysis" in words(*count.procedure(analysis))
    assert fairness.finding(analysis).basis.startswith("Counted by “Equal Shares")
    assert "In the final comparison" in words(*count.about_rule(analysis, analysis.winners))


def test_other_money_is_marked_with_the_files_comment():
    contest = projects(
        declared=(0, 1, 2), funded_otherwise=(1,), comment="Paid by the mayor", rule="greedy"
    )
    analysis = run(contest, costs=True)
    assert fairness.finding(analysis).tone == Tone.GOOD
    assert "Path (funded from other money)" in [row[1] for row in texts(fairness.winners(analysis))]
    assert "The file says: “Paid by the mayor”" in words(*remarks.under_the_winners(analysis))


def test_a_recorded_lot_settles_the_tie():
    analysis = run(cases.tie().contest, lots=(Lot((2, 1), "2031-05-03", "The clerk"),))
    found = fairness.finding(analysis)
    assert "tie" not in found.headline
    lot = "A lot was drawn among “Ben” and “Cy”, and “Cy” came first. Drawn by: The clerk."
    assert f"{lot} Date: 2031-05-03." in found.details
    assert rounds.ties(analysis, analysis.winners) == "There was a tie, and a lot settled it."
    assert lot in all_text(analysis, sheet="av")


def test_a_tie_break_settles_the_tie():
    contest = Contest.of("AB", [[0, 1]], costs=[9, 8], budget=9)
    analysis = run(contest, costs=True, tie_break=TieBreak.CHEAPER)
    assert rounds.tie_order(analysis).startswith("A tie goes to the cheaper project.")
    assert rounds.ties(analysis, analysis.winners).endswith("the rule for ties settled it.")


@pytest.mark.parametrize(
    ("ballots", "counts", "costs", "caution"),
    [
        (
            [[0], [1], [2]],
            [36, 32, 32],
            [100] * 3,
            "most voters (64%) got nothing that they voted for",
        ),
        ([[0], [1]], [6, 4], [70, 50], "leaves 30 of the budget unspent (30%)"),
        (
            [[0, 2], [1, 2]],
            [6, 4],
            [70, 35, 20],
            "a group of 4 voters (40%) could pay for a project of 35, and none of them received "
            "more than 20",
        ),
    ],
)
def test_a_pass_that_would_mislead_comes_with_its_caution(ballots, counts, costs, caution):
    analysis = run(
        Contest.of("ABC"[: len(costs)], ballots, counts, costs=costs, budget=100), costs=True
    )
    assert headline(analysis) == (
        Tone.WARNING,
        f"This result passes the test of fairness, but {caution}.",
    )
    assert "does not say that everybody got their share" in words(
        *fairness.finding(analysis).details
    )


def test_a_handful_of_voters_for_a_cheap_project_hide_no_larger_group():
    names, costs = ["Hall", "Park", "Trees", "Bench", "Sign"], [75, 30, 20, 4, 3]
    ballots = [[0], [1, 2], [3, 4]]
    contest = Contest.of(names, ballots, [59, 35, 6], costs=costs, budget=100, declared=[0, 2, 4])
    finding = fairness.finding(analysis := run(contest, costs=True))
    assert "35 voters (35%) could pay for a project of 30," in words(finding.headline)
    assert "Among the voters for “Park”" in words(*finding.details)
    # The JSON keeps the group with the most to spare, which earlier releases wrote.
    assert [caution.voters for caution in verdict_of(analysis).cautions] == [6]


def test_the_best_result_says_that_it_is_within_the_limits_and_what_it_fails():
    analysis = cases.limits_that_nothing_passes()
    name = names.marked_name(analysis, analysis.best["jr"])
    assert name == "Best within the limits (JR) – fails JR, EJR, EJR+"


def test_an_alternative_that_leaves_out_more_voters_says_so_first():
    assert alternatives.summary(cases.one_seat_for_ninety())[0] == (
        "An alternative passes every test, but it leaves more voters with nothing."
    )


@pytest.mark.parametrize(
    ("limit", "why"),
    [
        (Limit("South", most=2), "would break the limit: at most 2 from “South”"),
        (Limit("North", least=1), "would leave no room for: at least 1 from “North”"),
    ],
)
def test_the_limit_that_passes_somebody_over_is_named(limit, why):
    analysis = run(two_camps(groups=["South"] * 3 + ["North"] * 2), limits=(limit,))
    assert texts(rounds.tables(analysis, analysis.winners)[-1]) == [["2", "Cy", "55", why]]


def test_many_projects_below_the_threshold_make_one_warning():
    contest = Contest.of(map(str, range(49)), [[0]] * 5, costs=[1] * 49, budget=1)
    [warning] = contests.warnings(run(contest, costs=True, least_approvals=3))
    assert warning.startswith("48 projects cannot be funded")


def test_a_title_is_cut_after_a_whole_word():
    assert shortened("New trees, benches and lights", 16) == "New trees…"
    assert shortened("A" * 30, 8) == "AAAAAAA…"


def test_only_the_decisive_rule_prints_its_rounds():
    tables = [block for block in count.blocks(cases.budget_shut_out()) if hasattr(block, "rows")]
    assert [table.title for table in tables] == [
        "Rounds: Most approvals",
        "Passed over: Most approvals",
    ]


@pytest.mark.parametrize(("language", "parliamentary"), cases.PARLIAMENTARY.items())
def test_a_budget_speaks_a_budgets_language(language, parliamentary):
    limited = run(
        projects(declared=(0, 2)), costs=True, rules=BUDGET_RULES, limits=(Limit("Path", 1),)
    )
    by_points = run(
        with_points(declared=(1, 2)), costs=True, rules=("equal-shares-points-compared",)
    )
    # The method's last line says that the paper defines α for seats.
    for analysis in (cases.budget_shut_out(), limited, by_points):
        text = all_text(analysis, language=language).partition("Multiwinner Voting")[0]
        text += all_text(analysis, language=language, sheet=analysis.winners_id)
        assert re.findall(rf".{{0,40}}(?:{parliamentary}).{{0,20}}", text, re.IGNORECASE) == []


def test_krakow_gets_a_polish_pdf_that_confirms_the_citys_result(corpus):
    contest = read_contest([corpus / "pabulib" / "Poland_Krakow_2022_Czyzyny.pb"])
    report = build_report(
        run(contest, costs=True, rules=()), ReportOptions(language="pl", sections=())
    )
    page = " ".join(
        PdfReader(io.BytesIO(pdf.render(report).content)).pages[0].extract_text().split()
    )
    assert "Ogłoszony wynik, potwierdzony ponownym przeliczeniem" in page
    assert "„Najwięcej punktów” daje dokładnie ogłoszony wynik" in page
