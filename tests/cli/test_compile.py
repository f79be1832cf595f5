"""derpg itself, and derpg compile."""
import json
import unittest

from harness import BATCH, ENTRY, Case

MISSPELT = BATCH.replace("WRITELINE", "WRITELIME")


class Usage(Case):
    def test_every_command_has_help(self):
        overview = self.derpg("--help").stdout
        for command in ("compile", "run", "disk", "export", "import", "test"):
            self.assertIn(f"\n  {command} ", overview)
            self.assertIn("--codepage", self.derpg(command, "--help").stdout)

    def test_help_lists_the_keys(self):
        self.assertIn("FieldExit", self.derpg("run", "--help").stdout)

    def test_version(self):
        self.assertRegex(self.derpg("--version").stdout, r"^derpg \d+\.\d+\.\d+\n$")

    def test_bad_usage_is_named(self):
        self.write("p.derpg", ENTRY)
        for words, message in (
            ("", "Usage"),
            ("compil", '"compil"'),
            ("compile", "needs SOURCE"),
            ("compile p.derpg q.derpg", '"q.derpg" is one argument too many'),
            ("compile p.derpg --list", "--list"),
            ("compile q.derpg", "q.derpg: No such file"),
            ("compile .", "is a folder"),
            ("compile p.derpg --codepage 1252", "273"),
            ("--codepage x compile p.derpg", '"x"'),
            ("compile p.derpg --json --listing -", "standard output"),
            ("compile p.derpg --debug-function Q", "not a debug function"),
            ("run p.derpg --mode edit", "enter, replace"),
            ("run p.derpg --date 1981-02-30", "YYYY-MM-DD"),
            ("run p.derpg --limit -1", "--limit"),
            ("run p.derpg --mount D5=.", "D1=PATH"),
            ("run p.derpg --mount D1=nowhere", "nowhere"),
            ("run p.derpg --keys nowhere", "nowhere"),
            ("run p.derpg --keys .", "directory"),
            ("run p.derpg --report no/where", "no/where"),
            ("run p.derpg --printer p.derpg", "overwritten"),
            ("export p.derpg OUT --format xml", "csv or json"),
            ("test p.derpg", "p.derpg is not a folder"),
        ):
            with self.subTest(words):
                self.derpg(*words.split(), status=2, says=message)
                self.assertEqual(self.names(), ["p.derpg"])


class Compile(Case):
    def test_it_writes_nothing_unasked(self):
        self.write("p.derpg", BATCH)
        done = self.derpg("compile", "p.derpg")
        self.assertEqual((done.stdout, done.stderr, self.names()), ("", "", ["p.derpg"]))

    def test_a_message_has_its_place_line_and_caret(self):
        self.write("p.derpg", MISSPELT)
        message, line, caret = self.derpg("compile", "p.derpg", status=1).stderr.splitlines()
        self.assertRegex(message, r"^p\.derpg:14:33: error \d{4}: .*LIME")
        self.assertEqual(line, "   14 |      C                     WRITELIME")
        self.assertEqual(caret, "      |                                 ^~~~")

    def test_json_has_the_messages(self):
        self.write("p.derpg", MISSPELT)
        found = json.loads(self.derpg("compile", "p.derpg", "--json", status=1).stdout)
        self.assertEqual([(d["line"], d["column"], d["severity"]) for d in found["diagnostics"]],
                         [(14, 33, "error")])

    def test_json_has_the_symbols(self):
        self.write("p.derpg", ENTRY)
        found = json.loads(self.derpg("compile", "p.derpg", "--json").stdout)
        symbols = {s["name"]: (s["address"], s["length"], s["decimals"], s["line"])
                   for s in found["symbols"]}
        self.assertEqual(symbols["NAME"], ("02F0", 3, None, 5))
        self.assertEqual(symbols["QTY"], ("02F3", 3, 0, 6))

    def test_errors_give_a_listing_and_leave_the_old_module(self):
        self.write("p.derpg", MISSPELT)
        self.write("p.module", "old")
        self.derpg("compile", "p.derpg", "-o", "p.module", "--listing", "listing", status=1)
        self.assertIn("WRITELIME", self.read("listing"))
        self.assertEqual(self.read("p.module"), "old")

    def test_the_source_is_not_overwritten(self):
        self.write("p.derpg", BATCH)
        self.derpg("compile", "p.derpg", "-o", "./p.derpg", status=2, says="overwritten")
        self.assertEqual(self.read("p.derpg"), BATCH)

    def test_a_debug_function_prints_its_dump(self):
        self.write("p.derpg", BATCH)
        self.assertIn("TODAY", self.derpg("compile", "p.derpg", "--debug-function", "C:assign").stdout)

    def test_a_full_disk_is_an_error(self):
        self.write("p.derpg", BATCH)
        self.derpg("compile", "p.derpg", "--listing", "/dev/full", status=2, says="No space")


if __name__ == "__main__":
    unittest.main()
