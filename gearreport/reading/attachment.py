"""A file's name and bytes."""

import hashlib
from dataclasses import dataclass


@dataclass(frozen=True)
class Attachment:
    """A file that a study names, as read when the study was loaded."""

    name: str
    data: bytes

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.data).hexdigest()
