"""Drives a simulated storage stack through libssdsim.

Times are whole nanoseconds on the simulator's clock, which starts at 0. Sectors are 512 bytes.
Each thread may have a simulator of its own; one simulator must not be used by two at once.
"""

from __future__ import annotations

import ctypes
import enum
import operator
import os
import warnings
import weakref
from typing import Dict, Mapping, NamedTuple, Union

from . import _library

__all__ = ["BadInput", "Completion", "Error", "Op", "Results", "Simulator", "run", "version"]

_Path = Union[str, "os.PathLike[str]"]
_Options = Mapping[str, Union[str, int, float, bool, "os.PathLike[str]"]]
Results = Dict[str, Union[int, float, str, None]]

_NEVER = 2**64 - 1


class Error(Exception):
    """The simulator failed: out of memory, an I/O error, or a fault in a model."""


class BadInput(Error, ValueError):
    """A bad option, file, argument or order of calls."""


class Op(enum.IntEnum):
    READ = 0
    WRITE = 1
    TRIM = 2


class Completion(NamedTuple):
    tag: int
    arrival_ns: int
    finish_ns: int

    @property
    def latency_ns(self) -> int:
        return self.finish_ns - self.arrival_ns


def _unsigned(name: str, value: int, bits: int) -> int:
    """ctypes would silently drop the bits that do not fit."""
    try:
        whole = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}; give an int") from None
    if not 0 <= whole < 2**bits:
        raise BadInput(f"{name} is {whole}; give 0 to 2**{bits} - 1")
    return whole


def _encode(text: _Path) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise BadInput(f"{text!r} holds a NUL character")
    return encoded


def _decode(text: bytes) -> str:
    return text.decode("utf-8", "backslashreplace")


def _setting(key: str, value: object) -> bytes:
    if isinstance(value, bool):
        value = "on" if value else "off"
    return _encode(f"{key}={value}")


def _value(figure: _library.Figure) -> int | float | str | None:
    if figure.kind == _library.COUNT:
        return int(figure.count)
    if figure.kind == _library.REAL:
        return float(figure.real)
    return _decode(figure.text) if figure.kind == _library.TEXT else None


class Simulator:
    """A storage stack, which either runs one trace or takes requests one by one.

    `parameters` is a parameter file, a preset's name, or None for the defaults. `options` are as
    for --set: {"dram_capacity": "1MiB", "aged_ratio": 0.7}.
    """

    def __init__(self, parameters: _Path | None = None, options: _Options | None = None) -> None:
        self._c = _library.load()
        file = None if parameters is None else _encode(parameters)
        settings = [_setting(key, value) for key, value in (options or {}).items()]
        array = (ctypes.c_char_p * (len(settings) + 1))(*settings)
        self._pointer = ctypes.c_void_p()
        status = self._c.ssdsim_open(ctypes.byref(self._pointer), file, array)
        self._close = weakref.finalize(self, self._c.ssdsim_close, self._pointer)
        # Another thread may still be inside the library when Python exits.
        self._close.atexit = False
        try:
            self._check(status)
        except Error:
            self.close()
            raise

    def __enter__(self) -> Simulator:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._close()

    @property
    def _open(self) -> ctypes.c_void_p:
        if not self._close.alive:
            raise BadInput("this simulator is closed; read its results inside the with block")
        return self._pointer

    def _check(self, status: int) -> None:
        if status != _library.OK:
            kind = BadInput if status == _library.BAD_INPUT else Error
            raise kind(_decode(self._c.ssdsim_error(self._open)))

    def run(self, trace: _Path, format: str | None = None) -> Results:
        """Replays a whole trace or workload, as the program does, and returns results()."""
        name = None if format is None else _encode(format)
        self._check(self._c.ssdsim_run(self._open, _encode(trace), name))
        return self.results()

    @property
    def sectors(self) -> int:
        """The capacity: requests must end at or before this sector."""
        return int(self._c.ssdsim_sectors(self._open))

    def submit(self, op: Op, sector: int, sectors: int, tag: int = 0, handle: int = 0) -> None:
        """A request arrives now. `tag` comes back with it; `handle` is its placement handle."""
        self._check(
            self._c.ssdsim_submit_placed(
                self._open,
                _unsigned("op", op, 31),
                _unsigned("sector", sector, 64),
                _unsigned("sectors", sectors, 32),
                _unsigned("tag", tag, 64),
                _unsigned("handle", handle, 32),
            )
        )

    def advance(self, time_ns: int) -> None:
        """Moves the clock forward to `time_ns`."""
        self._check(self._c.ssdsim_advance(self._open, _unsigned("time_ns", time_ns, 63)))

    def drain(self) -> None:
        """Runs until every request has completed and the devices are quiet."""
        self._check(self._c.ssdsim_advance(self._open, _NEVER))

    @property
    def now_ns(self) -> int:
        return int(self._c.ssdsim_now(self._open))

    @property
    def next_event_ns(self) -> int | None:
        """No request completes before this time. None when no request is outstanding."""
        time_ns = int(self._c.ssdsim_next_event(self._open))
        return None if time_ns == _NEVER else time_ns

    def take(self) -> list[Completion]:
        """The completions not yet taken, earliest first."""
        taken = []
        done = _library.Completion()
        while self._c.ssdsim_take(self._open, ctypes.byref(done)):
            taken.append(Completion(done.tag, done.arrival_ns, done.finish_ns))
        return taken

    def results(self) -> Results:
        """Every result so far by its dotted key. A figure with no samples is None."""
        results: Results = {}
        figure = _library.Figure()
        for index in range(2**32):
            self._check(self._c.ssdsim_result_at(self._open, index, ctypes.byref(figure)))
            if figure.key is None:
                break
            results[_decode(figure.key)] = _value(figure)
        return results

    @property
    def warnings(self) -> list[str]:
        """What the program would print as warnings."""
        found: list[str] = []
        while (text := self._c.ssdsim_warning(self._open, len(found))) is not None:
            found.append(_decode(text))
        return found


def run(parameters: _Path | None, trace: _Path, options: _Options | None = None) -> Results:
    """One whole run. Its warnings go to Python's `warnings`."""
    with Simulator(parameters, options) as simulator:
        results = simulator.run(trace)
        for text in simulator.warnings:
            warnings.warn(text, stacklevel=2)
        return results


def version() -> str:
    return _decode(_library.load().ssdsim_version())
