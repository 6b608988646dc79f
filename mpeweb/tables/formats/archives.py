"""The ZIP container and the XML inside it, which XLSX, ODS and DOCX share."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from mpeweb.tables.grids import check, check_unpacked

MAX_MEMBERS = 5_000
MAX_ELEMENTS = 2_000_000


def opened(content: bytes) -> zipfile.ZipFile:
    """The declared sizes can be trusted: zipfile never unpacks more than they say."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    check(len(archive.infolist()), MAX_MEMBERS, "parts")
    check_unpacked(sum(member.file_size for member in archive.infolist()))
    return archive


def events(archive: zipfile.ZipFile, member: str) -> Iterator[tuple[bool, str, Element]]:
    """Whether an element starts or ends, its name without the namespace, and the element."""
    with archive.open(member) as stream:
        for count, (event, element) in enumerate(iterparse(stream, ("start", "end"), forbid_dtd=True)):
            check(count // 2, MAX_ELEMENTS, "parts")
            yield event == "start", name_of(element), element


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    """By name without the namespace. Of two with one name, the first counts."""
    return {key.rpartition("}")[2]: value for key, value in reversed(element.attrib.items())}
