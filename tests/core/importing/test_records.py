import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from minquota.importing import ReadOptions, Refusal, file_digest, read_contest
from minquota.runtime.errors import InputError
from tests.core.importing import samples
from tests.core.importing.reading import advice, ballots_of, read, refusal, saved, table, warns
from tests.core.importing.samples import COUNCIL, NAMES, RECORDS

every_system = pytest.mark.parametrize("write", RECORDS.values(), ids=RECORDS)


@every_system
def test_a_contest_is_read_with_its_overvotes_and_write_ins(tmp_path, write):
    contest = read(tmp_path, write(COUNCIL), "--contest counc")
    assert contest.names == ("Ada", "Ben", "Cy")
    assert ballots_of(contest) == "Ada+Ben; Cy; -; -; Ben"
    assert (contest.title, contest.seats, contest.most_marks) == ("Council", 2, 2)
    assert (contest.overvoted, contest.left_out, contest.sources[0].ballots) == (1, 1, 5)
    assert set(contest.ballots.attributes.get("precinct").tolist()) == {"North"}
    assert warns(contest, "count as blank: 1.")
    assert warns(contest, "are left out: 1.")


@every_system
def test_the_contests_are_listed_until_one_is_chosen(tmp_path, write):
    for flags in ("", "--contest Sheriff", "--contest o"):
        lines = advice(refusal(tmp_path, write(COUNCIL), flags)).splitlines()
        assert "--contest" in lines[-1]
        assert lines[1:-1] == ["  Mayor (1 seat, 6 ballots)", "  Council (2 seats, 5 ballots)"]


@every_system
@settings(max_examples=12)
@given(st.lists(st.none() | st.lists(st.integers(0, 3), unique=True), max_size=6))
def test_any_ballots_read_back(tmp_path, write, council):
    council = [[0], *council]
    valid = [marks if len(marks) < 3 else [] for marks in council if marks is not None]
    expected = ["+".join(sorted(NAMES[c] for c in marks if c < 3)) or "-" for marks in valid]
    assert ballots_of(read(tmp_path, write(council), "--contest Council")) == "; ".join(expected)


def test_write_ins_count_towards_an_overvote(tmp_path):
    contest = read(tmp_path, samples.dominion_csv([[0, 1, 3], [0, 3]]), "--contest Council")
    assert (ballots_of(contest), contest.overvoted) == ("-; Ada", 1)


def test_an_exact_name_goes_before_a_longer_one(tmp_path):
    text = samples.dominion_csv().replace("Mayor", "Council chair")
    assert read(tmp_path, text, "--contest COUNCIL").seats == 2


def test_dominion_csv_leaves_out_redacted_rows(tmp_path):
    text = samples.dominion_csv() + "Redacted and aggregated,,12,7,5,0,0\n8,North,1,*,*,*,*\n"
    contest = read(tmp_path, text, "--contest Council")
    assert contest.tally.approvals == (1, 2, 1)
    assert contest.left_out == 3
    assert warns(contest, "Redacted rows")


def test_dominion_csv_refuses_what_is_no_mark_or_cut_off(tmp_path):
    refused = refusal(
        tmp_path, samples.dominion_csv() + "7,North,1,0,12,0,0\n", "--contest Council"
    )
    assert (refused.row, refused.column) == (11, 4)
    assert "cut off" in advice(refusal(tmp_path, samples.dominion_csv()[:-5], "--contest Council"))


@pytest.mark.parametrize(
    "rows",
    [
        "Town,5.10 / "
        + ",Mayor (Number of positions=1; Number of ranks=2)" * 4
        + " / ,Ada(1),Ben(1),Ada(2),Ben(2) / CvrNumber,,,, / 1,0,1,1,0 / 2,1,1,0,0 / 3,1,0,1,1",
        "Cast Vote Record,Mayor 1st Choice,Mayor 2nd Choice / 1,Ben,Ada / 2,overvote,undervote"
        " / 3,Ada,overvote",
    ],
)
def test_ranked_contests_need_a_cut(tmp_path, rows):
    text = table(rows).replace(",", "\t").replace(";", ",")
    assert "--approve-top" in advice(refusal(tmp_path, text))
    assert "ranked" in advice(refusal(tmp_path, text, "--contest none"))
    assert ballots_of(read(tmp_path, text, "--approve-top 1")) == "Ben; -; Ada"
    assert ballots_of(read(tmp_path, text, "--approve-top 2")) == "Ada+Ben; -; -"


