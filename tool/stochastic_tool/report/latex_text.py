# SPDX-License-Identifier: GPL-2.0-only
"""Turns any text into ASCII that pdflatex sets without a package."""

import re
import unicodedata

from ..support.text import printable

SYMBOLS = {
    "\u2265": "geq",
    "\u2264": "leq",
    "\u2260": "neq",
    "\u2248": "approx",
    "\u223c": "sim",
    "\u221d": "propto",
    "\u221e": "infty",
    "\u2192": "rightarrow",
    "\u2190": "leftarrow",
    "\u2194": "leftrightarrow",
    "\u2191": "uparrow",
    "\u2193": "downarrow",
    "\u2208": "in",
    "\u2206": "Delta",
    "\u2211": "Sigma",
    "\u221a": "surd",
    "\u2202": "partial",
    "\u2113": "ell",
    "\u03c2": "varsigma",
    "\xb1": "pm",
    "\xd7": "times",
    "\xf7": "div",
    "\xb7": "cdot",
}
GREEK = dict(
    zip(
        "\u03b1\u03b2\u03b3\u03b4\u03b5\u03b6\u03b7\u03b8\u03b9\u03ba\u03bb\u03bc\u03bd\u03be\u03c0"
        "\u03c1\u03c3\u03c4\u03c5\u03c6\u03c7\u03c8\u03c9\u0393\u0394\u0398\u039b\u039e\u03a0\u03a3"
        "\u03a5\u03a6\u03a8\u03a9",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi "
        "rho sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma "
        "Upsilon Phi Psi Omega".split(),
    )
)
ESCAPES = {
    **{mark: f"\\{mark}" for mark in "&%$#_{}"},
    **{mark: f"{{{mark}}}" for mark in "[]*`"},
    **{mark: f"$\\{name}$" for mark, name in {**SYMBOLS, **GREEK}.items()},
    **dict(
        zip(
            "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a7\u03bf",
            "ABEZHIKMNOPTXo",
        )
    ),
    **{
        mark: f"\\{name}{{}}"
        for mark, name in zip(
            "\xdf\xe6\xc6\xf8\xd8\u0153\u0152\u0142\u0141\u0131", "ss ae AE o O oe OE l L i".split()
        )
    },
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "\xb0": r"$^\circ$",
    "\u2212": "$-$",
    "\u2013": r"\textendash{}",
    "\u2014": r"\textemdash{}",
    "\u2018": "{`}",
    "\u2019": "'",
    "\u201c": "``",
    "\u201d": "''",
    "\u2026": r"\ldots{}",
    "\u2044": "/",
}
ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc")
)


def _split(mark: str) -> str:
    """Return the simpler characters that it is made of, if LaTeX has those."""
    if mark.isascii() or mark in ESCAPES:
        return mark
    parts = unicodedata.normalize("NFKD", mark)
    is_known = all(each.isascii() or each in ESCAPES or each in ACCENTS for each in parts)
    return parts if is_known and parts[0] not in ACCENTS else ""


def make_settable(text: str) -> str:
    """Write what the standard fonts lack, such as Chinese, by its number."""
    text = printable(unicodedata.normalize("NFC", text))
    return "".join(mark if _split(mark) else f"<U+{ord(mark):04X}>" for mark in text)


def _escape_mark(mark: str) -> str:
    text = ""
    for part in _split(mark):
        text = f"\\{ACCENTS[part]}{{{text}}}" if part in ACCENTS else text + ESCAPES.get(part, part)
    level = re.match("<(super|sub)>", unicodedata.decomposition(mark))
    return f"\\text{level[1]}script{{{text}}}" if level else text


def escape(text: str) -> str:
    return re.sub("-(?=-)", "-{}", "".join(map(_escape_mark, make_settable(text))))
