"""Decks go in through a real Hercules's card reader, and come back through its printer."""
import os
import socket
import subprocess
import threading
import unittest

from harness import ENTRY, Case

# Copies cards from the reader at 00C to the printer at 00E, with no operating system. A device with
# nobody connected gives a unit check or exception, and is tried again after the interruption
# that a connection causes.
COPY_CARDS = {
    0x000: "0000000000000400",  # the restart PSW
    0x078: "0000000000000420",  # the I/O new PSW: DOIO
    0x300: "0200050020000050",  # CCW: read a card
    0x308: "0900050020000050",  # CCW: print it and space
    0x310: "FE02000000000000",  # a PSW that waits for I/O
    0x400: "41100300"  # READ   LA   1,X'300'
           "4120000C"  #        LA   2,X'00C'
           "45E00420"  #        BAL  14,DOIO
           "41100308"  #        LA   1,X'308'
           "4120000E"  #        LA   2,X'00E'
           "45E00420"  #        BAL  14,DOIO
           "47F00400"  #        B    READ
           "07000700"
           "50100048"  # DOIO   ST   1,CAW
           "9C002000"  #        SIO  0(2)
           "47700420"  #        BNZ  DOIO
           "9D002000"  # WAIT   TIO  0(2)
           "4720042C"  #        BC   2,WAIT
           "91030044"  #        TM   CSW+4,X'03'
           "078E"      #        BZR  14
           "82000310"  #        LPSW X'310'
           "0700",
}


def free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    return ports


class Hercules(Case):
    def start_host(self, code="ascii trunc", running=True):
        console, reader, printer = (f"127.0.0.1:{port}" for port in free_ports(3))
        self.write("host/host.cnf", f"ARCHMODE S/370\nMAINSIZE 2\nNUMCPU 1\nCNSLPORT {console}\n"
                                    f"000C 3505 {reader} sockdev {code} eof\n"
                                    f"000E 1403 {printer} sockdev\n")
        commands = [f"r {address + at // 2:X}={code[at:at + 16]}"
                    for address, code in COPY_CARDS.items() for at in range(0, len(code), 16)]
        commands += ["restart"] * running + ["* started"]
        self.write("host/hercules.rc", "\n".join(commands) + "\n")
        host = subprocess.Popen(["hercules", "-d", "-f", "host.cnf"], cwd=self.folder / "host",
                                stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, encoding="latin-1",
                                env={**os.environ, "HERCULES_RC": "hercules.rc"})
        self.addCleanup(host.__exit__, None, None, None)
        self.addCleanup(host.kill)
        # HHCPN013I says that the script has ended.
        log = []
        for line in host.stdout:
            log.append(line)
            if "HHCPN013I" in line:
                break
        else:
            self.fail("Hercules did not start:\n" + "".join(log))
        threading.Thread(target=host.stdout.read, daemon=True).start()
        return ["--reader", reader, "--printer", printer]

    def test_a_keyed_data_set_goes_in_and_comes_back(self):
        self.write("entry.derpg", ENTRY)
        self.derpg("run", "entry.derpg", "--keys", "-", keys="abc012<Enter>x$z345<Enter><EndOfJob>")
        keyed = self.read("OUT.txt")
        self.assertEqual(keyed, "abc012\nx$z345\n")
        long = "0123456789" * 9
        self.write("post.jcl", f"//POST JOB\n//IN DD *\n/*INCLUDE OUT\n/*\n\n{long}\n")
        host = self.start_host()
        for number in "12":
            self.assertEqual(self.derpg("job", "submit", "post.jcl", *host).stdout,
                             f"JOB {number}\n")
            self.assertEqual(self.derpg("job", "print", number).stdout,
                             f"//POST JOB\n//IN DD *\n{keyed}/*\n\n{long[:80]}\n{long[80:]}\n")
        self.assertEqual(self.read("OUT.txt"), keyed)

    def test_a_large_deck_in_ebcdic(self):
        records = "".join(f"RECORD {number:06}\n" for number in range(20000))
        self.write("BIG.txt", records)
        self.write("big.jcl", "/*INCLUDE BIG\n")
        self.derpg("job", "submit", "big.jcl", "--ebcdic", *self.start_host("ebcdic"))
        self.assertEqual(self.derpg("job", "get", "1").stdout, records)

    def test_a_host_that_is_not_reading(self):
        self.write("deck.jcl", "CARD\n")
        reader = self.start_host(running=False)[:2]
        self.derpg("job", "submit", "deck.jcl", *reader, "--timeout", "1", status=2,
                   says="was silent for 1 s")
        self.derpg("job", "submit", "deck.jcl", *reader, "--timeout", "1", status=2,
                   says="dropped the connection")
        self.assertEqual(self.derpg("job", "list").stdout, "No jobs\n")


if __name__ == "__main__":
    unittest.main()
