"""Which legacy code page a file is in, when it is not Unicode.

Our files are ASCII but for a name or two, which is too little for statistics alone. So each code page is asked
whether its reading is made of well-formed words or of everyday characters.
"""

import re
from contextlib import suppress

from validation.core.units import CYRILLIC

_CYRILLIC_VOWELS = set("аеёиоуыэюяіїє")
_LONGEST_ABBREVIATION = 3  # letters; a word this short may lack a vowel, as шт. does
_MOSTLY = 2 / 3
# The two-byte codes that each standard gives to its everyday characters and its punctuation
_EVERYDAY = {
    "cp932": re.compile(rb"[\x81-\x83\x88-\x97].|\x98[\x40-\x72]", re.S),
    "cp949": re.compile(rb"[\xa1\xa3\xa7\xb0-\xc8][\xa1-\xfe]"),
    "gbk": re.compile(rb"[\xa1\xa3\xa6\xb0-\xd7][\xa1-\xfe]"),
}
NAMES = {"cp932": "Shift-JIS", "cp949": "CP949", "gbk": "GBK", "cp1251": "Windows-1251", "cp1252": "Windows-1252"}


def likely_code_pages(data: bytes) -> list[str]:
    """One, or several if the text reads as well in each."""
    as_cyrillic = data.decode("cp1251", errors="replace")
    if _reads_as_cyrillic(as_cyrillic):
        return ["cp1251"]
    asian = [page for page in _EVERYDAY if _reads_as_everyday(data, page)]
    if asian:
        return asian  # Korean syllables have the codes of everyday Chinese characters
    if _is_mostly_utf8(data):
        return ["utf-8"]
    # Cyrillic words are runs of high bytes; Western accents stand among ASCII letters.
    cyrillic = len(re.findall(rb"[\xc0-\xff](?=[\xc0-\xff])", data))
    western = len(re.findall(rb"(?<=[A-Za-z])[\xc0-\xff]|[\xc0-\xff](?=[A-Za-z])", data))
    return ["cp1251" if cyrillic > western else "cp1252"]


def _is_mostly_utf8(data: bytes) -> bool:
    """As it is after one character was pasted in from another code page."""
    text = data.decode("utf-8", errors="replace")
    return len(re.findall(r"[^\0-\x7f\ufffd]", text)) > text.count("\ufffd")


def _reads_as_cyrillic(text: str) -> bool:
    words = [word for word in re.findall(r"[^\s\d!-@\[-`{-~«»“”„–—№°]+", text) if not word.isascii()]
    telling = [word for word in words if len(word) > _LONGEST_ABBREVIATION or word in CYRILLIC]
    return bool(telling) and sum(map(_is_cyrillic_word, telling)) > _MOSTLY * len(telling)


def _is_cyrillic_word(word: str) -> bool:
    if word in CYRILLIC:
        return True
    has_letters = re.fullmatch("[а-яёіїєґ’]+", word.lower()) is not None
    has_usual_case = word.islower() or word.isupper() or word.istitle()
    vowels = sum(letter in _CYRILLIC_VOWELS for letter in word.lower())
    return has_letters and has_usual_case and 0.15 < vowels / len(word) < 0.7 and word[0].lower() not in "ъьы"


def _reads_as_everyday(data: bytes, page: str) -> bool:
    with suppress(UnicodeError):
        text = data.decode(page)
        # An accent or apostrophe in a Western word can pair with the next letter into one such character.
        telling = re.sub(r"(?<=[A-Za-z])[^\0-\x7f](?![^\0-\x7f])", "\0", text)
        foreign = re.findall(r"[^\x01-\x7f]", telling)
        everyday = sum(_EVERYDAY[page].fullmatch(character.encode(page)) is not None for character in foreign)
        return everyday > 0 and everyday >= _MOSTLY * len(foreign)
    return False
