from itertools import combinations

import pytest

from minquota.cli.remedies import with_flags
from tests.core.importing.reading import ballots_of, read, refusal, table, warns

SAME_BALLOTS = {
    "commas": 'ID,Votes / 1,"Ada, Cy" / 2,Ben / 3,"Ada, Ben"',
    "semicolons": "ID,Board / 1,Ada;Cy; / 2,Ben; / 3,Ada;Ben;",
    "semicolons in quotes": 'ID;Board / 1;"Ada;Cy" / 2;Ben / 3;"Ada;Ben"',
    "commas between semicolons": "Voter;Approved / v1;Ada,Cy / v2;Ben / v3;Ada,Ben",
    "line breaks": 'ID,Board / 1,"Ada\nCy" / 2,Ben / 3,"Ada\nBen"',
    "brackets": """ID,Approved / 1,"['Ada', 'Cy']" / 2,['Ben'] / 3,"['Ada', 'Ben']\"""",
    "mixed separators": 'ID,Votes / 1,"Ada, Cy" / 2,Ben / 3,Ada and Ben',
    "one column": 'Votes / "Ada, Cy" / Ben / "Ada, Ben"',
    "one column, unknown header": 'Board / "Ada, Cy" / Ben / "Ada, Ben"',
    "one column, title": 'Board vote /  / Votes / "Ada, Cy" / Ben / "Ada, Ben"',
    "one column, no quotes": "Who do you approve? / Ada, Cy / Ben / Ada, Ben",
    "one column, semicolons": "Board / Ada;Cy; / Ben; / Ada;Ben;",
    "no header": "Ada, Cy / Ben / Ada, Ben",
    "no header, quotes": '"Ada, Cy" / Ben / "Ada, Ben"',
    "no header, ids": "1,Ada;Cy / 2,Ben / 3,Ada;Ben",
    "no quotes": "Ballot,Votes / 1,Ada,Cy / 2,Ben / 3,Ada,Ben",
    "voters' names": 'Who,Picks / Jo,"Ada, Cy" / Al,Ben / Ed,"Ada, Ben"',
    "form with more questions": (
        "Timestamp,Your name,Are you a member?,Board,Why did you vote so? / "
        '3/1/26 9:14,Jo,Yes,"Ada, Cy","Kind, clever" / 3/1/26 9:15,Al,Yes,Ben, / '
        '3/1/26 9:16,Ed,No,"Ada, Ben",No idea'
    ),
    "form with consent": (
        'Member,Consent,Paid,Select your candidates / 1,Yes,Yes,"Ada, Cy" / 2,Yes,No,Ben / '
        '3,Yes,Yes,"Ada, Ben"'
    ),
    "form with free text": 'Board,Anything else? / "Ada, Cy",Too long; sorry / Ben, / "Ada, Ben",',
    "form with nominations": (
        "Time,Vorstand,Who else would you nominate? / 9:14,Ada;Cy, / 9:15,Ben, / 9:16,Ada;Ben,Gus"
    ),
    "form with a single choice": (
        "Time,Chair,Board / 9:14,Di,Ada;Cy / 9:15,Di,Ben / 9:16,Ed,Ada;Ben"
    ),
    "numbered columns": "tracking,board_1,board_2,board_3 / 1-2,Ada,Cy, / 3-4,Ben,, / 5-6,Ben,Ada,",
    "filled up": "Nr,pick_1,pick_2,pick_3 / 1,Ada,Cy,- / 2,Ben,-,- / 3,Ada,-,Ben",
    "sorted places": "Nr,Member 1,Member 2 / 1,Ada,Cy / 2,Ben, / 3,Ada,Ben",
    "title right above": 'Vote for up to 2 / Approved / "Ada, Cy" / Ben / Approved / "Ada, Ben"',
    "lettered choices": "Choice A,Choice B / Ada,Cy / Ben, / Ada,Ben",
    "totals in words": 'Ballot,Votes / 1,"Ada, Cy" / 2,Ben / 3,"Ada, Ben" / Total,5 votes',
    "long, with a heading": "voter,candidate / East, / 7,Ada / 7,Cy / 8,Ben / 9,Ada / 9,Ben",
    "choices": "Choice 1,Choice 2,Choice 3 / Ada,Cy, / ,Ben, / Ada,ben ,BEN",
    "choices with totals": "Nr,Vote 1,Vote 2 / 1,Ada,Cy / 2,Ben,- / 3,Ada,Ben / Total,3,2",
    "ordinal choices": "Ballot,First choice,Second choice / 1,Ada,Cy / 2,Ben, / 3,Ada,Ben",
    "unknown choices": "Ballot,A,B / 1,Ada,Cy / 2,Ben, / 3,Ben,Ada",
    "long": "voter,candidate / 7,Ada / 8,Ben / 7,Cy / 9,Ada / 9,Ben",
    "long, turned": "Candidate,Ballot ID / Ada,7 / Cy,7 / Ben,8 / Ada,9 / Ben,9",
    "long, numbered rows": "id,voter_id,candidate / 1,7,Ada / 2,7,Cy / 3,8,Ben / 4,9,Ada / 5,9,Ben",
    "long, by name": "Name,Candidate / Jo,Ada / Jo,Cy / Al,Ben / Ed,Ada / Ed,Ben",
    "long, by address": (
        "Email,Vote / j@x.org,Ada / J@x.org,Cy / a@x.org,Ben / e@x.org,Ada / e@x.org,Ben"
    ),
    "long, name column": "Voter,Name / 7,Ada / 7,Cy / 8,Ben / 9,Ada / 9,Ben",
    "long, no header": "101,Ada / 101,Cy / 102,Ben / 103,Ada / 103,Ben",
    "long, with marks": (
        "voter,candidate,approved / 7,Ada,1 / 7,Ben,0 / 7,Cy,1 / 8,Ben,1 / 9,Ada,1 / 9,Ben,1"
    ),
    "long, ids by precinct": (
        "Precinct,Ballot,Candidate / N,1,Ada / N,1,Cy / N,2,Ben / S,1,Ada / S,1,Ben"
    ),
}


