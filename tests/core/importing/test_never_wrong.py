"""Whatever the layout, a file is read right or asked about."""

import csv
import json
import random
import shlex
from pathlib import Path

import pytest

from minquota.cli.remedies import with_flags
from minquota.importing import Refusal, read_contest
from minquota.importing.candidate_table import with_candidate_table
from minquota.runtime import system
from tests.core.importing.reading import advice, ballots_of, options_of, read, refusal, table, warns
from tests.core.importing.test_platforms import EXPORTS, as_csv
from tests.core.importing.test_seams import NOTES

SAMPLES = Path(__file__).parent / "platforms"
CASES = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))
# Which of the samples are refused, and a word of the cause.
REFUSED = {
    "office-thousands-in-title-ballots.csv": "--cost-unit 1000",
    "office-scale-word-ballots.csv": "“400 tyś.”",
    "office-unquoted-comma-ballots.csv": "“400,000”",
    "office-invalid-column.csv": "--column E ignore: 13 voters; “Basen” 4",
}


def read_sample(case):
    words = [word for word in case["args"] if word != "--costs"]
    flags = dict(zip(words[::2], words[1::2], strict=False))
    for flag in ("--seats", "--budget", "--candidate-table"):
        if flag in words:
            del words[words.index(flag) : words.index(flag) + 2]
    names = [case["file"], *(name for name in case["extra_files"] if name not in case["args"])]
    contest = read_contest([SAMPLES / name for name in names], options_of(shlex.join(words)))
    projects = flags.get("--candidate-table")
    return with_candidate_table(contest, SAMPLES / projects) if projects else contest


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_platforms_sample(case):
    if case["file"] in REFUSED:
        with pytest.raises(Refusal) as caught:
            read_sample(case)
        assert REFUSED[case["file"]] in with_flags(caught.value.notice)
        return
    contest = read_sample(case)
    assert dict(zip(contest.names, contest.tally.approvals, strict=True)) == case["approvals"]
    assert contest.tally.voters == case["voters"]
    assert [contest.names[winner] for winner in contest.declared] == case.get("winners", [])
    if "costs" in case:
        assert {each.name: each.cost for each in contest.candidates} == case["costs"]


NAMES = [
    ["Ada Ek", "Ben Oss", "Cy Tal", "Di Voss", "Eli Roy"],
    ["Pool ($30,000)", "Park ($1,200)", "Bench ($950)", "Cycle path 2,5 km", "10,000 trees"],
    ["Basen", "Park", "Ławka", "Plac zabaw", "Siłownia"],
    ["Kim", "Novak", "Price", "Young", "Okafor"],
]
MARKS = [("1", "0"), ("x", ""), ("Yes", "No"), ("tak", "nie"), ("TRUE", "FALSE"), ("✔", "❌")]
STRAY_COLUMNS = {
    "Year of birth": lambda draw, _n: draw.randint(1940, 2008),
    "Jahrgang": lambda draw, _n: draw.randint(1940, 2008),
    "Wiek": lambda draw, _n: draw.randint(18, 90),
    "Lat": lambda draw, _n: draw.randint(18, 90),
    "Postcode": lambda draw, _n: draw.choice([30059, 31154, 31864]),
    "Place of residence": lambda draw, _n: draw.choice(["Old Town", "Harbour", ""]),
    "Gender": lambda draw, _n: draw.choice(["F", "M", ""]),
    "Timestamp": lambda _draw, n: f"2026-03-01 9:{n:02}",
    "E-mail": lambda _draw, n: f"v{n}@example.org",
    "Remarks": lambda draw, n: draw.choice(["", "", f"Torn at corner {n}"]),
    "Seconds taken": lambda draw, _n: draw.randint(20, 900),
    "Nieważny": lambda draw, _n: draw.choice(["", "", "x"]),
}


