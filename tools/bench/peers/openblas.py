#!/usr/bin/python3
"""GFLOP/s of OpenBLAS on one thread (Debian's libopenblas-dev), without the cost of calling it from Python.

    openblas.py BYTES M N K TRANSPOSED
"""
import ctypes
import ctypes.util
import sys
import time

size, m, n, k, transposed = map(int, sys.argv[1:])
blas = ctypes.CDLL(ctypes.util.find_library("openblas") or sys.exit("OpenBLAS is not installed"))
blas.openblas_set_num_threads(1)
number, gemm = (ctypes.c_float, blas.cblas_sgemm) if size == 4 else (ctypes.c_double, blas.cblas_dgemm)
a, b, c = ((number * count)(*[0.5] * count) for count in (m * k, k * n, m * n))
ROW_MAJOR, PLAIN = 101, 111


def seconds(rows):
    arguments = (ROW_MAJOR, PLAIN + transposed, PLAIN, rows, n, k, number(1), a, m if transposed else k, b, n, number(0), c, n)
    best = 1
    for _ in range(20):
        start = time.perf_counter()
        for _ in range(200):
            gemm(*arguments)
        best = min(best, (time.perf_counter() - start) / 200)
    return best


print(f"{2e-9 * m * n * k / (seconds(m) - seconds(0)):.4g} GFLOP/s")
