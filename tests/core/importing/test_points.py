import json
import random

import pytest

from minquota.exporting.export import write_contest
from minquota.importing import ReadOptions, read_contest, read_contests
from minquota.model.contest import PointScale
from tests.core.importing.reading import (
    advice,
    ballots_of,
    options_of,
    read,
    refusal,
    saved,
    table,
    warns,
)

HEAD = "META\nkey;value\nbudget;9\nvote_type;{}\nPROJECTS\nproject_id;cost;score;selected\n"
RANKED = (
    HEAD.format("ordinal\nmax_length;3\nmin_project_score_threshold;4")
    + "a;5;5;1\nb;4;3;2\nc;999999999;3;0\nd;1;0;0\nVOTES\nvoter_id;vote;age\n1;c,a,b;30\n2;a,b;41\n"
)
CUMULATIVE = (
    HEAD.format("cumulative\nmax_sum_points;5")
    + "a;5;;\nb;4;;\nVOTES\nvoter_id;vote;points\n1;b,a;4,1\n2;a,b;3,0\n"
)


def points(contest):
    assert contest.has_points
    return dict(zip(contest.names, contest.tally.points, strict=True))


def test_a_ranking_that_gives_the_files_scores_opens_with_its_points(tmp_path):
    contest = read(tmp_path, RANKED)
    assert points(contest) == {"a": 5, "b": 3, "c": 3, "d": 0}
    assert (ballots_of(contest), contest.point_scale) == ("a+b+c; a+b", PointScale(ranks=3))
    assert (contest.declared, contest.funded_otherwise, contest.seats) == ((0, 1), (1,), 1)
    assert (contest.standing, contest.least_approvals) == ((0, 1, 3), 4)


def test_any_other_ranking_is_asked_about_and_keeps_its_points_too(tmp_path):
    other = RANKED.replace("a;5;5", "a;5;2")
    assert "--approve-top N or --keep-points" in advice(refusal(tmp_path, other))
    contest = read(tmp_path, other, "--approve-top 1")
    assert (ballots_of(contest), points(contest)["a"]) == ("c; a", 5)


def test_a_report_of_an_earlier_release_is_read_as_it_was(tmp_path):
    contest = read_contest(
        saved(tmp_path, RANKED), ReadOptions(approve_top=2, earlier_release=True)
    )
    assert (contest.has_points, ballots_of(contest)) == (False, "a+c; a+b")
    assert (contest.declared, len(contest.standing), contest.least_approvals) == ((0,), 4, 0)


@pytest.mark.parametrize(("flags", "ballots"), [("", "a+b; a"), ("--approve-from 2.5", "b; a")])
def test_cumulative_votes_keep_their_points(tmp_path, flags, ballots):
    contest = read(tmp_path, CUMULATIVE, flags)
    assert (points(contest), ballots_of(contest)) == ({"a": 4, "b": 4}, ballots)


@pytest.mark.parametrize("bad", ["-1", "0.5", "many", "2000000000"])
def test_bad_points_are_refused_with_their_line(tmp_path, bad):
    refused = refusal(tmp_path, CUMULATIVE.replace("3,0", f"3,{bad}"))
    assert (refused.line, f"“{bad}”" in advice(refused)) == (13, True)


def test_points_beyond_the_limit_count_with_a_warning(tmp_path):
    contest = read(tmp_path, CUMULATIVE.replace("3,0", "3,3"))
    assert (points(contest)["b"], warns(contest, "line 13 exceeds")) == (7, True)


def test_a_released_flag_still_gives_approvals_where_there_can_be_no_points(tmp_path):
    contest = read(tmp_path, CUMULATIVE.replace("3,0", "3,-1"), "--approve-from 2")
    assert (contest.has_points, ballots_of(contest)) == (False, "b; a")
    assert warns(contest, "line 13: Points must be whole numbers")


def _files(rankings):
    """The same rankings of Ada, Ben, Cy and Di in each format that has ranks."""
    names = ["Ada", "Ben", "Cy", "Di"]
    numbers = [[str(names.index(name) + 1) for name in own] for own in rankings]
    ranks = [[str(own.index(n) + 1) if n in own else "" for n in names] for own in rankings]
    padded = [",".join([str(i), *own, *[""] * (3 - len(own))]) for i, own in enumerate(rankings)]
    preflib = "".join(f"# ALTERNATIVE NAME {i}: {name}\n" for i, name in enumerate(names, 1))
    return [
        table(" / ".join(["Ada,Ben,Cy,Di", *map(",".join, ranks)])),
        table(" / ".join(["Ballot,Rank 1,Rank 2,Rank 3", *padded])),
        table(
            " / ".join(["Cast Vote Record,Mayor Choice 1,Mayor Choice 2,Mayor Choice 3", *padded])
        ),
        json.dumps([{"ranking": own} for own in rankings]),
        f"# DATA TYPE: soi\n{preflib}" + "".join(f"1: {','.join(own)}\n" for own in numbers),
        "4 1\n"
        + "".join(f"1 {' '.join(own)} 0\n" for own in numbers)
        + '0\n"Ada"\n"Ben"\n"Cy"\n"Di"\n',
    ]


