"""Stops, subcommands and traces, forwards and backwards."""
import unittest

from debugging import DIVIDE, DebugCase
from harness import ENTRY

ENDED = "JOB COUNT ENDED"


class Points(DebugCase):
    def test_a_stop_comes_before_its_line(self):
        self.assertEqual(self.session("%INSERT S'8'\n%RESUME\n%D N\n%R\n%D N").stdout,
                         "STOPPED AT SRC_REF: 8, SOURCE: COUNT, PROC: MAIN\nN = +0\n"
                         "STOPPED AT SRC_REF: 8, SOURCE: COUNT, PROC: MAIN\nN = +1\n")

    def test_conditions(self):
        for condition, passes in [("N EQ 3 AND I20 EQ ON", [3]), ("N LT 2 OR N GE 5", [1, 5]),
                                  ("NOT (N NE 2) XOR TOTAL GT 2.49", [3, 4, 5]),
                                  ("N LE 3 AND TAB(N) EQ 'BB'", [2]), ("NAME NG 'ALPH'", []),
                                  ("N EQ X'F0F0F4' AND BR78 EQ X'04'", [4])]:
            with self.subTest(condition):
                self.says(f"%IN S'11' <({condition}): %D N>\n%R",
                          [f"N = +{n}" for n in passes] + [ENDED])

    def test_only(self):
        shown = "%IN S'9' <%D N> ONLY 2 {}\n%R\n%R"
        self.says(shown.format("K"), ["N = +1", "N = +2", "@9", "N = +3", "N = +4", "N = +5", ENDED])
        self.says(shown.format("S"), ["N = +1", "N = +2", "@9", ENDED])
        self.says(shown.format("C"), ["N = +1", "N = +2", ENDED, ENDED])

    def test_subcommands_chain_last_in_first_out(self):
        both = "%IN S'6' <%D 'OLD'>\n%IN S'6' <%D 'NEW'{}>\n%R"
        self.says(both.format(""), ["NEW", "OLD", ENDED])
        self.says(both.format("; %STOP; %D 'NEVER'"), ["NEW", "@6"])
        self.says(both.format("; %REM %.; %D 'NEVER'"), ["NEW", "OLD", ENDED])

    def test_counters(self):
        self.says("%IN S'9' <ALL:>; %IN S'9' <LATE: (N GT 3):>; %IN S'10' <(%. LT 2): %D %.>\n"
                  "%S 10 INTO %.ALL; %R; %D 'NEVER'\n%D %.ALL, %.LATE",
                  ["%. = +1", "%. = +2", ENDED, "%.ALL = +15", "%.LATE = +2"])

    def test_nesting_has_a_limit(self):
        def nested(depth):
            return "".join(f"%IN S'{line}' <" for line in [6, 8, 9, 15, 16, 10][:depth]) + \
                "%STOP" + ">" * depth
        self.says(nested(5) + "\n%R", ["@16"])
        self.refuses(nested(6), "<", "at most 5 deep")

    def test_remove(self):
        for target in ["S'8'", "L'LOOP'", "%.A", "%INSERT"]:
            self.says(f"%IN LOOP <A: %STOP>\n%REMOVE {target}\n%R", [ENDED])
        self.says("%IN S'9' <%D N; %REM %PC->>\n%R", ["N = +1", ENDED])
        self.says("%C1 <%STOP>; %C2 <%STOP>; %ON %WRITE(N); %ON %TERM; %ON %WRITE(I20)\n"
                  "%REM %C1; %REM %WRITE(N); %REM %TERM; %SH\n%REM %ON; %REM %C; %R",
                  ['%C2 <%STOP>  "counter: 0"', '%ON %WRITE(I20)  "counter: 0"', ENDED])

    def test_a_mistake_in_a_subcommand_stops_the_job(self):
        done = self.session("%IN S'9' <%D TAB(N)>\n%R\n%D N")
        self.assertIn("no entry 4", done.stderr)
        self.assertRegex(done.stdout, r"\|CC\|\nSTOPPED AT SRC_REF: 9.*\nN = \+4\n$")

    def test_a_subcommand_can_patch_and_ask_who(self):
        self.says("%IN S'9' <(N EQ 2): %WHO N; %S 4 INTO N>\n%R\n%D TOTAL",
                  ["N CHANGED AT SRC_REF: 8, FROM +1 TO +2", ENDED, "TOTAL = +3.75"])


class ControlAndTrace(DebugCase):
    def traced(self, commands, *expected):
        self.says("%OUT %T T=MIN\n" + commands,
                  [f"{line:5}" if isinstance(line, int) else line for line in expected])

    def test_criteria(self):
        self.traced("%T 4", 6, 8, 9, 15, "@15")
        self.traced("%T 2 %CALL", 9, 9, "@9")
        self.traced("%T 3 %COND", 10, 11, 10, "@10")
        self.traced("%T 3 %GOTO, %PROC", 6, 15, 11, "@11")
        self.traced("%T 3 IN (S'9':S'10')\n%T 1", 9, 10, 9, "@9", 10, "@10")
        self.traced("%T 3 IN SUM", 15, 16, 15, "@15")

    def test_continue_goes_on_with_a_trace_and_resume_ends_it(self):
        self.traced("%IN S'8' ONLY 1 S\n%T 4\n%CONT", 6, 8, "@8", 9, 15, "@15")
        self.traced("%IN S'8' ONLY 1 S\n%T 4\n%R", 6, 8, "@8", ENDED)

    def test_controls_run_in_order_and_keep_their_operands(self):
        self.says("%C7 %CALL <%D 'SEVEN'; %REM %C7>\n%CONTROL2 %CALL IN (S'9') <%D 'TWO'>\n"
                  "%C2 <%D N; %STOP>\n%R\n%R", ["N = +1", "SEVEN", "@9", "N = +2", "@9"])


