"""Which language the user reads, and its catalogue of messages."""

import gettext
import locale
import os
import re
import sys
from functools import cache

from reservoir_gis.support.resources import RESOURCES

LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}
DECIMAL_MARKS = {"en": ".", "id": ","}
TRANSLATIONS = RESOURCES / "translations"

_chosen: str | None = None


@cache
def catalogue(code: str) -> gettext.GNUTranslations:
    """Return the compiled translations for a code of LANGUAGES."""
    with (TRANSLATIONS / f"{code}.mo").open("rb") as stream:
        return gettext.GNUTranslations(stream)


def _system_locales() -> list[str]:
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if names := os.environ.get(variable):
            return names.split(":")
    if sys.platform == "win32":
        import ctypes

        return [locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")]
    return [locale.getlocale()[0] or ""]


def set_language(code: str) -> None:
    """Set the language of all messages. Any code that is not one of LANGUAGES stands for the system's."""
    global _chosen
    of_system = [re.split(r"[_.@-]", name.lower())[0] for name in _system_locales()]
    wanted = [code, *of_system, "en"]
    _chosen = next(each for each in wanted if each in LANGUAGES)


def language() -> str:
    """Return the code of the language in use. Until one is set, that is the system's, or else English."""
    if _chosen is None:
        set_language("system")
    assert _chosen is not None
    return _chosen
