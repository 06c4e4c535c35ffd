"""The Jinja environment, and the ways in which users' text reaches a page as text."""

import json
import re
import zlib
from base64 import b64encode
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup, escape

from .. import __version__
from ..quantities import quantity
from ..resources import TEMPLATES

LONGEST_PLAIN = 20_000  # characters of JSON


def _inert(html: str) -> Markup:
    """HTML in which a host site's macro plugin finds no braces, and Markdown no fences."""
    return Markup(html.replace("{", "&#123;").replace("}", "&#125;").replace("`", "&#96;"))


def escaped(text: str) -> str:
    """For the places that themes print unescaped: titles, tags and the navigation."""
    return str(_inert(str(escape(text))))


def _finalize(value: Any) -> Any:
    return (
        Markup(escaped(value))
        if isinstance(value, str) and not isinstance(value, Markup)
        else value
    )


def heading(text: str) -> Markup:
    """Text for a line of Markdown: whatever could be markup becomes a character reference."""
    return Markup(re.sub(r"[!-'*+/<=>@\[-`{-~:]", lambda found: f"&#{ord(found[0])};", text))


def front(text: str) -> Markup:
    """A quoted YAML string, for front matter."""
    return Markup(json.dumps(escaped(text), ensure_ascii=False))


def sentence(text: str) -> Markup:
    """One of the product's own sentences, in which backticks mark keys."""
    return _inert(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


class _Notes(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return bool(re.match(r"https?:|mailto:|[^:]*(?:[/?#]|$)", url, re.IGNORECASE))


def notes(text: str) -> Markup:
    """Users' Markdown, without raw HTML, images or links that run scripts."""
    parser = (
        _Notes("commonmark", {"html": False}).enable(["table", "strikethrough"]).disable("image")
    )
    tokens = parser.parse(text)
    for token in tokens:
        if token.type.startswith("heading_"):  # below the page's own sections
            token.tag = f"h{min(int(token.tag[1]) + 2, 6)}"
    return _inert(parser.renderer.render(tokens, parser.options, {}))


def data(value: Any) -> Markup:
    """JSON that cannot end the element that holds it. If long, it is deflated, in base 64."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    if len(text) > LONGEST_PLAIN:
        return Markup(b64encode(zlib.compress(text.encode())).decode())
    return Markup(re.sub(r"[<>&]|\{(?=[{%#])", lambda found: f"\\u{ord(found[0]):04x}", text))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "pages"),
        autoescape=True,
        finalize=_finalize,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "quantity": quantity,
        "heading": heading,
        "front": front,
        "sentence": sentence,
        "notes": notes,
        "data": data,
    }
    environment.globals |= {"quantity": quantity, "version": __version__}
    return environment


def render(template: str, **context: Any) -> bytes:
    return _environment().get_template(f"{template}.jinja").render(context).encode()
