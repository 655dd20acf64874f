from dataclasses import replace
from fractions import Fraction

import pytest

from minquota.importing import ReadOptions, file_digest
from minquota.importing.candidate_table import is_candidate_table, with_candidate_table
from minquota.model.contest import Candidate, Contest
from minquota.runtime.errors import InputError
from tests.core.importing import samples
from tests.core.importing.reading import options_of, saved, table, warns

TOWN = Contest.of(["Pool", "Łąka", "Talk"], [[0, 1], [0], [2]])
COSTS = [Fraction("1200.5"), 800, 0]


def add(folder, content, contest=TOWN):
    content = table(content) if isinstance(content, str) else content
    return with_candidate_table(contest, saved(folder, content, "projects.csv"))


def column(contest, name):
    return [getattr(candidate, name) for candidate in contest.candidates]


def test_every_column(tmp_path):
    contest = add(
        tmp_path,
        'Name,Cost,Groups,Sex,Elected,Withdrawn,Notes / TALK,0,,,no,x,late / Pool,"$1,200.50",'
        '"North, Youth",F,Elected,, / łąka,800,"Art, old; South",M,not elected,,',
    )
    assert (column(contest, "cost"), contest.currency) == (COSTS, "$")
    assert column(contest, "groups") == [("North", "Youth", "F"), ("Art, old", "South", "M"), ()]
    assert (contest.declared, contest.standing) == ((0,), (0, 1))
    assert all(warns(contest, words) for words in ("“Notes”", "count: “Talk”", "--costs"))
    [source] = contest.sources
    assert is_candidate_table(source)
    assert (source.ballots, source.sha256) == (0, file_digest(tmp_path / "projects.csv"))


@pytest.mark.parametrize(
    "content",
    [
        table("Nazwa;Koszt (zł) / Pool;1 200,50 / Łąka;800 zł / Talk;0").encode("cp1250"),
        table("Budget 2026 /  / Projekt\tKosten / Pool\t1.200,50 € / Łąka\t800,– / Talk\t0").encode(
            "utf-16"
        ),
        "Cost in EUR,Title / 1200.5,Pool / Cost in EUR,Title / 800,Łąka / 0,Talk / 2000.5,Total",
        samples.xlsx(
            Notes=[["Made by the clerk"]],
            Projects=[["Project", "Cost"], ["Pool", 1200.5], ["Łąka", 800], ["Talk", 0]],
        ),
    ],
    ids=["polish", "german", "totals", "workbook"],
)
def test_as_people_save_it(tmp_path, content):
    assert column(add(tmp_path, content), "cost") == COSTS


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Name,Cost / Pool,-5", "row 2, column B (Cost): The entry for “Pool” cannot be used"),
        ("Name,Cost / Pool,5k", "“5k” is not an amount"),
        ("Name,Cost / Pool,5 € / Talk,$5", "“$5” is in $, but other amounts are in €"),
        ("Name,Cost (PLN) / Pool,5 €", "other amounts are in PLN"),
        ("Name,Cost (thousands) / Pool,5", "“thousands”"),
        ("Name,Cost in 1000 EUR / Pool,5", "“1000”"),
        ("Name,Cost / Pool,1,200 / Talk,5", "row 2: This row has more cells"),
        ("Name,Cost,Groups / Pool,1,200, / Talk,5,", "row 2: This row has more cells"),
        ("Name,Cost,Price / Pool,1,2", "“Cost”, “Price”"),
        ("Name,Cost / Poool,5", "table: “Poool”. Only on the ballots: “Pool”"),
        ("Name,Cost / Total works,5 / Pool,5", "Only in the table: “Total works”"),
        ("Name,Cost / Pool,5 / Talk,5 / pool,6", "row 4: “Pool” is already in row 2"),
        ("Name,Cost / ,5", "row 2: This row names no candidate"),
        ("Name,Elected / Pool,perhaps", "“perhaps” is neither yes nor no"),
        ("Name,Elected,Withdrawn / Pool,1,1", "both elected and withdrawn"),
        ("Pool,5 / Talk,6", "needs a header row"),
        ("Name,Cost", "no candidate under the header"),
        (b"", "needs a header row"),
        (
            samples.xlsx(A=[["Name", "Cost"], ["Pool", 1]], B=[["Name", "Cost"], ["Pool", 2]]),
            "“A”, “B”",
        ),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_bad_input_is_named(tmp_path, content, words):
    with pytest.raises(InputError, match=r"^projects\.csv") as refusal:
        add(tmp_path, content)
    assert words in str(refusal.value)


