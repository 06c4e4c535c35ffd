"""Where a study came from, and the only way to the files that it names."""

import hashlib
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .fields import Attachment

LARGEST_STUDY = 1_000_000
LARGEST_ATTACHMENT = 10_000_000


@dataclass
class Origin:
    path: Path
    roots: tuple[Path, ...]
    text: str = ""
    raw: dict[str, Any] = field(default_factory=dict)
    files: dict[str, Attachment] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def read(self, path: Path, limit: int) -> bytes:
        """A file's bytes, if it lies in a study folder once every link is followed."""
        try:
            real = path.resolve()
            if not any(real.is_relative_to(root) for root in self.roots):
                raise ValueError("lies outside the study folders; copy it next to the study")
            if not real.is_file():
                raise ValueError("was not found; check its name and folder")
            if real.stat().st_size > limit:
                raise ValueError(f"is larger than the limit of {limit // 1_000_000} MB")
            return real.read_bytes()
        except (OSError, RuntimeError) as error:
            raise ValueError(
                f"cannot be read: {getattr(error, 'strerror', 'its links loop')}"
            ) from None

    def attach(self, name: str) -> Attachment:
        if name not in self.files:
            # A study written on one system names files that were saved on another.
            spellings = [name, *(unicodedata.normalize(form, name) for form in ("NFC", "NFD"))]
            paths = [self.path.parent / spelling.replace("\\", "/") for spelling in spellings]
            try:
                path = next((path for path in paths if path.exists()), paths[0])
                self.files[name] = Attachment(name, self.read(path, LARGEST_ATTACHMENT))
            except (ValueError, OSError) as error:
                raise ValueError(f"the file {name!r} {getattr(error, 'strerror', error)}") from None
        return self.files[name]

    @property
    def digest(self) -> str:
        """SHA-256 of the study's text followed by the SHA-256 of each file that it names."""
        digest = hashlib.sha256(self.text.encode())
        for name in sorted(self.files):
            digest.update(hashlib.sha256(self.files[name].data).digest())
        return digest.hexdigest()
