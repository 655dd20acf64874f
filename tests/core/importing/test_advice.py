"""A table that allows several readings is asked about, and the advice leads to the right one."""

import itertools
import random
import shlex

import pytest

from minquota.cli.remedies import FLAGS
from minquota.importing import ReadOptions, Refusal
from minquota.importing.alternatives import possible_readings
from minquota.importing.contests import CHOOSE_QUESTION
from minquota.importing.tables.plain import DOUBTFUL_COLUMNS
from tests.core.importing import test_marks_layout, test_name_layouts, test_platforms
from tests.core.importing.reading import ballots_of, read, refusal, saved, table

USUAL = "Ada+Cy; Ben; Ada+Ben"
# Each holds the usual ballots. The refusal must name whatever follows the rows.
UNCLEAR = [
    ("Time,Audit,Board / 9:14,Di;Ed,Ada;Cy / 9:15,Di,Ben / 9:16,Ed,Ada;Ben", "Audit", "Board"),
    (
        "Who else?,Board,Audit / Di,Ada;Cy,Ed / Di;Fay,Ben,Ed;Gus / Fay,Ada;Ben,Gus",
        *("Who else?", "Board", "Audit"),
    ),
    ("A [Di],A [Ed],B [Ada],B [Ben],B [Cy] / 1,0,1,0,1 / 0,1,0,1,0 / 1,1,1,1,0", "“A”", "“B”"),
    ("a_1,a_2,b_1,b_2 / Di,Ed,Ada,Cy / Ed,,Ben, / Di,,Ada,Ben", "a_1", "b_2"),
    ("Ada,Ben,Cy,Tags / 1,0,1,late;torn / 0,1,0,torn / 1,1,0,late", "Ada, Ben, Cy", "Tags"),
    ("Ada,Ward,Ben,Cy / 1,1,0,1 / 0,1,1,0 / 1,1,1,0", "Ward"),
    ("Ada,Ben,Cy,Paid / x,,x,Yes / ,x,,No / x,x,,Yes", "Paid"),
    ("Lots,Size,Ada,Ben,Cy / 12,40,1,0,1 / 7,25,0,1,0 / 3,31,1,1,0", "Lots", "Size"),
    ("Lots,Ward,Ada,Ben,Cy / 12,1,1,0,1 / 7,1,0,1,0 / 3,1,1,1,0", "Lots", "Ward"),
    ("Lots,Size,Votes / 12,40,Ada;Cy / 7,25,Ben / 3,31,Ada;Ben", "Lots", "Size"),
    ("Ada,Ben,Cy,Count / 1,0,1,2 / 0,1,0,1 / 1,1,0,2", "Count"),
    ("Ada,Ben,Cy / Oak,Elm,Fir / 1,0,1 / 0,1,0 / 1,1,0", "Rows 1 and 2"),
    ("Oak,Elm,Fir / Ada,Ben,Cy / 1,0,1 / 0,1,0 / 1,1,0", "Rows 1 and 2"),
    (",1,2,3 / Ada,1,0,1 / Ben,0,1,1 / Cy,1,0,0", "transposed"),
    ("Candidate,Jo,Al,Ed / Ada,x,,x / Ben,,x,x / Cy,x,,", "transposed"),
    ("Ada,1,0,1 / Ben,0,1,1 / Cy,1,0,0", "transposed"),
    ("Ada,Ben,Cy / v,,v / ,v, / v,v,", "“v”"),
    ("Ada,Ben,Cy / 1,0,1 / 0,1,? / 1,1,0", "“?”"),
    ("Ada,Ben,Cy / ✓,✗,✓ / ,✓, / ✓,✓,", "crosses"),
    ("Voter,Ada,Ben,Cy / Jo Li,1,0,1 / Kim Sum,0,1,0 / Al Wu,1,1,0", "totals"),
    (
        "voter,candidate,ok / 1,Ada,1 / 1,Cy,1 / 2,Ben,1 / 2,Cy,0 / 3,Ada,1 / 3,Ben,1",
        "ok",
    ),
    (
        '"Poll ""B""" / https://doodle.com/poll/a / ,Ada,Ben,Cy / P,OK,,OK / Q,,OK,(OK) / R,OK,OK,',
        "OK",
    ),
]


def flags_for(remedy):
    flag, *blanks = FLAGS[remedy.option].split()
    complete = len(remedy.arguments) == len(blanks) and "COLUMN" not in remedy.arguments
    return shlex.join([flag, *remedy.arguments]) if complete else None


