"""XML as a small tree, without namespaces, entities or anything fetched."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from tspmeta._system.errors import InputError
from tspmeta._system.machine import require_memory

_DEEPEST = 200
_BYTES_PER_TAG = 400


@dataclass(slots=True)
class Element:
    """An element, by its name without a prefix."""

    name: str
    line: int
    attributes: dict[str, str]
    pieces: list[str] = field(default_factory=list)
    children: list["Element"] = field(default_factory=list)

    @property
    def text(self) -> str:
        """Its own text, trimmed."""
        return "".join(self.pieces).strip()

    def texts(self, *names: str) -> dict[str, str]:
        """Return the text of the children with these names."""
        return {child.name: child.text for child in self.children if child.name in names}

    def find(self, name: str) -> Iterator["Element"]:
        """Yield the elements of this name inside it, in the file's order."""
        for child in self.children:
            yield from [child] if child.name == name else child.find(name)


def parse_xml(text: str) -> Element:
    """Return the root element."""
    require_memory(_BYTES_PER_TAG * text.count("<"), "reading this XML")
    parser, open_elements = expat.ParserCreate(), [Element("", 0, {})]
    skipped_lines = text[: text.index("<")].count("\n")

    def line() -> int:
        return parser.CurrentLineNumber + skipped_lines

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > _DEEPEST:
            raise InputError(f"line {line()}: elements are nested beyond the limit of {_DEEPEST}.")
        element = Element(name.rpartition(":")[2], line(), attributes)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def refuse_declaration(*_: object) -> None:
        raise InputError(
            f"line {line()} declares an XML entity or default, and those are not expanded."
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda piece: open_elements[-1].pieces.append(piece)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = (
        refuse_declaration
    )
    parser.buffer_text = True
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(
            f"line {error.lineno + skipped_lines} is not valid XML: "
            f"{expat.ErrorString(error.code)}."
        ) from None
    except UnicodeError:
        raise InputError("the XML holds half of a character.") from None
    return open_elements[0].children[0]
