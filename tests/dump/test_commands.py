"""derpg dump, and the dumps that derpg run writes."""
import json
import shutil
import unittest

from harness import BATCH, ENTRY, ROOT, Case

SAMPLE = ROOT / "tests/formats/dump-1.dump"


class Dumps(Case):
    def json(self, *arguments):
        return json.loads(self.derpg("dump", *arguments, "--json").stdout)

    def test_a_dump_opens_with_nothing_else_at_hand(self):
        shutil.copytree(ROOT / "examples/freight", self.folder / "job")
        self.derpg("run", "job/freight.derpg", "--dump", "a.dump", status=3)
        shutil.rmtree(self.folder / "job")
        told = self.json("explain", "a.dump")
        self.assertEqual((told["end"], told["code"], told["line"]), ("abnormal", "9201", 51))
        self.assertEqual(told["indicators"], [10, 20])
        self.assertEqual([call["name"] for call in told["calls"][:3]], ["SHARE", "PRICE", "MAIN"])
        self.assertEqual(told["files"][0]["last_operation"], "READ")
        self.assertEqual((told["tables"][0]["last_found"], told["tables"][0]["value"]), (3, "SOUTH"))

    def test_version_1_opens_whole(self):
        done = self.derpg("dump", "explain", str(SAMPLE))
        self.assertEqual(done.stderr, "")
        for part in ("9201 at line 51", "CARTNS  0 (the divisor)", "Record 4: |D4104", "Divide by"):
            self.assertIn(part, done.stdout)
        self.assertEqual(self.json("map", str(SAMPLE))["wild_pointers"], [])

    def test_every_ending_has_a_dump(self):
        self.write("batch.derpg", BATCH)
        self.write("entry.derpg", ENTRY)
        self.derpg("run", "batch.derpg", "--dump", "job.dump")
        self.derpg("run", "entry.derpg", "--keys", "-", "--dump", "keys.dump", keys="ab", status=4)
        self.assertEqual(self.json("explain", "job.dump")["fields"]["PRICE"], "-12.50")
        stopped = self.json("explain", "keys.dump")
        self.assertEqual((stopped["end"], stopped["code"]), ("keys", None))
        self.assertIn("ab", "".join(stopped["display"]))

    def test_the_map_covers_the_printed_lines(self):
        areas = self.json("map", str(SAMPLE))["areas"]
        lines = self.json("print", str(SAMPLE))["lines"]
        self.assertEqual(sum(area["length"] for area in areas), 32 * len(lines))
        self.assertIn({"name": "Partition control block", "address": "058C", "length": 80,
                       "found_by": "BR37", "length_known": True, "in_dump": "all", "line": 7}, areas)

    def test_a_printout_is_read_back_however_it_was_saved(self):
        printed = self.derpg("dump", "print", str(SAMPLE)).stdout
        for encoding in ("utf-8-sig", "utf-16"):
            self.write("printed.txt", printed.replace("\n", "\r\n").encode(encoding))
            self.assertEqual(self.derpg("dump", "print", "printed.txt").stdout, printed)
            self.assertEqual(self.json("diff", "printed.txt", str(SAMPLE))["changes"], [])

    def test_a_stray_byte_spoils_one_line_of_a_printout(self):
        printed = self.derpg("dump", "print", str(SAMPLE)).stdout.encode()
        self.write("printed.txt", printed.replace(b"00300 0300 ", b"00300 0300 \0"))
        done = self.derpg("dump", "print", "printed.txt", says="is skipped")
        self.assertEqual(done.stdout.count("\n"), printed.count(b"\n") - 1)

    def test_fields_are_compared_by_name_across_versions(self):
        self.write("a.derpg", BATCH)
        self.write("b.derpg", BATCH.replace("12.5   ", "112.75 ").replace("WORD ", "OTHER"))
        for name in "ab":
            self.derpg("run", f"{name}.derpg", "--date", "1981-03-04", "--dump", f"{name}.dump")
        changes = self.json("diff", "a.dump", "b.dump")["changes"]
        self.assertEqual([(c["name"], c["before"], c["after"]) for c in changes
                          if c["area"] == "Named fields"],
                         [("PRICE", "-12.50", "-112.75"), ("OTHER", None, "|AB  |"),
                          ("WORD", "|AB  |", None)])
        self.assertIn("PRICE: -12.50 => -112.75", self.derpg("dump", "diff", "a.dump", "b.dump").stdout)

    def test_a_damaged_line_costs_only_its_bytes(self):
        dump = json.loads(SAMPLE.read_text())
        dump["partition"] = [line.replace("00300 0300 ", "00300 0300 x") for line in dump["partition"]]
        self.write("a.dump", dump)
        done = self.derpg("dump", "explain", "a.dump", says="eight words")
        self.assertIn("CARTNS  unknown", done.stdout)
        self.assertIn("Record 4", done.stdout)

    def test_what_cannot_be_used_is_named(self):
        text = SAMPLE.read_text()
        cases = {
            "cut short": text[:len(text) // 2],
            "no line of a printed dump": "",
            "it is not a dump;": json.dumps(json.loads(text)["module"]),
            "version": json.dumps({**json.loads(text), "version": 2}),
            "nest more than": "[" * 100000,
            "limit of 32 MB": " " * (33 << 20),
            "more than 100000 lines": "\n" * 200000,
        }
        for message, content in cases.items():
            self.write("bad.dump", content)
            self.assertIn("bad.dump", self.derpg("dump", "map", "bad.dump", status=2, says=message).stderr)
        self.derpg("dump", "diff", str(SAMPLE), status=2, says="two dumps")
        self.derpg("dump", "browse", str(SAMPLE), status=2, says="explain, map, print or diff")


if __name__ == "__main__":
    unittest.main()
