"""Ranks a dimming algorithm of your own beside the published ones: python3 own_dimming.py PHOTOS"""
import pathlib, subprocess, sys
import numpy as np

subprocess.run(["fsc-gpu", "target", sys.argv[1], "-d", "study-dimming", "-o", "mine", "--overwrite"], check=True)
for path in pathlib.Path("mine").glob("*/target.npy"):
    level = np.load(path).max(axis=3)  # Linear light, as (frame, row, column).
    zones = [np.array_split(band, 16, axis=2) for band in np.array_split(level, 9, axis=1)]
    drives = [[np.percentile(zone, 99, axis=(1, 2)) ** 0.8 for zone in band] for band in zones]
    np.save(path.with_name("bl.npy"), np.moveaxis(drives, 2, 0))  # From 0 to 1, as (frame, 9, 16).
methods = "max,root,optimal-dimming,planes:mine"
subprocess.run(["fsc-gpu", "study", sys.argv[1], "-m", methods, "--trade-off", "--metric", "flip", "-o", "report"], check=True)
