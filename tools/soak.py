"""Sends mixed requests to a service of its own, checks every answer, and watches the memory.

python -m tools.soak --seconds 600
"""

import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import Any

import click
import psutil

import canon
from canon.classes.entries import Entry
from canon.formats.writing.writer import FORMATS
from docs.check_witness import confirmed, confirmed_vectors, orthogonal
from tools.samples import scrambled, tree_basis
from tools.servers import Server, serving

SIZES = [(8, 5), (8, 4), (9, 5), (12, 4), (10, 6), (10, 9)]
CLIENTS, PERIODS, ALLOWED_GROWTH = 3, 10, 1.1


class Client:
    def __init__(self, server: Server, seed: int) -> None:
        self.server, self.rng = server, Random(seed)

    def run(self, deadline: float) -> int:
        kinds: dict[Callable[[], bool], float] = {
            self.canonical: 40,
            self.equivalent: 20,
            self.verify: 10,
            self.classify: 5,
            self.realize_and_read: 5,
            self.entry: 5,
            self.refusal: 5,
            self.check: 3,
            self.family: 2,
            self.filtered: 2,
            self.vectors: 3,
            self.family_with_indices: 2,
            self.tiling: 2,
            self.system: 2,
            self.extend: 1,
            self.large_catalog: 1,
            self.merge: 1,
            self.analyze: 0.5,
            self.bell: 0.5,
            self.large: 1,
            self.existence: 1,
            self.job: 0.05,
        }
        count = 0
        while time.monotonic() < deadline:
            [kind] = self.rng.choices(list(kinds), list(kinds.values()))
            if not kind():
                raise AssertionError(f"a wrong answer in {kind.__name__}")
            count += 1
        return count

    def post(self, path: str, **body: Any) -> Any:
        return self.server.http.post(path, json=body).raise_for_status().json()

    def pick(self, size: tuple[int, int] | None = None) -> tuple[Entry, canon.Matrix]:
        entry = self.rng.choice(canon.catalog(*(size or self.rng.choice(SIZES))))
        return entry, scrambled(entry.matrix, self.rng)

    def canonical(self) -> bool:
        entry, matrix = self.pick()
        text = canon.write(matrix, self.rng.choice(list(FORMATS)))
        answer = self.post("/canonical", matrix=self.rng.choice([text, matrix.rows]))
        got = [answer[key] for key in ("certificate", "catalog_id", "automorphism_count", "status")]
        return got == [entry.certificate, entry.id, str(entry.automorphism_count), "uom"]

    def equivalent(self) -> bool:
        (first, a), (second, b) = self.pick((9, 6)), self.pick((9, 6))
        method = self.rng.choice(["nauty", "paper", "both"])
        witness = self.post("/equivalent", a=a.rows, b=b.rows, method=method)["witness"]
        if witness is None:
            return first != second
        columns = list(zip(witness["column_order"], witness["renaming"]))
        return b.tolist() == [[to[str(a[i][j])] for j, to in columns] for i in witness["row_order"]]

    def verify(self) -> bool:
        rows = self.pick()[1].tolist()[1:]
        extension = self.post("/verify", matrix=rows)["extension"]
        return all(orthogonal(extension, row) for row in rows)

    def classify(self) -> bool:
        batch = [self.pick((8, 5)) for _ in range(50)]
        classes = self.post("/classify", matrices=[matrix.rows for _, matrix in batch])["classes"]
        ids = {k: each["catalog_id"] for each in classes for k in each["members"]}
        return ids == {k: entry.id for k, (entry, _) in enumerate(batch)}

    def realize_and_read(self) -> bool:
        matrix, http = self.pick()[1], self.server.http
        body = {"matrix": matrix.rows, "format": self.rng.choice(["json", "npy", "mat"])}
        answer = http.post("/read", content=http.post("/realize", json=body).content).json()
        return bool(answer["matrices"] == [matrix.renamed().tolist()])

    def entry(self) -> bool:
        entry, matrix = self.pick()
        answer = self.server.http.get(f"/catalog/{matrix.size}/{entry.id}").json()
        return canon.certificate(answer["matrix"]) == entry.certificate

    def check(self) -> bool:
        entry, matrix = self.pick()
        answer = self.post("/check", matrix=matrix.rows)
        return bool((answer["finding"], answer["catalog_id"]) == ("known", entry.id))

    def family(self) -> bool:
        entry, matrix = self.pick((8, 4))
        answer = self.post("/family", matrix=matrix.rows)
        return bool((not answer["above"], not answer["below"]) == (entry.maximal, entry.minimal))

    def filtered(self) -> bool:
        least = self.rng.choice([1, 2, 3])
        path = f"/catalog/10x6?min_automorphisms={least}&sort=automorphisms&limit=20"
        entries = self.server.http.get(path).json()["entries"]
        counts = [canon.automorphism_count(entry["matrix"]) for entry in entries]
        return counts == sorted(counts) and counts[0] >= least

    def vectors(self) -> bool:
        name = self.rng.choice(["tiles", "pyramid", "feng2x2x3", "2,3,3"])
        a = self.post("/build", name=name, seed=self.rng.randrange(100))["vectors"]
        b = self.rng.sample(a, len(a))
        same = self.post("/equivalent", a={"vectors": a}, b={"vectors": b}, up_to="unitaries")
        statuses = [self.post("/verify", vectors=rows)["status"] for rows in (b, b[1:])]
        return (
            same["equivalent"] and statuses == ["upb", "extendible"] and bool(confirmed_vectors(b))
        )

    def family_with_indices(self) -> bool:
        d = self.rng.randint(3, 9)
        wave = f"\\sum_{{l=0}}^{{{d - 1}}} w^{{k l}}|l>"
        text = f"|j>({wave}), 0 <= j <= 2, 0 <= k < {d}, where w = exp(2 pi i/{d})"
        answer = self.post("/verify", matrix=text)
        return bool((answer["status"], answer["dimensions"]) == ("complete_basis", [3, d]))

    def tiling(self) -> bool:
        name = self.rng.choice(["rings:5", "rings:8", "cubes:3", "cubes:4", "gentiles1:6"])
        rows = self.post("/build", name=name, bases=self.rng.choice(["integer", "fourier"]))[
            "vectors"
        ]
        return name in self.post("/check", vectors=self.rng.sample(rows, len(rows)))["named"]

    def system(self) -> bool:
        system = self.rng.choice(["3,4", "2,3,3", "4,4", "3,2,2", "3,5"])
        sizes = self.server.http.get(f"/existence/{system}").json()["sizes"]
        rows = self.rng.choice([each["rows"] for each in sizes if each["existence"] == "exists"])
        built = self.post("/build", system=system, size=rows)["vectors"]
        return len(built) == rows and bool(confirmed_vectors(built))

    def extend(self) -> bool:
        answer = self.post("/extend", matrix=self.pick((8, 5))[1].rows[1:])
        return answer["added"] == 1 and confirmed(answer["matrix"])

    def large_catalog(self) -> bool:
        entry = self.rng.choice(canon.catalog(12, 8))
        answer = self.server.http.get(f"/catalog/12x8/{entry.certificate}").json()
        return bool(answer["id"] == entry.id)

    def merge(self) -> bool:
        """Two parties, of which one is a qubit, have no UPB."""
        groupings = self.post("/merge", matrix=self.pick((8, 4))[1].rows)["groupings"]
        against_a_qubit = [g["status"] for g in groupings if sorted(g["dimensions"]) == [2, 8]]
        return against_a_qubit == ["extendible"] * 4

    def analyze(self) -> bool:
        answer = self.post("/analyze", matrix="tiles", seed=self.rng.randrange(100))
        upper = answer["least_overlap"]
        return bool(
            abs(upper - 0.0284162) < 1e-7 and 0.99 < answer["least_overlap_lower"] / upper < 1
        )

    def bell(self) -> bool:
        answer = self.post("/bell", matrix=self.pick((7, 4))[1].rows)
        return bool(answer["tight"] and abs(answer["no_signalling"] - 4 / 3) < 1e-9)

    def refusal(self) -> bool:
        return self.server.http.post("/canonical", json={"matrix": "1 1\n2"}).status_code == 422

    def large(self) -> bool:
        answer = self.post("/canonical", matrix=scrambled(tree_basis(7), self.rng).rows)
        return bool(answer["automorphism_count"] == str(2**127))

    def existence(self) -> bool:
        answer = self.server.http.get(f"/existence/{self.rng.randint(11, 40)}x8").json()
        return confirmed(answer["matrix"])

    def job(self) -> bool:
        job = self.server.finished(self.post("/enumerate", rows=9, columns=5))
        return bool(job["result"]["count"] == len(canon.catalog(9, 5)))