def random_table(draw):
    """Its rows, the flags that a user would give, and the ballots."""
    names = draw.sample(draw.choice(NAMES), draw.randint(3, 5))
    ballots = [
        draw.sample(names, draw.randint(1, len(names) - 1)) for _ in range(draw.randint(8, 30))
    ]
    layout, flags = draw.choice(["marks", "scores", "ranks", "list", "choices", "long"]), ""
    headers = names
    if layout == "marks":
        yes, no = draw.choice(MARKS)
        cells = [[yes if name in ballot else no for name in names] for ballot in ballots]
    elif layout == "scores":
        cells = [[draw.randint(0, 2) + 3 * (name in b) for name in names] for b in ballots]
        flags = "--approve-from 3"
    elif layout == "ranks":
        cells = [[b.index(name) + 1 if name in b else "" for name in names] for b in ballots]
        flags = "--approve-top 4"
    elif layout == "list":
        headers, join = (
            [draw.choice(["Votes", "Which projects?", "Board"])],
            draw.choice([", ", ";"]).join,
        )
        cells = [[join(sorted(ballot, key=names.index))] for ballot in ballots]
    elif layout == "choices":
        headers, filler = [f"Choice {n}" for n in range(1, 5)], draw.choice(["", "undervote", "-"])
        cells = [[*ballot, *[filler] * (4 - len(ballot))] for ballot in ballots]
    else:
        headers, cells = ["Candidate"], ballots
    strays = draw.sample(sorted(STRAY_COLUMNS), draw.randint(0, 3))
    split, has_ids = draw.randint(0, len(strays)), layout == "long" or draw.random() < 0.6
    rows = [[*["Ballot"] * has_ids, *strays[:split], *headers, *strays[split:]]]
    form = draw.choice(["{}", "{}.", "v{}", "B-{:04}", "Voter {}"])
    for number, own in enumerate(cells, 1):
        other = [STRAY_COLUMNS[header](draw, number) for header in strays]
        for votes in [[name] for name in own] if layout == "long" else [own]:
            rows.append([*[form.format(number)] * has_ids, *other[:split], *votes, *other[split:]])
    if layout == "marks" and has_ids and draw.random() < 0.5:
        totals = [sum(name in ballot for ballot in ballots) for name in names]
        rows.append([draw.choice(["Total", "Razem"]), *[""] * split, *totals])
    if has_ids and draw.random() < 0.4:
        rows += [*[[]] * draw.randint(0, 1), [draw.choice(NOTES)]]
    preamble = [["Election:", "Board"], ["Seats:", "2"], []]
    titles = draw.choice([[], [["Budget 2026"]], [["Town of Ely"], []], preamble])
    return [*titles, *rows], flags, "; ".join("+".join(sorted(ballot)) for ballot in ballots)


@pytest.mark.parametrize("seed", range(8))
def test_a_random_table_is_read_right_or_asked_about(tmp_path, seed):
    draw, opened = random.Random(seed), 0
    for _table in range(25):
        rows, flags, ballots = random_table(draw)
        content = as_csv(rows, draw.choice(",;\t"))
        try:
            assert ballots_of(read(tmp_path, content, flags)) == ballots, content
            opened += 1
        except Refusal as refused:
            assert refused.notice.remedies, content  # noqa: PT017
    assert opened >= 8


@pytest.mark.parametrize(
    ("rows", "flags", "words"),
    [
        ("Ada,Ben / ❌,❌ / ❌,❌", "", "--no-mark '❌': 2 voters; “Ada” 0"),
        ("Ada,Ben,Online / 1,0,1 / 0,1,0", "", "--column C ignore"),
        ("Ada,Ben,Enthaltung / x,, / ,,x", "", "--column C ignore"),
        ("Nr,Ada,Ben,Ważny / 1,x,,tak / 2,x,x,nie", "", "--column D validity: 1 voter; “Ada” 1"),
        ("voter,project,state / 1,Pool,done / 2,Pool,pending", "", "--column C validity: 1 voter"),
        ("Nr,Projects / 1,1 / 2,1.2 / 3,2", "--column B names", "“1.2” seems"),
        ("41,42 / 42 / 45,41 / 41", "", "--layout choices: 4 voters; “41” 3"),
        ("Born,Ada,Ben / 1999,3,0 / 1978,0,2 / 1950,1,1", "--approve-from 1", "--column A"),
        ("ID,Order / 1,Ada;Ben;Cy / 2,Ben;Ada;Cy", "", "--approve-top"),
        ("Votes / Ada;Ben / Blank / Ben", "", "--no-mark Blank"),
        (
            "Votes / Park;Pool / Park (soon) / Pool (a big one);Park",
            "",
            "--merge 'Park (soon)' Park",
        ),
        ('Choice 1,Choice 2 / 41,42 / 42, / "41,42",', "", "several names"),
    ],
)
def test_an_absurd_reading_is_asked_about(tmp_path, rows, flags, words):
    if system.WINDOWS:
        words = words.replace("'", '"')
    assert words in advice(refusal(tmp_path, table(rows), flags))