@pytest.mark.parametrize("rows", SAME_BALLOTS.values(), ids=SAME_BALLOTS)
def test_ways_to_write_the_same_ballots(tmp_path, rows):
    contest = read(tmp_path, table(rows))
    assert sorted(contest.names) == ["Ada", "Ben", "Cy"]
    assert ballots_of(contest) == "Ada+Cy; Ben; Ada+Ben"


@pytest.mark.parametrize(
    ("rows", "flags", "ballots"),
    [
        ("Votes / Ada;Ben /  / Ben", "", "Ada+Ben; -; Ben"),
        ("voter,candidate / 1,Ada / 1,Ben / 2, / 3,Ben", "", "Ada+Ben; -; Ben"),
        ("voter,candidate / 1,NA / 1,17 / 2,None / 3,Total", "", "17+NA; None; Total"),
        ("voter,candidate / 1,17 / 1,18 / 2,17", "", "17+18; 17"),
        ("voter,project / 1,1 / 1,2 / 2,1 / 3,1", "", "1+2; 1; 1"),
        ("Ballot,Choice 1,Choice 2 / 1,17,3 / 2,3, / 3,1,17", "", "17+3; 3; 1+17"),
        ("Choice 1,Choice 2 / X,Y / Y,Z / Z,", "", "X+Y; Y+Z; Z"),
        ("Choice 1,Choice 2 / Total,Ada / Ada, / Total,", "", "Ada+Total; Ada; Total"),
        ('voter,vote / 1,"1,2" / 2,2 / 3,"2,10"', "", "1+2; 2; 10+2"),
        ("voter,vote / 1,1 2 / 2,2", "", "1+2; 2"),
        ('voter,candidate / 1,"Ng, Jo" / 1,"Ng, Al" / 2,"Ng, Jo"', "", "Ng, Al+Ng, Jo; Ng, Jo"),
        ('Choice 1,Choice 2 / "Ng, Jo","Wu, Al" / "Wu, Al",', "", "Ng, Jo+Wu, Al; Wu, Al"),
        ('Votes / "Jo Ng, Jr., Al Wu" / Al Wu', "", "Al Wu+Jo Ng, Jr.; Al Wu"),
        ('Votes / "Park (north, east), Pool" / Pool', "", "Park (north, east)+Pool; Pool"),
        ('Votes / "Parks, paths and trees, Pool" / Pool', "", "Parks, paths and trees+Pool; Pool"),
        ('Votes / "Pool, 10,000 trees" / Pool', "", "10,000 trees+Pool; Pool"),
        (
            'Votes / "Ng, Jo, Wu, Al" / "Wu, Al"',
            "--candidate 'Ng, Jo' --candidate 'Wu, Al'",
            "Ng, Jo+Wu, Al; Wu, Al",
        ),
        ('Votes / "Ada, Ben" / "Cy, Di"', "--list-separator comma", "Ada+Ben; Cy+Di"),
        ('Count,Ballot / 5,"Ada, Ben" / 3,Ben', "", "5*Ada+Ben; 3*Ben"),
        ('Approved,Votes / "Ada, Ben",5 / Ben,3 / Total,8', "", "5*Ada+Ben; 3*Ben"),
        ("voter,candidate,weight / 1,Ada,2.5 / 1,Ben,2.5 / 2,Ben,1", "", "5/2*Ada+Ben; Ben"),
        ("ID,Votes / 1,Ada;Ben / 1,Ben / 2,Ada", "", "Ada+Ben; Ben; Ada"),
        ("ID,Vote / 1,Ada / 1,Ben / 2,Ada", "--layout list", "Ada; Ben; Ada"),
        ("Rank 2,Rank 1 / Ada,Ben / Cy,Ada", "--approve-top 1", "Ben; Ada"),
        ("voter,candidate,score / 1,Ada,5 / 1,Ben,2 / 2,Ben,4", "--approve-from 3", "Ada; Ben"),
        ("voter,candidate,rank / 1,Ada,2 / 1,Ben,1 / 2,Ada,1", "--approve-top 1", "Ben; Ada"),
        ("voter,candidate / 1,Park; north / 1,Pool / 2,Pool", "", "Park; north+Pool; Pool"),
        ('voter,candidate / 1,"Li, Kim" / 1,"Kim, Jo" / 2,Li', "", "Kim, Jo+Li, Kim; Li"),
        ('ID,Who? / 1,"X, Y" / 2,X / 3,Y', "", "X+Y; X; Y"),
        ('ID,Votes / 1,"Total, Ada" / 2,"Total, Ben"', "", "Ada+Total; Ben+Total"),
        ("Who? / Ada;Ben; / X;Cy;Ben;", "", "Ada+Ben; Ben+Cy+X"),
        ("Choices / Ada, Ben / Ada, Cy, X", "", "Ada+Ben; Ada+Cy+X"),
        ("Votes / 王伟、李娜 / 王伟 / 李娜", "", "李娜+王伟; 王伟; 李娜"),
        (
            "a_1,a_2,a_3 / Ada,NIX,NIX / Cy,Ada,Ben / Cy,NIX,NIX",
            "--no-mark NIX",
            "Ada; Ada+Ben+Cy; Cy",
        ),
        (
            "Time,Chair,Clerk / 9:01,Ada,Ben / 9:02,Ben,Cy / 9:03,Ada,Cy",
            "--contest Clerk",
            "Ben; Cy; Cy",
        ),
        ("Precinct,Votes / Total,Ada;Ben / North,Ben / Total,", "", "Ada+Ben; Ben; -"),
        ("Ada,Cy / Ada,Di / Ben,Cy / Ben,Di", "--contest 'A, B'", "Ada+Cy; Ada+Di; Ben+Cy; Ben+Di"),
        ("Votes / Ada;Ben / none / Ben", "--no-mark None", "Ada+Ben; -; Ben"),
        ("Votes / Ada;Ben / Adda;Ada / Ben", "--merge adda Ada", "Ada+Ben; Ada; Ben"),
        ("Choice 1,Choice 2 / Zoë  Ng,Al / ZOE\u0308 NG,", "", "Al+Zoë Ng; Zoë Ng"),
    ],
)
def test_reads(tmp_path, rows, flags, ballots):
    assert ballots_of(read(tmp_path, table(rows), flags)) == ballots


