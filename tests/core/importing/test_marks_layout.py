import pytest

from minquota.cli.remedies import with_flags
from tests.core.importing.reading import ballots_of, read, refusal, table, warns

USUAL = "Ada+Cy; Ben; Ada+Ben"

# Each of these holds the same three ballots. The second value is a word of its warning, if any.
SAME_BALLOTS = {
    "digits": ("Ada,Ben,Cy / 1,0,1 / 0,1,0 / 1,1,0", None),
    "floats": ("Ada,Ben,Cy / 1.0,0.0,1.0 / 0.0,1.0,0.0 / 1.0,1.0,0.0", None),
    "decimal commas": ("Ada;Ben;Cy / 1,0;0,0;1,0 / 0,0;1,0;0,0 / 1,0;1,0;0,0", None),
    "mixed marks": ("Ada,Ben,Cy / x,,✓ / ,Yes, / TRUE,1,", None),
    "words": ("Ada;Ben;Cy / ja;nein;oui / non;tak;nie / WAHR;sí;FALSCH", None),
    "ticks and crosses": ("Ada,Ben,Cy / ✓,✗,✓ / ✗,✓,✗ / ✓,✓,✗", "crosses"),
    "crosses": ("Ada,Ben,Cy / ✗,,✗ / ,✗, / ✗,✗,", None),
    "short rows": ("Ada,Ben,Cy / x,,x / ,x / x,x", None),
    "tabs": ("Ada\tBen\tCy / x\t\tx / \tx\t / x\tx\t", None),
    "bars": ("Ada | Ben | Cy / 1 | 0 | 1 / 0 | 1 | 0 / 1 | 1 | 0", None),
    "spaces": ("Ada  Ben  Cy / 1    0    1 / 0    1    0 / 1    1    0", None),
    "declared separator": ("sep=: / Ada:Ben:Cy / 1:0:1 / 0:1:0 / 1:1:0", None),
    "formula cells": ('="Ada",Ben,Cy / ="1",="0",1 / 0,"=""1""",0 / 1,1,0', None),
    "padded quotes": ('"Ada" , "Ben" , "Cy" / 1 , 0 , 1 / 0 , 1 , 0 / 1 , 1 , 0', None),
    "spare separators": (",Ada,Ben,Cy,, / ,1,0,1,, / ,0,1,0,, / ,1,1,0,,", None),
    "title": ("Board vote, May 2026 /  / Ada,Ben,Cy / 1,0,1 / 0,1,0 / 1,1,0", "title"),
    "title with commas": ("Vote, 3 May, Hall / Ada;Ben;Cy / 1;0;1 / 0;1;0 / 1;1;0", "title"),
    "preamble": (
        "Election:,Board / Seats:,1 / Date,2026-05-03 / Ada,Ben,Cy / x,,x / ,x, / x,x,",
        "title",
    ),
    "merged cells": ("Ballot,Candidates,, / ,Ada,Ben,Cy / 1,x,,x / 2,,x, / 3,x,x,", "title"),
    "header again": ("Ada,Ben,Cy / 1,0,1 / ADA, Ben,Cy / 0,1,0 / 1,1,0", "header"),
    "pages": ("List / Ada,Ben,Cy / x,,x /  / List / Ada,Ben,Cy / ,x, / x,x,", "header"),
    "gap among zeros": ("Ada,Ben,Cy / 1,0,1 /  / 0,1,0 / 1,1,0", "row 3"),
    "gap among ids": ("No.,Ada,Ben,Cy / 1,x,,x / ,,, / 2,,x, / 3,x,x,", "row 3"),
    "unknown id": ("Slip,Ada,Ben,Cy / 1,1,0,1 / 2,0,1,0 / 3,1,1,0", "ids"),
    "index": (",Ada,Ben,Cy / 0,1,0,1 / 1,0,1,0 / 2,1,1,0", None),
    "id last": ("Ada,Ben,Cy,Ballot ID / 1,0,1,17 / 0,1,0,4 / 1,1,0,9", None),
    "same id": ("ID,Ada,Ben,Cy / 7,1,0,1 / 7,0,1,0 / 8,1,1,0", "same id"),
    "one precinct": ("Precinct,Ada,Ben,Cy / 1,1,0,1 / 1,0,1,0 / 1,1,1,0", "Precinct"),
    "precincts 1 and 2": ("Ward,Ada,Ben,Cy / 1,1,0,1 / 1,0,1,0 / 2,1,1,0", None),
    "counts of one": ("Count,Ada,Ben,Cy / 1,1,0,1 / 1,0,1,0 / 1,1,1,0", "Count"),
    "row sums": ("Ada,Ben,Cy,Total / 1,0,1,2 / 0,1,0,1 / 1,1,0,2", "adds up"),
    "unknown row sums": ("Ada,Ben,Cy,Kreuze / x,,x,2 / ,x,,1 / x,x,,2", "adds up"),
    "comments": ("Ada,Ben,Cy,Comments / x,,x, / ,x,,torn / x,x,,", "Comments"),
    "no comments": ("Ada,Ben,Cy,Notes / x,,x, / ,x,, / x,x,,", "Notes"),
    "totals": (
        "Ballot,Ada,Ben,Cy / 1,1,0,1 / 2,0,1,0 / 3,1,1,0 / Total votes,2,2,1",
        "“Total votes”",
    ),
    "totals after a gap": ("Ada,Ben,Cy, / x,,x, / ,x,, / x,x,, /  / 2,2,1,TOTAL", "they match"),
    "totals first": ("Ballot,Ada,Ben,Cy / Total,2,2,1 / 1,x,,x / 2,,x, / 3,x,x,", "they match"),
    "wrong totals": ("Nr,Ada,Ben,Cy / 1,x,,x / 2,,x, / 3,x,x, / Razem,2,3,1", "“Ben” has 2, not 3"),
    "unlabelled totals": ("Ada,Ben,Cy / 1,0,1 / 0,1,0 / 1,1,0 / 2,2,1", "they match"),
    "oddly labelled totals": (
        "Nr,Ada,Ben,Cy / 1,1,0,1 / 2,0,1,0 / 3,1,1,0 / Result,2,2,1",
        "“Result”",
    ),
    "subtotals": (
        "Nr,Ada,Ben,Cy / 1,x,,x / 2,,x, / Box 1 total,1,1,1 / 3,x,x, / Subtotal,1,1,0 / "
        "Total,2,2,1",
        "“Subtotal”",
    ),
    "shares": ("Nr,Ada,Ben,Cy / 1,x,,x / 2,,x, / 3,x,x, / Sum,2,2,1 / %,67%,67%,33%", "“%”"),
    "totals both ways": (
        "Nr,Ada,Ben,Cy,Total / 1,x,,x,2 / 2,,x,,1 / 3,x,x,,2 / Total,2,2,1,5",
        "they match",
    ),
    "signature": ("Nr,Ada,Ben,Cy / 1,x,,x / 2,,x, / 3,x,x, /  / Counted by A. Clerk,,,", "notes"),
    "headings": ("Nr,Ada,Ben,Cy / North,,, / 1,x,,x / 2,,x, / Page 2,,, / 3,x,x,", "rows 2, 5"),
    "result under the totals": (
        "Nr,Ada,Ben,Cy / 1,x,,x / 2,,x, / 3,x,x, / Total,2,2,1 / Elected,yes,yes,no",
        "notes: row 6",
    ),
    "odd label on wrong totals": ("Nr,Ada,Ben,Cy / 1,x,,x / 2,,x, / 3,x,x, / Tally,3,2,1", "not 3"),
    "remarks like totals": (
        "Nr,Ada,Ben,Cy,Note / 1,1,0,1, / 2,0,1,0,mean people / 3,1,1,0,total mess",
        "Note",
    ),
    "precinct like totals": (
        "Nr,Ward,Ada,Ben,Cy / 1,Somme,1,0,1 / 2,Oise,0,1,0 / 3,Oise,1,1,0",
        None,
    ),
    "early header again": ("ID,Ada,Ben,Cy / 7,x,,x / ID,Ada,Ben,Cy / 8,,x, / 9,x,x,", "header"),
    "double spacing": ("Ada,Ben,Cy\r\r\nx,,x\r\r\n,x,\r\r\nx,x,\r\r", "not counted"),
    "sums filled down": ("Ada,Ben,Cy,Total / x,,x,2 / ,x,,1 / x,x,,2 / ,,,0 / ,,,0", "adds up"),
    "clerk's column": ("Ada,Ben,Cy,Valid / 1,0,1,yes / 0,1,0,yes / 1,1,0,yes", "Valid"),
    "wide letters": ("Ada,Ben,Cy / Ｘ,,Ｘ / ,Ｘ, / Ｘ,Ｘ,", None),
    "grid without a question": (" [Ada], [Ben], [Cy] / Yes,No,Yes / No,Yes,No / Yes,Yes,No", None),
    "form grid": (
        "Timestamp,Member?,Board [Ada],Board [Ben],Board [Cy] / 3/1/26 9:14,Yes,Yes,No,Yes / "
        "3/1/26 9:15,Yes,No,Yes,No / 3/1/26 9:16,Yes,Yes,Yes,No",
        "Member?",
    ),
    "parties": ("Ada,Ben,Cy / Oak,Elm,Oak / 1,0,1 / 0,1,0 / 1,1,0", "row 2"),
    "parties by label": ("Name,Ada,Ben,Cy / Party,Oak,Elm,Fir / 1,x,,x / 2,,x, / 3,x,x,", "row 2"),
    "parties beside ids": (",Ada,Ben,Cy / Ballot,DEM,REP, / 7,1,0,1 / 8,0,1,0 / 9,1,1,0", "row 2"),
    "parties above": ("Green,Labour,SNP / Ada,Ben,Cy / 1,0,1 / 0,1,0 / 1,1,0", "title"),
    "transposed": ("Candidate,V1,V2,V3 / Ada,1,0,1 / Ben,0,1,1 / Cy,1,0,0", "transposed"),
    "transposed, with totals": (
        "Board /  / ,Party,Ballot 1,Ballot 2,Ballot 3,Total / Ada,Oak,x,,x,2 / Ben,Elm,,x,x,2 / "
        "Cy,Oak,x,,,1",
        "they match",
    ),
    "dashes": ("Ada,Ben,Cy / x,-,x / -,x,- / x,x,-", None),
    "town": ("Town,Ada,Ben,Cy / Ely,1,0,1 / Ely,0,1,0 / Rye,1,1,0", "Town"),
    "form question": (
        "Are you a member?,Ada,Ben,Cy / Yes,1,0,1 / Yes,0,1,0 / Yes,1,1,0",
        "Are you a member?",
    ),
    "survey": (
        "Respondent ID,Whom do you approve?,, / ,Ada,Ben,Cy / 11,Ada,,Cy / 12,,Ben, / 13,Ada,Ben,",
        "title",
    ),
}


