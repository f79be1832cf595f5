"""`derpg debug` and its files: data sets, patches, chained jobs, and the page that shows it."""
import json
import re
import shutil
import signal
import unittest

from debugging import COUNT, DebugCase
from harness import ENTRY, LOOP, ROOT, chaining


class Files(DebugCase):
    def setUp(self):
        super().setUp()
        self.write("entry.derpg", ENTRY)
        self.write("keys", "abc001<Enter>def002<Enter>ghi003<Enter><EndOfJob>")

    def entry(self, commands, *arguments):
        return self.session(commands, "--keys", "keys", *arguments, program="entry.derpg").stdout

    def test_looking_back_changes_no_file(self):
        out = self.entry("%R\n%IN S'6' <(QTY EQ 2): %STOP>\n%REV\n%D OUT, %SCREEN", "--report", "r")
        self.assertIn("OUT HAS 1 RECORD\nOUT(1) = |abc001|\n", out)
        self.assertIn("def002", out)
        self.assertEqual(self.read("OUT.txt"), "abc001\ndef002\nghi003\n")
        self.assertEqual(json.loads(self.read("r"))["end"], "job")

    def test_going_on_differently_asks_and_then_rewrites_the_records(self):
        # Operand A is the keyed value, which has just been copied to the field's name.
        change = "%R\n%IN S'6' <(QTY EQ 2): %STOP>\n%REV\n%M '777' INTO BR21->\n{}\n%R"
        self.assertIn("TAKES BACK 2 WRITTEN RECORDS", self.entry(change.format("N")))
        self.assertEqual(self.read("OUT.txt"), "abc001\ndef002\nghi003\n")
        self.entry(change.format("Y"))
        self.assertEqual(self.read("OUT.txt"), "abc001\ndef002\nghi003\nabc001\ndef777\nghi003\n")

    def test_records_are_kept_when_the_commands_end_early(self):
        self.entry("%IN S'5' <(NAME EQ X'878889'): %STOP>\n%R", "--report", "r", "--dump", "d.dump")
        self.assertEqual(self.read("OUT.txt"), "abc001\ndef002\n")
        self.assertEqual(json.loads(self.read("r"))["end"], "keys")
        self.says("%D NAME", ["NAME = |ghi|"], program="d.dump")

    def test_the_printer_file_holds_the_lines_that_stood(self):
        self.write("one.derpg", chaining(None))
        self.session("%R\n%IN S'8'\n%REV\n%S 7 INTO N\n%R", "--printer", "p", program="one.derpg")
        self.assertEqual(self.read("p"), "007\n")

    def test_commands_from_standard_input(self):
        done = self.derpg("debug", "count.derpg", keys="# a note\n/%r \"go\"\r\nwhat\n%d n")
        self.assertEqual(done.stdout, "JOB COUNT ENDED\nN = +5\n")
        self.assertIn("standard input:3: error: expected a command", done.stderr)
        self.derpg("debug", "count.derpg", "--keys", "-", status=2, says="both be standard input")
        self.derpg("debug", "count.derpg", "--commands", "none", status=2, says="none")

    def test_a_signal_ends_a_session_that_spins(self):
        self.write("loop.derpg", LOOP)
        process = self.start("debug", "loop.derpg")
        process.stdin.write("%R\n")
        process.stdin.flush()
        self.assertEqual(process.stdout.readline(), "LOOPING\n")
        process.send_signal(signal.SIGTERM)
        self.assertEqual(process.wait(), 143)


