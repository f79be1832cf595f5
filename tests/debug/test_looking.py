"""References, and the commands that look, change and direct output."""
import json
import re
import unittest

from debugging import DIVIDE, DebugCase
from harness import ROOT

AT_END = "%IN S'13'\n%R\n"

READER = """\
     ZJ  READER
     Z 1 MAIN       E                                 EOJ
     A          F ITEMS          4          DEVICE(DISK D1)
     A          R ITEM
     A            NAME           4
     C           MAIN      BEGSR
     C                     READ ITEM                     99
     C                     ENDSR
"""


class Looking(DebugCase):
    def shows(self, commands, *expected):
        self.says(AT_END + commands, ["@13", *expected])

    def address(self, name):
        symbols = json.loads(self.derpg("compile", "count.derpg", "--json").stdout)["symbols"]
        return next(symbol["address"] for symbol in symbols if symbol["name"] == name)

    def test_the_printed_forms(self):
        self.shows("%DISPLAY NAME, total, I20, BR78, *TOT1, 'TEXT', -1.5", "NAME = |ALPHA   |",
                   "TOTAL = +6.25", "I20 = OFF", "BR78 = X'0004'", "*TOT1 = +0", "TEXT", "-1.5")

    def test_tables(self):
        self.shows("%D TAB, TAB(N - 3)", "TAB(1) = |AA|", "TAB(2) = |BB|", "TAB(3) = |CC|",
                   "TAB(2) = |BB|")

    def test_a_field_wins_over_a_register(self):
        self.shows("%D R1, %R22", "R1 = +7", "%R22 = +0")

    def test_modifiers(self):
        self.shows("%D NAME%X, NAME.2, NAME.1%CL3, NAME%L=(N-3), N%C, TOTAL.2%ZL3, BR78%F\n"
                   "%M X'123D' INTO NAME; %D NAME%PL2, NAME%FL1",
                   "NAME%X = X'C1D3D7C8C1404040'", "NAME.2 = X'D7C8C140'", "NAME.1%CL3 = |LPH|",
                   "NAME%L=(N-3) = |AL|", "N%C = |005|", "TOTAL.2%ZL3 = +625", "BR78%F = +4",
                   "NAME%PL2 = -123", "NAME%FL1 = +18")

    def test_addresses_and_pointers(self):
        at = self.address("NAME")
        self.shows(f"%D %@(NAME), %L(NAME), V'{at}'%CL5; %S %@(NAME) INTO BR47; %D BR47->.3%C%L2\n"
                   "%D L'SUM', %HLLOC(%PC->), %HLLOC(L'LOOP'), %LOC(TAB(2).1)",
                   f"%@(NAME) = X'{at}'", "%L(NAME) = +8", f"V'{at}'%CL5 = |ALPHA|",
                   "BR47->.3%C%L2 = |HA|", f"L'SUM' = X'{self.address('SUM')}'",
                   "%HLLOC(%PC->) = SRC_REF: 13, SOURCE: COUNT, PROC: MAIN",
                   "%HLLOC(L'LOOP') = SRC_REF: 8, SOURCE: COUNT, PROC: MAIN",
                   f"%LOC(TAB(2).1) = V'{int(self.address('TAB'), 16) + 3:04X}', TAB(2)+1")

    def test_sdump(self):
        self.says("%IN SUM\n%R\n%SD %NEST T=MIN", ["@15", "SRC_REF: 15, SOURCE: COUNT, PROC: SUM",
                                                   "SRC_REF: 9, SOURCE: COUNT, PROC: MAIN"])
        lines = self.session("%IN S'11' <(I20): %SDUMP>\n%R").stdout.splitlines()
        self.assertLessEqual({"N = +3", "TAB(3) = |CC|", "I20 = ON"}, set(lines))

    def test_disassembly_goes_on(self):
        out = self.session("%DA 2 FROM S'15'\n%OUT %DA T=MIN\n%DA").stdout
        self.assertRegex(out, r"^ +15  C +ADD  1.25 .*\n.* NUMA .* TOTAL\n.* NUMB .*\n"
                              r"\w{4}  ADD .* TOTAL\n\w{4}  RET\n$")

    def test_disassembly_says_where_the_code_ends(self):
        self.assertRegex(self.session("%DA 2 FROM S'16'").stdout,
                         r" RET\n +Return to program exit code table, which is not code:\n")

    def test_find(self):
        out = self.session(AT_END + "%F 'A' IN NAME\n%F\n%D %L=(%0G-%@(NAME))\n%F\n%D %0G\n"
                                    "%F ALL X'C%C%' IN TAB ALIGN=1\n%F ALL 'L%H' IN %CLASS6").stdout
        self.assertEqual([line.split("  ")[-1] for line in out.splitlines()[1:]],
                         ["NAME", "NAME+4", "%L=(%0G-%@(NAME)) = +4", "NOT FOUND", "%0G = -1",
                          "TAB(1)", "TAB(2)", "TAB(3)", "Literals/prompts+1", "NAME+1"])

    def test_set_converts(self):
        self.shows("%S -2 INTO TOTAL; %S 'it''s' INTO NAME; %S N INTO BR99; %S ON INTO I07\n"
                   "%S BR78 INTO N; %D TOTAL, NAME, BR99, I07, N\n%S 1234.567 INTO TOTAL\n"
                   "%AID LOW=ON, DELIM='/'\n%S 'ab' INTO TAB(2); %D TAB(2)",
                   "TOTAL = -2.00", "NAME = |IT'S    |", "BR99 = X'0005'", "I07 = ON", "N = +4",
                   "WARNING: THE VALUE IS TRUNCATED TO +234.56", "TAB(2) = /ab/")

    def test_move_does_not(self):
        self.shows("%M N INTO NAME; %M '12' INTO TOTAL; %D NAME, TOTAL; %M 'Å.' INTO N; %D N",
                   "NAME = |005HA   |", "TOTAL = +126.25", "N = X'674BF5'")

    def test_bytes_at_an_offset_or_an_address_go_in_from_the_left(self):
        self.shows("%M 'OMEGA!' INTO NAME.2; %D NAME; %S X'C2' INTO %@(NAME)->; %D NAME%XL5",
                   "NAME = |ALOMEGA!|", "NAME%XL5 = X'C2000000C5'")

    def test_check_asks_first(self):
        asked = ["OLD CONTENT:", "+5", "NEW CONTENT:", "+9", "CHANGE? (Y = YES; N = NO)"]
        self.shows("%AID CHECK=ALL\n%S 9 INTO N; %D N\nN\n%S 9 INTO N\nY\n%D N",
                   *asked, "NOTHING CHANGED", "N = +5", *asked, "N = +9")
        self.shows("%AID CHECK=ALL\n%S 9 INTO N\n%D N", *asked, "Y", "N = +9")

    def test_mistakes_are_pointed_at(self):
        for case in [("%DISPLEY N", "%DISPLEY", "did you mean %DISPLAY?"),
                     ("%D N, TOTL, NAME", "TOTL", "has no field"),
                     ("%D TAB(4)", "4", "has entries 1 to 3"),
                     ("%D NAME.8", ".8", "out of the field"),
                     ("%D NAME%L9", "%L9", "ends after 8 bytes"),
                     ("%D NAME%Q", "%Q", "expected %X"),
                     ("%D V'FFF0'", "V'FFF0'", "past the partition's end"),
                     ("%D 'É€'", "'É€'", "has no €"),
                     ("%D 'OPEN", "'OPEN", "closing apostrophe"),
                     ("%D E=D1.N", "E=D1.", "no dump is open as D1"),
                     ("%D %L=(1/0)", "1/0", "divides by zero"),
                     ("%SET 1 ONTO N", "ONTO", "expected INTO"),
                     ("%SET 'A' INTO N", "'A' INTO N", "takes a number"),
                     ("%MOVE NAME INTO N", "NAME INTO N", "8 bytes do not fit"),
                     ("%IN S'3'", "S'3'", "no code runs for line 3"),
                     ("%IN N", "N", "expected a line"),
                     ("%IN S'8' <(N EQUALS 1): %STOP>", "EQUALS", "expected EQ"),
                     ("%IN S'8' <%D NOPE>", "NOPE", "has no field"),
                     ("%IN S'8' <%D N", "<%D N", "> that closes"),
                     ("%IN S'8' <%BACK>", "%BACK", "part of a subcommand"),
                     ("%IN S'8' ONLY 0", "0", "from 1 to 65535"),
                     ("%C1 <%IN S'8'>", "%IN", "subcommand of a %CONTROLn"),
                     ("%C8 <%STOP>", "%C8", "%CONTROL1 to %CONTROL7"),
                     ("%C1 %LOOPS <%STOP>", "%LOOPS", "expected %STMT"),
                     ("%ON %FIRE", "%FIRE", "expected %ABNORM"),
                     ("%REM S'8'", "S'8'", "no such stop"),
                     ("%D N; %HELP", "%HELP", "line of its own"),
                     ("%D %L=" + "(" * 40, "(", "at most 32 deep")]:
            with self.subTest(case[0]):
                self.refuses(*case)

    def test_a_wrong_operand_does_not_cost_the_others(self):
        self.assertEqual(self.session("%D N, NOPE, I01").stdout, "N = +0\nI01 = OFF\n")

    def test_a_record_on_a_bad_sector_is_not_called_deleted(self):
        self.write("count.derpg", READER)
        self.write("items", "CAM\n⌫\nBOLT\n")
        self.derpg("disk", "new", "d.imd")
        self.derpg("disk", "put", "d.imd", "ITEMS", "items", "--length", "4")
        sound, bad = (kind + "BOLT".encode("cp037") for kind in (b"\x01", b"\x05"))
        image = self.folder / "d.imd"
        image.write_bytes(image.read_bytes().replace(sound, bad))
        self.says("%IN S'7'\n%R\n%D ITEMS",
                  ["@7", "ITEMS HAS 3 RECORDS", "ITEMS(1) = |CAM|", "ITEMS(2) = DELETED",
                   "ITEMS(3) = UNREADABLE"], "--mount", "D1=d.imd")

    def test_output_goes_where_it_is_sent(self):
        self.says("%OUTFILE F1=log\n%TITLE 'TRIAL'\n%OUT %T T=MIN, F1=MAX\n%T 1\n%D N F2=MIN\n"
                  "%D N P=MAX\n%OUT\n%T",
                  ["    6", "@6", "TRIAL".ljust(70) + "  PAGE 1", "N = +0",
                   "    8  C                     ADD  1         N       30", "@8"])
        self.assertRegex(self.read("log"), r"^TRIAL\n    6  C +MOVEL'ALPHA' .*\n$")
        self.assertEqual(self.read("AID.OUTFILE.F2"), "TRIAL\nN = +0\n")

    def test_help_and_the_reference_list_the_same_commands(self):
        listed = re.findall(r"^(%[A-Z]+) +(%[A-Z]+)? +[A-Z][a-z]", self.session("%HELP").stdout, re.M)
        page = (ROOT / "docs/debugger-commands.md").read_text().split("## ")[2]
        self.assertEqual(listed, re.findall(r"^\| `(%[A-Z]+)`n? \| (?:`(%[A-Z]+)`n? )?\|", page, re.M))
        self.assertEqual(len(listed), 29)
        self.assertIn("%INSERT point", self.session("%H %IN").stdout)
        self.assertIn("Divide by zero", self.session("%H 9201").stdout)


