"""Source as people keep it compiles exactly as the clean file does."""
import json
import re
import unittest

from harness import BATCH, ROOT, Case

ORDERS = (ROOT / "examples/orders/orders.derpg").read_text(encoding="utf-8")
ACCENTED = BATCH.replace("'DATE'", "'DÉJÀ'")


def each_specification(source, change):
    head, mark, data = source.partition("\n**")
    return "\n".join(change(line) for line in head.split("\n")) + mark + data


def cards(source):
    return "".join(line.ljust(80) for line in source.splitlines())


def numbered(source):
    numbers = iter(range(10, 99999, 10))
    return each_specification(source, lambda line: f"{next(numbers):05}{line[5:]}")


def exported(source):
    return "".join(f"{100 * n:06}810630{line}\n" for n, line in enumerate(source.splitlines(), 1))


def with_tabs(line):
    stops = [line[at:at + 8] for at in range(0, len(line), 8)]
    return "".join(re.sub(" {2,}$", "\t", stop) if len(stop) == 8 else stop for stop in stops)


FORMS = {
    "CRLF": lambda source: source.replace("\n", "\r\n").encode(),
    "CR": lambda source: source.replace("\n", "\r").encode(),
    "byte-order mark": lambda source: source.encode("utf-8-sig"),
    "UTF-16": lambda source: source.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda source: source.encode("utf-16-be"),
    "Windows-1252": lambda source: source.encode("cp1252"),
    "Ctrl-Z": lambda source: source.encode() + b"\x1a",
    "no final newline": lambda source: source.rstrip("\n").encode(),
    "padded": lambda source: "".join(f"{line:80}\n" for line in source.splitlines()).encode(),
    "EBCDIC cards": lambda source: cards(source).encode("cp037"),
    "Latin-1 cards": lambda source: cards(source).encode("latin-1"),
    "sequence numbers": lambda source: numbered(source).encode(),
    "initials": lambda source: each_specification(source, lambda line: "ABC  " + line[5:]).encode(),
    "exported member": lambda source: exported(source).encode(),
    "exported and numbered": lambda source: exported(numbered(source)).encode("utf-16"),
}


class Forms(Case):
    def compiled(self, content, *options):
        self.write("job.derpg", content)
        printed = self.derpg("compile", "job.derpg", "--json", "-o", "job.module", *options).stdout
        codes = [message["code"] for message in json.loads(printed)["diagnostics"]]
        return json.loads(self.read("job.module"))["image"], codes

    def test_every_form_gives_the_same_module(self):
        for source in (ORDERS, ACCENTED):
            clean = self.compiled(source)
            for name, form in FORMS.items():
                with self.subTest(name):
                    self.assertEqual(self.compiled(form(source)), clean)

    def test_lower_case(self):
        lower = each_specification(BATCH, str.lower).replace("'date'", "'DATE'")
        self.assertEqual(self.compiled(lower.replace("'ab'", "'AB'")), self.compiled(BATCH))

    def test_national_characters_start_names(self):
        national = self.compiled(BATCH.replace("WORD", "§ORD"), "--codepage", "273")
        self.assertEqual(national, self.compiled(BATCH, "--codepage", "273"))

    def test_tabs_stop_every_eight_columns(self):
        image, _ = self.compiled(ORDERS)
        self.assertEqual(self.compiled(each_specification(ORDERS, with_tabs)), (image, ["1004"]))

    def test_no_break_spaces(self):
        image, _ = self.compiled(ORDERS)
        self.assertEqual(self.compiled(ORDERS.replace(" ", "\u00a0")), (image, ["1005"]))

    def test_what_cannot_be_read_gets_one_message(self):
        spoilt = {
            "curly": ORDERS.replace("'", "’"),
            "column 80": BATCH.replace("DEVICE(PRINTER)", "DEVICE(PRINTER)" + " " * 22 + "FORM(20)"),
            "not a DE/RPG": "**FREE\nctl-opt main(go);\ndcl-proc go;\n  dsply 'HELLO';\nend-proc;\n",
        }
        for cause, source in spoilt.items():
            with self.subTest(cause):
                self.write("job.derpg", source)
                done = self.derpg("compile", "job.derpg", "--json", status=1)
                (message,) = json.loads(done.stdout)["diagnostics"]
                self.assertIn(cause, message["message"])

    def test_too_many_lines_are_refused_at_once(self):
        self.write("job.derpg", BATCH + "X\n" * 50000)
        self.derpg("compile", "job.derpg", status=1, says="job.derpg:50001:1: error 2017")

    def test_fixed_form_rpg_is_not_taken_for_it(self):
        self.write("job.derpg", "     H DFTACTGRP(*NO)\n     D TOTAL           S              7P 2\n"
                   + "     C                   EVAL      TOTAL = TOTAL + 1\n" * 9)
        done = self.derpg("compile", "job.derpg", "--json", status=1)
        self.assertEqual([m["code"] for m in json.loads(done.stdout)["diagnostics"]], ["1001"])


if __name__ == "__main__":
    unittest.main()
