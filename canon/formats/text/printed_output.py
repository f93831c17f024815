"""Takes away what programs print around their numbers. Every line keeps its number."""

import re

from canon.formats.text.decoding import blank_out

_NUMBER = r"(?:[0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})(?:[eE][+-]?[0-9]{1,3})?"
_FENCED = re.compile(r"(?ms)^[ \t]*(```|~~~)[^\n`]*\n(.*?)(?:^[ \t]*\1|\Z)")
_R_HEADER = re.compile(r"(?m)^[ \t]*\[,([0-9]+)\](?:[ \t]+\[,[0-9]+\])*+[ \t]*$")


def unfenced(text: str) -> str:
    """The code blocks of a Markdown page alone, if the rest is prose."""
    if "```" not in text and "~~~" not in text:
        return text
    pieces = _FENCED.split(text)
    outside, inside = pieces[::3], pieces[2::3]
    data = r"\[\s*\[|\{\s*\{|\\begin|\|[^|\n]{1,99}[>⟩]|(?m:^[\s|]{0,9}[0-9]+[ \t,;|]+[0-9])"
    if not any(map(str.strip, inside)) or any(re.search(data, prose) for prose in outside):
        return blank_out(r"(?m)^[ \t]*(?:```|~~~)[^\n`]*$", text).replace("\n \n", "\n#\n")
    gaps = ("\n" * prose.count("\n") + "#\n" for prose in outside)
    return "".join(gap + code for gap, code in zip(gaps, inside))


def without_r_margins(text: str) -> str:
    """R labels columns [,1] and rows [1,]. A wide matrix goes on below, as in MATLAB."""
    if not re.search(r"\[,1\]|\[1,\]", text):
        return text
    text = _R_HEADER.sub(r"Column \1", re.sub(r"(?m)^>.*", "", text))
    return re.sub(r"(?m)^[ \t]*\[[0-9]+,\]", "", text)


def joined_numbers(text: str) -> str:
    """Writes each complex number, root and fraction without spaces or brackets."""
    if "sqrt" in text.lower():
        text = re.sub(
            r"(?:\b(?:np|numpy|math)\.|\\)?[sS]qrt ?(?:[(\[{]([0-9]{1,9})[)\]}]|([0-9]))",
            r"√\1\2",
            text,
        )
        text = re.sub(r"(?<=[0-9]) ?([*/]) ?(?=√)", r"\1", text)
    simple = r"\{?\s*(-?[0-9i√]{1,20})\s*\}"
    text = re.sub(rf"\\[dt]?frac\s*{simple}\s*{simple}", r"\1/\2", text)
    if not re.search(r"[0-9.](?:[ij]| I|im)\b", text):
        return text
    # MATLAB reads [1 -1i] as two entries, so the sign must be spaced alike on both sides.
    imaginary = rf"({_NUMBER})(?:im|[ij]| I)\b"
    text = re.sub(rf"(?<=[0-9.]) {{1,9}}([+-]) {{1,9}}{imaginary}", r"\1\2i", text)
    text = re.sub(rf"(?<=[0-9.]) {{1,20}}([+-]{_NUMBER}(?<=[0-9.])j)", _numpy_padding, text)
    return re.sub(
        rf"(?<!\w)\(([+-]?{_NUMBER}[+-]{{1,2}}{_NUMBER}j)\)",
        lambda m: m[1].replace("+-", "-"),
        text,
    )


def _numpy_padding(match: re.Match[str]) -> str:
    """NumPy pads the real part, and always prints a point."""
    return match[1] if "." in match[1] else match[0]
