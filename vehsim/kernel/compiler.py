"""Compiles the kernel's entry points with Numba and keeps them on disk."""

import gc
import hashlib
import logging
import os
import stat
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import platformdirs

from vehsim.kernel import Function, marked

logger = logging.getLogger("vehsim")

# The kernel never allocates, so it needs no reference counting. A division by zero gives an
# infinity, which the integrator reports, instead of a test before every division.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}
_NEVER_COMPILED = ("cli", "export", "report", "sizing", "solid", "storage", "studies")


def compiled(entry: Function) -> Function:
    """The machine-code version of a function that calls `@kernel` functions."""
    return _dispatcher(entry)  # type: ignore[return-value]


@cache
def _dispatcher(entry: Callable[..., Any]) -> Callable[..., Any]:
    import numba

    folder = cache_folder()
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        dispatcher = numba.njit(cache=folder is not None, nogil=True, **_OPTIONS)(entry)
    finally:
        numba.config.CACHE_DIR = users_folder

    def call(*arguments: Any) -> Any:
        if dispatcher.overloads:
            return dispatcher(*arguments)
        return _first_call(dispatcher, arguments)

    return call


def _first_call(dispatcher: Any, arguments: tuple[Any, ...]) -> Any:
    from numba.core import event

    class BeforeCompiling(event.Listener):  # type: ignore[misc]
        """Numba calls this only if the entry point is not in its cache."""

        def on_start(self, started: Any) -> None:
            if started.data["dispatcher"] is dispatcher:
                logger.warning("Compiling the simulation kernel. This happens once.")
                while marked:
                    _linker().register(marked.pop())
                _linker().start_entry_point()

        def on_end(self, ended: Any) -> None:
            """Nothing is left to do."""

    was_collecting = gc.isenabled()
    gc.disable()  # Numba makes millions of small objects, and scanning them is wasted time
    try:
        with event.install_listener("numba:compile", BeforeCompiling()):
            return dispatcher(*arguments)
    except OSError as error:
        if not dispatcher.overloads:
            raise
        logger.warning("The compiled kernel cannot be kept: %s.", error.strerror)
        return dispatcher(*arguments)
    finally:
        if was_collecting:
            gc.enable()


@cache
def _linker() -> Any:
    from vehsim.kernel.linker import Linker

    return Linker()


@cache
def cache_folder() -> Path | None:
    """Where this version of the kernel is kept, or None if nowhere can be written.

    Numba notices an edit only in an entry point's own file, so the name holds a digest of all
    the sources. The package's own folder is never used: it may be read-only.
    """
    name = f"kernel-{source_digest(Path(__file__).parents[1])}"
    preferred = Path(os.environ.get("VEHSIM_CACHE_DIR") or platformdirs.user_cache_dir("vehsim"))
    for root in (preferred, None):
        try:
            folder = (root or _private_temporary_folder()) / name
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    logger.warning("The compiled kernel cannot be kept. Set VEHSIM_CACHE_DIR to a writable folder.")
    return None


def source_digest(package: Path) -> str:
    """A digest of every source file that compiled code can depend on."""
    digest = hashlib.sha256()
    for path in sorted(package.glob("*/**/*.py")):
        if path.relative_to(package).parts[0] not in _NEVER_COMPILED:
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _private_temporary_folder() -> Path:
    if not hasattr(os, "getuid"):  # Windows gives each user a temporary folder
        return Path(tempfile.gettempdir(), "vehsim")
    folder = Path(tempfile.gettempdir(), f"vehsim-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    # The cache holds code that will run, so nobody else may be able to write to it.
    if status.st_uid != os.getuid() or status.st_mode & (stat.S_IWGRP | stat.S_IWOTH):
        raise PermissionError(folder)
    return folder
