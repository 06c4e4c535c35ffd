"""Building the finished site, and putting it in the old one's place only when it is whole."""

import gzip
import io
import logging
import os
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from filelock import FileLock, Timeout

from ..errors import GearreportError
from ..studies.discovery import Found
from .bypass import Bypass
from .config import SiteConfig
from .tree import SITE_MARK, Rendered, has_own_home, rendered_before, write_tree


def build_site(studies: Sequence[Found], out: Path, baseline: Path | None = None) -> Rendered:
    config, target = SiteConfig.here(), out.resolve()
    _refuse_foreign(
        out, [Path(), *([config.docs] if config.docs else []), *(study.path for study in studies)]
    )
    work = target.with_name(f".{target.name}.building")  # beside it, so that a rename suffices
    work.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(work / "lock", timeout=0):
            try:
                _tidy(work, target)
                rendered = _build(studies, config, work, baseline)
                if target.exists():
                    _keep_hosting_files(target, work / "new")
                    target.rename(work / "old")
                (work / "new").rename(target)
            finally:
                _tidy(work, target)
    except Timeout:
        raise GearreportError(
            f"another build is writing {out}; wait for it, or choose another `--out`"
        ) from None
    shutil.rmtree(work, ignore_errors=True)
    return rendered


def _refuse_foreign(out: Path, inputs: list[Path]) -> None:
    if inside := [path for path in inputs if path.resolve().is_relative_to(out.resolve())]:
        raise GearreportError(
            f"--out: {out} holds {inside[0].resolve()}, and a build replaces all of it; choose"
            " another folder"
        )
    ours = (out / SITE_MARK).is_file() and (out / "sitemap.xml").is_file()
    if out.exists() and not ours and (not out.is_dir() or any(out.iterdir())):
        raise GearreportError(
            f"--out: {out} is not empty and gearreport did not make it; empty it, or choose another"
            " folder"
        )


def _tidy(work: Path, target: Path) -> None:
    """Clear the work folder. A build killed between its two renames left the old site there."""
    if (work / "old").is_dir() and not target.exists():
        (work / "old").rename(target)
    for name in ("docs", "new", "old"):
        shutil.rmtree(work / name, ignore_errors=True)


def _keep_hosting_files(old: Path, new: Path) -> None:
    """Carry over what hosts add to a published folder, such as `.git` and `CNAME`."""
    for path in old.iterdir():
        if (path.name.startswith(".") or path.name == "CNAME") and not (new / path.name).exists():
            if path.is_dir():
                shutil.copytree(path, new / path.name, symlinks=True)
            else:
                shutil.copy2(path, new / path.name)


def _build(
    studies: Sequence[Found], config: SiteConfig, work: Path, baseline: Path | None
) -> Rendered:
    docs, source = work / "docs", config.docs
    docs.mkdir()
    if source and source.is_dir():
        stale = {source / name for name in rendered_before(source) - {"index.md"}}
        stale |= set() if has_own_home(source) else {source / "index.md"}
        shutil.copytree(
            source,
            docs,
            ignore=lambda at, names: [n for n in names if Path(at, n) in stale],
            dirs_exist_ok=True,
        )
    written = sorted(path.relative_to(docs).as_posix() for path in docs.rglob("*.md"))
    about = str(config.own.get("site_description") or "")
    rendered = write_tree(studies, docs, baseline, home=not has_own_home(docs), about=about)
    _run_mkdocs(
        config,
        config.overrides(rendered, written)
        | {
            "docs_dir": str(docs),
            "site_dir": str(work / "new"),
        },
    )
    _undate(work / "new" / "sitemap.xml")
    return rendered


def _run_mkdocs(config: SiteConfig, overrides: dict[str, object]) -> None:
    os.environ["NO_MKDOCS_2_WARNING"] = "1"
    from mkdocs.commands.build import build
    from mkdocs.config import load_config
    from mkdocs.exceptions import MkDocsException

    logging.getLogger("mkdocs").setLevel(logging.WARNING)
    with tempfile.TemporaryDirectory() as nowhere:
        try:
            source = str(config.file) if config.file else io.StringIO("{}")
            settings = load_config(
                source,
                config_file_path=None if config.file else str(Path(nowhere, "mkdocs.yml")),
                **overrides,
            )
            settings.plugins["gearreport"] = Bypass()
            settings.plugins.on_startup(command="build", dirty=False)
            try:
                build(settings)
            finally:
                settings.plugins.on_shutdown()
        except MkDocsException as error:
            raise GearreportError(
                f"{config.file or 'mkdocs'}: {error.message.strip()} Mend what is reported above."
            ) from None


def _undate(sitemap: Path) -> None:
    """The sitemap holds the only trace of when a site was built."""
    text = (
        re.sub(rb"\s*<lastmod>.*?</lastmod>", b"", sitemap.read_bytes())
        if sitemap.exists()
        else b""
    )
    sitemap.write_bytes(text)
    sitemap.with_suffix(".xml.gz").write_bytes(gzip.compress(text, mtime=0))
