"""Rows and columns that pass for ballots or candidates of the contest, but are something else."""

import pytest

from minquota.importing import ReadOptions, read_contest
from tests.core.importing.reading import advice, ballots_of, read, refusal, saved, table, warns
from tests.core.importing.test_platforms import as_csv, monkey

USUAL = "Ada+Ben; Ada; Ben+Cy; Cy"
MARKS = "1,1,1,0 / 2,1,0,0 / 3,0,1,1 / 4,0,0,1"
LEFT_OUT = "Left out as headings or notes: row"
TWO_CONTESTS = "look like another contest"


@pytest.mark.parametrize("flags", ["", "--header-row 1"])
@pytest.mark.parametrize(
    "rows",
    [
        f"Ballot,Ada,Ben,Cy / No.,1/0,1/0,1/0 / {MARKS}",
        f"Voter,Ada,Ben,Cy / (name),,, / {MARKS}",
        "Weight,Ada,Ben,Cy / shares,,, / 1,1,1,0 / 1,1,0,0 / 1,0,1,1 / 1,0,0,1",
        "Choice 1,Choice 2 / name,name / Ada,Ben / Ada, / Cy,Ben / Cy,",
        "Ballot,Choice 1,Choice 2 / [nr],[who],[who] / 1,Ada,Ben / 2,Ada, / 3,Cy,Ben / 4,Cy,",
        "Voter,Candidate / id,name / 1,Ada / 1,Ben / 2,Ada / 3,Cy / 3,Ben / 4,Cy",
        "Time,Whom do you approve? / hh:mm,(names) / 9:01,Ada;Ben / 9:02,Ada / 9:03,Ben;Cy / "
        "9:04,Cy",
    ],
)
def test_a_row_of_units_is_no_ballot(tmp_path, rows, flags):
    flags += " --column Weight weight" if "Weight" in rows else ""
    contest = read(tmp_path, table(rows), flags)
    assert ballots_of(contest) == USUAL
    assert warns(contest, f"{LEFT_OUT} 2")


@pytest.mark.parametrize("first", ["(blank),", "Ada,(none)"])
def test_a_ballot_with_brackets_is_no_row_of_units(tmp_path, first):
    rows = f"Choice 1,Choice 2 / {first} / Ada,Ben / Ada, / Cy,Ben / Cy,"
    assert len(read(tmp_path, table(rows)).ballots) == 5


@pytest.mark.parametrize("place", [1, 2])
@pytest.mark.parametrize("added", ["Checked by Pat||||||||", "||||||Red|Blue|Green", "||||||x|x|x"])
def test_rows_added_to_surveymonkeys_header_are_no_ballots(tmp_path, added, place):
    rows = monkey("Vote||", "Ada|Ben|Cy", "Ada|Ben|", "Ada||", "|Ben|Cy", "||Cy")
    rows.insert(place, added.split("|"))
    contest = read(tmp_path, as_csv(rows))
    assert ballots_of(contest) == USUAL
    assert warns(contest, f"{LEFT_OUT} {place + 1}")


@pytest.mark.parametrize("corner", ["", "Name"])
def test_names_along_both_edges_are_asked_about(tmp_path, corner):
    content = table(f"{corner},Jo,Kim,Lu,Mo / Ada,x,x,, / Ben,x,,x, / Cy,,,x,x")
    assert "--layout transposed" in advice(refusal(tmp_path, content))
    assert ballots_of(read(tmp_path, content, "--layout transposed")) == USUAL
    assert len(read(tmp_path, content, "--layout marks").ballots) == 3


def dominion(names, ballots):
    titles = ",Board (Vote For=1)" * len(names.split(","))
    rows = [f"Town,5.10{',' * names.count(',')}", titles, f",{names}"]
    rows.append("CvrNumber" + "," * len(names.split(",")))
    return table(" / ".join(rows + [f"{n},{','.join(row)}" for n, row in enumerate(ballots, 1)]))


@pytest.mark.parametrize(
    ("names", "ballots"),
    [
        ("Ada,Ben,Cy,Di", ["1010", "0101", "1000", "0010", "0100"]),
        ("Ada,Ben,Write-in,Cy,Di,Write-in", ["100000", "000100"]),
    ],
)
def test_two_contests_of_one_title_on_the_same_ballots_are_warned_of(tmp_path, names, ballots):
    assert warns(read(tmp_path, dominion(names, ballots)), f"“Cy” on {TWO_CONTESTS}")


