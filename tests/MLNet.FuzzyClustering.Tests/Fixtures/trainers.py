"""Writes trainers.json: what scikit-learn and R's e1071 fit to the iris data, from given starts, in given numbers of iterations.

    apt-get install python3-sklearn r-cran-e1071
    python3 trainers.py
"""
import json
import pathlib
import subprocess
import warnings

import numpy as np
from sklearn.cluster import KMeans
from sklearn.mixture import GaussianMixture

warnings.simplefilter("ignore")
here = pathlib.Path(__file__).parent
iris = here.parents[2] / "data" / "iris.csv"
rows = np.loadtxt(iris, delimiter=",", skiprows=1, usecols=range(4))
start = np.array([[5.52, 3.01, 2.03, 0.57], [5.61, 3.17, 4.92, 1.13], [6.43, 2.58, 4.71, 2.09]])
proportions = [0.5, 0.3, 0.2]
covariance = np.cov(rows.T) / 2
probes = np.array([rows[0], rows[70], rows[133], [9, 1, 3, 4]])


def mixture(kind, iterations):
    precision = {"full": np.linalg.inv(covariance), "diag": 1 / np.diag(covariance), "spherical": 1 / np.diag(covariance).mean()}[kind]
    model = GaussianMixture(3, covariance_type=kind, means_init=start, weights_init=proportions, precisions_init=np.array([precision] * 3),
                            reg_covar=0, tol=0, max_iter=iterations).fit(rows)
    return {
        "Type": {"full": "Full", "diag": "Diagonal", "spherical": "Spherical"}[kind],
        "Iterations": iterations,
        "Proportions": model.weights_.tolist(),
        "Means": model.means_.tolist(),
        "Covariances": [(c if kind == "full" else c * np.eye(4)).tolist() for c in model.covariances_],
        "LogLikelihood": model.score(rows) * len(rows),
        "Bic": model.bic(rows),
        "Aic": model.aic(rows),
        "LogDensities": model.score_samples(probes).tolist(),
        "Posteriors": model.predict_proba(probes).tolist(),
    }


def lloyd(iterations):
    model = KMeans(3, init=start, n_init=1, max_iter=iterations, tol=0, algorithm="lloyd").fit(rows)
    return {"Iterations": iterations, "Centers": model.cluster_centers_.tolist(), "Objective": model.inertia_}


def manhattan(fuzzifier, iterations):
    script = f"""
        x <- as.matrix(read.csv("{iris}")[, 1:4])
        v <- matrix(c({", ".join(map(str, start.flat))}), 3, byrow = TRUE)
        fit <- e1071::cmeans(x, v, iter.max = {iterations}, dist = "manhattan", m = {fuzzifier}, control = list(reltol = 1e-300))
        cat(format(c(t(fit$centers), fit$withinerror * nrow(x), fit$membership[71, ]), digits = 15))"""
    values = [float(value) for value in subprocess.run(["Rscript", "-e", script], capture_output=True, check=True).stdout.split()]
    return {"Fuzzifier": fuzzifier, "Iterations": iterations, "Centers": np.reshape(values[:12], (3, 4)).tolist(),
            "Objective": values[12], "MembershipsOfRow70": values[13:]}


result = {
    "Start": start.tolist(),
    "Proportions": proportions,
    "Covariance": covariance.tolist(),
    "Probes": probes.tolist(),
    "Mixtures": [mixture(kind, iterations) for kind in ("full", "diag", "spherical") for iterations in (1, 2, 10, 300)],
    "Best": {"LogLikelihood": GaussianMixture(3, n_init=10, tol=1e-10, max_iter=1000, random_state=0).fit(rows).score(rows) * len(rows),
             "SumOfSquares": KMeans(3, n_init=10, random_state=0).fit(rows).inertia_},
    "Lloyd": [lloyd(iterations) for iterations in (1, 2, 3, 50)],
    "Manhattan": [manhattan(fuzzifier, iterations) for fuzzifier in (2, 1.4) for iterations in (1, 2, 3, 50)],
}
lines = [f'"{name}": ' + (("[\n" + ",\n".join(map(json.dumps, value)) + "\n]") if isinstance(value, list) and isinstance(value[0], dict)
         else json.dumps(value))
         for name, value in result.items()]
(here / "trainers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
