#!/usr/bin/python3
"""The seconds that scikit-learn's HDBSCAN takes, with clusters of at least 15 rows. It needs scikit-learn 1.3 or later.

    hdbscan_peer.py FILE FEATURES LIMIT

FILE holds the rows as little-endian doubles. It prints "inf" if the fit has not ended after LIMIT seconds.
"""
import argparse
import multiprocessing
import time

import numpy as np
from sklearn.cluster import HDBSCAN


def fit(path: str, features: int) -> None:
    HDBSCAN(min_cluster_size=15, n_jobs=-1, copy=False).fit(np.fromfile(path, "<f8").reshape(-1, features))


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("file")
    parser.add_argument("features", type=int)
    parser.add_argument("limit", type=float)
    args = parser.parse_args()

    process = multiprocessing.Process(target=fit, args=(args.file, args.features))
    began = time.perf_counter()
    process.start()
    process.join(args.limit)
    if process.exitcode:
        raise SystemExit(process.exitcode)
    print("inf" if process.is_alive() else round(time.perf_counter() - began))
    process.kill()