REFUSED = [
    ('Votes / "Ng, Jo, Wu, Al" / "Wu, Al" / "Ng, Jo"', "", (2, 0), "--candidate"),
    ('Votes / Al Wu / "Al Wu, Ng, Jo" / "Ng, Jo, Ed Li" / Ed Li', "", (3, 0), "“Ng, Jo”"),
    ("Votes / Ada;Ben / Bob", "--candidate Ada --candidate Ben", (3, 0), "“Bob”"),
    ("Rank 1,Rank 2 / Ada,Ben / Ben,Ada", "", (None, None), "--approve-top"),
    ("voter,candidate,rank / 1,Ada,1 / 1,Ben,2 / 2,Ben,1 / 2,Ada,2", "", (3, 2), "rank"),
    ("voter,candidate,ok / 1,Ada,1 / 1,Ben,0 / 2,Ben,1", "", (None, 2), "--column C mark"),
    ("voter,candidate / 1,Ada / ,Ben / 2,Ben / ,Cy", "", (3, 0), "no voter"),
    ("voter,candidate,weight / 1,Ada,2 / 1,Ben,3 / 2,Ben,1", "", (3, 2), "differs"),
    ("voter,contest,candidate / 1,Board,Ada / 1,Chair,Ben", "", (None, 1), "several contests"),
    ("ID,Board,Audit / 1,Ada;Ben,Cy;Di / 2,Ben,Di", "", (None, None), "“Audit”, in column C"),
    ("Candidate,Votes / Ada,120 / Ben,80", "", (None, 0), "totals cannot be analysed"),
    ("ID,Votes,Precinct / 1,Ben,N / 2,Ada,Ben,S / 3,Ben,N", "", (3, None), "4 cells"),
    ('Votes / "Ng, Jo, Ng, Al" / "Ng, Jo" / "Ng, Al"', "", (2, 0), "“Ng, Jo”"),
    ("voter,candidate / 1,Ada / ,Ben / 2,Ben / 3,Cy / 4,Cy", "", (3, 0), "no voter"),
    (
        'Time,Paid,Local,Board / 9:14,Yes,No,"Ada, Ben" / 9:15,Yes,Yes,Ada',
        "",
        (None, None),
        "“Board”, in column D",
    ),
    ("Dear Sir / I write to complain. / Yours / J. Ng", "", (None, 0), "hardly holds votes"),
]