class Dumps(DebugCase):
    def setUp(self):
        super().setUp()
        self.write("divide.derpg", DIVIDE)
        self.derpg("run", "divide.derpg", "--dump", "a.dump", status=3)
        self.derpg("run", "count.derpg", "--dump", "b.dump")

    def test_a_dump_alone(self):
        self.says("%D A, B; %SD %NEST T=MIN", ["A = +9", "B = +0",
                  "SRC_REF: 8, SOURCE: DIVIDE, PROC: SHARE", "SRC_REF: 5, SOURCE: DIVIDE, PROC: MAIN"],
                  program="a.dump")
        out = self.session("%STOP\n%DA 1\n%F '009' IN A", program="a.dump").stdout
        self.assertRegex(out, r"(?s)SRC_REF: 8.*9201.* DIV .* B\nV'.*  A\n")
        self.refuses("%RESUME", "%RESUME", "needs a job", program="a.dump")

    def test_dumps_beside_a_job(self):
        self.says("%DF D1=a.dump\n%DF D2=b.dump\n%Q E=D2.PROG=COUNT\n%D .N T=MIN\n"
                  "%S E=D1.A INTO N\n%BASE E=D2\n%D N, E=VM.N\n%DF D2\n%D N",
                  ["N = +5", "N = +5", "** VM **", "N = +9", "N = +9"])
        self.refuses("%DF D1=b.dump\n%S 1 INTO E=D1.N", "E=D1.N", "only be looked at")
        self.refuses("%DF D1=none", "none", "none")

    def test_a_printed_dump_takes_its_names_from_a_module(self):
        self.write("printed.txt", self.derpg("dump", "print", "b.dump").stdout)
        self.derpg("compile", "count.derpg", "-o", "count.module")
        self.refuses("%D TOTAL", "TOTAL", "%SYMLIB", program="printed.txt")
        self.refuses("%D V'FF00'", "V'FF00'", "not in the printout", program="printed.txt")
        self.says("%D BR78\n%SYMLIB count.module\n%D TOTAL", ["BR78 = X'0004'", "TOTAL = +6.25"],
                  program="printed.txt")


if __name__ == "__main__":
    unittest.main()
