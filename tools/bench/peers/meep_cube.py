#!/usr/bin/python3
"""The dielectric cube in Meep (Debian's python3-meep; python3-meep-openmpi under mpirun).

    meep_cube.py CELLS [--pml METRES] [--symmetry] (--time-steps N | --until NS)

The cell size is 4 m / CELLS whatever the PML's thickness. --until prints the probe trace as CSV, and the
peak memory of all processes on standard error.
"""
import argparse
import atexit
import resource
import sys
import time

import meep as mp
import numpy as np

C0, Z0 = 299792458.0, 376.730313668

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("cells", type=int)
parser.add_argument("--pml", type=float, default=1)
parser.add_argument("--symmetry", action="store_true")
parser.add_argument("--time-steps", type=int)
parser.add_argument("--until", type=float, default=40)
args = parser.parse_args()


def moment(tau):
    t = tau / C0 - 12e-9
    return np.exp(-(np.pi * 2e8 * t) ** 2 / (4 * np.log(2))) * np.sin(2 * np.pi * 3e8 * t)


mp.verbosity(0)
atexit.unregister(mp.report_elapsed_time)
sim = mp.Simulation(
    cell_size=mp.Vector3(1, 1, 1) * (2 + 2 * args.pml),
    resolution=args.cells / 4,
    Courant=0.9 / 3**0.5,
    boundary_layers=[mp.PML(args.pml)],
    symmetries=[mp.Mirror(mp.Y), mp.Mirror(mp.Z)] if args.symmetry else [],
    geometry=[mp.Block(mp.Vector3(0.5, 0.5, 0.5), material=mp.Medium(epsilon=4))],
    sources=[mp.Source(mp.CustomSource(moment), mp.Ex, mp.Vector3(-0.5, 0, 0))],
)
sim.init_sim()
if args.time_steps:
    sim.fields.step()
    start = time.perf_counter()
    for _ in range(args.time_steps):
        sim.fields.step()
    print(f"{(time.perf_counter() - start) / args.time_steps:.4g} s/step")
else:
    print("time_s,Ex_V_per_m")
    dt = sim.fields.dt / C0
    for n in range(round(args.until * 1e-9 / dt)):
        sim.fields.step()
        print(f"{(n + 1) * dt:.9e},{Z0 * sim.get_field_point(mp.Ex, mp.Vector3(0.5, 0, 0)).real:.7e}")
    peak = mp.sum_to_all(1024.0 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    if mp.am_master():
        print(f"{peak:.0f} bytes", file=sys.stderr)