@pytest.mark.parametrize(("rows", "warning"), SAME_BALLOTS.values(), ids=SAME_BALLOTS)
def test_ways_to_write_the_same_ballots(tmp_path, rows, warning):
    contest = read(tmp_path, table(rows))
    assert contest.names == ("Ada", "Ben", "Cy")
    assert ballots_of(contest) == USUAL
    assert warns(contest, warning) if warning else not contest.warnings


@pytest.mark.parametrize(
    "name", ["Total", "Name", "Ward", "No", "NA", "17", "X", "Date", "ID", "Vote", "None"]
)
@pytest.mark.parametrize("first", [True, False])
@pytest.mark.parametrize(("yes", "no"), [("1", "0"), ("x", "")])
def test_a_column_of_marks_is_a_candidate_whatever_its_name(tmp_path, name, first, yes, no):
    rows = [[name, "Ben", "Cy"], [yes, no, yes], [no, yes, no], [yes, yes, no], [no, no, yes]]
    text = "".join(",".join(row if first else row[::-1]) + "\n" for row in rows)
    contest = read(tmp_path, text)
    assert dict(zip(contest.names, contest.tally.approvals, strict=True)) == {
        name: 2,
        "Ben": 2,
        "Cy": 2,
    }


@pytest.mark.parametrize(
    ("rows", "flags", "ballots"),
    [
        ("1,2,3 / 1,0,1 / 0,1,0", "", "1+3; 2"),
        ("Ballot,0,1 / 1,1,0 / 2,1,1", "", "0; 0+1"),
        ("X,Y / 1,0 / 1,1", "", "X; X+Y"),
        ("Yes,No / x, / ,x / x,", "", "Yes; No; Yes"),
        ("Ada / 1 / 0 / 1", "", "Ada; -; Ada"),
        ("Ada,Ben / 1,0", "", "Ada"),
        ("Ada,Ben / 1,0 / 0,1 / 1,1", "", "Ada; Ben; Ada+Ben"),
        ("Ada,Ben / x, / ,x / 1,1", "", "Ada; Ben"),
        ("Ada,Ben / x, / , / ,x / , / ,", "", "Ada; -; Ben"),
        ("Ada,Ben / , / x, / ,x", "", "-; Ada; Ben"),
        ("Ada,Ben / x, / , / ,x", "--skip-row 3", "Ada; Ben"),
        ("Ada,Ben / x, / ,x / ,", "--keep-row 4", "Ada; Ben; -"),
        ("Voter,Ada,Ben / Suma,x, / Jo Ng,, / Al Wu,,", "", "Ada; -; -"),
        ("Byrne, Ada;Cole, Ben / 1;0 / 1;1", "", "Byrne, Ada; Byrne, Ada+Cole, Ben"),
        ("Candidate 1,Candidate 2 / 1,0 / 0,1", "", "Candidate 1; Candidate 2"),
        ("Candidate A,Candidate B / 1,0 / 0,1", "", "Candidate A; Candidate B"),
        ("Option A,Option B / x, / x,x", "", "Option A; Option A+Option B"),
        (
            'Count,Ada,Ben / "1,200",1,0 / 1.200,0,1 / 1 200,1,1 / 3.0,0,0',
            "",
            "1200*Ada; 1200*Ben; 1200*Ada+Ben; 3*-",
        ),
        ("Ada,Ben,Votes / 1,0,12 / 0,1,7", "", "12*Ada; 7*Ben"),
        ("n,Ada,Ben / 12,1,0 / 7,0,1", "", "12*Ada; 7*Ben"),
        ("Count,Ada,Ben / 1,1,0 / 1,0,1 / 5,1,1", "", "Ada; Ben; 5*Ada+Ben"),
        ("Count,Ada,Ben / 3,1,0 / 4,1,1 / 7,7,4", "", "3*Ada; 4*Ada+Ben"),
        ("Weight;Ada;Ben / 1,5;1;0 / 1.200,25;0;1", "", "3/2*Ada; 4801/4*Ben"),
        ("Weight,Ada,Ben / 0.125,1,0 / 1.250,0,1", "", "1/8*Ada; 5/4*Ben"),
        ("Weight,Ada,Ben / 1.250,1,0 / 2,0,1", "--decimal comma", "1250*Ada; 2*Ben"),
        ("Count,Weight,Ada,Ben / 2,0.5,1,0 / 3,2,0,1", "", "Ada; 6*Ben"),
        ("Lots,Ada,Ben / 12,1,0 / 7,0,1", "--column lots weight", "12*Ada; 7*Ben"),
        ("1,0,1 / 0,1,0", "--header-row 0", "A+C; B"),
        ("Ada,Ben / 1,? / v,1", "--yes-mark v --no-mark ?", "Ada; Ada+Ben"),
        ("Ada,Ben,Cy / 1,2,3 / 2,3,1 / 3,1,", "--approve-top 2", "Ada+Ben; Ada+Cy; Ben"),
        ("Slip,Ada,Ben / 1,1,2 / 2,2,1 / 3,1,0", "--approve-top 1", "Ada; Ben; Ada"),
        ("Ada;Ben;Cy / 5;2,5;0 / 1;;3", "--approve-from 2.5", "Ada+Ben; Cy"),
        ("Ada,Ben / 1,-1 / 0,1", "--approve-from 1", "Ada; Ben"),
        ("Ada,Ben / 1st choice,2nd choice / 2nd choice,1st choice", "--approve-top 1", "Ada; Ben"),
        ("Ada,Ward,Cy / x,x, / ,x,x", "", "Ada+Ward; Cy+Ward"),
        ("Ward,Ada Ek,Ben Oss / 1,1,0 / 1,0,1", "", "Ada Ek; Ben Oss"),
        (
            "Id,pollID,Ada,Project,Cy / a1,p7,4,3,0 / a2,p7,0,2,5",
            "--approve-from 3",
            "Ada+Project; Cy",
        ),
        (
            "Precinct,Ada,Ben / North,1,0 / Total,0,1 / North,1,1 / Total,1,1",
            "",
            "Ada; Ben; Ada+Ben; Ada+Ben",
        ),
        ("Precinct,Ada,Ben / Total,1,0 / Total,0,1", "", "Ada; Ben"),
        ("Precinct,Ada,Ben / North,1,0 / South,0,1 / Total,1,1", "", "Ada; Ben"),
        ("Precinct,Ada,Ben / N,1,0 / Total,1,0 / S,0,1 / S,1,0 / Total,1,1", "", "Ada; Ben; Ada"),
        ("Town,Ada,Ben,Cy / Ely,x,-,- / Ely,x,x,- / Rye,-,x,-", "", "Ada; Ada+Ben; Ben"),
        ("Name,1,2 / Jo,1,0 / Al,0,1 / Ed,1,1", "", "1; 2; 1+2"),
        ("ID,V1,V2,V3 / 1,1,0,0 / 2,0,1,1", "", "V1; V2+V3"),
        ("Count,Ada,Ben / 1,1,0 / 0,0,1 / 1,0,0", "", "Ada+Count; Ben; Count"),
        ("Nombre,Ada,Ben / 12,1,0 / 7,0,1", "", "12*Ada; 7*Ben"),
        (",0,1,2 / 0,1,1,0 / 1,1,0,0 / 2,0,0,1", "", "0+1; 0; 2"),
        ("Nr,Ada,Ben,Cy / 1,1,0,0 / 2,0,1,0 / Votes,1,1,0", "", "Ada; Ben"),
        ("Jon,John,Cy / 1,0,0 / 1,1,1", "--merge Jon John", "John; Cy+John"),
    ],
)
def test_reads(tmp_path, rows, flags, ballots):
    assert ballots_of(read(tmp_path, table(rows), flags)) == ballots


