"""What a header says about its column, in English and the common European languages."""

import re
import unicodedata
from collections.abc import Mapping
from enum import Enum, auto
from functools import lru_cache

from minquota.importing.cells import is_value, mark_value
from minquota.model.money import is_currency
from minquota.model.names import name_key


class Topic(Enum):
    ID = auto()
    VOTER = auto()  # an id, unless the cells turn out to be names
    COUNT = auto()
    WEIGHT = auto()
    PRECINCT = auto()
    PERSON = auto()
    ASIDE = auto()  # times, remarks and other things that have no bearing on the count
    FLAG = auto()  # a yes or no about the voter or the ballot
    TOTAL = auto()
    CONTEST = auto()
    CANDIDATE = auto()
    CHOICE = auto()  # one of several numbered columns of names
    RANK = auto()
    MARK = auto()
    QUESTION = auto()
    NOBODY = auto()  # blank, spoilt, none of the above


_NUMBER = "(id|n|no|nr|num|number|nummer|numero|numer|code|#|ref|key|token)"
_ORDINAL = (
    r"(\d+ ?(st|nd|rd|th|er|e)?|first|second|third|fourth|fifth|erste|zweite|dritte|"
    "premier|deuxieme|troisieme|pierwszy|drugi|trzeci)"
)
_CHOICE = (
    "(choice|vote|pick|selection|approval|approved|preference|pref|answer|wahl|stimme|choix|voto|"
    "eleccion|opcion|scelta|keuze|stem|wybor|glos|candidate|candidat|kandidat|kandydat|option|"
    "proje[ck]t|projet|nominee|seat)"
)
_TOTAL = (
    "((sub|grand)?totals?|sums?|(zwischen|gesamt)?summe|gesamt|insgesamt|totale?s?|totaux|totaal|"
    "totalt|somme|somma|suma|soma|summa|razem|ogołem|łacznie|celkem|spolu|osszesen|yhteensa|i alt|"
    "ukupno|skupaj|toplam|итого|всего|συνολο|σ)"
)
_NO_VOTE = (
    "(blank|empty|invalid|spoil(t|ed)|void|rejected)( ballots?| votes?| papers?)?|skipped|"
    "(under|over) ?vote[sd]?|no (vote|selection)|uwi|write ?ins?|"
    "((g[lł]osy?|kart[ay]) )?(niewazn|pust)[yae]|(ungultig|leer)e?r?( stimmen?| stimmzettel)?|"
    "((votes?|bulletins?) )?(blanc|nul)s?|(votos? )?(en blanco|nulos?)|blanco|ongeldig|"
    "brak g[lł]osu|keine stimme|(sched[ae] )?(null[aeo]|bianc(a|he))|neplatn[ye]|prazdn[ye]|"
    "ogiltig|ervenytelen|ugyldig|tyhja|hylatty|no (answer|response)|not (answered|voted)|"
    "did not vote|keine (antwort|angabe)|brak odpowiedzi|(sans|pas de) reponse"
)
_ABSTAINING = r"abstain(ed)?|abstentions?|(stimm)?enthaltung(en)?|wstrzym\w+( sie)?( od g[lł]osu)?"
_VOID = (
    "invalid|spoil(t|ed)|void(ed)?|rejected|cancell?ed|deleted|duplicate|spam|pending|unfinished|"
    "incomplete|draft|(g[lł]os |karta )?(niewazn|anulowan|odrzucon)[yae]|ungultig|storniert|"
    "(bulletin |vote )?nul|annule|invalide|ongeldig|nulo"
)
_VALID = (
    "(is )?(valid|verified|confirmed|completed?|finished)|wazn[ya]|zweryfikowan[ya]|gultig|valide"
)
COST_WORDS = (
    "costs?|price|amount|koszty?|kwota|cena|wartosc|kosten|preis|betrag|couts?|prix|montant|"
    "coste?|costo"
)
WINNER_WORDS = (
    "elected|selected|funded|winners?|won|wybran[yae]( do realizacji)?|do realizacji|"
    "zwyciezca|zwycieski|gewahlt|gewinner|elue?s?|retenue?s?|laureate?s?"
)
_BESIDE_COST = (
    rf"(projekt|gesamt)?({COST_WORDS})|in|w|en|of|the|du|total|estimated|requested|project|gross|"
    "projektu|zadania|szacunkow[ya]|ca[lł]kowit[ya]|brutto|geschatzte|projet|estime|ttc|budget|"
)
# A number before it makes it an amount, as in "Budget: 2 million".
_SCALE = re.compile(
    r"(?<!\d)(?<!\d )\b(thousands?|ty[sś](i[aąeę]c\w*)?|tausend\w*|tsd|milliers?|duizend\w*|"
    r"mill?ion\w*|mln|mio|[kt](eur|pln|chf|usd|z[lł]))\b|(?<![\w.,])(?<!\d )([ktm][€$£]|'?000s?\b)|"
    r"\b(in|w|en|x) ?1[ .,']?000(?![ .,']?\d)",
    re.I,
)
# A header takes the first topic that matches all of it, without case, accents and punctuation.
_PATTERNS = {
    Topic.RANK: rf"(rank|ranking|rang|platz) ?\d+|{_ORDINAL} (rank|place)",
    Topic.CHOICE: rf"{_CHOICE} ?({_NUMBER} ?)?\d+|choice [a-z]|{_ORDINAL} {_CHOICE}",
    Topic.ID: (
        rf"(ballot|ballot paper|paper|response|submission|record|entry|serial|cvr|row|lfd|"
        rf"stimmzettel|zettel|bulletin|papeleta|scheda|stembiljet|karta)( ?{_NUMBER})?|"
        r"id|uu?id|no|nr|lp|l p|#|index|unnamed 0|(nr|numer) karty|n de bulletin|token|seq"
    ),
    Topic.VOTER: (
        r"(voter|member|respondent|participant|user|student|delegate|elector|person|wahler|"
        rf"mitglied|mitglieds|electeur|votant|votante|elettore|kiezer|wyborca)( ?{_NUMBER})?"
    ),
    Topic.COUNT: (
        r"counts?|frequency|freq|multiplicity|copies|times|quantity|qty|how many|"
        r"((number|no|num|n|#) ?(of )?)?(ballots|voters|votes|papers)( count)?|"
        r"(identical|equal) ballots|"
        r"(ballot|voter|vote) count|anzahl( \w+)?|haufigkeit|stimmen|nombre de \w+|effectif|"
        r"cantidad|recuento|conteggio|aantal|antal|liczba( \w+)?|ilosc|pocet"
    ),
    Topic.WEIGHT: (
        r"((vote|voter|voting|ballot|survey) ?)?(weights?|weighting)|wt|(voting )?shares|"
        r"(number|no) of shares|(votes|shares) held|"
        r"voting power|stake|(stimm|stimmen)?gewicht(ung)?|poids|ponderation|peso|waga|vaha|vikt"
    ),
    Topic.PRECINCT: (
        r"(precinct|ward|district|region|(polling )?(station|place|district)|constituency|county|"
        r"neighbou?rhood|area|branch|department|group|site|location|(wahl|stimm)?bezirk|wahllokal|"
        r"wahlkreis|bureau( de vote)?|circonscription|quartier|distrito|mesa|sezione|seggio|wijk|"
        r"table|urne|gemeinde|municipality|"
        rf"stembureau|obwod|okreg|dzielnica|okrsek)( ?({_NUMBER}|name|portion))?"
    ),
    Topic.PERSON: (
        r"((your|full|first|last|family|given|voter|voter s|member|respondent|user) ?)?(sur)?name|"
        r"(.* )?e ?mail( .*)?|mail|courriel|correo.*|ip( address)?|address|(tele)?phone( number)?|"
        r"signature|(vor|nach)name|nom|prenom|nombre|apellidos?|nome|cognome|naam|imie( i \w+)?|"
        r"nazwisko|what is your name"
    ),
    Topic.ASIDE: (
        r"time ?stamp|((start|end|completion|submission|last modified|recorded|vote) ?)?"
        r"(time|date)|date time|(submitted|created|cast|voted)( at| on)?|zeitstempel|datum|uhrzeit|"
        r"horodateur|marca temporal|sygnatura czasowa|tijdstempel|(start|fertigstellungs)zeit|"
        r"(heure|hora) de .*|zip( code)?|post(al)? ?code|(counted|entered|checked) by|"
        r"(is there )?anything else.*|(do you have )?any .*(comments|suggestions|feedback).*|"
        r"(any )?(other )?(comments?|notes?|remarks?)|"
        r"feedback|bemerkung(en)?|kommentar|commentaires?|uwagi|age|sex|gender|language|status|"
        rf"(batch|box|tabulator|scanner|device|collector)( ?{_NUMBER})?|ballot (style|type)|"
        r"(poll|election|survey|form) ?id|consent|i (agree|confirm|consent)( .*)?|"
        r"(feedback|comments?) (on|about) .*|"
        r"wiek|alter|leeftijd|edad|płec|plec|geschlecht|sexe|geslacht|sexo|age (group|band|range)|"
        r"(year|date) of birth|birth ?(year|date)|rok urodzenia|geburts(jahr|datum)|geboortejaar|"
        r"annee de naissance|"
        r"voting method|(why|warum|pourquoi) .*|total points|quiz feedback"
    ),
    Topic.FLAG: (
        r"(is |has )?(verified|confirmed|completed?|finished|eligible|registered|resident|online|"
        r"paid|adult|(over|under) 1[68]|citizen|postal|absentee|proxy|checked|signed|late|active|"
        r"present|gdpr|(zgoda )?rodo|zgoda|sms|briefwahl|kobieta|mezczyzna|"
        r"offline|on paper|female|male|newsletter|anonymous|deleted|duplicate|test|spam)|"
        r"i (am|have|live|work|accept|declare) .*|wazn[ya]|zweryfikowan[ya]|mieszkaniec"
    ),
    Topic.TOTAL: rf"(row |check ?)?{_TOTAL}( \w+)?|((number|no) of |# )?marks|check",
    Topic.CONTEST: r"(contest|race|office)( name| id)?",
    Topic.CANDIDATE: (
        r"(approved )?(candidates?|nominees?|options?|projects?|alternatives?|kandidat(in|en)?|"
        r"candidat[eo]?s?|kandidaat|kandydat|kandydaci|projekt)( ?(names?|id))?"
    ),
    Topic.MARK: r"approved?s?|approval|vote|marked|mark|selected|value|rank|score|points|rating",
    Topic.NOBODY: (
        rf"{_NO_VOTE}|none( of (the above|these))?|nobody|no one|n a|{_ABSTAINING}|"
        "valid|other|gultig"
    ),
    Topic.QUESTION: (
        r"(.* )?(who|whom|which|select|selections?|choose|choices?|tick|pick|vote|votes|approve|"
        r"approvals?|approved|candidates?|answers?|names|wen|wahlen|kandidaten|qui|candidats|"
        r"quien|kogo)( .*)?"
    ),
}
_SUMMARY = re.compile(rf"(\S+ ){{0,3}}{_TOTAL}( \S+){{0,4}}")
_SHARE = re.compile(r"(in )?(%|percent(age)?|per cent|share|prozent|anteil|average|mean)( .*)?")
_VOTING = re.compile(
    r"\b(vot(e|es|ing)|approv\w+|elect|choices?|choose|picks?|tick|select(ions?|ed)?|candidat\w*|"
    r"nominees?|names|ballot|kand[iy]da\w+|wahlen|stimmen?|votez|votos?|glos\w*)\b"
)
_ABOUT_THE_VOTE = re.compile(r"\b(else|other|why|reasons?|how|method|type|mode|channel|write in)\b")
_NUMBERING = re.compile(rf"\b{_ORDINAL}\b|\d+|#|\b(i+|iv|vi*|[a-h]|one|two|three|four|five)$")
_NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_UP_TO = re.compile(
    r"\b(?:up to|at most|no more than|max|maximum(?: of)?|maximal|bis zu|hochstens|maksymalnie|"
    r"najwyzej|nie wiecej niz|(?:wybierz|zaznacz) do|jusqu a|au plus|au maximum) "
    rf"([1-9]\d?|{'|'.join(_NUMBER_WORDS)})\b"
    r"(?! (\d|%|k\b|m\b|mln|million|tys|years?|lat\b|jahren?|ans\b|points?|punkt|words|storeys))"
)
_PARTY_WORDS = "party|partei|parti|partido|partia|list[ae]?|slate"
_PARTY = re.compile(
    rf"\b({_PARTY_WORDS}|alliance|union|independent|ind|non ?partisan|unaffiliated|parteilos|"
    r"democrat(s|ic)?|republican|dem|rep|labou?r|lab|con|conservative|liberal|libertarian|"
    r"socialist|greens?|red|blue|yellow|grune|linke)\b"
)
_MARK = "[01xyn]|yes|no|true|false|ja|nein|tak|nie|oui|non|blank|empty"
# What a row under the header may say of a column.
UNIT = re.compile(
    r"id|nr|no\.|#|%|(full )?names?|num(ber|eric)?|nummer|int(eger)?|text|str(ing)?|bool(ean)?|"
    r"date( ?time)?|time(stamp)?|datum|years?|shares?|votes|units?|code|list|"
    rf"[ymdhs]{{2,4}}([-./: ]+[ymdhs]{{2,4}})+|({_MARK}) ?(/| or ) ?({_MARK})|({_MARK}) ?= ?\w.*",
    re.I,
)
# The usual attributes have one name each, whatever the language of the header.
_ATTRIBUTES = {
    "age": "age|wiek|alter|leeftijd|edad|eta",
    "sex": "sex|gender|płec|plec|geschlecht|sexe|genre|geslacht|sexo|sesso",
    "district": "district|dzielnica|stadtteil|stadtbezirk|quartier",
    "voting_method": "voting (method|channel)|(sposob|forma) g[lł]osowania|mode de vote",
}
GRID_QUESTION = "Approves"  # ours, for names that would not pass for candidates alone
IN_GRID = re.compile(r"(?:(?P<question>.+?) )?\[(?P<name>.+)\]", re.S)  # as in "Board [Ada]"


