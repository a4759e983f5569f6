"""A failure and its acceptance in words, and XML that any text leaves well formed."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from bim_fundacoes.model.acceptance import Acceptance
from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import Language, message
from bim_fundacoes.write.phrases import why_failed
from bim_fundacoes.write.tables.text import one_line
from bim_fundacoes.write.worked.clauses import clause_pt


def failure_text(check: Check, language: Language) -> str:
    """Its title, its numbers and its source."""
    clause = clause_pt(check.clause) if language == "pt" else check.clause
    return f"{check.title(language)} [{check.code}]. {why_failed(check, language).removesuffix('.')} ({clause})."


def acceptance_text(acceptance: Acceptance, language: Language) -> str:
    code = "accepted_by" if acceptance.by else "accepted_because"
    return message(code, reason=acceptance.reason, by=acceptance.by).text(language)


def node(parent: Element | None, tag: str, *lines: str, **attributes: str) -> Element:
    """With `lines` for its text."""
    plain = {name: one_line(value) for name, value in attributes.items()}
    made = Element(tag, plain) if parent is None else SubElement(parent, tag, plain)
    made.text = "\n".join(map(one_line, lines)) or None
    return made


def xml_bytes(root: Element) -> bytes:
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'.encode()