REFUSED = [
    ("Ada,Ben / 1,0 / 1,? / 0,1", (3, 1), "“?” is no known mark"),
    ("Ada,Ben / x, / x,maybe / x,", (3, 1), "“maybe”"),
    ("Ada,Ben,Cy / 1,0,0 / 1,2,0 / 0,1,1 / 0,0,1", (3, 1), "“2” is no known mark"),
    ("Ada,Ben,Cy / 1,0,0 / 0,1,1 / 11,0,1 / 0,0,1", (4, 0), "“11”"),
    ("Ada,Ben,Cy / ,x,x / 2,x, / ,,x", (3, 0), "“2”"),
    ("Ada,Ben / 1,0 / 1,1 / 1,0 / 3,2", (5, 0), "--skip-row 5"),
    ("Ada,Ben,Cy / 1,2,3 / 2,3,1 / 3,1,2", (2, 1), "rank"),
    ("Ada,Ben,Cy / 1,2, / 1,,2 / 1,,", (2, 1), "rank"),
    ("Ada,Ben,Cy / 5,5,0 / 3,4,4", (2, 0), "score"),
    ("Ada,Ben,ada / 1,0,1", (1, 2), "twice"),
    ("Ada,,Cy / 1,0,1 / 0,1,1", (2, 1), "no name"),
    ("1,0,1 / 0,1,0 / 1,1,0", (1, None), "--header-row 0"),
    ("x,,x / ,x, / x,x,", (1, None), "--header-row 0"),
    ("v1,1,0 / v2,0,1 / Total,1,1", (1, None), "--header-row 0"),
    ("1,2,3 / 2,3,1 / 3,1,2 / 1,2,3", (1, None), "--header-row 0"),
    ("Lots,Ada,Ben / 12,1,0 / 7,0,1 / 3,1,1", (None, 0), "--column A"),
    ("Weight,Ada,Ben / 1,1,0 / 0,0,1 / 1,1,1", (None, 0), "--column A candidate"),
    ("Ada,Ben,Count / 1,1,2 / 0,1,1 / 1,0,1", (None, 2), "number of marks"),
    ("Ada,Ben,Total / 1,1,2 / 0,1,2 / 1,0,1", (3, 2), "number of marks"),
    ("Weight,Ada,Ben / 2,1,0 / 1.250,0,1", (3, 0), "--decimal"),
    ("Weight,Ada,Ben / 2,1,0 / ,0,1", (3, 0), "empty"),
    ("Weight,Ada,Ben / 2,1,0 / -3,0,1", (3, 0), "“-3”"),
    ("Count,Ada,Ben / 2,1,0 / 2.5,0,1", (3, 0), "whole number"),
    ("Count,Ada,Ben / 2,1,0 / 1,200,0,1 / 3,1,1", (3, None), "4 cells"),
    ("Ada,Ben,Cy / 1,0,1 / 0,1 / 1,1,0", (3, None), "2 cells"),
    ('Ada,Ben / 1,0 / "1,1 / 0,1', (3, None), "quotation mark"),
    ("Ada,Ben / ✓,✗ / ,✓", (2, 1), "--yes-mark"),
    ("Candidate,Jo,Al / Ada,1,0 / Ben,1,1", (None, 0), "--layout transposed"),
    ("Candidate,V1,V2 / Ada,1,? / Ben,1,1 / Cy,0,1", (3, 1), "table turned"),
    ("A [Ada],A [Ben],B [Cy],B [Di] / 1,0,1,0", (None, None), "“B”, in columns C, D"),
    ("Time,A: Ada,A: Ben,B: Cy,B: Di / 9:01,1,0,1,0", (None, None), "“B”, in columns D, E"),
    ("Ada,Ward,Cy / 1,1,0 / 0,1,1", (None, 1), "whom everybody approves"),
    ("Ada,Ben,Cy / x,x,v / ?,x,x / x,,x", (2, 2), "Column A (Ada): “?”"),
    ("Nr,Ada,Ben / 1,v, / 2,,v / 3,v,", (2, 1), "“v” is no known mark"),
    ("Ada,Ben,Cy / Good,Poor,Fair / Good,Good,Poor", (2, 0), "“Good” is no known mark"),
    ("Ada,Ben,Cy / 1st,2nd,3rd / 2nd,1st,3rd", (2, 0), "rank"),
    ('"Ada,Ben,Cy" / "1,1,0" / "1,0,0"', (2, 0), "row of marks"),
    ("Voter,Ada,Ben / Jo Li,1,1 / Al Wu,1,0 / Kim Sum,0,1", (4, None), "--keep-row 4"),
    ("Ballots,Ada,Ben / 1,1,0 / 2,0,1 / 3,1,1", (None, 0), "ids, counts"),
    ("Nr,Choice A,Choice B / 1,1,2 / 2,2,1", (2, 2), "rank"),
    ("Ada,Ben", (None, None), "no ballots"),
]