class Events(DebugCase):
    def test_write_sees_changes_only(self):
        self.says("%ON %WRITE(I20)\n%R\n%D N\n%R\n%D N\n%R",
                  ["@10, EVENT: WRITE, I20 WENT FROM OFF TO ON", "N = +3",
                   "@10, EVENT: WRITE, I20 WENT FROM ON TO OFF", "N = +4", ENDED])

    def test_a_point_just_after_a_write_is_not_missed(self):
        write = "@8, EVENT: WRITE, N WENT FROM +0 TO +1"
        self.says("%ON %WRITE(N); %IN S'9'\n%R\n%R\n%REV\n%REV",
                  [write, "@9", write, "STOPPED AT THE START OF JOB COUNT"])

    def test_an_abnormal_end_keeps_its_state_and_can_be_undone(self):
        self.write("divide.derpg", DIVIDE)
        out = self.session("%ON %INSTCHK <%D 'I'>; %ON %TERM(N) <%D 'N'>; %ON %TERM <%D 'T'>\n"
                           "%ON %ABNORM <%D 'AB'>; %ON %ARTHCHK <%D A>\n%R\n%BACK\n%S 2 INTO B\n%R\n%D B",
                           program="divide.derpg").stdout
        self.assertRegex(out, r"^A = \+9\nAB\nT\nSTOPPED AT SRC_REF: 8, .* ABNORMAL END 9201, .*\n"
                              r"STOPPED AT SRC_REF: 8, .*SHARE\nT\nN\nJOB DIVIDE ENDED\nB = \+4\n$")

    def test_the_instruction_limit(self):
        out = self.session("%R\n%BACK\n%R", "--limit", "40").stdout.splitlines()
        self.assertIn("9206", out[0])
        self.assertEqual(out[2], out[0])

    def test_fields_and_operator_errors(self):
        self.write("entry.derpg", ENTRY)
        self.write("keys", "abc012<Enter>\ndefx<Reset>345<Enter>")
        self.says("%IN S'6' <(QTY GT 100): %STOP>; %ON %ERRFLG(1103); %ON %ERRFLG(1102)\n"
                  "%R\n%R\n%D QTY, *TOT1\n%WHO NAME\n%R\n%KEYS '<EndOfJob>'\n%R",
                  ["@6, EVENT: OPERATOR ERROR 1102, Digits only", "@6", "QTY = +345", "*TOT1 = +12",
                   "NAME CHANGED AT SRC_REF: 5, FROM |abc| TO |def|", "@5, WAITING FOR A KEY",
                   "JOB ENTRY ENDED"], "--keys", "keys", program="entry.derpg")


class Backwards(DebugCase):
    def test_back_undoes_statements(self):
        self.says("%IN S'12'\n%R\n%BACK\n%BACK 3; %D TOTAL\n%STEP 4\n%BACK 999; %D N",
                  ["@12", "@11", "@15", "TOTAL = +5.00", "@12", "STOPPED AT THE START OF JOB COUNT",
                   "N = +0"])

    def test_reverse_heeds_conditions_and_runs_no_subcommand(self):
        self.says("%R\n%IN S'9' <(N LT 4): %D 'RUN'; %STOP>; %IN S'10' <%D 'PASS'>\n"
                  "%REVERSE; %D N\n%REVERSE; %D N\n%R",
                  [ENDED, "@9", "N = +3", "@9", "N = +2", "PASS", "RUN", "@9"])

    def test_who(self):
        self.says("%R\n%WHO TOTAL; %WHO I20; %WHO TAB\n%BACK 10; %WHO TOTAL\n"
                  "%S 'XX' INTO TAB(2); %WHO TAB",
                  [ENDED, "TOTAL CHANGED AT SRC_REF: 15, FROM +5.00 TO +6.25",
                   "I20 CHANGED AT SRC_REF: 10, FROM ON TO OFF",
                   "TAB HAS NOT CHANGED SINCE THE JOB STARTED", "@11",
                   "TOTAL CHANGED AT SRC_REF: 15, FROM +3.75 TO +5.00",
                   "TAB(2) CHANGED BY THE DEBUGGER, FROM |BB| TO |XX|"])

    def test_the_past_repeats_its_patches_once(self):
        self.says("%IN S'9' <%S %L=(N + 1) INTO N>\n%R\n%D TOTAL\n%REV\n%R\n%D TOTAL\n"
                  "%REM %IN; %REV\n%R\n%D TOTAL",
                  [ENDED, "TOTAL = +3.75"] +
                  ["STOPPED AT THE START OF JOB COUNT", ENDED, "TOTAL = +3.75"] * 2)


if __name__ == "__main__":
    unittest.main()