@pytest.mark.parametrize(("rows", "flags", "place", "words"), REFUSED)
def test_refuses_at_the_cell(tmp_path, rows, flags, place, words):
    refused = refusal(tmp_path, table(rows), flags)
    assert words in f"{refused} {with_flags(refused.notice)}"
    assert (refused.row, refused.column) == place


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Choice 1,Choice 2 / Ada,Ben / ADA,", "“ADA” is counted as “Ada”"),
        ("Choice 1,Choice 2 / Ada,Ada / Ben,", "1 ballot names a candidate twice"),
        (
            "Vote / Byrne / Byrne / Byrne / Byrnne / Cole",
            "“Byrnne” may be a misspelling of “Byrne”",
        ),
        ("Vote / Café / CafÃ© / Park", "“CafÃ©” may be a misspelling of “Café”"),
        ("Vote / Ada / Abstain / Ada", "may mean nobody"),
        ('Votes / "Ada, Ben" / Cy / "Ada, Ben, Cy"', "always occur together"),
        ("1st choice,2nd choice / Ada,Ben / Ben,", "whatever its place"),
        ("Email,Votes / j@x.org,Ada;Ben / j@x.org,Ben", "voted before: 1"),
    ],
)
def test_says_what_it_assumed(tmp_path, rows, words):
    assert warns(read(tmp_path, table(rows)), words)