@pytest.mark.parametrize(("rows", "place", "words"), REFUSED)
def test_refuses_at_the_cell(tmp_path, rows, place, words):
    refused = refusal(tmp_path, table(rows))
    assert words in f"{refused} {with_flags(refused.notice)}"
    assert (refused.file, refused.row, refused.column) == ("ballots.csv", *place)


def test_a_file_cut_off_in_its_last_row_is_refused(tmp_path):
    assert "cut off" in str(refusal(tmp_path, "Ada,Ben,Cy\nx,,x\n,x,\nx,"))
    assert "cut off" in str(refusal(tmp_path, "Ada,Ben,Cy\n1,0,1\n0,1,0\n1,1,"))


def test_a_candidate_whom_nobody_marked_stays(tmp_path):
    assert read(tmp_path, table("Al,Ada,Ben,Cy / ,x,, / ,x,x,")).names == ("Al", "Ada", "Ben", "Cy")
    assert read(tmp_path, table("Ada,Ben,Ward / x,, / x,x,")).names == ("Ada", "Ben", "Ward")


def test_the_audit_record_says_how_the_file_was_read(tmp_path):
    rows = "Board;;;; / Nr.;Bezirk;Anzahl;Ada;Ben / 7;Nord;2;x; / 8;Süd;3;x;x / Summe;;5;5;3"
    contest = read(tmp_path, table(rows))
    [source] = contest.sources
    assert (contest.title, contest.left_out, source.ballots) == ("Board", 1, 5)
    assert contest.ballots.ids.tolist() == ["7", "8"]
    assert contest.ballots.attributes.get("precinct").tolist() == ["Nord", "Süd"]
    assert "Row 2 is the header." in map(str, source.reading)
    assert warns(contest, "they match")