@pytest.mark.parametrize(
    "rows",
    [
        "Nr,Ada,Ben / ---,---,--- / 1,x, / 2,-,- / 3,x,x",
        "Nr,Ada,Ben / 1,x, / 2,, / 3,x,x / -,-,-",
        "Nr,Votes / ---,----- / 1,Ada / 2,- / 3,Ada;Ben",
    ],
)
def test_a_line_of_dashes_is_no_ballot(tmp_path, rows):
    assert ballots_of(read(tmp_path, table(rows))) == "Ada; -; Ada+Ben"


def test_droops_line_for_write_ins_is_no_candidate(tmp_path):
    blt = '3 1\n[nick a b w]\n[undeclared w]\n2 a=b 0\n1 w a 0\n0\n"Ada"\n"Ben"\n"Others"\n'
    contest = read(tmp_path, blt, "--approve-top 1")
    assert (contest.names, ballots_of(contest)) == (("Ada", "Ben"), "2*Ada+Ben; -")


def test_words_for_no_mark_win_no_seat(tmp_path):
    rows = (
        "Precinct,1ST CHOICE MAYOR,2ND CHOICE MAYOR,Count / W-1,Ada,undervote,3 / "
        "W-1,undervote,undervote,9 / W-2,Ben,overvote,1 / W-2,UWI,Ada,2"
    )
    contest = read(tmp_path, table(rows), "--approve-top 2")
    assert (ballots_of(contest), contest.names) == ("3*Ada; 9*-; -; 2*Ada", ("Ada", "Ben"))
    assert ballots_of(read(tmp_path, table(rows), "--approve-top 1")) == "3*Ada; 9*-; Ben; 2*-"


def test_a_semicolon_ends_a_ballot_on_consuls_sheet(tmp_path):
    contest = read(tmp_path, "41,42;45\n42,42\n", "--header-row 0 --layout choices")
    assert ballots_of(contest) == "41+42; 45; 42"


def test_polis_with_the_opposite_sign_is_noticed(tmp_path):
    rows = "participant,n-votes,n-agree,n-disagree,0,1,2 / 0,3,2,1,-1,1,-1 / 1,1,1,0,,-1,"
    assert "(n-agree)" in str(refusal(tmp_path, table(rows)))
    assert ballots_of(read(tmp_path, table(rows), "--yes-mark -1 --no-mark 1")) == "0+2; 1"


PABULIB = "META\nbudget;9\n{}PROJECTS\nproject_id;cost;votes\na;5;1\nb;4;{}\nVOTES\nvote\na,b\n"


def test_what_a_pabulib_file_states_is_checked(tmp_path):
    assert (
        read(tmp_path, PABULIB.format("min_project_score_threshold;1.000\n", 1)).least_approvals
        == 1000
    )
    assert refusal(tmp_path, PABULIB.format("budget;90\n", 1)).line == 3
    assert warns(read(tmp_path, PABULIB.format("", 7)), "“b” has 1, not 7")
    assert warns(read(tmp_path, PABULIB.format("", 1).replace(";9", ";9000")), "in thousands")


@pytest.mark.parametrize("stray", ["Ada, Ben; thanks", "Ada, Ben\nthanks", "Ada, Ben | thanks"])
def test_one_stray_sign_does_not_make_names_of_the_lists(tmp_path, stray):
    cells = ["Ada, Ben", "Ada, Cy", "Ben, Cy, Di", "Ada, Di", "Ben, Di", "Cy, Di", stray]
    text = "Voter,Votes\n" + "".join(f'{i},"{cell}"\n' for i, cell in enumerate(cells, 1))
    with pytest.raises(Refusal, match="several names"):
        read(tmp_path, text)
    assert read(tmp_path, text, "--list-separator comma").tally.approvals[0] == 4


def test_costs_under_the_names_may_have_any_kind_of_space(tmp_path):
    text = "Nr;Basen;Park\nKoszt;400\u202f000 zł;300\xa0000\xa0zł\n1;x;\n2;x;x\n3;;x\n"
    assert [each.cost for each in read(tmp_path, text).candidates] == [400_000, 300_000]


def test_an_export_without_responses_is_refused(tmp_path):
    with pytest.raises(Refusal, match="no ballots"):
        read(tmp_path, "Year of birth,Ada,Ben,Cy,Submitted at\n")


