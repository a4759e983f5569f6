"""`check --junit`: a suite for each rule, and a case for each check. Only a check that passed is a pass."""

from collections import Counter
from xml.etree.ElementTree import Element

from bim_fundacoes.model.messages import Language, message
from bim_fundacoes.model.review import Review
from bim_fundacoes.write.phrases import grouped, merged
from bim_fundacoes.write.product import PRODUCT, version
from bim_fundacoes.write.review.words import acceptance_text, failure_text, node, xml_bytes


def junit_xml(review: Review, language: Language) -> bytes:
    """An accepted failure is skipped, and so is what was not checked."""
    root, seen = node(None, "testsuites", name=f"{PRODUCT} {version()}: {review.name}"), Counter[tuple[str, str]]()

    def case(suite: Element, code: str, element: str) -> Element:
        """Servers take two cases of one name for one."""
        seen[code, element] += 1
        name = (element or message("review_whole_job").text(language)) + f" #{seen[code, element]}"
        return node(suite, "testcase", classname=code, name=name.removesuffix(" #1"), time="0")

    for checks in grouped(review.checks, lambda check: check.code):
        suite = node(root, "testsuite", name=checks[0].code)
        for check in checks:
            own = case(suite, check.code, check.element)
            if check.ok:
                continue
            text, guid = failure_text(check, language), review.guid(check.element)
            lines = (text, f"GlobalId: {guid}") if guid else (text,)
            if acceptance := review.acceptance(check):
                node(own, "skipped", *lines, message=acceptance_text(acceptance, language))
            else:
                node(own, "failure", *lines, message=text, type=check.code)
    suite = node(root, "testsuite", name="not_checked")
    for notice in review.not_checked:
        node(case(suite, f"not_checked.{notice.code}", notice.element), "skipped", message=notice.text(language))
    if review.warnings:
        node(suite, "system-err", *(merged([each], language) for each in review.warnings))
    for each in (root, *root):
        counts = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
        each.attrib |= {name: str(len(each.findall(f".//{tag}"))) for name, tag in counts.items()} | {"time": "0"}
    return xml_bytes(root)
