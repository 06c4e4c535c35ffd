"""The mkdocs configuration: the user's own if there is one, completed from ours."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import GearreportError
from ..report.markup import escaped
from ..report.overview import by_kind
from ..resources import SITE_CONFIG
from .tree import Rendered

_STACK = "theme", "plugins", "extra", "markdown_extensions"
REPORTS = "Reports"


def _read(path: Path) -> dict[str, Any]:
    from mkdocs.exceptions import MkDocsException
    from mkdocs.utils.yaml import yaml_load

    try:
        with path.open("rb") as stream:
            settings = yaml_load(stream)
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

    def overrides(self, rendered: Rendered, written: list[str]) -> dict[str, Any]:
        """What to lay over the file. `written` lists the user's own pages."""
        ours = _read(SITE_CONFIG)
        settings = {key: self.own.get(key, ours[key]) for key in _STACK}
        theme = (
            settings["theme"]
            if isinstance(settings["theme"], dict)
            else {"name": settings["theme"]}
        )
        if theme.get("name", "material") == "material":
            settings["theme"] = ours["theme"] | theme
        elif "plugins" not in self.own:
            settings["plugins"] = ["search"]
        settings["extra"] = ours["extra"] | (settings["extra"] or {})
        settings["site_name"] = self.own.get("site_name", "Design reports")
        return settings | {"nav": self._nav(rendered, written)}

    def _nav(self, rendered: Rendered, written: list[str]) -> list[Any]:
        """The user's, with the reports in place of a "Reports" entry, or after the first."""
        reports: list[Any] = [
            {heading: [{escaped(card.title): f"reports/{card.slug}/index.md"} for card in cards]}
            for heading, cards in by_kind(rendered.cards).items()
        ]
        nav = list(
            self.own.get("nav")
            or sorted(written, key=lambda page: page not in ("index.md", "README.md"))
        )
        places = [k for k, entry in enumerate(nav) if isinstance(entry, dict) and REPORTS in entry]
        if places:
            del nav[places[0]]
        is_listed = rendered.gallery in _targets(nav)
        if not is_listed:
            reports.insert(0, {"All studies": rendered.gallery})
        opens_the_site = rendered.gallery == "index.md" and not is_listed
        nav.insert(places[0] if places else 0 if opens_the_site else 1, {REPORTS: reports})
        return nav + [
            {title: page} for title, page in rendered.extras.items() if page not in _targets(nav)
        ]


def _targets(nav: Any) -> list[str]:
    if isinstance(nav, str):
        return [nav]
    return [
        page
        for entry in (nav.values() if isinstance(nav, dict) else nav or [])
        for page in _targets(entry)
    ]
