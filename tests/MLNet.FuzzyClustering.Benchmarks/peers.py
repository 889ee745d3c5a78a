#!/usr/bin/python3
"""Milliseconds per iteration of the peers on one workload, printed as JSON.

    apt-get install r-cran-e1071 python3-sklearn libopenblas0-pthread
    peers.py ROWS DIMENSIONS CLUSTERS [--threads N] [--only NAME...]

Each figure is the difference between the best of several long runs and the best of several short
ones, so set-up is not counted.
"""
import argparse
import json
import os
import subprocess
import tempfile
import time
import warnings

parser = argparse.ArgumentParser()
for name in ("rows", "dimensions", "clusters"):
    parser.add_argument(name, type=int)
parser.add_argument("--threads", type=int, default=os.cpu_count())
parser.add_argument("--only", nargs="*")
args = parser.parse_args()
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = str(args.threads)
# Debian's OpenBLAS falls back to SSE3 on processors newer than itself, which would flatter us.
with open("/proc/cpuinfo") as cpu:
    flags = cpu.read().split()
if "avx2" in flags:
    os.environ.setdefault("OPENBLAS_CORETYPE", "SkylakeX" if "avx512vl" in flags else "Haswell")

import numpy as np
from sklearn.cluster import KMeans
from sklearn.mixture import GaussianMixture
from threadpoolctl import threadpool_info

warnings.simplefilter("ignore")
# Uniform data has no clusters, so no peer converges before its iteration limit.
data = np.random.default_rng(1).random((args.rows, args.dimensions), dtype=np.float32)
start = data[: args.clusters] * 0.9 + 0.05


def per_iteration(fit, short, long, repeats):
    def best(iterations):
        times = []
        for _ in range(repeats):
            began = time.perf_counter()
            done = fit(iterations)
            times.append(time.perf_counter() - began)
        return min(times), done

    (t0, n0), (t1, n1) = best(short), best(long)
    return 1000 * (t1 - t0) / (n1 - n0)


def sklearn_kmeans():
    def fit(n):
        return KMeans(args.clusters, init=start, n_init=1, max_iter=n, tol=0).fit(data).n_iter_

    return per_iteration(fit, 2, 22, 3)


def sklearn_gmm(kind="full"):
    def fit(n):
        model = GaussianMixture(args.clusters, covariance_type=kind, means_init=start, init_params="random_from_data", max_iter=n, tol=0)
        return model.fit(data).n_iter_

    return per_iteration(fit, 1, 5, 3)


def sklearn_gmm_diagonal():
    return sklearn_gmm("diag")


def e1071_cmeans(distance="euclidean"):
    with tempfile.NamedTemporaryFile() as file:
        data.tofile(file.name)
        script = f"""
            x <- matrix(readBin("{file.name}", "double", {data.size}, size = 4), {args.rows}, byrow = TRUE)
            v <- x[1:{args.clusters}, ] * 0.9 + 0.05
            run <- function(n) system.time(e1071::cmeans(x, v, iter.max = n, dist = "{distance}", control = list(reltol = 1e-300)))[[3]]
            # The first call pays for loading the package and growing the heap, which can exceed four iterations.
            invisible(run(1))
            best <- function(n) min(replicate(3, run(n)))
            cat(1000 * (best(5) - best(1)) / 4)"""
        return float(subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True).stdout)


def e1071_manhattan():
    return e1071_cmeans("manhattan")


known = (e1071_cmeans, e1071_manhattan, sklearn_kmeans, sklearn_gmm, sklearn_gmm_diagonal)
peers = [p for p in known if not args.only or p.__name__ in args.only]
result = {p.__name__: round(p(), 2) for p in peers}
result["blas_kernel"] = next((pool["architecture"] for pool in threadpool_info() if "architecture" in pool), None)
print(json.dumps(result))