def test_a_dominion_folder_is_read_and_its_digest_follows_its_files(tmp_path):
    for name, text in samples.dominion_files().items():
        saved(tmp_path, text, name)
    options = ReadOptions(contest="Council")
    contest = read_contest(tmp_path, options)
    assert contest.sources[0].sha256 == file_digest(tmp_path)
    assert ballots_of(read_contest(tmp_path / "CvrExport_1.json", options)) == "Ada+Ben; Cy"
    saved(tmp_path, (tmp_path / "CvrExport_1.json").read_bytes(), "CvrExport_1 - Copy.json")
    assert contest.sources[0].sha256 != file_digest(tmp_path)
    with pytest.raises(Refusal, match="count twice"):
        read_contest(tmp_path, options)


def test_a_dominion_export_needs_its_manifests(tmp_path):
    files = samples.dominion_files()
    del files["CandidateManifest.json"]
    assert "lacks CandidateManifest.json" in advice(refusal(tmp_path, samples.zipped(files)))


@pytest.mark.parametrize(("text", "ballot"), [("Mickey Mouse", "Cy"), ("ada", "Ada+Cy")])
def test_a_nist_write_in_counts_only_for_a_listed_candidate(tmp_path, text, ballot):
    report = samples.nist([[2, 3]])
    contest = report["CVR"][0]["CVRSnapshot"][1]["CVRContest"][1]
    contest["CVRContestSelection"][1]["SelectionPosition"][0]["CVRWriteIn"] = {"Text": text}
    for content in (json.dumps(report), samples.as_xml(report)):
        contest = read(tmp_path, content, "--contest Council")
        assert ballots_of(contest) == ballot
        assert "Mickey" not in repr(contest)


def test_files_of_different_contests_are_not_joined(tmp_path):
    paths = [saved(tmp_path, samples.ess_csv(), "a.csv"), saved(tmp_path, samples.dominion_csv())]
    with pytest.raises(InputError, match="different contests"):
        read_contest(paths, [ReadOptions(contest="Mayor"), ReadOptions(contest="Council")])


def test_real_records_of_one_election_agree_in_json_and_xml(corpus):
    options = ReadOptions(contest="School Board - District 21")
    one, other = (
        read_contest(corpus / "cvr" / f"cvr-gen-02.{e}", options) for e in ("json", "xml")
    )
    assert one.tally.approvals == (18, 12, 15, 9, 33)
    assert (one.candidates, one.ballots, one.warnings) == (
        other.candidates,
        other.ballots,
        other.warnings,
    )


COUNCIL_BALLOTS = "Ada+Ben; Cy; -; -; Ben"


def moved_right(text):
    return "".join(f",{line}\n" for line in text.splitlines())


@pytest.mark.parametrize(
    "text",
    [
        samples.dominion_csv().replace("Vote For=", "Vote for "),
        samples.dominion_csv().replace("Write-in", "(Write-in candidate)"),
        samples.dominion_csv() + "7,Redacted and aggregated,1,1,0,0,0\n",
        samples.dominion_csv() + ",,6,2,3,2,1\n",
        moved_right(samples.dominion_csv()),
        samples.ess_csv().replace("Council,", "Council,Council.1"),
        samples.ess_csv().replace("Council,", "Council Choice 2026,"),
        samples.ess_csv().replace("Write-in", "Unresolved Write-In"),
        moved_right(samples.ess_csv()),
    ],
)
def test_records_as_counties_edit_them(tmp_path, text):
    assert ballots_of(read(tmp_path, text, "--contest Council")) == COUNCIL_BALLOTS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (samples.dominion_csv() + "7,North,1,0,1\n", "cut off"),
        (samples.ess_csv() + "7,North,S1,Di,Ad\n", "cut off"),
        (samples.ess_csv() + "7,North,East,S1,Di,Ada,Ben\n", "7 cells where the header has 6"),
    ],
)
def test_a_row_with_too_few_or_too_many_cells_is_refused(tmp_path, text, words):
    refused = refusal(tmp_path, text, "--contest Council")
    assert words in advice(refused)
    assert refused.row == text.count("\n")


