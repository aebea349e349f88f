"""Keeping text as text in LaTeX, in spreadsheets and on a console with few characters."""

import re
import sys
import unicodedata

_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau"
_GREEK += " upsilon phi chi psi omega"
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # a row break would read them as its own
    **{chr(ord("α") + offset): f"$\\{name}$" for offset, name in enumerate(_GREEK.split()) if name != "o"},
    **{"Γ": r"$\Gamma$", "Δ": r"$\Delta$", "Π": r"$\Pi$", "Σ": r"$\Sigma$", "Ω": r"$\Omega$"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\textquotedbl{}"},
    **{"<": "$<$", ">": "$>$", "|": "$|$", "≤": r"$\le$", "≥": r"$\ge$", "−": "$-$", "×": r"$\times$"},
    **{"²": "$^2$", "€": r"\texteuro{}", "–": "--", "—": "---", "’": "'", "‘": "`", "“": "``", "”": "''"},
}
_SPELLED = {
    **{chr(ord("α") + offset): name for offset, name in enumerate(_GREEK.split())},
    **{chr(ord("Α") + offset): name.capitalize() for offset, name in enumerate(_GREEK.split())},
    **{"Δ": "D.", "≤": "<=", "≥": ">=", "−": "-", "×": "x", "²": "^2", "–": "-", "—": "-", "’": "'", "±": "+/-"},
}
# Latin letters for which pdfLaTeX's T1 encoding has no glyph.
_UNSET = "ĦħĸĿŀŉŦŧſ"
_NUMBER = re.compile(r"[-+]?\d[\d.]*(e[-+]?\d+)?( ?[\[(][-+\d.e%]*[\])])*%?")


def _latex_character(character: str) -> str:
    if character in _LATEX:
        return _LATEX[character]
    if character.isspace() or unicodedata.category(character).startswith("C"):
        return " "
    if ord(character) < 0x180 and character not in _UNSET:
        return character
    return f"{{[}}U+{ord(character):04X}{{]}}"  # pdfLaTeX would stop at it


def latex(text: str) -> str:
    signed = re.sub(r"(^|[\s(\[])-(?=\d)", r"\1−", unicodedata.normalize("NFC", text))
    # Two hyphens, as in a flag, would be set as a dash.
    return "-{}-".join("".join(map(_latex_character, part)) for part in signed.split("--"))


def spreadsheet(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a name as a formula."""
    formula = text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)
    return f"'{text}" if formula else text


def printable(text: str) -> str:
    """Spell out what standard output cannot encode, as Windows' cp1252 cannot encode Greek letters."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def shown(character: str) -> str:
        escaped = character.encode(encoding, "backslashreplace").decode(encoding)
        return character if escaped == character else _SPELLED.get(character, escaped)

    return text if text.isascii() else "".join(map(shown, text))
