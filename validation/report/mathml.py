"""LaTeX as MathML. It may come from a stranger's stored result, so only known elements and attributes pass."""

import html
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_ELEMENTS = {
    *("mrow", "mi", "mn", "mo", "mtext", "mspace", "mfrac", "msqrt", "mroot"),
    *("msub", "msup", "msubsup", "munder", "mover", "munderover"),
}
_ATTRIBUTES = {"stretchy", "fence", "form", "mathvariant", "width"}
_LONGEST = 20_000  # characters; ten times a user's longest expression


def as_mathml(latex: str) -> Markup:
    """What cannot be converted is shown as it was written."""
    try:
        inner = Markup().join(map(_serialised, convert_to_element(latex[:_LONGEST])))
    except Exception:  # the library has a class of its own for each kind of fault, and no common base
        return Markup("<code>{}</code>").format(latex)
    return Markup('<math displaystyle="true">{}</math>').format(inner)


def _serialised(element: Element, before: Element | None = None) -> Markup:
    tag = element.tag if element.tag in _ELEMENTS else "mrow"
    known = {name: value for name, value in element.items() if name in _ATTRIBUTES}
    text = _text(element)
    if tag == "mi" and len(text) > 1:  # a function, which TeX sets off by thin spaces
        tag, known = "mo", {"lspace": "0.17em", "rspace": "0.1em"}
    elif text in ("(", ")", "/") and tag != "mtext":
        tag, known = "mo", {"stretchy": "false", "lspace": "0", "rspace": "0", **known}
    elif text == "−" and before is not None and _text(before) in ("(", "="):
        known["form"] = "prefix"
    attributes = Markup().join(Markup(' {}="{}"').format(*pair) for pair in known.items())
    content = escape(text) + Markup().join(map(_serialised, element, [None, *element]))
    return Markup("<{0}{1}>{2}</{0}>").format(tag, attributes, content)


def _text(element: Element) -> str:
    """The library keeps its symbols as character references."""
    return html.unescape(element.text or "")