@pytest.mark.parametrize(
    ("write", "labels"),
    [(samples.dominion_csv, 2), (samples.clear_ballot, 4), (samples.ess_csv, 3)],
)
@pytest.mark.parametrize(
    "foot",
    [
        [("Count", "", "1")],
        [("", "Total", "1")],
        [("", "", "1"), ("", "", "0")],
        [("", "", "1"), ("Checked by JK", "", "")],
        [("End of report", "", "0")],
    ],
)
def test_totals_and_notes_under_the_ballots_are_no_ballots(tmp_path, write, labels, foot):
    text = write()
    votes = text.splitlines()[-1].count(",") + 1 - labels
    rows = [[first, second, *[""] * (labels - 2), *[mark] * votes] for first, second, mark in foot]
    whole = text + "".join(",".join(row) + "\n" for row in rows)
    contest = read(tmp_path, whole, "--contest Council")
    assert (ballots_of(contest), contest.left_out) == (COUNCIL_BALLOTS, 1)
    assert warns(contest, "as totals")


@pytest.mark.parametrize(
    "rows",
    [
        "Cast Vote Record,Precinct,Mayor / 1,N,Di / 2,N,Di / 3,N,Di / ,N,Ed",
        "Cast Vote Record,Precinct,Mayor / 1,,Di / 2,,Di / 3,,Di / 3a,,Ed",
        "Cast Vote Record,Mayor / 1,Di / ,Di / 3,Di / 4,Di / 5,Di / ,Ed",
    ],
)
def test_a_last_ballot_without_a_number_counts_with_a_warning(tmp_path, rows):
    contest = read(tmp_path, table(rows))
    assert ballots_of(contest).endswith("Di; Ed")
    assert warns(contest, "lack the number")


def test_dominion_columns_of_one_name_count_as_one_with_a_warning(tmp_path):
    contest = read(tmp_path, samples.dominion_csv().replace("Cy", "ADA"), "--contest Council")
    assert contest.names == ("Ada", "Ben")
    assert warns(contest, "“Ada” has several columns")


@pytest.mark.parametrize(("written", "second"), [("Eve Fox", "Cy+Eve Fox"), ("Di", "Cy")])
def test_a_nist_write_in_counts_for_a_listed_person_on_no_ballot(tmp_path, written, second):
    report = samples.nist()
    report["Election"][0]["Candidate"].append({"@id": "c7", "Name": "Eve Fox"})
    line = report["CVR"][1]["CVRSnapshot"][1]["CVRContest"][1]["CVRContestSelection"][1]
    line["SelectionPosition"][0]["CVRWriteIn"] = {"Text": written}
    contest = read(tmp_path, json.dumps(report), "--contest Council")
    assert ballots_of(contest) == COUNCIL_BALLOTS.replace("Cy", second)


def test_a_nist_record_with_one_contest_twice_is_refused(tmp_path):
    report = samples.nist()
    report["CVR"][0]["CVRSnapshot"][1]["CVRContest"] *= 2
    assert "twice" in advice(refusal(tmp_path, json.dumps(report), "--contest Council"))


def test_nist_records_may_follow_long_lists(tmp_path):
    report = samples.nist()
    units = [{"@id": f"u{number}", "Name": "x" * 100} for number in range(1_000)]
    text = json.dumps({"GpUnit": units, "Election": report["Election"], "CVR": report["CVR"]})
    assert ballots_of(read(tmp_path, text, "--contest Council")) == COUNCIL_BALLOTS


def test_a_guessed_encoding_in_json_is_a_warning(tmp_path):
    def legacy(text):
        return text.replace("Ada", "Zoë Müller").encode("cp1252")

    export = samples.zipped({n: legacy(text) for n, text in samples.dominion_files().items()})
    for content in (export, legacy(json.dumps(samples.nist()))):
        assert warns(read(tmp_path, content, "--contest Council"), "read as cp1252")


def test_a_dominion_contest_without_its_seats_warns_of_overvotes(tmp_path):
    text = samples.dominion_csv().replace(" (Vote For=2)", "")
    assert warns(read(tmp_path, text, "--contest Council"), "overvotes cannot be found")


def test_an_ess_name_with_a_curly_apostrophe_is_the_same_candidate(tmp_path):
    contest = read(tmp_path, table("Cast Vote Record,Mayor / 1,O'Neil / 2,O’Neil / 3,Di"))
    assert ballots_of(contest) == "O'Neil; O'Neil; Di"
    assert warns(contest, "is counted as “O'Neil”")


def test_ess_columns_in_another_order_are_refused(tmp_path):
    text = "".join(",".join(map(str, row[::-1])) + "\n" for row in samples.ess_rows())
    assert "columns were moved" in advice(refusal(tmp_path, text))
