#!/usr/bin/python3
"""The mean adjusted Rand index of scikit-learn's default Gaussian mixture at the true count.

    apt-get install python3-sklearn
    mixture_peer.py FILE SEEDS

FILE is a CSV file of numbers with no header, and with the class in its last column.
"""
import argparse

import numpy as np
from sklearn.metrics import adjusted_rand_score
from sklearn.mixture import GaussianMixture

parser = argparse.ArgumentParser()
parser.add_argument("file")
parser.add_argument("seeds", type=int)
args = parser.parse_args()

table = np.loadtxt(args.file, delimiter=",")
rows, classes = table[:, :-1], table[:, -1]


def score(seed: int) -> float:
    return adjusted_rand_score(classes, GaussianMixture(len(set(classes)), random_state=seed).fit_predict(rows))


print(np.mean([score(seed) for seed in range(args.seeds)]))
