"""gmnfind's index: making it, keeping it up to date, and searching it whatever happens to it."""
import contextlib
import os
import pty
import random
import sqlite3
import subprocess
import unittest

from harness import BUILD, SOURCE
from test_find import SONG, TUNE, FindTest


def tunebook(seed, count):
    chance = random.Random(seed)
    tunes = ("".join(chance.choice("CDEFGABc") + chance.choice(["", "", "2"]) for _ in range(20)) for _ in range(count))
    return "".join(f"X:{n}\nT:Tune {n} of {seed}\nM:none\nL:1/8\nK:C\n{notes}|\n\n" for n, notes in enumerate(tunes, 1))


class Index(FindTest):
    def make(self, *inputs, index="all.db", status=0):
        return self.run_tool("--make-index", index, *inputs, tool="gmnfind", status=status).stderr

    def sql(self, statement):
        with contextlib.closing(sqlite3.connect(self.folder / "all.db", isolation_level=None)) as db:
            return db.execute(statement).fetchall()

    def test_an_index_gives_the_hits_of_its_files_and_so_do_shards(self):
        for seed in range(2):
            self.put(f"in/{seed}.abc", tunebook(seed, 150))
            self.make(f"in/{seed}.abc", index=f"{seed}.db")
        self.put("in/song.abc", SONG)
        self.make("in")
        for query in (["c1/8 e g/4 a/8 g f e/4"], ["--contour", "UUDRD"], ["--text", "lust"], ["--text", "1", "c e g"]):
            self.assertEqual(self.find(*query, "all.db"), self.find(*query, "in"))
        query = ["--exact", "-n", "0", "c e g"]
        self.assertGreater(len(self.find(*query, "all.db")), 10)
        self.assertEqual(self.find(*query, "0.db", "1.db", "in/song.abc"), self.find(*query, "all.db"))

    def test_the_manual_s_way_to_search_shards(self):
        for seed in range(2):
            self.make(self.put(f"{seed}.abc", tunebook(seed, 20)), index=f"shard{seed}.db")
        merge = (SOURCE / "docs/searching.md").read_text().partition("shard*.db |")[2].partition("```")[0]
        line = f"parallel -k -q '{BUILD}/gmnfind' --json 'c1/8 e g/4 a/8' ::: shard*.db | {merge}"
        environment = dict(os.environ, HOME=str(self.folder))
        merged = subprocess.run(line, shell=True, cwd=self.folder, env=environment, capture_output=True).stdout
        self.assertEqual(
            merged, self.run_tool("--json", "c1/8 e g/4 a/8", "shard0.db", "shard1.db", tool="gmnfind").stdout
        )

    def test_only_changes_are_redone(self):
        for name in "abc":
            self.put(f"in/{name}.gmn", TUNE)
        self.assertIn("3 scores; 3 files read, 0 unchanged, 0 dropped", self.make("in", "in/a.gmn"))
        self.assertIn("3 scores; 0 files read, 3 unchanged, 0 dropped", self.make("./in/"))
        self.put("in/a.gmn", "[ c1/4 c3 c1 c3 ]")
        (self.folder / "in/b.gmn").unlink()
        self.assertIn("2 scores; 1 file read, 1 unchanged, 1 dropped", self.make())
        self.assertEqual(self.names("--exact", "c d e g", "all.db"), ["in/c.gmn"])
        self.assertEqual(self.files(), ["all.db", "in/a.gmn", "in/c.gmn"])

    def test_paths_lead_to_the_file_from_anywhere(self):
        path = self.put("in/a.gmn", TUNE)
        self.make("in")
        self.folder /= "in"
        self.assertEqual(self.names("c d e g", "../all.db"), [str(path.resolve())])

    def test_it_can_be_searched_while_it_is_made_and_survives_a_kill(self):
        self.put("a.gmn", TUNE)
        self.make("a.gmn")
        self.put("b.gmn", TUNE)
        os.mkfifo(self.folder / "c.gmn")
        command = [BUILD / "gmnfind", "-j1", "--make-index", "all.db", "b.gmn", "c.gmn"]
        # The pipe holds the writer up in the middle of its work.
        with subprocess.Popen(command, cwd=self.folder) as writer, open(self.folder / "c.gmn", "w"):
            try:
                self.assertIn("a.gmn", self.names("c d e g", "all.db"))
            finally:
                writer.kill()
        self.assertIn("a.gmn", self.names("c d e g", "all.db"))
        self.make("b.gmn")
        self.assertEqual(self.names("c d e g", "all.db"), ["a.gmn", "b.gmn"])
        self.assertEqual(self.sql("PRAGMA integrity_check"), [("ok",)])

    def test_progress_is_shown_on_a_terminal(self):
        self.put("a.gmn")
        screen, terminal = pty.openpty()
        subprocess.run([BUILD / "gmnfind", "--make-index", "all.db", "a.gmn"], cwd=self.folder, stderr=terminal)
        os.close(terminal)
        with open(screen, "rb", buffering=0) as shown:
            self.assertIn(b"1/1 files", shown.read(1000))

    def test_a_damaged_or_newer_index_is_refused(self):
        self.put("a.gmn", TUNE)
        self.make("a.gmn")
        whole = (self.folder / "all.db").read_bytes()
        for message, change in [
            ("from a newer version", "PRAGMA user_version = 2"),
            ("not an index", "PRAGMA application_id = 7"),
            ("is damaged", "DROP TABLE outlines"),
            ("is damaged", "DELETE FROM scores"),
            ("is damaged", "UPDATE outlines SET bundle = zeroblob(30)"),
            ("is damaged", "UPDATE outlines SET bundle = substr(bundle, 1, 9)"),
            ("is damaged", "UPDATE scores SET details = substr(details, 2)"),
        ]:
            self.put("all.db", whole)
            self.sql(change)
            self.assertIn(message, self.error("c d e g", "all.db"), change)
        for damaged in (whole[:50], whole[: len(whole) // 2], whole[:200] + bytes(len(whole) - 200)):
            self.put("all.db", damaged)
            self.assertIn("is damaged", self.error("c d e g", "all.db"))
            self.assertIn("is damaged", self.make("a.gmn", status=2))

    def test_no_other_file_is_overwritten(self):
        self.put("notes.txt", "x")
        self.put("a.gmn")
        self.sql("CREATE TABLE mine (x)")
        before = self.checksums(".")
        for index in ("notes.txt", "a.gmn", "all.db"):
            self.make("a.gmn", index=index, status=2)
        self.assertEqual(self.checksums("."), before)


if __name__ == "__main__":
    unittest.main()