@pytest.mark.parametrize(
    ("names", "ballots"),
    [
        ("Ada,Ben,Cy,Di", ["1010", "0100", "1000", "0010"]),
        ("Ada,Ben,Cy,Di", ["1100", "0011", "1010", "0010"]),
        ("Ada,Ben,Write-in,Cy", ["1000", "0001"]),
    ],
)
def test_slips_and_named_write_ins_make_no_second_contest(tmp_path, names, ballots):
    assert not warns(read(tmp_path, dominion(names, ballots)), TWO_CONTESTS)


def test_a_title_that_comes_again_in_clear_ballot_is_warned_of(tmp_path):
    lines = ["Board:Ada", "Board:Ben", "Mayor:Eli", "Board:Cy", "Board:Di"]
    header = ",".join(
        f"Choice_{n}_1:{line.replace(':', ':Vote For 2:')}:None" for n, line in enumerate(lines)
    )
    content = table(f"BallotID,{header} / 1,1,0,1,0,1 / 2,0,1,0,1,0")
    assert warns(read(tmp_path, content, "--contest Board"), f"“Cy” on {TWO_CONTESTS}")


NOTES = ["Counted by A. Clerk", "Exported on 2026-03-02 10:15", "Page 1 of 1", "4 rows"]


@pytest.mark.parametrize("note", NOTES)
@pytest.mark.parametrize("ids", ["v1 v2 v3 v4", "B-01 B-02 B-03 B-04", "c4ca c8e7 e1b a87ff"])
def test_a_note_under_ballots_with_any_kind_of_id_is_no_blank_ballot(tmp_path, ids, note):
    rows = [
        f"{own},{cells}"
        for own, cells in zip(ids.split(), ["x,x,", "x,,", ",x,x", ",,x"], strict=True)
    ]
    contest = read(tmp_path, table(" / ".join(["Voter,Ada,Ben,Cy", *rows, f"{note},,,"])))
    assert ballots_of(contest) == USUAL
    assert warns(contest, f"{LEFT_OUT} 6")


@pytest.mark.parametrize("note", NOTES)
@pytest.mark.parametrize(
    "rows",
    [
        "Name,Ada,Ben,Cy / Jo Ng,x,x, / Al Wu,x,, / Ed Li,,x,x / Mo Ek,,,x",
        "Votes,Channel / Ada;Ben,paper / Ada,paper / Ada,web / Ben;Cy,web",
    ],
)
def test_a_note_under_names_is_left_out_after_a_gap_and_else_asked_about(tmp_path, rows, note):
    assert len(read(tmp_path, table(f"{rows} /  / {note}")).ballots) == 4
    assert "--skip-row 6" in advice(refusal(tmp_path, table(f"{rows} / {note}")))


def test_a_voter_with_a_longer_name_and_no_marks_stays_a_ballot(tmp_path):
    rows = "Name,Ada,Ben / Jo Ng,x,x / Al Wu,x, / Ana de Sa,,"
    assert ballots_of(read(tmp_path, table(rows))) == "Ada+Ben; Ada; -"


@pytest.mark.parametrize(
    "rows",
    [
        "Election:,Board / Seats:,2 /  / Nr,Wybrane / 1,Ada;Ben / 2,Ada / 3,Ben;Cy / 4,Cy",
        'Board election / Counted 3 May /  / Board / "Ada, Ben" / Ada / "Ben, Cy" / Cy',
        'Budget 2026 / approved / "Ada, Ben" / Ada / "Ben, Cy" / Cy',
        "Nr,Valid,Ada,Ben,Cy / 1,yes,yes,yes,no / 2,yes,yes,no,no / 3,yes,no,yes,yes / "
        "4,yes,no,no,yes",
    ],
)
def test_titles_and_a_clerks_column_are_no_votes(tmp_path, rows):
    contest = read(tmp_path, table(rows))
    assert (ballots_of(contest), len(contest.candidates)) == (USUAL, 3)


def test_numbered_candidates_down_the_side_make_a_transposed_table(tmp_path):
    rows = "Candidate,Ballot 1,Ballot 2,Ballot 3 / 7,x,x, / 8,x,,x"
    assert ballots_of(read(tmp_path, table(rows))) == "7+8; 7; 8"


def test_parties_under_numbered_candidates_are_no_header(tmp_path):
    rows = "Nr,11,12,13 / Party,Oak,Elm,Fir / 1,x,,x / 2,,x, / 3,x,x,"
    assert read(tmp_path, table(rows)).names == ("11", "12", "13")


