"""What gmnview refuses, and that it goes on serving afterwards."""
import gzip
import os
import re
import socket
import subprocess
import time
import unittest
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from viewer import BUILD, SCALE, ViewerTest

SECRET = '[ \\title<"Secret"> c d e f g ]'
# Stands in for LilyPond: it counts its runs, waits while a file exists, and writes a picture of 10 kB.
RENDERER = """#!/bin/sh
echo run >>"{folder}/runs"
while [ -e "{folder}/hold" ]; do sleep 0.05; done
printf '%10000s' "$(cksum ./*.ly)" >score.cropped.svg
"""


class OtherSites(ViewerTest):
    def test_it_listens_on_loopback(self):
        viewer = self.start()
        self.assertEqual(viewer.url, f"http://127.0.0.1:{viewer.port}/")
        table = Path("/proc/net/tcp")
        if table.exists():
            self.assertRegex(table.read_text(), f" (0100007F|7F000001):{viewer.port:04X} 00000000:0000 0A ")

    def test_other_host_names_are_refused(self):
        viewer = self.start("--host-names", "scores.example,b.example", self.scores)
        own = ["localhost", "LOCALHOST:1", "[::1]:80", "scores.example", "b.example:443"]
        foreign = ["other.example", "localhost.other.example", "localhost:1@x", "example", "192.0.2.1", "[::1", ""]
        for host in own + foreign:
            for path in "/", "/files/scale.gmn", "/score.mid?gmn=[c]":
                self.assertEqual(viewer.ask(path, headers={"Host": host}).status, 200 if host in own else 403, host)

    def test_posts_from_other_sites_are_refused(self):
        viewer = self.start()
        for headers, status in [
            ({}, 200),
            ({"Origin": viewer.url.rstrip("/"), "Sec-Fetch-Site": "same-origin"}, 200),
            ({"Origin": "http://other.example"}, 403),
            ({"Origin": "http://127.0.0.1:1"}, 403),
            ({"Origin": "null"}, 403),
            ({"Sec-Fetch-Site": "cross-site"}, 403),
            ({"Sec-Fetch-Site": "same-site"}, 403),
        ]:
            for path in "/convert", "/outline":
                self.assertEqual(viewer.ask(path, SCALE, headers).status, status, headers)

    def test_headers_hold_a_policy_and_no_text_of_the_score(self):
        self.put("scores/odd\r\nX-Odd: 1.gmn", '[ \\title<"a\r\nX-Odd: 1"> c ]')
        viewer = self.start(self.scores)
        policy = viewer.ask("/").headers["Content-Security-Policy"]
        self.assertIn("default-src 'none'; script-src 'self';", policy)
        self.assertNotIn("unsafe", policy)
        reply = viewer.ask("/files/odd%0D%0AX-Odd:%201.gmn", to="musicxml")
        self.assertEqual(reply.status, 200)
        self.assertNotIn("Odd", str(reply.headers))
        self.assertEqual(reply.headers["Content-Type"], "text/plain; charset=utf-8")
        self.assertEqual(reply.headers["X-Content-Type-Options"], "nosniff")
        self.assertEqual(reply.headers["Cross-Origin-Resource-Policy"], "same-origin")


class OtherFiles(ViewerTest):
    def test_nothing_outside_the_folder_is_served_listed_or_found(self):
        secret = self.put("scores-private/secret.gmn", SECRET)
        self.put("scores/.hidden/secret.gmn", SECRET)
        self.put("scores/secret.txt", SECRET)
        os.mkfifo(self.scores / "pipe.gmn")
        for name, target in (
            ("link.gmn", secret),
            ("door", secret.parent),
            ("peek.gmn", ".hidden/secret.gmn"),
            ("loop", "."),
        ):
            (self.scores / name).symlink_to(target)
        (self.scores / "inside.gmn").symlink_to("scale.gmn")
        viewer = self.start(self.scores)
        outside = ["../scores-private/secret.gmn", "%2e%2e%2fscores-private/secret.gmn", str(secret), "link.gmn"]
        for path in outside + ["door/secret.gmn", ".hidden/secret.gmn", "peek.gmn", "secret.txt", "pipe.gmn"]:
            for route in "files", "contents", "typed":
                self.assertEqual(viewer.ask(f"/{route}/{path}").status, 404, path)
        self.assertEqual(viewer.json("/files/")["files"], ["inside.gmn", "scale.gmn"])
        self.assertEqual(viewer.ask("/find", text="secret").body, b"")
        self.assertIn("Scale", viewer.ask("/find", text="scale").text)
        (self.scores / "scale.gmn").unlink()
        (self.scores / "scale.gmn").symlink_to(secret)
        self.assertEqual(viewer.ask("/find", text="secret").body, b"")

    def test_the_page_route_keeps_to_its_own_folder(self):
        self.put("web/main.js", "// page")
        self.put("secret.js", "// secret")
        viewer = self.start(GMNVIEW_WEB=str(self.folder / "web"))
        self.assertEqual([viewer.ask(f"/web/{path}").status for path in ("main.js", "../secret.js")], [200, 404])

    def test_one_file_does_not_open_its_neighbours(self):
        self.put("scores/secret.gmn", SECRET)
        viewer = self.start(self.scores / "scale.gmn")
        self.assertEqual([viewer.ask(f"/files/{name}.gmn").status for name in ("scale", "secret")], [200, 404])
        self.assertEqual(viewer.json("/files/")["files"], ["scale.gmn"])
        self.assertEqual(viewer.ask("/find", text="secret").body, b"")

    def test_an_upload_cannot_include_a_file(self):
        included = self.put("scores/part.sco", "i1 0 1 1000 8.00\n")
        text = f'#include "{included}"\ni1 1 1 1000 8.02\n'
        self.put("scores/whole.sco", text)
        viewer = self.start(self.scores)
        self.assertEqual(viewer.ask("/files/whole.sco").status, 200)
        reply = viewer.ask("/convert", text, **{"from": "csound"})
        self.assertEqual(reply.status, 422)
        self.assertIn("cannot include", reply.text)

    def test_no_option_names_a_file_loads_a_plugin_or_raises_a_limit(self):
        viewer = self.start(self.scores)
        named = str(self.scores / "scale.gmn")
        help_text = subprocess.run([BUILD / "gconvert", "--help"], capture_output=True, text=True).stdout
        with_files = re.findall(r"^ +(?:-., )?--([a-z-]+) \S*(?:FILE|DIR)\b", help_text, re.M)
        self.assertLessEqual({"plugin", "beats", "soundfont", "output"}, set(with_files))
        for name, value in [(name, named) for name in with_files] + [
            ("max-events", "9999999"),
            ("max-render-seconds", "9999"),
        ]:
            for path, body in ("/convert", SCALE), ("/files/scale.gmn", None):
                self.assertRegex(viewer.ask(path, body, **{name: value}).text, "may not set|no option", name)
        self.assertEqual(viewer.ask("/score.png", gmn="[c]", dpi=2000).status, 400)
        self.assertEqual(viewer.ask("/find", melody_file=named).status, 400)
        self.assertEqual(viewer.ask("/find", q=named).status, 422)