def test_a_missing_cost_is_named(tmp_path):
    contest = add(tmp_path, "Name,Cost / Pool,5 / Talk,")
    assert column(contest, "cost") == [5, None, None]
    assert warns(contest, "No cost is given for “Łąka”, “Talk”")


def test_beside_ticks_a_cross_means_no(tmp_path):
    assert add(tmp_path, "Name,Elected / Pool,✗ / Talk,✓").declared == (2,)


def test_the_files_own_numbers_tell_namesakes_apart(tmp_path):
    people = (Candidate("Pool", "17"), Candidate("Pool", "4"), Candidate("9", "9"))
    contest = replace(TOWN, candidates=people)
    for content in (
        "ID,Name,Cost / 4,Pool,2 / 17,Pool,1 / 9,Talk,3",
        "Project no.,Cost / 4,2 / 17,1 / 9,3",
        "Name,Cost / Pool (4),2 / 17,1 / 9,3",
    ):
        assert column(add(tmp_path, content, contest), "cost") == [1, 2, 3]
    for content, words in [("Pool,", "could be any of"), ("Lake,17", "in the table: “Lake”")]:
        with pytest.raises(InputError, match=words):
            add(tmp_path, f"Name,ID,Cost / {content},5", contest)


def test_only_filled_cells_overrule_the_ballot_file_and_never_in_silence(tmp_path):
    before = Contest.of(
        TOWN.names, [[0]], seats=1, declared=[0], costs=[1, 2, 3], groups=["a", "b", "c"]
    )
    contest = add(tmp_path, "Name,Cost,Group,Elected / Łąka,9,,1 / Talk,,d,1", before)
    assert column(contest, "cost") == [1, 9, 3]
    assert column(contest, "groups") == [("a",), ("b",), ("d",)]
    assert (contest.declared, contest.seats) == ((1, 2), 2)
    for words in ("costs of “Łąka”", "groups of “Talk”", "declared result"):
        assert warns(contest, words)


NUMBERED = Contest.of(["18", "021"], [[0, 1], [0]])
OFFICE = "Lp.;Zadanie;Wiek;Suma;Wynik / 18;Basen;7;400;tak / 21;Park;12;2,5;nie"


def test_the_user_says_what_each_column_is_and_the_source_records_it(tmp_path):
    path = saved(tmp_path, table(OFFICE), "projects.csv")
    flags = "--table-column A number --table-column Zadanie title --table-column Suma cost"
    options = options_of(f"{flags} --table-column Wynik winner --cost-unit 1000").for_table()
    contest = with_candidate_table(NUMBERED, path, options=options)
    assert (contest.names, column(contest, "id")) == (("Basen", "Park"), ["18", "21"])
    assert (column(contest, "cost"), contest.declared) == ([400_000, 2_500], (0,))
    assert ReadOptions.from_json(contest.sources[0].options) == options


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Nr,Cost / 18,5 / 7,1 / 8,2", "Only in the table: “7”, “8”. Only on the ballots: “021”."),
        ("Nr,Cost / 18,5 / 21,1 / Total,7", "add up to 6"),
        ("Nr,Cost / 18,5 / 21,1 / Amounts in 1000 EUR,", "“in 1000”"),
        ("Nr,Cost / 18,5 kPLN / 21,1", "not an amount"),
        ("Nr,Cost / 18,50O / 21,1", "not an amount"),
    ],
)
def test_what_does_not_fit_is_named(tmp_path, content, words):
    with pytest.raises(InputError) as refusal:
        add(tmp_path, content, NUMBERED)
    assert words in str(refusal.value)


def test_a_project_that_no_ballot_names_is_added_only_where_ballots_list_names(tmp_path):
    content = "Budget: 2 million /  / Nr,Cost,Votes / 18,5,2 / 21,1,4 / 30,2,0"
    assert warns(add(tmp_path, content, NUMBERED), "are left out: “30”")
    contest = add(tmp_path, content, replace(NUMBERED, order_is_arbitrary=True))
    assert column(contest, "cost") == [5, 1, 2]
    assert warns(contest, "“021” has 1, not 4")