@pytest.mark.parametrize(
    ("rows", "flags", "answer"),
    [
        ("Kim,Novak,Ward / 1,2, / 2,,1 / ,1,2 / 3,2,1", "--approve-top 1", "C candidate"),
        ("is_local,Ada,Ben / 1,1,0 / 0,0,1 / 1,1,1", "", "A ignore"),
        ("Ada,Ben,Over 18 / 1,0,1 / 0,1,1 / 1,1,0", "", "C ignore"),
    ],
)
def test_a_column_that_may_or_may_not_be_a_candidate_is_asked_about(tmp_path, rows, flags, answer):
    assert f"--column {answer}" in advice(refusal(tmp_path, table(rows), flags))


def test_a_decimal_comma_does_not_split_a_name_without_a_word(tmp_path):
    rows = 'Votes / "Pool,Path 2,5 km" / "Path 2,5 km" / Pool'
    assert warns(read(tmp_path, table(rows)), "“Path 2,5 km”")


@pytest.mark.parametrize("name", ["Park Pool", "Other: benches"])
def test_one_odd_name_among_the_lists_is_warned_of(tmp_path, name):
    contest = read(tmp_path, table(f"Nr,Votes / 1,Park;Pool / 2,Park / 3,Pool / 4,{name}"))
    assert warns(contest, f"“{name}”")


@pytest.mark.parametrize(
    "rows",
    [
        "Ada,Ben,Cy,Entry Id,Payment Amount / x,x,,9, / x,,,8, / ,x,x,7, / ,,x,6,",
        "Ada,Ben,Cy,Transaction Id / x,x,, / x,,, / ,x,x, / ,,x,",
    ],
)
def test_a_forms_empty_field_is_no_candidate(tmp_path, rows):
    contest = read(tmp_path, table(rows))
    assert contest.names == ("Ada", "Ben", "Cy")
    assert warns(contest, "is not read as a candidate")


@pytest.mark.parametrize(
    ("rows", "answer", "ballots"),
    [
        ("Votes,Count / Ada;Ben,2 / Ada,1 / Ben;Cy,2 / Cy,1", "--column B ignore", USUAL),
        ("Ada,Ben,Cy / 1,1,x / 1,x,x / x,1,1 / x,x,1", "--no-mark x", USUAL),
        ("Votes,is_valid / Ada;Ben,t / Ada,t / Ben,f", "--column B validity", "Ada+Ben; Ada"),
        ("Ada,Ben,Valid / x,x,x / x,,x / ,x,", "--column C validity", "Ada+Ben; Ada"),
        (
            "Votes,Status / Ada;Ben,ok / Ada,ok / Ben,rejected: no signature",
            "--column B validity",
            "Ada+Ben; Ada",
        ),
    ],
)
def test_what_would_change_the_count_is_asked_about(tmp_path, rows, answer, ballots):
    assert answer in advice(refusal(tmp_path, table(rows)))
    assert ballots_of(read(tmp_path, table(rows), answer)) == ballots


def test_anonymous_voters_are_not_one_voter(tmp_path):
    rows = "Participant,Vote / Anonymous,Ada / Anonymous,Ben / Anonymous,Ada"
    assert ballots_of(read(tmp_path, table(rows))) == "Ada; Ben; Ada"


def test_a_mark_may_repeat_the_name_in_a_header_that_also_has_the_question(tmp_path):
    rows = "Nr,Board [Ada],Board [Ben] / 1,Ada,Ben / 2,Ada, / 3,,Ben"
    assert ballots_of(read(tmp_path, table(rows))) == "Ada+Ben; Ada; Ben"


def test_an_answer_that_one_voter_typed_is_warned_of(tmp_path):
    rows = 'Votes / "Park, Pool" / Park / "Pool, Path" / "Path, more benches"'
    assert warns(read(tmp_path, table(rows)), "“more benches”")


def test_a_semicolon_in_every_ballots_text_is_not_the_separator(tmp_path):
    ballots = [f"Fix roof {n}; soon,1,{n % 2},0" for n in range(9)]
    contest = read(tmp_path, table(" / ".join(["Notes,Ada,Ben,Cy", ",$26,$55", *ballots])))
    assert (contest.names, contest.tally.approvals) == (("Ada", "Ben", "Cy"), (9, 4, 0))


@pytest.mark.parametrize("row", [0, 1])
def test_keeping_a_row_that_is_not_under_the_header_changes_nothing(tmp_path, row):
    contest = read_contest(
        saved(tmp_path, table(f"Nr,Ada,Ben,Cy / {MARKS}")), ReadOptions(keep_rows=(row,))
    )
    assert ballots_of(contest) == USUAL
