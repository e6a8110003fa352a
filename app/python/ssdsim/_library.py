"""Loads libssdsim, and declares what ssdsim.h does."""

from __future__ import annotations

import ctypes as c
import functools
import os
from pathlib import Path
from typing import Any

OK, FAILED, BAD_INPUT = range(3)
NULL, COUNT, REAL, TEXT = range(4)


class Completion(c.Structure):
    _fields_ = [("tag", c.c_uint64), ("arrival_ns", c.c_uint64), ("finish_ns", c.c_uint64)]


class Figure(c.Structure):
    _fields_ = [
        ("key", c.c_char_p),
        ("kind", c.c_int),
        ("count", c.c_uint64),
        ("real", c.c_double),
        ("text", c.c_char_p),
    ]


_sim, _text, _u32, _u64 = c.c_void_p, c.c_char_p, c.c_uint32, c.c_uint64

# The type returned, then those of the arguments. Undeclared, each would be a 32-bit int.
_PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "version": (_text,),
    "open": (c.c_int, c.POINTER(_sim), _text, c.POINTER(_text)),
    "close": (None, _sim),
    "error": (_text, _sim),
    "warning": (_text, _sim, _u32),
    "run": (c.c_int, _sim, _text, _text),
    "sectors": (_u64, _sim),
    "submit_placed": (c.c_int, _sim, c.c_int, _u64, _u32, _u64, _u32),
    "advance": (c.c_int, _sim, _u64),
    "now": (_u64, _sim),
    "next_event": (_u64, _sim),
    "take": (c.c_int, _sim, c.POINTER(Completion)),
    "result_at": (c.c_int, _sim, _u32, c.POINTER(Figure)),
}


def _path() -> str:
    """Installing records the way from this folder to the library."""
    here = Path(__file__).resolve().parent
    record = here / "library_path"
    if os.environ.get("SSDSIM_LIBRARY"):
        return os.environ["SSDSIM_LIBRARY"]
    if record.exists():
        return str(here / record.read_text(encoding="utf-8").strip())
    return "libssdsim.so.0"


@functools.lru_cache(maxsize=None)
def load() -> c.CDLL:
    path = _path()
    try:
        library = c.CDLL(path)
        for name, (returned, *arguments) in _PROTOTYPES.items():
            function = getattr(library, "ssdsim_" + name)
            function.restype, function.argtypes = returned, arguments
    except (OSError, AttributeError) as cause:
        raise OSError(
            f"cannot use {path}: {cause}; install this version of ssdsim, or set SSDSIM_LIBRARY "
            "to its libssdsim.so"
        ) from None
    return library