def test_candidates_come_in_reading_order_or_as_given(tmp_path):
    rows = table("Choice 1,Choice 2 / Cy,Ada / Ben,Cy")
    assert read(tmp_path, rows).names == ("Cy", "Ada", "Ben")
    flags = " ".join(f"--candidate {name}" for name in ("Ada", "Ben", "Cy", "Di"))
    assert read(tmp_path, rows, flags).names == ("Ada", "Ben", "Cy", "Di")


def test_voters_names_group_rows_but_are_not_kept(tmp_path):
    contest = read(tmp_path, table("Voter,Candidate / Jo Ng,Ada / Jo Ng,Ben / Al Wu,Ben"))
    assert ballots_of(contest) == "Ada+Ben; Ben"
    assert contest.ballots.ids is None


TWO_PLACES = "Voter,{} / 1,Ada,Cy / 2,Cy, / 3,Ben,Ada / 4,Ada,Ben"


@pytest.mark.parametrize(
    "headers",
    ["Name,Name", "Choice one,Choice two", "Premier choix,Deuxième choix", "Wybór I,Wybór II"],
)
def test_columns_that_are_numbered_or_headed_alike_are_places_on_one_ballot(tmp_path, headers):
    contest = read(tmp_path, table(TWO_PLACES.format(headers)))
    assert ballots_of(contest) == "Ada+Cy; Cy; Ada+Ben; Ada+Ben"


@pytest.mark.parametrize("headers", ["Most liked,Least liked", "Vote for chair,Treasurer"])
def test_other_columns_of_the_same_names_may_be_two_questions(tmp_path, headers):
    assert "More than one question" in str(refusal(tmp_path, table(TWO_PLACES.format(headers))))


@pytest.mark.parametrize("cell", ["ditto", "All except Park", "Swimming po...", "a:1:{i:0"])
def test_a_cell_that_stands_for_other_names_is_no_candidate(tmp_path, cell):
    rows = table(f"No,Choices / 1,Swimming pool;Park / 2,{cell} / 3,Park / 4,Road;Park")
    assert f"“{cell}” seems to be" in str(refusal(tmp_path, rows))


@pytest.mark.parametrize("between", [";", ", "])
def test_the_semicolon_of_an_html_entity_separates_no_names(tmp_path, between):
    lists = (["Q&amp;A", "Park"], ["Park"], ["Q&amp;A"], ["Jo&#39;s path", "Park"])
    cells = "\n".join(f'"{between.join(names)}"' for names in lists)
    contest = read(tmp_path, f"Choices\n{cells}\n")
    assert contest.names == ("Q&amp;A", "Park", "Jo&#39;s path")


PROJECTS = ("Pool", "Cycle path", "Library")
LISTS = [chosen for size in (1, 2, 3) for chosen in combinations(PROJECTS, size)]


def lists_written(write):
    return "Choices\n" + "".join(f'"{write(chosen)}"\n' for chosen in LISTS)


def test_a_last_name_may_follow_a_comma_and_an_and(tmp_path):
    rows = lists_written(lambda chosen: ", and ".join(chosen))
    assert read(tmp_path, rows).tally.approvals == (4, 4, 4)


@pytest.mark.parametrize(
    "write",
    [
        "".join,
        lambda chosen: "".join(f"<li>{name}</li>" for name in chosen),
        lambda chosen: "I vote for " + "; ".join(chosen),
        lambda chosen: "; ".join(name if name in chosen else f"not {name}" for name in PROJECTS),
        lambda chosen: "; ".join(f"[{' x'[name in chosen]}] {name}" for name in PROJECTS),
        lambda chosen: "; ".join(f"{'☐☑'[name in chosen]} {name}" for name in PROJECTS),
    ],
)
def test_names_that_are_run_together_or_have_additions_are_asked_about(tmp_path, write):
    assert "to be" in str(refusal(tmp_path, lists_written(write)))


def test_a_list_of_each_candidates_voters_is_not_read_as_ballots(tmp_path):
    rows = table("Project,Supporters / Pool,Jo;Al;Ed / Park,Jo;Bo / Road,Al;Vi;Bo")
    assert "Each row seems to be a candidate" in str(refusal(tmp_path, rows))