def test_a_line_of_signs_is_no_participant(tmp_path):
    text = "Participants,Ada,Ben\nPat,✔,❌\nQuin,❌,✔\n```\n"
    assert read(tmp_path, text).tally.voters == 2


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text.replace("RespondentID", "Respondent Id"),
        lambda text: text + "Counted by A. Clerk\n",
    ],
    ids=["header in words", "note at the foot"],
)
def test_an_edited_surveymonkey_export_keeps_its_count(tmp_path, edit):
    path = SAMPLES / "surveymonkey-respondentid.csv"
    assert read(tmp_path, edit(path.read_text("utf-8"))).tally == read_contest(path).tally


def test_loomios_options_are_found_whatever_their_spaces(tmp_path):
    text = as_csv(EXPORTS["Loomio"])
    assert read(tmp_path, text.replace("Ada", "ADA\xa0", 1)).tally == read(tmp_path, text).tally


def test_a_full_stop_after_a_name_makes_no_other_candidate(tmp_path):
    rows = "Ballot,Choice 1,Choice 2 / 1,Ada,Ben. / 2,Ben,Cy / 3,Cy,Ada"
    contest = read(tmp_path, table(rows))
    assert contest.tally.approvals == (2, 2, 2)
    assert warns(contest, "“Ben.”")


def test_openslides_seats_that_are_no_number_are_refused(tmp_path):
    text = (SAMPLES / "openslides-meeting.json").read_text("utf-8")
    with pytest.raises(Refusal):
        read(tmp_path, text.replace('"open_posts": 2', '"open_posts": "n/a"'), name="meeting.json")


@pytest.mark.parametrize(
    "rows",
    [
        "voter,candidate / １０１,Ada / 101,Ben / 102,Ben / 103,Ada / 103,Cy",
        "```csv / code,Choice 1,Choice 2 / a1,Ada,Ben / b2,Ben, / c3,Ada,Cy / ```",
    ],
)
def test_wide_digits_and_code_fences_add_no_voter(tmp_path, rows):
    assert ballots_of(read(tmp_path, table(rows))) == "Ada+Ben; Ben; Ada+Cy"


def with_columns_reversed(name, separator=","):
    lines = (SAMPLES / name).read_text("utf-8-sig").splitlines()
    return as_csv([row[::-1] for row in csv.reader(lines, delimiter=separator)])


def approvals_of(contest):
    return dict(zip(contest.names, contest.tally.approvals, strict=True))


@pytest.mark.parametrize(
    ("name", "separator"),
    [
        ("decidim-survey-free-text.csv", ";"),
        ("limesurvey-unfinished.csv", ","),
        ("polis-participants-votes.csv", ","),
    ],
)
def test_an_export_is_known_with_its_columns_moved(tmp_path, name, separator):
    moved = read(tmp_path, with_columns_reversed(name, separator))
    original = read_contest(SAMPLES / name)
    assert approvals_of(moved) == approvals_of(original)
    assert moved.tally.voters == original.tally.voters


def test_a_yes_and_no_question_among_moved_columns_is_asked_about(tmp_path):
    text = with_columns_reversed("surveymonkey-respondentid.csv")
    assert "a question of its own" in advice(refusal(tmp_path, text))