def ways_to_follow(refused):
    """The flags of each full answer, with nothing that the refusal does not name."""
    cause = refused.cause
    if cause.kind == CHOOSE_QUESTION:
        return [shlex.join(["--contest", line["name"]]) for line in cause["questions"]]
    if cause.kind == DOUBTFUL_COLUMNS:
        each = [
            [f"--column {label.split()[0]} {remedy.arguments[1]}" for remedy in line.remedies]
            for line in cause["questions"]
            for label in line["columns"]
        ]
        return list(map(" ".join, itertools.product(*each)))
    return list(filter(None, map(flags_for, cause.remedies)))


def outcome(folder, content, flags):
    try:
        return ballots_of(read(folder, content, flags))
    except Refusal as refused:
        return refused.notice


@pytest.mark.parametrize("case", UNCLEAR, ids=lambda case: case[0][:30])
def test_one_answer_to_one_refusal_gives_the_election(tmp_path, case):
    content, named = table(case[0]), case[1:]
    refused = refusal(tmp_path, content)
    assert [text for text in named if text not in str(refused)] == []
    assert any(outcome(tmp_path, content, flags) == USUAL for flags in ways_to_follow(refused))


def test_no_advice_leads_back_to_its_refusal(tmp_path):
    cases = [(table(case[0]), "") for case in (*UNCLEAR, *test_marks_layout.REFUSED)]
    cases += [(table(rows), flags) for rows, flags, *_ in test_name_layouts.REFUSED]
    cases += [(test_platforms.as_csv(rows), flags) for rows, flags, _ in test_platforms.REFUSED]
    followed, circular = 0, []
    for content, flags in cases:
        refused = refusal(tmp_path, content, flags)
        for advice in ways_to_follow(refused)[:6]:
            followed += 1
            if outcome(tmp_path, content, f"{flags} {advice}") == refused.notice:
                circular.append((content, advice))
    assert followed > 100
    assert circular == []


def random_form(rng):
    """A checkbox question among others that are none, in any order, and its ballots."""
    names, count = ["Ada Ek", "Ben Oss", "Cy Tal", "Di Voss"], rng.choice([8, 40])
    ballots = [[name for name in names if rng.random() < 0.5] for _ in range(count)]
    others = {
        "Town": lambda _: rng.choice(["Ely", "Rye"]),
        "Are you a member?": lambda _: rng.choice(["Yes", "No"]),
        "Who else would you nominate?": lambda n: rng.choice(["", "n/a", f"Al{n}, Jo{n}"]),
        "What should the board do first?": lambda n: f"Fix roof {n}; soon {n}",
        "Reason for your vote": lambda n: rng.choice(["", f"Reason {n}"]),
    }
    columns = [
        [header, *map(others[header], range(count))] for header in rng.sample(sorted(others), 3)
    ]
    header = rng.choice(["Vorstand 2026", "Board members", "Whom do you approve?"])
    columns.insert(rng.randint(0, 3), [header, *map(rng.choice([";", ", "]).join, ballots)])
    times = ["Timestamp", *(f"2026-03-01 9:{n:02}" for n in range(count))]
    content = test_platforms.as_csv(zip(times, *columns, strict=True))
    return content, "; ".join("+".join(ballot) or "-" for ballot in ballots)


@pytest.mark.parametrize("seed", range(25))
def test_a_form_opens_with_its_checkboxes_whatever_else_it_asks(tmp_path, seed):
    content, ballots = random_form(random.Random(seed))
    assert ballots_of(read(tmp_path, content)) == ballots


def readings_of(folder, content):
    return list(possible_readings(saved(folder, content), ReadOptions()))


@pytest.mark.parametrize("case", UNCLEAR[:7] + UNCLEAR[11:15], ids=lambda case: case[0][:30])
def test_a_table_that_is_asked_about_has_the_right_reading_among_its_possible_ones(tmp_path, case):
    assert USUAL in map(ballots_of, readings_of(tmp_path, table(case[0])))


def test_a_table_that_opens_has_no_other_reading(tmp_path):
    rows = "Time,Board,Who else? / 9:14,Ada;Cy,Di / 9:15,Ben,Di / 9:16,Ada;Ben,Ed"
    assert list(map(ballots_of, readings_of(tmp_path, table(rows)))) == [USUAL]


def test_an_export_may_have_been_read_as_a_plain_table(tmp_path):
    content = test_platforms.as_csv(test_platforms.snapshot("3|||1", "1|3||2"))
    names = [contest.names for contest in readings_of(tmp_path, content)]
    assert names == [("1", "2", "3"), ("3", "1")]