def megabytes(server: Server) -> tuple[float, float]:
    """Of the server's own process, and of its largest child."""
    children = [0]
    for child in server.children():
        with suppress(psutil.Error):
            children.append(child.memory_info().rss)
    return psutil.Process(server.process.pid).memory_info().rss / 1e6, max(children) / 1e6


@click.command()
@click.option("--seconds", default=600.0)
def main(seconds: float) -> None:
    with tempfile.TemporaryDirectory() as home, serving(Path(home)) as server:
        deadline, medians = time.monotonic() + seconds, []
        with ThreadPoolExecutor(CLIENTS) as threads:
            runs = [threads.submit(Client(server, k).run, deadline) for k in range(CLIENTS)]
            for period in range(1, PERIODS + 1):
                samples = []
                for _ in range(20):
                    time.sleep(seconds / PERIODS / 20)
                    samples.append(megabytes(server))
                medians.append([statistics.median(each) for each in zip(*samples)])
                print(
                    period,
                    "server {:.0f} MB, largest worker {:.0f} MB".format(*medians[-1]),
                    flush=True,
                )
            print(sum(run.result() for run in runs), "answers checked, none wrong")
    if any(late > ALLOWED_GROWTH * early for early, late in zip(medians[1], medians[-1])):
        raise SystemExit("memory grew after the warm-up")


if __name__ == "__main__":
    main()
