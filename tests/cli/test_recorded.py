"""derpg test, and derpg run --record."""
import unittest

from harness import BATCH, ENTRY, LOOP, Case, chaining


class Replay(Case):
    def setUp(self):
        super().setUp()
        self.write("t/test.json", {"version": 1})
        self.write("t/p.derpg", ENTRY)
        self.write("t/test.keys", "BBBX<Reset>002<Enter><EndOfJob>")
        self.write("t/OUT.txt", "AAA001\n")
        self.write("t/OTHER.txt", "UNCHANGED\n")

    def transcript(self, program, **settings):
        self.write("t/p.derpg", program)
        self.write("t/test.json", {"version": 1, **settings})
        self.derpg("test", "--accept")
        return self.read("t/test.expected")

    def test_a_keyed_job_leaves_its_folder_as_it_was(self):
        self.assertEqual(self.transcript(ENTRY), "== operator errors\n1102 at key 4\n"
                         "== ending\nend of job\n== data set OUT.txt\nAAA001\nBBB002\n")
        self.assertEqual(self.derpg("test", "t").stdout, "ok       t\n1 passed, 0 failed\n")
        self.assertEqual(self.read("t/OUT.txt"), "AAA001\n")

    def test_fields_indicators_and_pages(self):
        self.assertEqual(self.transcript(BATCH, fields=["price", "WORD", "TAB"]), """\
== ending
end of job
== fields
PRICE = -12.50
WORD = 'AB  '
TAB(1) = 'A'
TAB(2) = 'B'
== indicators
20
== printer, page 1
DATE 011080
""")

    def test_each_way_of_ending(self):
        self.assertIn("abnormal end 9206 at line 10\n", self.transcript(LOOP, limit=999))
        self.assertIn("cannot chain to NEXT\n", self.transcript(chaining("'NEXT'")))
        self.assertRegex(self.transcript(BATCH.replace("SETON", "SETIN")),
                         r"^== messages\nerror \d{4} at line 13\n$")
        self.write("t/test.keys", "")
        self.assertEqual(self.transcript(ENTRY), "== ending\nkeys ran out\n")

    def test_a_failure_shows_the_lines_that_differ(self):
        self.transcript(ENTRY)
        self.write("t/OUT.txt", "ZZZ001\n")
        self.assertEqual(self.derpg("test", "t", status=1).stdout, """\
FAILED   t
    == data set OUT.txt
  - AAA001
  + ZZZ001
0 passed, 1 failed
""")

    def test_a_transcript_with_other_line_ends_still_holds(self):
        self.write("t/test.expected", self.transcript(ENTRY).replace("\n", "\r\n"))
        self.derpg("test")

    def test_a_broken_test_fails_and_says_why(self):
        for settings, message in (
            ({"version": 1}, "--accept"),
            ({}, '"version" is missing'),
            ({"version": 1, "mode": "edit"}, 'no mode "edit"'),
            ({"version": 1, "keys": "lost.keys"}, "lost.keys"),
            ({"version": 1, "program": "lost.derpg"}, "lost.derpg"),
            ({"version": 1, "fields": ["LOST"]}, "LOST"),
            ({"version": 1, "mounts": {"D1": "../data"}}, "not inside"),
        ):
            with self.subTest(message):
                self.write("t/test.json", settings)
                self.assertIn(message, self.derpg("test", status=1).stdout)

    def test_no_test_at_all_is_not_a_pass(self):
        (self.folder / "empty").mkdir()
        self.derpg("test", "empty", status=2, says="no recorded test")


class Record(Case):
    def test_a_run_becomes_a_test_that_stands_alone(self):
        self.write("first.derpg", chaining("'NEXT'"))
        self.write("NEXT.derpg", ENTRY.replace("D1", "D2"))
        self.write("data/OUT.txt", "AAA001\n")
        self.write("data/NOTES.txt", "not a data set of this job\n")
        self.derpg("run", "first.derpg", "--mount", "D2=data", "--record", "t", "--keys", "-",
                   keys="<U+0023><<B002<Enter><EndOfJob>")
        kept = sorted(str(path.relative_to(self.folder)) for path in self.folder.glob("t/**/*.*"))
        self.assertEqual(kept, ["t/D2/OUT.txt", "t/NEXT.derpg", "t/first.derpg", "t/test.expected",
                                "t/test.json", "t/test.keys"])
        self.assertEqual(self.read("t/test.keys"), "<U+0023><<B002<Screen><Enter>\n<EndOfJob>\n")
        self.assertTrue(self.read("t/test.expected").endswith("D2/OUT.txt\nAAA001\n#<B002\n"))
        self.derpg("test", "t")

    def test_a_folder_in_use_is_refused_before_the_job_runs(self):
        self.write("p.derpg", ENTRY)
        self.derpg("run", "p.derpg", "--record", ".", status=2, says="not empty")
        self.assertEqual(self.names(), ["p.derpg"])


if __name__ == "__main__":
    unittest.main()
