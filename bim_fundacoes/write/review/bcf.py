"""`check --bcf`: BCF 2.1, with a topic for each element that fails. The same review gives the same bytes."""

import io
import math
import uuid
import zipfile
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

import numpy as np

from bim_fundacoes.model.check import Check
from bim_fundacoes.model.messages import Language, message
from bim_fundacoes.model.plane import Array
from bim_fundacoes.model.review import Review
from bim_fundacoes.model.verdict import Place
from bim_fundacoes.write.phrases import grouped
from bim_fundacoes.write.product import PRODUCT, version
from bim_fundacoes.write.review.words import acceptance_text, failure_text, node, xml_bytes

_NAMESPACE = uuid.UUID("6f1d0c1e-5b0a-4e0b-9d53-6122d6118bcf")
_DATE = "1980-01-01T00:00:00Z"  # the format wants one, and no output reads the clock
_VIEWPOINT = "viewpoint.bcfv"
_FIELD_DEG, _MARGIN, _LEAST_RADIUS_M = 60.0, 1.2, 1.5
_LOOKING = np.array([0.48, 0.8, 0.36])  # a little upwards: from above, the building hides its foundations
_RED = "FF0000"
_GUID_LENGTH = 22


def bcf_zip(review: Review, language: Language) -> bytes:
    """An element whose failures are all accepted has a closed topic."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, root in _parts(review, language):
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            archive.writestr(entry, xml_bytes(root), zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _parts(review: Review, language: Language) -> Iterator[tuple[str, Element]]:
    root = node(None, "Version", VersionId="2.1")
    node(root, "DetailedVersion", "2.1")
    yield "bcf.version", root
    taken: set[uuid.UUID] = set()
    for checks in grouped((check for check in review.checks if not check.ok), lambda check: check.element):
        element = checks[0].element
        topic = uuid.uuid5(_NAMESPACE, review.guid(element) or ascii((review.name, element)))
        while topic in taken:  # a model may repeat a GlobalId
            topic = uuid.uuid5(topic, "again")
        taken.add(topic)
        markup = _markup(review, checks, topic, language)
        if place := review.places.get(element):
            guid = str(uuid.uuid5(topic, "viewpoint"))
            node(node(markup, "Viewpoints", Guid=guid), "Viewpoint", _VIEWPOINT)
            yield f"{topic}/{_VIEWPOINT}", _viewpoint(place, guid)
        yield f"{topic}/markup.bcf", markup


def _markup(review: Review, checks: Sequence[Check], guid: uuid.UUID, language: Language) -> Element:
    root, author = node(None, "Markup"), f"{PRODUCT} {version()}"
    node(node(node(root, "Header"), "File", isExternal="true"), "Filename", review.model.name)
    open_ones = [check for check in checks if not review.acceptance(check)]
    topic = node(root, "Topic", Guid=str(guid), TopicType="Error", TopicStatus="Open" if open_ones else "Closed")
    name = checks[0].element or message("review_whole_job").text(language)
    first, *more = dict.fromkeys(check.title(language) for check in open_ones or checks)
    node(topic, "Title", f"{name}: {first}" + f" (+{len(more)})" * bool(more))
    for code in dict.fromkeys(check.code for check in checks):
        node(topic, "Labels", code)
    node(topic, "CreationDate", _DATE)
    node(topic, "CreationAuthor", author)
    lines = []
    for check in checks:
        acceptance = review.acceptance(check)
        lines += [failure_text(check, language), *([acceptance_text(acceptance, language)] if acceptance else [])]
    node(topic, "Description", *lines)
    return root


def _viewpoint(place: Place, guid: str) -> Element:
    """The camera looks at the middle of the element's box, from far enough to hold all of it."""
    root = node(None, "VisualizationInfo", Guid=guid)
    if len(place.guid) == _GUID_LENGTH:
        components = node(root, "Components")
        node(node(components, "Selection"), "Component", IfcGuid=place.guid)
        node(components, "Visibility", DefaultVisibility="true")
        node(node(node(components, "Coloring"), "Color", Color=_RED), "Component", IfcGuid=place.guid)
    radius_m = max(math.dist(place.low_m, place.high_m) / 2, _LEAST_RADIUS_M)
    distance_m = _MARGIN * radius_m / math.sin(math.radians(_FIELD_DEG / 2))
    up = np.array([0.0, 0.0, 1.0]) - _LOOKING[2] * _LOOKING
    camera = node(root, "PerspectiveCamera")
    _vector(camera, "CameraViewPoint", np.add(place.low_m, place.high_m) / 2 - distance_m * _LOOKING)
    _vector(camera, "CameraDirection", _LOOKING)
    _vector(camera, "CameraUpVector", up / np.linalg.norm(up))
    node(camera, "FieldOfView", f"{_FIELD_DEG:g}")
    return root


def _vector(parent: Element, tag: str, values: Array) -> None:
    vector = node(parent, tag)
    for axis, value in zip("XYZ", values.tolist(), strict=True):
        node(vector, axis, f"{value:z.6f}")