class Patches(DebugCase):
    def test_a_recorded_patch_is_applied_to_a_later_run(self):
        self.session("%OUTFILE F6=fix\n%M 'ZZ' INTO TAB(2) REP\n%M 'NO' INTO TAB(3)\n"
                     "%AID REP=YES\n%S 2 INTO TOTAL\n%M 'NO' INTO TAB(1) REP=NO")
        fields = self.report("count.derpg", "--patch", "fix")["fields"]
        self.assertEqual((fields["TAB"], fields["TOTAL"]), (["AA", "ZZ", "CC"], "8.25"))
        self.write("count.derpg", COUNT.replace("BB", "DD"))
        self.derpg("run", "count.derpg", "--patch", "fix", status=2, says="fix:1: COUNT has other")

    def test_the_first_form_still_applies(self):
        for name in ["module-1.module", "patch-1"]:
            shutil.copy(ROOT / "tests/formats" / name, self.folder)
        fields = self.report("module-1.module", "--patch", "patch-1", status=4)["fields"]
        self.assertEqual(fields["*TOT9"], "42")

    def test_bad_patch_files(self):
        for line in ["REP1 0300 F0 F0F0 COUNT", "REP1 ZZ F0 F0 COUNT", "REP2 0300 F0 F0 COUNT", "x"]:
            self.write("fix", "# mended\n\n" + line)
            self.derpg("run", "count.derpg", "--patch", "fix", status=2, says="fix:3: this is no patch")
        self.write("fix", "REP1 FFFF F0F0 F1F1 COUNT")
        self.derpg("run", "count.derpg", "--patch", "fix", status=2, says="other bytes at FFFF")
        self.write("fix", "REP1 0300 F0 F1 OTHER")
        self.derpg("run", "count.derpg", "--patch", "fix", says="no patch here is for job COUNT")


class Chaining(DebugCase):
    def test_the_debugger_follows_from_job_to_job(self):
        self.write("first.derpg", chaining("'SECOND'"))
        self.write("second.derpg", chaining(None, "SHARER(N)").replace("LINK  ", "SECOND"))
        self.says("%ON %TERM(N)\n%R\n%STEP\n%D N\n%REM %ON\n%R\n%REV",
                  ["001", "@2, EVENT: TERM", "JOB LINK ENDED, AND CHAINED TO SECOND", "@7", "N = +1",
                   "002", "JOB SECOND ENDED", "STOPPED AT THE START OF JOB SECOND"],
                  program="first.derpg")

    def test_a_point_wakes_when_its_job_comes_round_again(self):
        self.write("first.derpg", chaining("'SECOND'"))
        self.write("second.derpg", chaining("'FIRST'").replace("LINK  ", "SECOND"))
        self.says("%IN S'7'\n%R\n%R", ["@7", "001", "JOB LINK ENDED, AND CHAINED TO SECOND", "001",
                                       "JOB SECOND ENDED, AND CHAINED TO LINK", "@7"],
                  program="first.derpg")

    def test_a_job_that_is_missing(self):
        self.write("first.derpg", chaining("'NONE'"))
        self.assertIn("cannot chain to NONE", self.session("%R", program="first.derpg").stderr)


class Walkthrough(DebugCase):
    page = (ROOT / "docs/debugging.md").read_text(encoding="utf-8")

    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/discount", self.folder, dirs_exist_ok=True)

    def test_its_commands_give_its_output(self):
        lines = "".join(re.findall(r"```console\n(.*?)```", self.page, re.S)).splitlines()
        commands = "\n".join(line for line in lines if line.startswith("/"))
        done = self.session(commands, program="discount.derpg")
        self.assertIn("%REVERSE", commands)
        self.assertEqual(done.stderr, "")
        self.assertEqual(done.stdout.splitlines(), [line for line in lines if line[0] != "/"])

    def test_its_source_lines_are_the_example_s_and_its_cure_works(self):
        source = self.read("discount.derpg").splitlines()
        quoted = re.findall(r"^(\d\d)(     C.*)$", self.page, re.M)
        self.assertEqual([text for _, text in quoted], source[52:59])
        source[57] = re.search(r"^     C   20 30.*$", self.page, re.M)[0]
        self.write("discount.derpg", "\n".join(source))
        self.assertIn("TOTAL  1,904.90", self.derpg("run", "discount.derpg").stdout)


if __name__ == "__main__":
    unittest.main()