@pytest.mark.parametrize("header", ["Name", "Voter", "", "E-mail", "Who"])
@pytest.mark.parametrize(
    "voters", [("Jo Ng", "Al Wu", "Jo Ng"), ("jo1@x.org", "al2@x.org", "jo1@x.org")]
)
def test_voters_names_and_addresses_are_kept_nowhere(tmp_path, header, voters):
    contest = read(tmp_path, table(f"{header},Ada,Ben / " + " / ".join(f"{v},1,0" for v in voters)))
    assert ballots_of(contest) == "Ada; Ada; Ada"
    assert contest.ballots.ids is None
    assert voters[0] not in repr((contest.warnings, contest.sources, contest.title))


def test_an_unmarked_column_headed_mark_is_a_candidate(tmp_path):
    assert read(tmp_path, table("Mark,Ada,Ben / ,x, / ,x,x")).names == ("Mark", "Ada", "Ben")


def beside_varied_ballots(headers, cells):
    """32 ballots on four candidates, and then the cells of each ballot's number."""
    rows = (f"{','.join(f'{number % 16:04b}')},{cells(number)}\n" for number in range(32))
    return f"Ada,Ben,Cy,Di,{headers}\n{''.join(rows)}"


def test_columns_of_which_every_ballot_marks_one_may_be_another_question(tmp_path):
    rows = beside_varied_ballots("M,W", lambda number: "1,0" if number % 3 else "0,1")
    assert "marks exactly one" in str(refusal(tmp_path, rows))
    assert "marks exactly one" in str(refusal(tmp_path, rows, "--column M ignore"))
    assert len(read(tmp_path, rows, "--column M ignore --column W ignore").names) == 4
    assert len(read(tmp_path, rows, "--column M candidate --column W candidate").names) == 6


def test_two_parties_are_no_other_question(tmp_path):
    assert not read(tmp_path, "Ada,Ben,Cy,Di\n" + "1,1,1,0\n0,0,0,1\n" * 20).warnings


def test_a_last_column_that_every_ballot_marks_is_doubted(tmp_path):
    contest = read(tmp_path, beside_varied_ballots("Round", lambda number: "1"))
    assert warns(contest, "Column E (Round) is marked on every ballot")
