"""The mkdocs configuration: the user's own if there is one, completed from ours."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import GearreportError
from ..resources import SITE_CONFIG
from .tree import rendered_before


def _read(path: Path) -> dict[str, Any]:
    from mkdocs.config.defaults import MkDocsConfig
    from mkdocs.exceptions import MkDocsException
    from mkdocs.utils.yaml import get_yaml_loader, yaml_load

    try:
        with path.open("rb") as stream:
            settings = yaml_load(stream, get_yaml_loader(config=MkDocsConfig(str(path))))
    except MkDocsException as error:
        raise GearreportError(f"{path}: {error}") from None
    if not isinstance(settings, dict):
        raise GearreportError(f"{path}: must hold keys such as `site_name: ...`")
    return settings


@dataclass(frozen=True)
class SiteConfig:
    file: Path | None
    own: dict[str, Any]

    @classmethod
    def here(cls) -> "SiteConfig":
        file = next(
            (path for path in map(Path, ("mkdocs.yml", "mkdocs.yaml")) if path.is_file()), None
        )
        return cls(file, _read(file) if file else {})

    @property
    def docs(self) -> Path | None:
        """The folder of the user's written pages."""
        return Path(self.own.get("docs_dir", "docs")) if self.file else None

    @property
    def studies(self) -> list[Path]:
        """Those that the plugin's entry names."""
        plugins = self.own.get("plugins") or []
        for entry in [plugins] if isinstance(plugins, dict) else plugins:
            keys = entry.get("gearreport") if isinstance(entry, dict) else None
            if isinstance(keys, dict) and isinstance(keys.get("studies"), list):
                return [Path(str(path)) for path in keys["studies"]]
        return []

    @property
    def is_material(self) -> bool:
        theme = self.own.get("theme", "material")
        return (theme.get("name") if isinstance(theme, dict) else theme) == "material"

    def defaults(self) -> dict[str, Any]:
        """For keys that the file leaves out. None of them moves a page of the user's."""
        ours = _read(SITE_CONFIG)
        settings: dict[str, Any] = {"site_name": "Design reports"}
        if "theme" not in self.own:
            settings |= {key: ours[key] for key in ("theme", "extra", "markdown_extensions")}
        if self.is_material:
            settings["plugins"] = ours["plugins"]
            if self._has_pages or "theme" in self.own:
                # It would turn guide/ into guide.html, and it needs our `extra`.
                settings["plugins"].remove("offline")
        return {key: value for key, value in settings.items() if key not in self.own}

    @property
    def _has_pages(self) -> bool:
        if not (docs := self.docs):
            return False
        written = {path.relative_to(docs).as_posix() for path in docs.rglob("*.md")}
        return bool(written - rendered_before(docs))
