"""The tables that voting and survey platforms export. A new one is an entry here, and a sample."""

from minquota.importing.options import Layout, Role
from minquota.importing.platforms import budgets, schedules, surveys, voting_sites
from minquota.importing.platforms.layout import Platform, RowRule, in_any_order
from minquota.importing.tables.table import MAYBE, NO, UNANSWERED, YES
from minquota.runtime.notice import NoticeKind, Remedy

_KEEP, _SKIP = (Remedy("keep_rows"),), (Remedy("skip_rows"),)
RANK_OVERVOTES = NoticeKind(
    "bettervoting-overvotes",
    "These ballots gave two candidates one rank, and count with the ranks in the file: {rows}.",
    remedies=_SKIP,
)
PREVIEWS = NoticeKind(
    "survey-previews", "Left out as previews or tests of the survey: {rows}.", remedies=_KEEP
)
UNFINISHED = NoticeKind(
    "survey-unfinished", "Not finished, but counted as ballots: {rows}.", remedies=_SKIP
)
SPAM = NoticeKind(
    "survey-spam", "Flagged as possible spam, but counted as ballots: {rows}.", remedies=_SKIP
)
UNSUBMITTED = NoticeKind(
    "survey-unsubmitted", "Left out as never submitted: {rows}.", remedies=_KEEP
)

_ANY = ("(?P<name>.+)",)
_SUBMIT_DATE = "submitdate|datesubmitted|datumabgeschickt|datedesoumission|dataprzesłania"
_LAST_PAGE = "lastpage|letzteseite|dernièrepage|ostatniastrona"

PLATFORMS = (
    Platform(
        "BetterVoting CSV",
        (".csv",),
        header="ballot_id precinct .*",
        roles={
            "ballot_id": Role.ID,
            "precinct": Role.PRECINCT,
            "overvote_rank|has_duplicate_rank": Role.IGNORE,
        },
        candidates=("(?:(?P<question>.*)!!)?(?P<name>.+)",),
        row_rules=(RowRule("overvote_rank", r"\d+", RANK_OVERVOTES),),
        complete=voting_sites.bettervoting,
    ),
    Platform(
        "Qualtrics",
        (".csv", ".tsv", ".xlsx"),
        header=surveys.qualtrics_header,
        roles={
            "responseid": Role.ID,
            r"(start|end|recorded)date|status|ipaddress|progress|duration\(inseconds\)|finished|"
            r"responseset|recipient\w+|external(data)?reference|distributionchannel|userlanguage|"
            r"location(latitude|longitude|accuracy)|q_\w+": Role.IGNORE,
        },
        marks={"-99": UNANSWERED},
        row_rules=(
            RowRule("status", "1|2|Survey Preview|Survey Test", PREVIEWS, left_out=True),
            RowRule("distributionchannel", "preview|test", PREVIEWS, left_out=True),
            RowRule("finished", "0|False|FALSE", UNFINISHED),
            RowRule("status", "8|Spam", SPAM),
        ),
        complete=surveys.qualtrics,
    ),
    Platform(
        "SurveyMonkey",
        (".csv", ".xlsx"),
        surveys.surveymonkey_header,
        complete=surveys.surveymonkey,
    ),
    Platform(
        "LimeSurvey",
        (".csv", ".xlsx"),
        header=in_any_order(_SUBMIT_DATE, _LAST_PAGE),
        roles={
            "id|responseid|antwortid|iddelaréponse|idodpowiedzi": Role.ID,
            f"{_SUBMIT_DATE}|{_LAST_PAGE}|start-?(language|"
            "sprache)|languededépart|seed|zufalls.*|têtedesérie|token|startdate|datestarted|"
            r"datestamp|datelastaction|ipaddr(ess)?|ref(errer)?url|.*\[(other|.*comment)\]": (
                Role.IGNORE
            ),
        },
        # Where the headers are codes such as Q1[SQ001], a candidate keeps the whole code.
        candidates=(r"(?P<question>.+) \[(?P<name>.+)\]", r"(?P<name>(?P<question>\w+)\[\w+\])"),
        has_lists=True,
        marks={"n/a": NO},
        row_rules=(RowRule(_SUBMIT_DATE, "|N/A", UNSUBMITTED, left_out=True),),
        is_recent=True,
    ),
    Platform(
        "Decidim",
        (".csv", ".xlsx"),
        header=in_any_order("(answer|response)id", "iphash"),
        roles={"(answer|response)id": Role.ID, r"\D.*": Role.IGNORE},
        complete=budgets.decidim,
        is_recent=True,
    ),
    Platform(
        "Loomio",
        (".csv",),
        header=voting_sites.loomio_header,
        roles={"id": Role.ID},
        complete=voting_sites.loomio,
    ),
    Platform(
        "Snapshot",
        (".csv",),
        header=r"address choice(\.1)? (.* )?voting_power( .*)?",
        roles={"voting_power": Role.WEIGHT},
        complete=voting_sites.snapshot,
    ),
    Platform(
        "Polis",
        (".csv",),
        header=in_any_order("participant", "n-agree", "n-disagree"),
        roles={"participant": Role.ID},
        candidates=(r"(?P<name>\d.*)",),
        marks={r"[-−]1(\.0)?": NO},
        approvals_in_row="n-agree",
        is_recent=True,
    ),
    Platform(
        "Stanford PB",
        (".csv",),
        header="voterid (authenticationid|voterstage) .+",
        subheading="(allocation| )( .*)?",
        roles={"voterid": Role.ID, "authenticationid|voterstage": Role.IGNORE},
        candidates=_ANY,
        complete=budgets.stanford,
    ),
    Platform(
        "OpenStad",
        (".xlsx",),
        header=in_any_order("stemid", "inzendingid", "stem"),
        # Two plans may have one title, so they go by their ids.
        roles={"gebruikerid": Role.ID, "inzendingid": Role.NAMES, "stem": Role.MARK},
        titles_in="inzendingtitel",
        is_recent=True,
    ),
    Platform(
        "Go Vocal",
        (".xlsx",),
        header=r".* (submittedat|ingediendop|soumis(à|le)|eingereicht(am|um)|przesłano\S*|"
        r"enviado(en|el|a)|indsendt\S*)",
        complete=budgets.go_vocal,
        is_recent=True,
    ),
    Platform(
        "Consul",
        (".csv", ".txt"),
        header=budgets.consul_sheet,
        only_with_layout=Layout.CHOICES,
        is_recent=True,
    ),
    Platform(
        "Nextcloud Polls",
        (".xlsx", ".ods"),
        header=r"(participant[es]*|teilnehm\S+|uczestnicy|deelnemers|partecipanti|"
        "from|von|od|van|de|du|desde|da) .*",
        subheading=r"\S* +((?=\S*\d)\S+( |$))+",  # the ends of dates
        roles={r".*e-?mail.*|.*courriel": Role.IGNORE},
        marks={"✔": YES, "❌": NO, "❔": MAYBE},
        complete=schedules.nextcloud,
        is_recent=True,
    ),
    Platform(
        "Doodle",
        (".xlsx", ".xls", ".csv"),
        header=schedules.doodle_header,
        candidates=_ANY,
        marks=schedules.ANSWERS,
    ),
    Platform(
        "Framadate",
        (".csv",),
        header=schedules.framadate_header,
        candidates=_ANY,
        marks=schedules.ANSWERS,
    ),
)