class Limits(ViewerTest):
    def start_with_renderer(self, *words):
        self.put("bin/lilypond", RENDERER.format(folder=self.folder)).chmod(0o755)
        return self.start(*words, PATH=f"{self.folder}/bin:{os.environ['PATH']}")

    def runs(self):
        path = self.folder / "runs"
        return len(path.read_text().split()) if path.exists() else 0

    def test_a_large_upload_is_refused_before_it_is_sent(self):
        viewer = self.start("--max-input", "1000", self.scores)
        reply = viewer.ask("/convert", headers={"Content-Length": "1001"}, method="POST")
        self.assertEqual(reply.status, 413)
        self.assertIn("--max-input", reply.text)
        self.assertEqual(viewer.ask("/convert", SCALE.ljust(1000)).status, 200)
        self.assertEqual(viewer.ask("/convert", iter([SCALE.encode(), b" " * 1000])).status, 413)
        self.put("scores/large.gmn", SCALE.ljust(1001))
        self.assertEqual(viewer.ask("/files/large.gmn").status, 413)

    def test_a_small_upload_cannot_demand_much(self):
        viewer = self.start("--max-input", "1000")
        for body, option in ("[ c*2000000000 ]", "--max-length"), (
            gzip.compress(SCALE.ljust(99999).encode()),
            "--max-",
        ):
            reply = viewer.ask("/convert", body, to="musicxml")
            self.assertEqual(reply.status, 422)
            self.assertIn(option, reply.text)

    def test_a_slow_job_is_stopped(self):
        self.put("hold", "")
        reply = self.start_with_renderer("--max-seconds", "1").ask("/score.svg", gmn="[c]")
        self.assertEqual(reply.status, 422)
        self.assertIn("--max-seconds", reply.text)

    def test_renderers_are_limited_and_hold_up_nothing_else(self):
        hold = self.put("hold", "")
        viewer = self.start_with_renderer("--max-renderers", "1", "--max-seconds", "600")
        with ThreadPoolExecutor(4) as pool:
            try:
                asked = [pool.submit(viewer.ask, "/score.svg", gmn=f"[{note}]") for note in "cdef"]
                refused = next(as_completed(asked)).result()
                self.assertEqual((refused.status, refused.headers["Retry-After"]), (503, "2"))
                self.assertIn("renderers are busy", refused.text)
                self.assertEqual(viewer.ask("/convert", SCALE, to="midi").status, 200)
                self.assertLessEqual(self.runs(), 1)
            finally:
                hold.unlink()
        self.assertEqual(sorted(each.result().status for each in asked), [200, 200, 200, 503])

    def test_stopping_ends_a_running_renderer(self):
        self.put("hold", "")
        viewer = self.start_with_renderer("--max-seconds", "86400")
        with ThreadPoolExecutor(1) as pool:
            asked = pool.submit(viewer.ask, "/score.svg", gmn="[c]")
            while not self.runs() and not asked.done():
                time.sleep(0.02)
            viewer.stop()
        self.assertEqual(self.runs(), 1)

    def test_stalled_and_broken_clients_hold_up_nobody(self):
        viewer = self.start()
        unfinished = b"POST /convert HTTP/1.1\r\nHost: localhost\r\nContent-Length: 100\r\n\r\n[ c"
        for start in [unfinished, b"GET / HT", b"\0\xff\r\n\r\n"] * 20:
            client = socket.create_connection(("127.0.0.1", viewer.port))
            self.addCleanup(client.close)
            client.sendall(start)
        self.assertEqual(viewer.ask("/convert", SCALE).status, 200)

    def test_pictures_are_cached_within_a_bound_and_have_etags(self):
        viewer = self.start_with_renderer("--max-cache", "25000")
        pictures, runs = {}, []
        for note in "ccdcecd":
            reply = viewer.ask("/score.svg", gmn=f"[{note}]")
            self.assertEqual(pictures.setdefault(note, reply).body, reply.body)
            runs.append(self.runs())
        self.assertEqual(runs, [1, 1, 2, 2, 3, 3, 4])
        known = {"If-None-Match": pictures["c"].headers["ETag"]}
        self.assertEqual([viewer.ask("/score.svg", headers=known, gmn=f"[{note}]").status for note in "cd"], [304, 200])


if __name__ == "__main__":
    unittest.main()
