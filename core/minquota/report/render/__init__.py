"""One module a format, each with `render(report) -> Rendered`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rendered:
    content: bytes
    warnings: tuple[str, ...] = ()