@lru_cache(maxsize=8192)
def plain_words(text: str) -> str:
    """Lower case, without accents and punctuation, and with camelCase taken apart."""
    text = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:300]))
    letters = "".join(letter for letter in text.casefold() if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+|[#%]", letters))


@lru_cache(maxsize=8192)
def topic_of(header: str) -> Topic | None:
    words = plain_words(header)
    # A remark in brackets, as in "Weight (shares)", does not change the topic.
    for text in (plain_words(re.sub(r"\([^()]*\)\s*$", "", header[:300])), words):
        for topic, pattern in _PATTERNS.items():  # compiled on first use, which takes a while
            if re.fullmatch(pattern, text):
                return topic
    return Topic.QUESTION if header.endswith("?") and len(words) > 3 else None


def attribute_name(header: str) -> str:
    """The plain name of a column: "Voting method" gives "voting_method"."""
    words = plain_words(header)
    usual = (name for name, form in _ATTRIBUTES.items() if re.fullmatch(form, words))
    return next(usual, words.replace(" ", "_"))


def speaks_of_votes(header: str) -> bool:
    """As "Whom do you approve?" does, and "Which town are you from?" does not."""
    words = plain_words(header)
    if _ABOUT_THE_VOTE.search(words):
        return False
    named = topic_of(header) in (Topic.CANDIDATE, Topic.CHOICE, Topic.RANK)
    return named or bool(_VOTING.search(words))


def repeats_header(header: str, text: str) -> bool:
    """Some platforms mark an option with its name. The header may have the question as well."""
    parts = (header, *re.split(r"[:\[\]]| - ", header))
    return not is_value(text) and name_key(text) in map(name_key, parts)


def stated_most_marks(question: str) -> int | None:
    """As in "Board (choose up to 7)"."""
    found = _UP_TO.search(plain_words(question))
    if not found:
        return None
    return int(found[1]) if found[1].isdecimal() else _NUMBER_WORDS.index(found[1]) + 1


def is_no_vote(text: str) -> bool:
    """As "undervote", "Invalid" and "Pusty" are. Some of these words are surnames too."""
    return topic_of(text) is Topic.NOBODY and bool(re.fullmatch(_NO_VOTE, plain_words(text)))


def is_abstention(text: str) -> bool:
    return bool(re.fullmatch(_ABSTAINING, plain_words(text)))


def makes_void(header: str, text: str) -> bool:
    """As "cancelled" does under any header, "no" under Valid, and any entry under Invalid."""
    if re.match(rf"({_VOID})\b", plain_words(text)):
        return True
    if re.fullmatch(rf"(is )?({_VOID})( at| on)?", plain_words(header)):
        return mark_value(text) is not False
    is_no = text in ("f", "F") or (text and mark_value(text) is False)  # databases write t and f
    return bool(is_no and re.fullmatch(_VALID, plain_words(header)))


def scale_in(text: str) -> str:
    """The word that says that amounts are in thousands or millions, if there is one."""
    return found[0] if (found := _SCALE.search(" ".join(text.split()))) else ""


def words_of(label: str) -> list[str]:
    """As they are written, so that "k€" stays one word."""
    return re.split(r"[\s_()\[\],:/*-]+", label)


def may_scale_costs(word: str) -> bool:
    """In the label of the costs, any word that we do not know might mean thousands or cents."""
    return not is_currency(word) and not re.fullmatch(_BESIDE_COST, plain_words(word))


def stem_of(header: str) -> str:
    """The header without what numbers it: "board" for "Board 2" and for "2nd board"."""
    return " ".join(_NUMBERING.sub(" ", plain_words(header)).split())


def is_total_label(text: str) -> bool:
    return len(text) < 60 and bool(_SUMMARY.fullmatch(plain_words(text)))


def is_total_word(text: str) -> bool:
    """Whether the label can only mean a total. Kim Sum, for one, may be a name."""
    return bool(re.fullmatch(_TOTAL, plain_words(text)))


def is_share_label(text: str) -> bool:
    return len(text) < 60 and bool(_SHARE.fullmatch(plain_words(text)))


def labels_totals(text: str) -> bool:
    """Of totals or of shares, and not a list of names or an address with such a word in it."""
    return not re.search("[@,;]", text) and (is_total_label(text) or is_share_label(text))


def labels_parties(text: str) -> bool:
    return bool(re.fullmatch(rf"(political )?({_PARTY_WORDS})|cost", plain_words(text)))


def is_party(text: str) -> bool:
    is_abbreviation = re.fullmatch(r"\(.*\)|[A-ZÄÖÜ]{2,5}|[DRI]", text)
    return bool(is_abbreviation or _PARTY.search(plain_words(text)))


def by_question(headers: Mapping[int, str], pattern: re.Pattern[str]) -> dict[str, list[int]]:
    """The columns whose headers match, by the pattern's group `question`, if it has one."""
    groups: dict[str, list[int]] = {}
    for position, header in headers.items():
        if found := pattern.fullmatch(header):
            groups.setdefault(found.groupdict().get("question") or "", []).append(position)
    return groups
