"""The Python module, against worked-out times and the program's own results."""

import json
import os
import pathlib
import subprocess
import sys
import unittest

import ssdsim
from ssdsim import BadInput, Op, Simulator

FLAT = {"device_model": "flat", "ssd_read_cost": "50us", "ssd_write_cost": "200us"}


def flattened(value, key=""):
    if isinstance(value, dict):
        for name, part in value.items():
            yield from flattened(part, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and value:
        for index, part in enumerate(value):
            yield from flattened(part, f"{key}[{index}]")
    else:
        yield key, None if value == [] else value


class Module(unittest.TestCase):
    def test_a_run_equals_the_programs(self):
        printed = subprocess.check_output(
            [os.environ["SSDSIM"], "128kb_4k", "msn.ascii", "--set", "buffer_reads=on",
             "--json", "-"])
        results = ssdsim.run("128kb_4k", pathlib.Path("msn.ascii"), {"buffer_reads": True})
        expected = dict(flattened(json.loads(printed)))
        self.assertTrue(os.path.samefile(results.pop("trace.file"), expected.pop("trace.file")))
        self.assertEqual(results, expected)
        self.assertIs(type(results["requests.completed"]), int)
        self.assertEqual(results["version"], ssdsim.version())

    def test_times_and_tags_keep_64_bits(self):
        with Simulator(None, FLAT) as drive:
            drive.advance(5 * 10**9)
            self.assertEqual(drive.now_ns, 5 * 10**9)
            self.assertIsNone(drive.next_event_ns)
            drive.submit(Op.READ, 2**33, 8, tag=2**64 - 1)
            self.assertEqual(drive.take(), [])
            drive.advance(drive.next_event_ns)
            drive.drain()
            self.assertEqual(drive.take(), [(2**64 - 1, 5 * 10**9, 5 * 10**9 + 50000)])
            self.assertIsNone(drive.results()["latency_ns.write.mean"])

    def test_handles_reach_the_drive(self):
        with Simulator("8mb_4k", {"separation": "stream", "handles": 2}) as drive:
            drive.submit(Op.WRITE, 0, 8, handle=1)
            with self.assertRaisesRegex(BadInput, "handle 2 is not one of 0 to 1"):
                drive.submit(Op.WRITE, 0, 8, handle=2)

    def test_a_refused_call_changes_nothing(self):
        with Simulator("8mb_4k") as drive:
            for request in [(Op.READ, -1, 8), (Op.READ, 0, 2**32 + 8), (Op.READ, 2**64, 8),
                            (7, 0, 8), (Op.READ, drive.sectors, 1), (Op.READ, 0, 8, 0, 2**32)]:
                self.assertRaises(BadInput, drive.submit, *request)
            self.assertRaises(BadInput, drive.advance, 2**64 + 5)
            self.assertRaises(TypeError, drive.advance, 5e9)
            self.assertRaises(BadInput, drive.results)
            drive.submit(Op.TRIM, drive.sectors - 8, 8)
            drive.drain()
            self.assertEqual(drive.results()["requests.completed"], 1)
        self.assertRaisesRegex(BadInput, "closed", drive.results)
        drive.close()

    def test_errors_and_warnings(self):
        self.assertRaisesRegex(BadInput, "dram_capacity", Simulator, None, {"dram_capacty": 0})
        self.assertRaisesRegex(BadInput, "absent", ssdsim.run, "8mb_4k", "absent")
        self.assertRaisesRegex(BadInput, "NUL", Simulator, "8mb_4k\0other")
        with self.assertWarnsRegex(UserWarning, "idle_gc_delay"):
            ssdsim.run("8mb_4k", "msn.ascii", {"idle_gc_delay": "5ms"})

    def test_a_missing_library_is_explained(self):
        child = subprocess.run([sys.executable, "-c", "import ssdsim; ssdsim.version()"],
                               env={**os.environ, "SSDSIM_LIBRARY": "./absent.so"},
                               capture_output=True, text=True)
        self.assertIn("set SSDSIM_LIBRARY", child.stderr)


if __name__ == "__main__":
    unittest.main()
