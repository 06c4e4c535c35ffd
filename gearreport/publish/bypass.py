"""Carrying the reports' figures and long tables past mkdocs.

They are finished HTML that the search leaves out, yet mkdocs would parse them three times.
"""

import re
from typing import Any

from mkdocs.plugins import BasePlugin, event_priority

_BULK = re.compile(
    r'(?<=data-search-exclude><table class="gr-table">).*?(?=</table>)'
    r'|(?<=<div class="gr-body" data-search-exclude>\n).*?(?=</div>\n<figcaption>)',
    re.DOTALL,
)


class Bypass(BasePlugin):
    def __init__(self) -> None:
        self.kept: dict[str, list[str]] = {}

    def on_page_markdown(self, markdown: str, /, *, page: Any, **_: Any) -> str:
        kept = self.kept[page.file.src_uri] = []

        def keep(found: re.Match[str]) -> str:
            kept.append(found[0])
            return f"<!--gr-bulk {len(kept) - 1}-->"

        return _BULK.sub(keep, markdown) if page.file.src_uri.startswith("reports/") else markdown

    @event_priority(100)
    def on_post_page(self, output: str, /, *, page: Any, **_: Any) -> str:
        kept = self.kept.pop(page.file.src_uri, [])
        if not kept:
            return output
        return re.sub(r"<!--gr-bulk (\d+)-->", lambda found: kept[int(found[1])], output)
