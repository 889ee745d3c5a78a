"""Writes comparisons.json. It needs NumPy, SciPy, scikit-learn and POT."""
import json
from pathlib import Path

import numpy as np
import ot
from scipy.spatial.distance import cdist
from sklearn import metrics

random = np.random.default_rng(1)


def crisp(rows, first_count, second_count, copied):
    first = random.integers(first_count, size=rows)
    second = np.where(random.random(rows) < copied, first % second_count, random.integers(second_count, size=rows))
    pairs = np.triu_indices(rows, 1)
    together = [(labels[:, None] == labels)[pairs] for labels in (first, second)]
    return {
        "First": first.tolist(),
        "Second": second.tolist(),
        "Rand": metrics.rand_score(first, second),
        "AdjustedRand": metrics.adjusted_rand_score(first, second),
        "Jaccard": metrics.jaccard_score(*together),
        "FowlkesMallows": metrics.fowlkes_mallows_score(first, second),
        "Gamma": metrics.matthews_corrcoef(*together),
        "Nmi": metrics.normalized_mutual_info_score(first, second),
    }


def fuzzy(rows, first_count, second_count, dimensions, concentration):
    # Multiples of 1/1024 are exact as floats, sum to exactly 1, and include zeros and ties.
    def memberships(count):
        return np.array([random.multinomial(1024, random.dirichlet([concentration] * count)) for _ in range(rows)]) / 1024

    first, second = memberships(first_count), memberships(second_count)
    centers = [random.integers(-9, 10, size=(count, dimensions)) for count in (first_count, second_count)]
    costs = cdist(*centers)
    return {
        "First": first.tolist(),
        "Second": second.tolist(),
        "FirstCenters": centers[0].tolist(),
        "SecondCenters": centers[1].tolist(),
        "Distance": np.mean([ot.emd2(u, v, costs) for u, v in zip(first, second, strict=True)]),
    }


def silhouette(rows, count, dimensions):
    labels = random.integers(count, size=rows)
    labels[0] = count  # A cluster of one row.
    features = random.integers(-9, 10, size=(rows, dimensions)) + 4 * labels[:, None]
    return {"Rows": features.tolist(), "Labels": labels.tolist(), "Silhouette": metrics.silhouette_score(features, labels)}


cases = {
    "Crisp": [crisp(60, 3, 3, 0.8), crisp(200, 7, 2, 0.5), crisp(150, 4, 12, 0), crisp(40, 20, 15, 0.6)],
    "Fuzzy": [fuzzy(12, 2, 5, 2, 1), fuzzy(12, 7, 3, 1, 0.3), fuzzy(8, 12, 15, 4, 1), fuzzy(10, 6, 6, 2, 0.1), fuzzy(5, 1, 4, 3, 1)],
    "Silhouettes": [silhouette(30, 2, 1), silhouette(400, 5, 3)],
}
sections = (f'"{name}": [\n' + ",\n".join(json.dumps(case) for case in section) + "\n]" for name, section in cases.items())
Path(__file__).with_suffix(".json").write_text("{\n" + ",\n".join(sections) + "\n}\n")
