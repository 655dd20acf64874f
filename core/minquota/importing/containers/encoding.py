"""Finds a text file's encoding: by its byte-order mark, then UTF-8, then the usual code pages."""

import codecs
import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import IO, NamedTuple

from minquota.importing.refusal import Refusal
from minquota.runtime.notice import NoticeKind, Remedy

BINARY_FILE = NoticeKind(
    "binary-file", "This is a binary file of a kind that holds no ballots MinQuota can read."
)
ENCODING_BROKEN = NoticeKind(
    "encoding-broken",
    "This is not valid {encoding} text. The file is damaged, or mixes encodings; if you know its "
    "encoding, give it.",
    remedies=(Remedy("encoding"),),
)
ENCODING_UNKNOWN = NoticeKind(
    "encoding-unknown",
    "{name:quoted} is no known encoding. Usual ones are utf-8, utf-16 and cp1252.",
)

_BYTE_ORDER_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}
# In order of preference where several make equal sense.
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1254", "cp1257", "cp1253", "iso8859-2", "iso8859-15"),
    *("mac-roman", "cp850", "cp852"),
)
_OTHER_SCRIPTS = ("cp932", "gb18030", "big5", "cp949", "cp1255", "cp1256", "cp874", "koi8-r")
# Chinese, Japanese and Korean take two bytes for a character. A few names are too little text for
# charset_normalizer, so we look for the common characters (with kana) and the commonest surnames.
_COMMON_PAIRS = {
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x97][\x40-\xfc]|\x98[\x40-\x72]",
    "big5": rb"[\xa1\xa2\xa4-\xc5][\x40-\xfe]|\xc6[\x40-\x7e]",
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
}
_SURNAMES = {
    "gb18030": "王李张刘陈杨黄赵吴周徐孙马朱胡郭何高林罗郑梁谢宋唐许韩冯邓曹彭曾肖田董袁潘于蒋蔡"
    "余杜叶程苏魏吕丁任沈姚卢姜崔钟谭陆汪范金石廖贾夏韦付方白邹孟熊秦邱江尹薛段雷侯龙史陶黎贺顾毛"
    "郝龚邵万钱严武戴莫孔",
    "cp932": "佐鈴高田伊渡山中小加吉松井木林斎清森池橋阿石前藤後岡長村近坂遠青福太西金三原大竹和上",
    "big5": "陳林黃張李王吳劉蔡楊許鄭謝洪郭邱曾廖賴徐周葉蘇莊呂江何蕭羅高潘簡朱鍾游彭詹胡施沈余盧"
    "梁趙顏柯孫魏",
    "cp949": "김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노하곽성차주우구민",
}
# The letters beyond ASCII that each language uses. A name rarely mixes two of these.
_ALPHABETS = tuple(
    frozenset(letters + letters.upper())
    for letters in (
        *("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "åäöé", "æøåé"),
        *("áðéíóúþæö", "àçèéíïòóúü", "äöõüšž", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "čćđšž"),
        *("áäčďéíĺľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "çğıöşüâİ", "ąčęėįšųūž", "āčēģīķļņšūž"),
        "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґўјљњћџђ",
        "αβγδεζηθικλμνξοπρστυφχψωςάέήίόύώϊϋΐΰ",
    )
)
_PUNCTUATION = frozenset("\u00a0–—‘’‚“”„«»…€£§°ºª·•×√№®©¿¡")
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*")
_BYTE_PAIRS = re.compile(rb"(?:[\x81-\xfe][\x40-\xfe]?)+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_CHUNK = 1 << 20
_WORDS_JUDGED = 300
_LEAST_COMMON = 0.7


class Encoding(NamedTuple):
    name: str
    guessed: bool = False


def detect_encoding(open_file: Callable[[], IO[bytes]], chosen: str | None) -> Encoding:
    """An encoding in which the whole file is valid text."""

    def chunks() -> Iterator[bytes]:
        with open_file() as stream:
            yield from iter(lambda: stream.read(_CHUNK), b"")

    head = next(chunks(), b"")
    try:
        name = codecs.lookup(chosen).name if chosen else evident_encoding(head)
        start = (head[:4096] or b" ").decode(name or "latin-1", "ignore")
    except (LookupError, ValueError) as error:
        raise Refusal(ENCODING_UNKNOWN(name=chosen or "")) from error
    if _CONTROL.search(start):
        raise Refusal(BINARY_FILE())
    if (line := _first_bad_line(chunks(), name or "utf-8")) is None:
        return Encoding(name or "utf-8")
    words = _foreign_words(chunks())
    in_utf8 = sum("\ufffd" not in word.decode("utf-8", "replace") for word in words)
    if not name and not 2 * in_utf8 >= len(words) > 0:
        for page in _ranked_code_pages(words, head):
            if _first_bad_line(chunks(), page) is None:
                return Encoding(page, guessed=True)
    raise Refusal(ENCODING_BROKEN(encoding=(name or "utf-8").upper()), line=line)


def evident_encoding(head: bytes) -> str | None:
    for name, marks in _BYTE_ORDER_MARKS.items():
        if head.startswith(marks):
            return name
    even, odd = head[:2000:2].count(0), head[1:2000:2].count(0)
    if max(even, odd) > min(len(head), 2000) / 8 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _first_bad_line(chunks: Iterator[bytes], name: str) -> int | None:
    decoder = codecs.getincrementaldecoder(name)()
    line = 1
    try:
        for chunk in chunks:
            line += decoder.decode(chunk).count("\n")
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return line + error.object[: error.start].count(b"\n")
    except UnicodeError:
        return line
    return None


def _foreign_words(chunks: Iterator[bytes]) -> list[bytes]:
    words: dict[bytes, None] = {}
    for chunk in chunks:
        if not chunk.isascii():
            words.update(dict.fromkeys(word[:60] for word in _FOREIGN_WORD.findall(chunk)))
        if len(words) >= _WORDS_JUDGED:
            break
    return list(words)[:_WORDS_JUDGED]


def _ranked_code_pages(words: list[bytes], head: bytes) -> list[str]:
    oddness = {page: _oddness([w.decode(page, "replace") for w in words]) for page in CODE_PAGES}
    ranked = sorted(CODE_PAGES, key=oddness.__getitem__)
    all_are_odd = oddness[ranked[0]] > len(words) / 2
    if fits := list(_two_byte_fits(head)):
        page, _common, surnames = max(fits, key=lambda fit: fit[1] + fit[2])
        return [page, *ranked] if all_are_odd or surnames >= 1 / 3 else ranked
    if all_are_odd:
        from charset_normalizer import from_bytes

        sample = head[: head.rfind(b"\n", 0, 1 << 16) + 1] or head
        if found := from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS)).best():
            return [found.encoding, *ranked]
    return ranked


def _two_byte_fits(head: bytes) -> Iterator[tuple[str, float, float]]:
    """The code pages that fit, with their shares of common characters and of surnames."""
    whole_lines = head[: max(head.rfind(b"\n"), head.rfind(b"\r")) + 1] or head
    words = list(dict.fromkeys(_BYTE_PAIRS.findall(whole_lines)))[:_WORDS_JUDGED]
    # An accent and the letter after it make one pair, but names have two characters or more.
    if 2 * sum(len(word) < 4 for word in words) >= len(words):
        return
    for page, common_pair in _COMMON_PAIRS.items():
        texts = [word.decode(page, "replace") for word in words]
        pairs = [sign.encode(page, "replace") for sign in "".join(texts) if not sign.isascii()]
        common = sum(bool(re.fullmatch(common_pair, pair)) for pair in pairs) / len(pairs)
        if common >= _LEAST_COMMON and "\ufffd" not in "".join(texts):
            yield page, common, sum(text[0] in _SURNAMES[page] for text in texts) / len(texts)


def _oddness(words: list[str]) -> float:
    """Zero for words of one language; high for what a wrong code page makes of them."""
    letters = {letter for word in words for letter in word if letter.isalpha()}
    return sum(map(_word_oddness, words)) + _strangers(letters) / 100


def _word_oddness(word: str) -> float:
    letters = [letter for letter in word if letter.isalpha() and letter not in _PUNCTUATION]
    foreign = [letter for letter in letters if not letter.isascii()]
    signs = [sign for sign in word if not sign.isalpha() and sign not in _PUNCTUATION]
    inner_signs = re.findall(r"(?<=\w)[^\w’–—\u00a0·](?=\w)|[£§°®©¿¡•×√](?=[^\W\d])", word)
    case_flips = sum(
        before.islower() and after.isupper() and not (before + after).isascii()
        for before, after in pairwise(word)
    )
    latin = {unicodedata.name(letter, "").startswith("LATIN") for letter in letters}
    only_accents = latin == {True} and len(foreign) == len(letters) > 2
    faults = len(signs) + len(inner_signs) + case_flips + (len(latin) > 1) + only_accents
    return 2 * faults + _strangers(set(foreign))


def _strangers(letters: set[str]) -> int:
    foreign = {letter for letter in letters if not letter.isascii()}
    return min(len(foreign - alphabet) for alphabet in _ALPHABETS)
