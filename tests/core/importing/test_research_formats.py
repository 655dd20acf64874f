from fractions import Fraction

import pytest

from minquota.importing import read_contest
from tests.core.importing.reading import advice, ballots_of, read, refusal, warns
from tests.core.importing.samples import PABULIB, PREFLIB, YAML


def orders(kind, *lines):
    names = "".join(f"# ALTERNATIVE NAME {n}: {name}\n" for n, name in enumerate("ABCD", 1))
    voters = sum(int(line.split(":")[0]) for line in lines)
    return f"# DATA TYPE: {kind}\n# NUMBER VOTERS: {voters}\n{names}" + "\n".join(lines)


def test_pabulib_gives_names_result_and_precincts(tmp_path):
    contest = read(tmp_path, PABULIB, name="named wrongly.csv")
    assert contest.names == ('Park; "north"', "Pool", "Pool", "p9")
    assert ballots_of(contest) == 'Park; "north"+Pool; Pool+p9; -'
    assert (contest.title, contest.seats, contest.declared) == ("Town budget", 2, (0, 2))
    assert contest.ballots.attributes.get("precinct").tolist() == ["East", "West", "East"]
    assert warns(contest, "costs are ignored")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("p3,p9", "p3,p9,p3", "twice"),
        ("Pool;0", "Pool;2", "“2” count as not elected"),
        ("12;p3", "11;p3", "same id"),
        ("num_votes;3", "num_votes;2", "all were read"),
        ("vote_type;approval\n", "", "approval is assumed"),
    ],
)
def test_pabulib_warns(tmp_path, old, new, words):
    contest = read(tmp_path, PABULIB.replace(old, new))
    assert contest.tally.approvals == (1, 1, 1, 1)
    assert warns(contest, words)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("p3,p9", "p3,p7", 16, "“p7”"),
        ("p2;10", "p1;10", 10, "id of its own"),
        ("p2;10;Pool;0", "p2;10;Pool; indoor;0", 10, "5 fields"),
        ("13;;East\n", "", None, "cut off"),
        ("voter_id;vote", "voter_id;votes", 14, "“vote”"),
        ("approval", "ordinal", None, "--approve-top"),
        ("approval", "scoring", None, "--approve-from"),
        ("approval", "lottery", None, "“lottery”"),
    ],
)
def test_pabulib_refuses(tmp_path, old, new, line, words):
    refused = refusal(tmp_path, PABULIB.replace(old, new))
    assert words in advice(refused)
    assert refused.line == line


def test_pabulib_ranks_and_scores_count_as_the_user_says(tmp_path):
    head = "META\nkey;value\nvote_type;{}\nPROJECTS\nproject_id\na\nb\nc\n"
    votes = "VOTES\nvoter_id;vote;points\n1;c,a,b;5,2.5,1\n2;b;2\n"
    assert ballots_of(read(tmp_path, head.format("ordinal") + votes, "--approve-top 2")) == "a+c; b"
    scored = head.format("scoring") + votes
    assert ballots_of(read(tmp_path, scored, "--approve-from 2.5")) == "a+c; -"
    assert refusal(tmp_path, scored + "3;a,b;1\n", "--approve-from 1").line == 13


def test_preflib_approves_the_first_categories(tmp_path):
    contest = read(tmp_path, PREFLIB)
    assert ballots_of(contest) == "5*Ada+Ben; 3*Cy: Jr; -"
    assert contest.sources[0].ballots == 9
    assert warns(contest, "--approve-top")
    assert (
        ballots_of(read(tmp_path, PREFLIB, "--approve-top 2")) == "5*Ada+Ben+Cy: Jr; 3*Cy: Jr; Ada"
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1: {},1,{2,3}\n", "", "NUMBER VOTERS as 9, but the file has 8"),
        ("{2,3}\n", "{2,", "cut off"),
        ("3: 3", "3: 4", "no candidate 4"),
        ("3: 3", "3: 0", "no candidate 0"),
        ("3: 3", "3: 3,3", "two places"),
        ("3: 3", "3: {{3}}", "not a ballot line"),
        ("TYPE: cat", "TYPE: wmd", "DATA TYPE"),
    ],
)
def test_preflib_refuses(tmp_path, old, new, words):
    assert words in advice(refusal(tmp_path, PREFLIB.replace(old, new)))


def test_orders_of_two_groups_are_approvals(tmp_path):
    contest = read(tmp_path, orders("toc", "3: {1,2},{3,4}", "2: {1,2,3,4}", "1: 4,{1,2,3}"))
    assert ballots_of(contest) == "3*A+B; 2*-; D"
    assert warns(contest, "blank")
    assert ballots_of(read(tmp_path, orders("toi", "1: {1,2}"))) == "A+B"


def test_real_rankings_need_a_cut(tmp_path):
    ranked = orders("toc", "2: 3,1,2,4", "1: 2,{1,3,4}")
    assert "--approve-top" in advice(refusal(tmp_path, ranked))
    assert ballots_of(read(tmp_path, ranked, "--approve-top 2")) == "2*A+C; B"


@pytest.mark.parametrize(
    "profile", ["[[0, 2], [1], []]", "\n- [0, 2]\n- - 1\n- []", "[[0, 2],  # first\n  [1], [],]"]
)
def test_yaml_in_any_style(tmp_path, profile):
    contest = read(tmp_path, YAML.replace("[[0, 2], [1], []]", profile), name="x.txt")
    assert ballots_of(contest) == "1/10*0+2; 2*1; 1/3*-"
    assert (contest.title, contest.seats, len(contest.names)) == ("Sample", 2, 4)
    assert contest.tally.voters == Fraction(73, 30)


def test_yaml_aliases_of_a_sane_size_are_followed(tmp_path):
    assert ballots_of(read(tmp_path, "num_cand: 2\nprofile: [&a [0, 1], *a]")) == "0+1; 0+1"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[1], []", "[4], []", "Ballot 2: There is no candidate 4"),
        ("[1], []", "[-1], []", "Ballot 2: There is no candidate -1"),
        ("[1], []", "[true], []", "Ballot 2"),
        ("[1], []", "[1.5], []", "Ballot 2"),
        ("[1], []", "1, []", "Ballot 2"),
        ("[1], []]", "[1], [", "YAML"),
        (", 1/3", "", "one weight for each"),
        ("1/3", "1e999999999", "not a number"),
        ("0.1", "-0.1", "negative"),
        ("committeesize: 2", "committeesize: two", "committeesize"),
        ("committeesize: 2", "profile: [[0]]", "twice"),
    ],
)
def test_yaml_refuses(tmp_path, old, new, words):
    assert words in advice(refusal(tmp_path, YAML.replace(old, new)))


def test_a_real_budget_matches_its_own_totals(corpus):
    path = corpus / "pabulib" / "Poland_Warszawa_2023_Wesola.pb"
    projects = path.read_text("utf-8").split("PROJECTS\n")[1].split("VOTES")[0].splitlines()[1:]
    assert list(read_contest(path).tally.approvals) == [int(p.split(";")[2]) for p in projects]


@pytest.mark.parametrize("line_end", ["\n", " \n"])
def test_a_title_from_decidim_keeps_its_quotes_and_semicolons(tmp_path, line_end):
    lines = (
        "META|key;value|budget;9|vote_type;approval|PROJECTS|project_id;name;cost;votes;selected|"
        '1;"Safe" roads;5;1;1|2;Trees; benches;4;1;0|VOTES|voter_id;vote|1;1,2|'
    )
    contest = read(tmp_path, lines.replace("|", line_end))
    assert contest.names == ('"Safe" roads', "Trees; benches")