@pytest.mark.parametrize("top", [1, 2, 9])
def test_every_format_with_ranks_keeps_them_and_gives_the_same_approvals(tmp_path, top):
    draw = random.Random(top)
    rankings = [draw.sample(["Ada", "Ben", "Cy", "Di"], 3 - n % 3) for n in range(12)]
    wanted = {
        n: sum(3 - r.index(n) for r in rankings if n in r) for n in ("Ada", "Ben", "Cy", "Di")
    }
    for content in _files(rankings):
        plain = read(tmp_path, content, f"--approve-top {top}")
        kept = read(tmp_path, content, f"--approve-top {top} --keep-points")
        assert (plain.has_points, points(kept)) == (False, wanted)
        assert (
            ballots_of(kept)
            == ballots_of(plain)
            == "; ".join("+".join(sorted(r[:top])) for r in rankings)
        )


def test_scores_in_a_table(tmp_path):
    scores = table("Ballot,Ada,Ben / 1,5,2 / 2,0,3 / 3,4,")
    contest = read(tmp_path, scores, "--approve-from 3 --keep-points")
    assert (points(contest), ballots_of(contest)) == ({"Ada": 9, "Ben": 5}, "Ada; Ben; Ada")
    assert refusal(tmp_path, scores + "4,-2,1\n", "--approve-from 3 --keep-points").row == 5


def test_batches_give_a_first_rank_the_same_points(tmp_path):
    batches = ["Ada,Ben,Cy / 1,2,3 / 3,2,1", "Ada,Ben,Cy / 2,1, / ,1,2"]
    paths = [saved(tmp_path, table(rows), f"{n}.csv") for n, rows in enumerate(batches)]
    contest = read_contest(paths, options_of("--approve-top 1 --keep-points"))
    assert points(contest) == {"Ada": 6, "Ben": 10, "Cy": 6}
    assert ballots_of(contest) == "Ada; Cy; Ben; Ben"


@pytest.mark.parametrize("content", [RANKED, CUMULATIVE])
def test_exports_keep_the_points_or_say_that_they_do_not(tmp_path, content):
    contest = read(tmp_path, content)
    write_contest(contest, tmp_path / "out.pb")
    again = read_contest(tmp_path / "out.pb")
    for field in ("ballots", "point_scale", "candidates", "declared", "funded_otherwise"):
        assert getattr(again, field) == getattr(contest, field)
    write_contest(contest, tmp_path / "out.csv")
    again = read_contest(tmp_path / "out.csv", options_of("--approve-from 1 --keep-points"))
    assert points(again).items() <= points(contest).items()
    assert "the points" in " ".join(write_contest(contest, tmp_path / "out.cat"))


def test_attributes_are_kept_only_if_chosen(tmp_path):
    office = table("Nr,Imię,Wiek,Płeć,Ada,Ben / 1,Jan,30,M,x, / 2,Ewa,41,K,x,x")
    assert read_contests(saved(tmp_path, office)).contests[0].attributes == ("age", "sex")
    for content in (RANKED, office):
        assert not read(tmp_path, content).ballots.attributes
        kept = read(tmp_path, content, "--keep-attribute Age").ballots.attributes
        assert {name: texts.tolist() for name, texts in kept.items()} == {"age": ["30", "41"]}
    assert "It gives: “age”." in advice(refusal(tmp_path, RANKED, "--keep-attribute sex"))


@pytest.mark.parametrize("spelling", ["Ada Berg", "Ada\N{NO-BREAK SPACE}Berg", "ada berg"])
def test_lists_of_everybody_are_rankings_however_a_name_is_spelt(tmp_path, spelling):
    lists = f"Voter,Answer\n1,Ada Berg;Ben;Cy\n2,Cy;{spelling};Ben\n3,Ben;Cy;Ada Berg\n"
    assert "--approve-top" in advice(refusal(tmp_path, lists))
    assert read(tmp_path, lists, "--approve-top 1").tally.approvals == (1, 1, 1)
