import pytest

from minquota.cli.remedies import with_flags
from minquota.exporting.export import write_contest
from minquota.importing import ReadOptions, read_contest, read_contests
from minquota.model.contest import Contest
from minquota.runtime.errors import InputError
from tests.core.importing.reading import ballots_of, read, saved, table, warns

DISTRICT = (
    "META\nkey;value\ndistrict;{}\nbudget;{}\nPROJECTS\nproject_id;cost;name\n1;5;Pool\n2;4;Park\n"
    "3;1;Bench\nVOTES\nvoter_id;vote\n{};1,2\n"
)
FORM = table(
    "Response ID,Timestamp,Board (choose up to 2),Auditors,Town / "
    '7,1/2/2026 10:00,"Zed, Ada","Cy, Di",Ayr / 8,1/2/2026 10:05,"Ben, Ada",Di,Ayr / '
    '9,1/2/2026 10:09,Ben,"Di, Cy",Ely'
)


def files(folder, *contents):
    return [saved(folder, content, f"{n}.csv") for n, content in enumerate(contents)]


def names(found):
    return [each.name for each in found.contests]


@pytest.mark.parametrize(
    ("other", "words"), [(("South", 9, 2), "“North”, “South”"), (("North", 8, 2), "(8, 9)")]
)
def test_other_districts_or_budgets_are_no_batches(tmp_path, other, words):
    paths = files(tmp_path, DISTRICT.format("North", 9, 1), DISTRICT.format(*other))
    with pytest.raises(InputError) as caught:
        read_contest(paths)
    assert all(part in with_flags(caught.value.notice) for part in (words, "--all-contests"))
    assert len(set(names(read_contests(paths)))) == 2


def test_a_folder_gives_its_contests_and_names_what_cannot_be_read(tmp_path):
    districts = [("North", 9, 1), ("South", 9, 1), ("North", 9, 2), ("South", 9, 1)]
    files(tmp_path, *(DISTRICT.format(*each) for each in districts), DISTRICT[:60])
    saved(tmp_path, "%PDF", "rules.pdf")
    found = read_contests(tmp_path)
    assert names(found) == ["North", "South"]
    assert [len(each.contest.ballots) for each in found.contests] == [2, 1]
    assert [each.path.name for each in found.unread] == ["rules.pdf", "3.csv", "4.csv"]
    assert not found.doubts


def test_each_question_of_a_form_is_a_contest_that_can_be_read_again(tmp_path):
    found = read_contests(files(tmp_path, FORM), ReadOptions(alphabetical=True))
    assert names(found) == ["Board (choose up to 2)", "Auditors", "Town"]
    board = found.contests[0].contest
    assert (board.names, board.most_marks) == (("Ada", "Ben", "Zed"), 2)
    assert [doubt.places for doubt in found.doubts] == [(2,)]
    for each in found.contests:
        options = [ReadOptions.from_json(source.options) for source in each.contest.sources]
        assert read_contest(each.paths, options) == each.contest
        assert each.contest.ballots.ids.tolist() == ["7", "8", "9"]


def test_the_command_line_keeps_the_order_of_first_mention(tmp_path):
    contest = read(tmp_path, FORM, "--contest Board")
    assert (contest.names, contest.order_is_arbitrary) == (("Zed", "Ada", "Ben"), True)


def test_more_marks_than_the_question_allows_count_until_the_user_says(tmp_path):
    form = FORM.replace("Zed, Ada", "Zed, Ada, Ben")
    assert warns(read(tmp_path, form, "--contest Board"), "--most-marks 2")
    assert ballots_of(read(tmp_path, form, "--contest Board --most-marks 2")) == "-; Ada+Ben; Ben"


def test_files_that_only_may_be_batches_stay_apart_and_are_asked_about(tmp_path):
    same, more = "Ada,Ben,Cy / 1,0,1 / 0,1,0", "Ada,Ben,Cy,Di / 1,0,0,1 / 0,1,0,0"
    found = read_contests(files(tmp_path, table(same), table(same + " / 1,1,0"), table(more)))
    assert [len(each.paths) for each in found.contests] == [2, 1]
    assert [doubt.places for doubt in found.doubts] == [(0,), (0, 1)]


def test_untitled_batches_are_told_of_and_titles_part_them(tmp_path):
    first, second = "Ada,Ben,Cy / 1,0,1 / 0,1,0", "Ada,Ben,Cy / 1,1,0 / 0,1,0"
    [doubt] = read_contests(files(tmp_path, table(first), table(second))).doubts
    assert all(words in str(doubt.notice) for words in ("0.csv, 1.csv", "give each a title"))
    costs = table("Name,Cost / Ada,5 / Ben,7 / Cy,3")
    assert read_contests(files(tmp_path, table(first), table(second), costs)).doubts == [doubt]
    found = read_contests(files(tmp_path, table("North / " + first), table("South / " + second)))
    assert names(found) == ["North", "South"]


def test_files_with_one_title_but_other_costs_stay_apart_and_are_asked_about(tmp_path):
    def priced(name, cost):
        contest = Contest.of(["Pool", "Park"], [[0], [1]], title="Town", costs=[cost, 3], budget=9)
        write_contest(contest, tmp_path / name)
        return tmp_path / name

    found = read_contests([priced("first.pb", 5), priced("second.pb", 6)])
    assert [len(each.paths) for each in found.contests] == [1, 1]
    assert [doubt.places for doubt in found.doubts] == [(0, 1)]
