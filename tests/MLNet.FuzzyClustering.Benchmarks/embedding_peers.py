#!/usr/bin/env python3
"""Generated embeddings, and the time that scikit-learn and faiss take to cluster them, printed as JSON.

It needs the packages scikit-learn and faiss-cpu.

    embedding_peers.py generate FOLDER ROWS DIMENSIONS CLUSTERS SEED
    embedding_peers.py fit FOLDER DIMENSIONS CLUSTERS SEED
    embedding_peers.py iterate FOLDER DIMENSIONS CLUSTERS

FOLDER holds the rows as rows.f32 and their classes as labels.i32.
"""
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

import faiss
import numpy as np
from sklearn.cluster import KMeans
from sklearn.metrics import adjusted_rand_score, pairwise_distances_argmin


def generate(folder: Path, rows: int, dimensions: int, clusters: int, seed: int) -> dict[str, float]:
    """Writes rows of length 1, in overlapping clusters of unequal size, whose features have falling variances."""
    random = np.random.default_rng(seed)
    labels = random.choice(clusters, rows, p=random.dirichlet(np.full(clusters, 3.0)))
    centers = random.normal(size=(clusters, dimensions)).astype(np.float32) * 0.45
    data = centers[labels] + random.standard_normal((rows, dimensions), dtype=np.float32)
    data *= np.arange(1, dimensions + 1) ** -0.35
    data /= np.linalg.norm(data, axis=1, keepdims=True)
    data.tofile(folder / "rows.f32")
    labels.astype(np.int32).tofile(folder / "labels.i32")
    return {}


def read(folder: Path, dimensions: int) -> np.ndarray:
    return np.fromfile(folder / "rows.f32", np.float32).reshape(-1, dimensions)


def fit(folder: Path, dimensions: int, clusters: int, seed: int) -> dict[str, float]:
    """Makes a default fit with each peer."""
    data, labels = read(folder, dimensions), np.fromfile(folder / "labels.i32", np.int32)

    def with_faiss() -> np.ndarray:
        model = faiss.Kmeans(dimensions, clusters, seed=seed)
        model.train(data)
        return model.centroids

    peers: dict[str, Callable[[], np.ndarray]] = {
        "sklearn": lambda: KMeans(clusters, random_state=seed).fit(data).cluster_centers_,
        "faiss": with_faiss,
    }
    result = {}
    for name, find_centers in peers.items():
        began = time.perf_counter()
        centers = find_centers()
        result[f"{name}_seconds"] = time.perf_counter() - began
        result[f"{name}_rand"] = adjusted_rand_score(labels, pairwise_distances_argmin(data, centers))
    return result


def iterate(folder: Path, dimensions: int, clusters: int) -> dict[str, float]:
    """Times an iteration of scikit-learn from the first rows, as a long fit less a short one."""
    data = read(folder, dimensions)

    def run(iterations: int) -> tuple[float, int]:
        began = time.perf_counter()
        model = KMeans(clusters, init=data[:clusters], n_init=1, max_iter=iterations, tol=0).fit(data)
        return time.perf_counter() - began, model.n_iter_

    (short, few), (long, many) = min(run(1), run(1)), run(20)
    return {"milliseconds": 1000 * (long - short) / (many - few)}


if __name__ == "__main__":
    commands: dict[str, Callable[..., dict[str, float]]] = {"generate": generate, "fit": fit, "iterate": iterate}
    print(json.dumps(commands[sys.argv[1]](Path(sys.argv[2]), *map(int, sys.argv[3:]))))