@pytest.mark.parametrize(
    ("rows", "cause", "answer", "ballots"),
    [
        (
            "id,A,B / 1,x, / 2,x,x / 3,,x / Elected,x,",
            "“Elected”",
            "--skip-row 5",
            "A; A+B; B",
        ),
        ("id,A,B / 1,x, / 2,x,x / 3,,x / Postal,x,", "“Postal”", "--keep-row 5", "A; A+B; B; A"),
        ("id,A,B / Example,x,x / P1,x, / P2,,x", "“Example”", "--skip-row 2", "A; B"),
        ("Name,A,B / Jo,x, / Al,,x / Winner,x,", "“Winner”", "--skip-row 4", "A; B"),
        (
            "voter,project,opinion / 1,Park,like / 1,Pool,bad / 2,Park,bad / 2,Pool,like",
            "is approved",
            "--column C mark --yes-mark like --no-mark bad",
            "Park; Pool",
        ),
        ("id,A,B,Over 18 / 1,x,,1 / 2,,x,1", "of its own", "--column D ignore", "A; B"),
        (
            "id,v___1,v___2,form_done / 1,1,0,1 / 2,0,1,0",
            "of its own",
            "--column D ignore",
            "v___1; v___2",
        ),
        (
            "id,Votes for / 1,Ada;Ben / 2,NULL / 3,Ada",
            "“NULL”",
            "--no-mark NULL",
            "Ada+Ben; -; Ada",
        ),
        (
            "id,Projects / 1,park pool / 2,park / 3,pool / 4,pool park",
            "several names",
            "--list-separator ' '",
            "park+pool; park; pool; park+pool",
        ),
        (
            "id,Projects / 1,Park<br>Pool / 2,Park / 3,Pool / 4,Pool<br>Park",
            "several names",
            "--list-separator '<br>'",
            "Park+Pool; Park; Pool; Park+Pool",
        ),
        (
            "id,Projects / 1,Park;#Pool / 2,Park / 3,Pool;#Park",
            "a sign added",
            "--list-separator ';#'",
            "Park+Pool; Park; Park+Pool",
        ),
    ],
)
def test_what_may_be_no_vote_is_asked_about_and_the_answer_is_followed(
    tmp_path, rows, cause, answer, ballots
):
    assert cause in advice(refusal(tmp_path, table(rows)))
    assert ballots_of(read(tmp_path, table(rows), answer)) == ballots


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("id,Projects / 1,1. Park; 2. Pool / 2,1. Pool; 2. Park / 3,1. Park", "one candidate"),
        ("id,Projects / 1,Park: Yes;Pool: No / 2,Park: No;Pool: Yes", "one candidate"),
        ("id,Projects / 1,Park x2;Pool x1 / 2,Park x1 / 3,Pool x2", "one candidate"),
        ("id,Projects / 1,AB / 2,A / 3,B / 4,BA / 5,A", "several names"),
        ("id,Projects / 1,101 / 2,010 / 3,110 / 4,101", "several names"),
        ("id,Projects / 1,1;3 / 2,01-Feb / 3,3 / 4,2", "“01-Feb”"),
        ("id,Projects / 1,Park;Pool / 2,Park / 3,All of the above", "“All of the above”"),
        ("id,Account,Board / 1,Registered,Ada / 2,Registered,Ben / 3,Registered,Cy", "same text"),
    ],
)
def test_texts_that_are_no_names_are_refused(tmp_path, rows, cause):
    assert cause in advice(refusal(tmp_path, table(rows)))


@pytest.mark.parametrize(
    ("rows", "ballots"),
    [
        ('id,Projects / 1,"Pool [big, warm], Park" / 2,Park', "Park+Pool [big, warm]; Park"),
        ("id,Projects / 1,Park;Pool / 2,No answer / 3,Park", "Park+Pool; -; Park"),
        (
            "id,Projects / 1,1. Park;2. Park / 2,3. Pool;4. Pool / 3,1. Park",
            "1. Park+2. Park; 3. Pool+4. Pool; 1. Park",
        ),
    ],
)
def test_names_with_brackets_or_numbers_and_words_for_no_answer(tmp_path, rows, ballots):
    assert ballots_of(read(tmp_path, table(rows))) == ballots


def test_a_line_of_dashes_is_no_cast_vote_record(tmp_path):
    header = (
        "RowNumber,BallotID,Choice_1_1:Board:Vote For 1:Ada:X,Choice_2_1:Board:Vote For 1:Ben:Y"
    )
    assert ballots_of(read(tmp_path, table(f"{header} / -,,-,- / 1,a,1,0 / 2,b,0,1"))) == "Ada; Ben"


def test_an_undervote_with_a_full_stop_is_no_candidate(tmp_path):
    rows = "Cast Vote Record,Precinct,Board, / 1,N,Ada,undervote. / 2,N,Ben,undervote"
    assert ballots_of(read(tmp_path, table(rows))) == "Ada; Ben"


@pytest.mark.parametrize(
    ("label", "costs"),
    [("Cost (EUR)", [30, 5]), ("Cost (tkr)", [None, None]), ("Cost in cents", [None, None])],
)
def test_costs_under_the_names_are_taken_only_in_a_known_unit(tmp_path, label, costs):
    contest = read(tmp_path, table(f"id,Park,Pool,Notes / {label},30,5,net / 1,1,0, / 2,0,1,"))
    assert [each.cost for each in contest.candidates] == costs
